// Polynomials held as their values at the Chebyshev points of the second kind.
// Trefethen, Approximation Theory and Approximation Practice, chapters 3, 5 and 19.

/** `integrationWeights` and `integrateBackward` are unrolled for this degree. */
export const DEGREE = 20;
export const NODES = DEGREE + 1;
const MIDDLE = DEGREE / 2;

/** One value per node. Plain arrays, because they are several times cheaper to allocate than typed ones. */
export type Samples = number[];

// sin, not cos, so that the points are exactly symmetric.
const POINTS = Array.from({ length: NODES }, (_, i) => Math.sin((Math.PI * (2 * i - DEGREE)) / (2 * DEGREE)));
const BLANK = POINTS.map(() => Number.NaN);

/** The nodes on [−1, 1], ascending, with both ends. */
export const points: readonly number[] = POINTS;

export function newSamples(): Samples {
  return BLANK.slice();
}

/** T_k at node i. The angle is reduced in integers, so that the value is rounded once. */
function chebyshevAt(k: number, i: number): number {
  const angle = (k * (DEGREE - i)) % (2 * DEGREE);
  return POINTS[Math.abs(DEGREE - angle)];
}

const endWeight = (i: number): number => (i === 0 || i === DEGREE ? 0.5 : 1);

/** Row k takes values at the nodes to the coefficient of T_k. */
const TRANSFORM = Float64Array.from({ length: NODES * NODES }, (_, n) => {
  const k = Math.floor(n / NODES);
  const i = n % NODES;
  return (2 / DEGREE) * endWeight(k) * endWeight(i) * chebyshevAt(k, i);
});

const TRANSFORM_BY_NODE = TRANSFORM.map((_, n) => TRANSFORM[(n % NODES) * NODES + Math.floor(n / NODES)]);

const BARYCENTRIC = Float64Array.from(POINTS, (_, i) => (i % 2 ? -1 : 1) * endWeight(i));
const HALF_RECIPROCALS = Float64Array.from({ length: NODES + 1 }, (_, k) => (k === 0 ? 0 : 0.5 / k));

export function placeNodes(from: number, to: number, times: Samples): void {
  const half = (to - from) / 2;
  for (let i = 0; i < NODES; i++) {
    times[i] = POINTS[i] < 0 ? from + half * (1 + POINTS[i]) : to - half * (1 - POINTS[i]);
  }
}

/** The place of t in [from, to], on [−1, 1]. */
export function toUnit(from: number, to: number, t: number): number {
  return (t - from - (to - t)) / (to - from);
}

/** The size of the last even and odd coefficients: the estimate of what interpolation misses. */
export function tail(values: Samples): number {
  let even = TRANSFORM[DEGREE * NODES + MIDDLE] * values[MIDDLE];
  let odd = 0;
  for (let i = 0; i < MIDDLE; i++) {
    even += TRANSFORM[DEGREE * NODES + i] * (values[i] + values[DEGREE - i]);
    odd += TRANSFORM[(DEGREE - 1) * NODES + i] * (values[i] - values[DEGREE - i]);
  }
  return Math.abs(even) + Math.abs(odd);
}

export function peak(values: Samples): number {
  let largest = 0;
  for (let i = 0; i < NODES; i++) {
    const size = Math.abs(values[i]);
    if (!(size <= largest)) largest = Math.max(largest, size);
  }
  return largest;
}

export function dot(left: readonly number[], right: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

/** Weights whose dot product with the values is the polynomial at x (the barycentric formula). */
export function interpolationWeights(x: number, weights: Samples): void {
  let total = 0;
  for (let i = 0; i < NODES; i++) {
    // At a node the formula is 0/0, and this close to one its weights could overflow.
    if (Math.abs(x - POINTS[i]) < 1e-200) {
      for (let j = 0; j < NODES; j++) weights[j] = j === i ? 1 : 0;
      return;
    }
    weights[i] = BARYCENTRIC[i] / (x - POINTS[i]);
    total += weights[i];
  }
  const scale = 1 / total;
  for (let i = 0; i < NODES; i++) weights[i] *= scale;
}

const scratch = newSamples();

export function interpolate(values: Samples, x: number): number {
  interpolationWeights(x, scratch);
  return dot(scratch, values);
}

const moments = new Float64Array(NODES);

/** Weights whose dot product with the values is the polynomial's integral from x to y, both in [−1, 1]. */
export function integrationWeights(x: number, y: number, weights: Samples): void {
  // difference = T_k(y) − T_k(x), by a recurrence that keeps its relative accuracy as y → x.
  let previous = 1;
  let current = x;
  let before = 0;
  let difference = y - x;
  moments[0] = y - x;
  for (let k = 1; k < NODES; k++) {
    const after = 2 * y * difference + (2 * (y - x) * current - before);
    moments[k] = after * HALF_RECIPROCALS[k + 1] - before * HALF_RECIPROCALS[k - 1];
    before = difference;
    difference = after;
    const next = 2 * x * current - previous;
    previous = current;
    current = next;
  }
  const m0 = moments[0];
  const m1 = moments[1];
  const m2 = moments[2];
  const m3 = moments[3];
  const m4 = moments[4];
  const m5 = moments[5];
  const m6 = moments[6];
  const m7 = moments[7];
  const m8 = moments[8];
  const m9 = moments[9];
  const m10 = moments[10];
  const m11 = moments[11];
  const m12 = moments[12];
  const m13 = moments[13];
  const m14 = moments[14];
  const m15 = moments[15];
  const m16 = moments[16];
  const m17 = moments[17];
  const m18 = moments[18];
  const m19 = moments[19];
  const m20 = moments[20];
  // T_k is even or odd with k, so one pass serves a node and its mirror image. Unrolling keeps the moments in registers.
  const t = TRANSFORM_BY_NODE;
  for (let i = 0, n = 0; i <= MIDDLE; i++, n += NODES) {
    let even = m20 * t[n + 20] + m18 * t[n + 18] + m16 * t[n + 16] + m14 * t[n + 14] + m12 * t[n + 12];
    even += m10 * t[n + 10] + m8 * t[n + 8] + m6 * t[n + 6] + m4 * t[n + 4] + m2 * t[n + 2] + m0 * t[n];
    let odd = m19 * t[n + 19] + m17 * t[n + 17] + m15 * t[n + 15] + m13 * t[n + 13] + m11 * t[n + 11];
    odd += m9 * t[n + 9] + m7 * t[n + 7] + m5 * t[n + 5] + m3 * t[n + 3] + m1 * t[n + 1];
    weights[i] = even + odd;
    weights[DEGREE - i] = even - odd;
  }
}

function weightsBetween(x: number, y: number): Samples {
  const weights = newSamples();
  integrationWeights(x, y, weights);
  return weights;
}

/** Row i integrates from −1 to node i. */
export const weightsUpToNode: readonly Samples[] = POINTS.map((x) => weightsBetween(-1, x));

/** The Clenshaw-Curtis weights on [−1, 1]. */
export const quadratureWeights: readonly number[] = weightsUpToNode[DEGREE];

/** Row i integrates the even part of a function, then its odd part, from node i to the middle. */
const FOLDED = Float64Array.from(
  POINTS.slice(0, MIDDLE).flatMap((x) => {
    const weights = weightsBetween(x, 0);
    const folded = (sign: number): number[] =>
      weights.slice(0, MIDDLE).map((weight, j) => (weight + sign * weights[DEGREE - j]) / 2);
    return [...folded(1), weights[MIDDLE], ...folded(-1)];
  }),
);

/**
 * out[i] = ∫ f from node i to the right end of a panel of this width; `out` may be `f`. The engine spends most of
 * its time here. Folding f into even and odd parts halves the products, and unrolling keeps them in registers.
 */
export function integrateBackward(f: Samples, width: number, out: Samples): void {
  const e0 = f[0] + f[20];
  const e1 = f[1] + f[19];
  const e2 = f[2] + f[18];
  const e3 = f[3] + f[17];
  const e4 = f[4] + f[16];
  const e5 = f[5] + f[15];
  const e6 = f[6] + f[14];
  const e7 = f[7] + f[13];
  const e8 = f[8] + f[12];
  const e9 = f[9] + f[11];
  const e10 = f[10];
  const o0 = f[0] - f[20];
  const o1 = f[1] - f[19];
  const o2 = f[2] - f[18];
  const o3 = f[3] - f[17];
  const o4 = f[4] - f[16];
  const o5 = f[5] - f[15];
  const o6 = f[6] - f[14];
  const o7 = f[7] - f[13];
  const o8 = f[8] - f[12];
  const o9 = f[9] - f[11];
  const m = FOLDED;
  const half = width / 2;
  let rightHalf = 0;
  for (let i = 0, n = 0; i < MIDDLE; i++, n += NODES) {
    let even = m[n] * e0 + m[n + 1] * e1 + m[n + 2] * e2 + m[n + 3] * e3 + m[n + 4] * e4 + m[n + 5] * e5;
    even += m[n + 6] * e6 + m[n + 7] * e7 + m[n + 8] * e8 + m[n + 9] * e9 + m[n + 10] * e10;
    let odd = m[n + 11] * o0 + m[n + 12] * o1 + m[n + 13] * o2 + m[n + 14] * o3 + m[n + 15] * o4;
    odd += m[n + 16] * o5 + m[n + 17] * o6 + m[n + 18] * o7 + m[n + 19] * o8 + m[n + 20] * o9;
    if (i === 0) rightHalf = even - odd;
    out[i] = (rightHalf + (even + odd)) * half;
    out[DEGREE - i] = (rightHalf - (even - odd)) * half;
  }
  out[MIDDLE] = rightHalf * half;
}

const evenPart = newSamples();
const oddPart = newSamples();

/** The polynomial's Chebyshev series. T_k is even or odd with k, so a node and its mirror image share each product. */
export function toSeries(values: Samples, series: Float64Array): void {
  for (let i = 0; i < MIDDLE; i++) {
    evenPart[i] = values[i] + values[DEGREE - i];
    oddPart[i] = values[i] - values[DEGREE - i];
  }
  for (let k = 0, row = 0; k < NODES; k++, row += NODES) {
    const part = k % 2 === 0 ? evenPart : oddPart;
    let sum = TRANSFORM[row + MIDDLE] * values[MIDDLE];
    for (let i = 0; i < MIDDLE; i++) sum += TRANSFORM[row + i] * part[i];
    series[k] = sum;
  }
}

/** The gap from each node to the next, and the inverses of one gap and of two. */
const GAPS = Float64Array.from(POINTS.slice(1), (point, i) => point - POINTS[i]);
const PER_GAP = GAPS.map((gap) => 1 / gap);
const PER_TWO_GAPS = GAPS.map((gap, i) => 1 / (gap + GAPS[i - 1]));

/**
 * Bounds on a smooth function between its samples. Around a turning point they are widened by twice the most
 * that a parabola through three neighbours can leave its chord.
 */
export function bounds(values: Samples): [low: number, high: number] {
  let low = Math.min(values[0], values[DEGREE]);
  let high = Math.max(values[0], values[DEGREE]);
  let slopeAfter = (values[1] - values[0]) * PER_GAP[0];
  for (let i = 1; i < DEGREE; i++) {
    const value = values[i];
    const slopeBefore = slopeAfter;
    slopeAfter = (values[i + 1] - value) * PER_GAP[i];
    const bend = (slopeAfter - slopeBefore) * PER_TWO_GAPS[i];
    if (!(value >= low)) low = Math.min(low, value);
    if (!(value <= high)) high = Math.max(high, value);
    if ((slopeBefore - 2 * bend * GAPS[i - 1]) * (slopeAfter + 2 * bend * GAPS[i]) < 0 && Number.isFinite(bend)) {
      const margin = (bend * Math.max(GAPS[i - 1], GAPS[i]) ** 2) / 2;
      if (bend > 0) low = Math.min(low, Math.min(values[i - 1], value, values[i + 1]) - margin);
      else high = Math.max(high, Math.max(values[i - 1], value, values[i + 1]) - margin);
    }
  }
  return [low, high];
}
