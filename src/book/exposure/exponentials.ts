// A few bonds that stand for all the others at one time: an interpolative decomposition (Cheng, Gimbutas, Martinsson
// and Rokhlin, 2005) of the functions exp(−B·x). Unlike a polynomial, it stays bounded where x is larger than planned.

import { spanFor } from "../../bond/span.js";
import { discountTo, type Market } from "../../pricing/market.js";

export interface Exponentials {
  /** Of each exp(−B·x), for each factor. */
  readonly B: readonly (readonly number[])[];
  /** For each maturity in turn: the mixture of them that is its bond, over the bond's price today. */
  readonly mixtures: Float64Array;
}

/** The root mean square error of exp(−B·x) over the sample. */
const TOLERANCE = 1e-9;
/** Their roots are independent over the rationals, so that multiples fill a box evenly. */
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

/** States in the box from 0 to `highest`: several for each exponential that may be needed, and dense near its faces. */
export function sampleStates(highest: readonly number[]): number[][] {
  const spread = (i: number, j: number): number => (1 - Math.cos(Math.PI * ((i * Math.sqrt(PRIMES[j])) % 1))) / 2;
  return Array.from({ length: 8 + 32 * highest.length }, (_, i) => {
    // With many factors, few points of the box lie near 0, where the paths are.
    const reach = i % 2 ? spread(i, highest.length) : 1;
    return highest.map((high, j) => high * reach * spread(i, j));
  });
}

/** Gram-Schmidt on `columns`, the longest first. `rows[k][m]` is the part of column m along direction k. */
function pickColumns(columns: Float64Array, length: number): { picked: number[]; rows: Float64Array[] } {
  const count = columns.length / length;
  const squares = new Float64Array(count);
  for (let m = 0, at = 0; m < count; m++) for (let i = 0; i < length; i++, at++) squares[m] += columns[at] ** 2;
  const picked: number[] = [];
  const rows: Float64Array[] = [];
  while (picked.length < Math.min(count, length)) {
    let longest = 0;
    for (let m = 1; m < count; m++) if (squares[m] > squares[longest]) longest = m;
    if (!(squares[longest] > length * TOLERANCE ** 2)) break;
    const norm = Math.sqrt(squares[longest]);
    const direction = columns.slice(longest * length, (longest + 1) * length).map((value) => value / norm);
    const row = new Float64Array(count);
    for (let m = 0, at = 0; m < count; m++, at += length) {
      let along = 0;
      let left = 0;
      for (let i = 0; i < length; i++) along += direction[i] * columns[at + i];
      for (let i = 0; i < length; i++) {
        const rest = columns[at + i] - along * direction[i];
        columns[at + i] = rest;
        left += rest * rest;
      }
      row[m] = along;
      squares[m] = left;
    }
    picked.push(longest);
    rows.push(row);
  }
  return { picked, rows };
}

/** For the bonds from `time` to each of `maturities`, at the `states`. */
export function planExponentials(
  market: Market,
  time: number,
  maturities: readonly number[],
  states: readonly (readonly number[])[],
): Exponentials {
  const before = discountTo(market, time).shiftArea;
  const columns = new Float64Array(maturities.length * states.length);
  const bonds = maturities.map((maturity, m) => {
    const today = discountTo(market, maturity);
    let exponent = today.shiftArea - before;
    const B = market.factors.map(({ dynamics }) => {
      // The span from 0 serves even a very short bond, whose error only matters as an amount.
      const solution = spanFor(dynamics, 0, maturity).grid.solve(time, maturity);
      exponent += solution.area;
      return solution.B;
    });
    for (let i = 0; i < states.length; i++) {
      let sum = 0;
      for (let j = 0; j < B.length; j++) sum += B[j] * states[i][j];
      columns[m * states.length + i] = Math.exp(-sum);
    }
    return { B, weight: today.price > 0 ? Math.exp(-exponent) / today.price : 0 };
  });
  const { picked, rows } = pickColumns(columns, states.length);
  const rank = picked.length;
  const mixtures = new Float64Array(rank * bonds.length);
  for (let m = 0, at = 0; m < bonds.length; m++, at += rank) {
    for (let k = rank - 1; k >= 0; k--) {
      let rest = bonds[m].weight * rows[k][m];
      for (let later = k + 1; later < rank; later++) rest -= rows[k][picked[later]] * mixtures[at + later];
      mixtures[at + k] = rest / rows[k][picked[k]];
    }
  }
  return { B: picked.map((m) => bonds[m].B), mixtures };
}
