// The sketch's factor, whose coefficients are constant on each cell.

/** One factor, cell by cell. */
export interface SketchedFactor {
  readonly kappas: Float64Array;
  readonly sigmas: Float64Array;
  /** The forward rate of x at each node. */
  readonly levels: Float64Array;
}

/** Each cell's propagator; the variance that it gives x, before any decay; and B up to its end, from some expiry. */
export type Cells = Readonly<Record<"bases" | "gains" | "dampings" | "sources" | "B", Float64Array>>;

/** By the closed form of constant coefficients. */
export function fillCells(cells: Cells, nodes: readonly number[], { kappas, sigmas, levels }: SketchedFactor): void {
  const { bases, gains, dampings, sources } = cells;
  for (let cell = 0; cell < kappas.length; cell++) {
    const width = nodes[cell + 1] - nodes[cell];
    const q = sigmas[cell] ** 2 / 2;
    const gamma = Math.sqrt(kappas[cell] ** 2 + 4 * q) + 1e-12;
    const loss = -Math.expm1(-gamma * width);
    const g = loss / gamma;
    const inverse = 1 / (1 - loss + ((gamma + kappas[cell]) / 2) * g);
    bases[cell] = g * inverse;
    gains[cell] = (1 - loss) * inverse * inverse;
    dampings[cell] = q * g * inverse;
    sources[cell] = q * (levels[cell] + levels[cell + 1]) * width;
  }
}

/** Var x at a node, under its forward measure. */
export function varianceAt({ bases, gains, dampings, sources }: Cells, node: number): number {
  let variance = 0;
  for (let cell = node - 1, later = 0, gain = 1; cell >= 0; cell--) {
    const inverse = 1 / (1 + dampings[cell] * later);
    const own = gains[cell] * inverse * inverse;
    // The mean over the cell of a gain² that falls exponentially, from its end to its start.
    const decay = Math.abs(own - 1) < 1e-5 ? own : (own * own - 1) / (2 * Math.log(own));
    variance += sources[cell] * gain * gain * decay;
    later = bases[cell] + gains[cell] * later * inverse;
    gain *= own;
  }
  return variance;
}

/** Sets `B`, from a node to each of the next `reach`. */
export function fillLoadings({ bases, gains, dampings, B }: Cells, node: number, reach: number): void {
  for (let k = 0, base = 0, gain = 1, damping = 0; k < reach; k++) {
    const cell = node + k;
    const inverse = 1 / (1 + damping * bases[cell]);
    base += gain * bases[cell] * inverse;
    damping = dampings[cell] + damping * gains[cell] * inverse;
    gain *= gains[cell] * inverse * inverse;
    B[k] = base;
  }
}
