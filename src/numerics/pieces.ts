// A panel's polynomial cut into equal pieces of low degree, which are much quicker to evaluate.

import { NODES } from "./chebyshev.js";

/** `evaluatePiece` is unrolled for this many coefficients. */
export const PIECE_TERMS = 8;
/** Bounds the size of a table. A panel that needs more pieces is evaluated without them. */
const MOST_PIECES = 64;

/** The Chebyshev series of (centre + half·s)·f(s), from that of f. */
function timesLine(series: readonly number[], centre: number, half: number): number[] {
  const product = series.map((term) => centre * term);
  series.forEach((term, k) => {
    // s·T_k = (T_(k−1) + T_(k+1))/2, and s·T_0 = T_1.
    if (k + 1 < series.length) product[k + 1] += (k === 0 ? 1 : 0.5) * half * term;
    if (k > 0) product[k - 1] += 0.5 * half * term;
  });
  return product;
}

/** Row k is T_k on [centre − half, centre + half], as a Chebyshev series of its own. */
function restricted(centre: number, half: number): number[][] {
  const one = Array.from({ length: NODES }, (_, k) => Number(k === 0));
  const rows = [one, timesLine(one, centre, half)];
  for (let k = 2; k < NODES; k++)
    rows.push(timesLine(rows[k - 1], centre, half).map((term, j) => 2 * term - rows[k - 2][j]));
  return rows;
}

/** Row k holds the coefficients of 1, s, s², … in T_k. */
const POWERS = [[1], [0, 1]];
for (let k = 2; k < NODES; k++) POWERS.push([0, ...POWERS[k - 1]].map((term, j) => 2 * term - (POWERS[k - 2][j] ?? 0)));

/** The coefficients of 1, s, s², … in a short Chebyshev series. Stable if that falls faster than 2.5⁻ᵏ. */
export function toPowers(series: ArrayLike<number>, out: Float64Array): void {
  out.fill(0);
  for (let k = out.length - 1; k >= 0; k--) {
    const powers = POWERS[k];
    for (let j = k; j >= 0; j -= 2) out[j] += series[k] * powers[j];
  }
}

const even = new Float64Array(PIECE_TERMS);
const odd = new Float64Array(PIECE_TERMS);

/** The powers on one piece of every other term of a series, from `last` down. */
function sumAlternate(
  series: Float64Array,
  last: number,
  powers: Float64Array,
  piece: number,
  out: Float64Array,
): void {
  let c0 = 0;
  let c1 = 0;
  let c2 = 0;
  let c3 = 0;
  let c4 = 0;
  let c5 = 0;
  let c6 = 0;
  let c7 = 0;
  for (let k = last, p = (piece * NODES + k) * PIECE_TERMS; k >= 0; k -= 2, p -= 2 * PIECE_TERMS) {
    const term = series[k];
    c0 += term * powers[p];
    c1 += term * powers[p + 1];
    c2 += term * powers[p + 2];
    c3 += term * powers[p + 3];
    c4 += term * powers[p + 4];
    c5 += term * powers[p + 5];
    c6 += term * powers[p + 6];
    c7 += term * powers[p + 7];
  }
  out[0] = c0;
  out[1] = c1;
  out[2] = c2;
  out[3] = c3;
  out[4] = c4;
  out[5] = c5;
  out[6] = c6;
  out[7] = c7;
}

/** A way to cut [−1, 1]. */
export class Cutting {
  /** By piece and then by k: the powers of T_k there, less its terms of high degree. */
  private readonly powers: Float64Array;
  /** By k: the most that those terms come to. */
  private readonly losses = new Float64Array(NODES);

  constructor(readonly count: number) {
    this.powers = new Float64Array(count * NODES * PIECE_TERMS);
    for (let piece = 0; piece < count; piece++) {
      restricted((2 * piece + 1) / count - 1, 1 / count).forEach((row, k) => {
        const start = (piece * NODES + k) * PIECE_TERMS;
        toPowers(row, this.powers.subarray(start, start + PIECE_TERMS));
        const loss = row.slice(PIECE_TERMS).reduce((sum, term) => sum + Math.abs(term), 0);
        this.losses[k] = Math.max(this.losses[k], loss);
      });
    }
  }

  /** A bound on what the pieces miss of a Chebyshev series. */
  loss(series: Float64Array): number {
    let loss = 0;
    for (let k = PIECE_TERMS; k < NODES; k++) loss += this.losses[k] * Math.abs(series[k]);
    return loss;
  }

  /**
   * Writes each piece's coefficients, from an offset up to the array's length. T_k is even or odd with k, so a piece
   * and its mirror image share each product. The smallest terms are added first.
   */
  cut(series: Float64Array, out: number[], offset: number): void {
    const { powers, count } = this;
    for (let piece = 0; 2 * piece < count; piece++) {
      sumAlternate(series, NODES - 1, powers, piece, even);
      sumAlternate(series, NODES - 2, powers, piece, odd);
      const own = offset + piece * PIECE_TERMS;
      const mirror = offset + (count - 1 - piece) * PIECE_TERMS;
      for (let j = 0; j < PIECE_TERMS; j += 2) {
        out[mirror + j] = even[j] - odd[j];
        out[mirror + j + 1] = odd[j + 1] - even[j + 1];
        out[own + j] = even[j] + odd[j];
        out[own + j + 1] = even[j + 1] + odd[j + 1];
      }
    }
  }
}

const cuttings: Cutting[] = [];

/** The fewest pieces that keep a Chebyshev series to this absolute error, if any do. */
export function cuttingFor(series: Float64Array, allowed: number): Cutting | undefined {
  for (let level = 0; 1 << level <= MOST_PIECES; level++) {
    cuttings[level] ??= new Cutting(1 << level);
    if (cuttings[level].loss(series) <= allowed) return cuttings[level];
  }
  return undefined;
}

/** At s in [−1, 1], in short chains that the processor overlaps. */
export function evaluatePiece(c: readonly number[], o: number, s: number): number {
  const square = s * s;
  const high = c[o + 4] + s * c[o + 5] + square * (c[o + 6] + s * c[o + 7]);
  return c[o] + (s * c[o + 1] + square * (c[o + 2] + s * c[o + 3] + square * high));
}
