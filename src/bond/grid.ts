import { DEGREE, integrationWeights, interpolationWeights, NODES, newSamples, toUnit } from "../numerics/chebyshev.js";
import { lastAtMost } from "../numerics/sorted.js";
import type { Panel } from "./panels.js";
import type { Propagator } from "./propagator.js";
import { merge, type Segment } from "./segment.js";

/** The Riccati equation of a bond, solved from its maturity T back to t. */
export interface Solution {
  B: number;
  /** ∫ a·B, which is −log A. */
  area: number;
  /** The derivatives of B and of the area in T; together they give the forward rate. */
  slope: number;
  areaSlope: number;
  /** Absolute errors. */
  errorB: number;
  errorArea: number;
}

export function solutionAtMaturity(): Solution {
  return { B: 0, area: 0, slope: 1, areaSlope: 0, errorB: 0, errorArea: 0 };
}

/** Segments merge eight at a time. */
const MERGE_BITS = 3;

const weights = newSamples();

export function propagatorInside(panel: Panel, t: number): Propagator {
  if (t === panel.from) return { base: panel.base, gain: panel.gain, damping: panel.damping };
  const { bases, gains, dampings } = panel;
  interpolationWeights(toUnit(panel.from, panel.to, t), weights);
  let base = 0;
  let gain = 0;
  let damping = 0;
  for (let i = 0; i < NODES; i++) {
    base += weights[i] * bases[i];
    gain += weights[i] * gains[i];
    damping += weights[i] * dampings[i];
  }
  return { base, gain, damping };
}

function carry(state: Solution, base: number, gain: number, damping: number, relativeError: number): void {
  const inverse = 1 / (1 + damping * state.B);
  const derivative = gain * inverse * inverse;
  state.B = base + gain * state.B * inverse;
  state.slope *= derivative;
  state.errorB = derivative * state.errorB + relativeError * Math.abs(state.B);
}

function addArea(state: Solution, segment: Segment, area: number, derivative: number, errorB: number): void {
  state.area += area;
  state.errorArea +=
    Math.abs(derivative) * errorB + segment.relativeError * Math.abs(area) + Number.EPSILON * Math.abs(state.area);
}

/** Takes the state from the end of a segment to its start. */
export function cross(segment: Segment, state: Solution): void {
  const { masses, dampings } = segment;
  const terminal = state.B;
  let sum = 0;
  let derivative = 0;
  for (let i = 0; i < NODES; i++) {
    const inverse = 1 / (1 + dampings[i] * terminal);
    const share = masses[i] * inverse;
    sum += share;
    derivative += share * inverse;
  }
  addArea(state, segment, segment.area + terminal * sum, derivative, state.errorB);
  state.areaSlope += derivative * state.slope;
  carry(state, segment.base, segment.gain, segment.damping, segment.relativeError);
  state.errorArea += segment.driftError * Math.max(terminal, state.B);
}

/** Takes the state from the end of a panel to `from`, and counts the area between `from` and `to` alone. */
function crossPart(panel: Panel, from: number, to: number, state: Solution): void {
  const { bases, gains, dampings, drifts } = panel;
  const terminal = state.B;
  const half = (panel.to - panel.from) / 2;
  integrationWeights(toUnit(panel.from, panel.to, from), toUnit(panel.from, panel.to, to), weights);
  let area = 0;
  let derivative = 0;
  for (let i = 0; i <= DEGREE; i++) {
    const inverse = 1 / (1 + dampings[i] * terminal);
    const weight = weights[i] * drifts[i];
    const share = gains[i] * inverse;
    area += weight * (bases[i] + share * terminal);
    derivative += weight * share * inverse;
  }
  addArea(state, panel, area * half, derivative * half, state.errorB);
  state.areaSlope += derivative * half * state.slope;
  const start = propagatorInside(panel, from);
  carry(state, start.base, start.gain, start.damping, panel.relativeError);
  state.errorB += panel.innerError;
  state.errorArea += panel.innerAreaError + panel.driftError * Math.max(terminal, state.B, panel.base);
}

/** Panels over a span, ready to solve any bond inside it in a time that grows with the logarithm of their number. */
export class Grid {
  readonly starts: readonly number[];
  /** levels[k][j] joins the 8ᵏ panels from j·8ᵏ on. It is merged when first needed, and null if it cannot be. */
  private readonly levels: (Segment | null | undefined)[][];

  constructor(readonly panels: Panel[]) {
    this.starts = panels.map((panel) => panel.from);
    this.levels = [panels];
    for (let size = panels.length >> MERGE_BITS; size > 0; size >>= MERGE_BITS) this.levels.push(new Array(size));
  }

  /** The width of the wider panel among those in which a bond starts and ends. */
  widthAround(t: number, T: number): number {
    const first = this.panels[lastAtMost(this.starts, t)];
    const last = this.panels[lastAtMost(this.starts, T)];
    return Math.max(first.to - first.from, last.to - last.from);
  }

  /** For a system with w = 1, and t ≤ T inside the span. B(T) is `terminal`, from 0 up to the B of the longest bond. */
  solve(t: number, T: number, terminal = 0): Solution {
    const state = solutionAtMaturity();
    state.B = terminal;
    if (t === T) return state;
    const { panels, starts } = this;
    const first = lastAtMost(starts, t);
    let end = lastAtMost(starts, T);
    const last = panels[end];
    if (T === last.to) end++;
    else if (T > last.from) {
      // Start from the value at the panel's end that makes B(T) = terminal.
      const { base, gain, damping } = propagatorInside(last, T);
      const scale = 1 / (gain + damping * (base - terminal));
      state.B = (terminal - base) * scale;
      state.slope = gain * scale * scale;
      crossPart(last, Math.max(t, last.from), T, state);
      if (end === first) return state;
    }
    const startsInside = t > panels[first].from;
    this.crossWhole(startsInside ? first + 1 : first, end, state);
    if (startsInside) crossPart(panels[first], t, panels[first].to, state);
    return state;
  }

  /** ∫ a·B + x·B at the start of the span, over the panels before `end`, when B is `terminal` after them. */
  exponentBefore(end: number, terminal: number, x: number): number {
    const state = solutionAtMaturity();
    state.B = terminal;
    this.crossWhole(0, end, state);
    return state.area + x * state.B;
  }

  /** Crosses the panels from `end − 1` down to `first`, in the largest merged segments that fit. */
  private crossWhole(first: number, end: number, state: Solution): void {
    while (end > first) {
      let level = 0;
      let segment: Segment = this.panels[end - 1];
      for (let bits = MERGE_BITS; end % (1 << bits) === 0 && end - (1 << bits) >= first; bits += MERGE_BITS) {
        const larger = this.segment(level + 1, (end >> bits) - 1);
        if (!larger) break;
        segment = larger;
        level++;
      }
      cross(segment, state);
      end -= 1 << (level * MERGE_BITS);
    }
  }

  /** The longest merged segment that ends where panel `end` starts and that `suits`, with its number of panels. */
  mergedBefore(end: number, suits: (segment: Segment) => boolean): [Segment, number] | undefined {
    let longest: [Segment, number] | undefined;
    for (let level = 1, size = 1 << MERGE_BITS; end >= size && end % size === 0; level++, size <<= MERGE_BITS) {
      const segment = this.segment(level, end / size - 1);
      if (!segment || !suits(segment)) break;
      longest = [segment, size];
    }
    return longest;
  }

  private segment(level: number, index: number): Segment | null {
    const known = this.levels[level][index];
    if (known !== undefined) return known;
    const parts = Array.from({ length: 1 << MERGE_BITS }, (_, i) => this.segment(level - 1, (index << MERGE_BITS) + i));
    const merged = parts.every((part) => part !== null) ? (merge(parts) ?? null) : null;
    this.levels[level][index] = merged;
    return merged;
  }
}
