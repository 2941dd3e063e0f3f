// A function of the factors at one time, as its values on a pricing grid. It is plain data.

/** x = origin + scale·sinh(low + step·node), as on the grid that it comes from. */
export interface TableAxis {
  readonly origin: number;
  readonly scale: number;
  readonly low: number;
  readonly step: number;
}

export interface Table {
  /** One to three. The first runs fastest through the values. */
  readonly axes: readonly TableAxis[];
  /** On each axis. */
  readonly nodes: number;
  /** Seven digits are more than the grid has, and halve the memory. */
  readonly values: Float32Array;
}

/** Four for each axis. */
const weights = new Float64Array(12);

/** Sets the weights of the cubic through the nodes nearest to x, and returns the first of those nodes. */
function locate({ origin, scale, low, step }: TableAxis, cells: number, x: number, slot: number): number {
  const z = (x - origin) / scale;
  const size = Math.abs(z);
  // This is asinh(z), several times as quickly.
  const y = Math.sign(z) * Math.log(size + Math.sqrt(size * size + 1));
  const place = Math.min(cells, Math.max(0, (y - low) / step));
  const node = Math.min(cells - 2, Math.max(1, Math.floor(place)));
  const s = place - node;
  const outer = (s * (s - 1)) / 6;
  const inner = ((s + 1) * (s - 2)) / 2;
  weights[slot] = -outer * (s - 2);
  weights[slot + 1] = inner * (s - 1);
  weights[slot + 2] = -inner * s;
  weights[slot + 3] = outer * (s + 1);
  return node - 1;
}

const alongLine = (values: Float32Array, k: number): number =>
  weights[0] * values[k] + weights[1] * values[k + 1] + weights[2] * values[k + 2] + weights[3] * values[k + 3];

function acrossPlane(values: Float32Array, first: number, nodes: number): number {
  let sum = 0;
  for (let n = 0; n < 4; n++) sum += weights[4 + n] * alongLine(values, first + n * nodes);
  return sum;
}

/** The value on one path. `x` has an array of lanes for each factor. */
export function lookUp({ axes, nodes, values }: Table, x: readonly Float64Array[], lane: number): number {
  let first = locate(axes[0], nodes - 1, x[0][lane], 0);
  if (axes.length === 1) return alongLine(values, first);
  first += nodes * locate(axes[1], nodes - 1, x[1][lane], 4);
  if (axes.length === 2) return acrossPlane(values, first, nodes);
  first += nodes * nodes * locate(axes[2], nodes - 1, x[2][lane], 8);
  let sum = 0;
  for (let n = 0; n < 4; n++) sum += weights[8 + n] * acrossPlane(values, first + n * nodes * nodes, nodes);
  return sum;
}
