// Where no table will do, an option is taken as the exchange of two sums whose ratio is exp(−Y) times a known number. Y is
// given a shifted gamma law with its exact variance and skew, and the shift keeps both sums' values exact.

import { dot } from "../../../numerics/chebyshev.js";
import { upperGamma } from "../../../numerics/gamma.js";
import { total } from "../../../numerics/sums.js";
import { lawBetween } from "../../../pricing/european/forward-law.js";
import type { Market } from "../../../pricing/market.js";

/** Of one factor's part of Y. Each is [intercept, slope in x]. */
export interface Cumulants {
  readonly second: readonly number[];
  readonly third: readonly number[];
}

/** By factor, those of x at `to` under that time's forward measure, given x at `from`. */
export function cumulantsOfX(
  { factors }: Market,
  from: number,
  to: number,
): (Cumulants & { readonly first: readonly number[] })[] {
  return factors.map(({ dynamics }) => {
    const { masses, dampings, floor, gain, damping } = lawBetween(dynamics, from, to);
    const squares = dampings.map((one) => one * one);
    return {
      first: [floor + total(masses), gain],
      second: [2 * dot(masses, dampings), 2 * gain * damping],
      third: [6 * dot(masses, squares), 6 * gain * damping ** 2],
    };
  });
}

/** A gamma law of this shape has a skew of only 0.02, and a larger shape is slow to sum. */
const LARGEST_SHAPE = 1e4;

/**
 * The right to get one sum for the other, from what each is worth at x. `falling` is the one that falls as Y rises, and
 * the cumulants are under the measure of `steady`.
 */
export function exchangeValue(
  cumulants: readonly Cumulants[],
  x: readonly number[],
  steady: number,
  falling: number,
  getsSteady: boolean,
): number {
  let [variance, third] = [0, 0];
  for (let j = 0; j < x.length; j++) {
    const level = Math.max(0, x[j]);
    variance += cumulants[j].second[0] + cumulants[j].second[1] * level;
    third += cumulants[j].third[0] + cumulants[j].third[1] * level;
  }
  return exchangeOfMoments(variance, third, steady, falling, getsSteady);
}

/** The same from Y's variance and third cumulant. */
export function exchangeOfMoments(
  variance: number,
  third: number,
  steady: number,
  falling: number,
  getsSteady: boolean,
): number {
  const forward = steady - falling;
  let value = Math.max(0, forward);
  if (variance > 0 && falling > 0) {
    const scale = Math.max(third / (2 * variance), Math.sqrt(variance / LARGEST_SHAPE));
    const shape = variance / scale ** 2;
    // How far above its least value Y must be for the sums to be equal, in units of the scale.
    const gap = (Math.log(falling / steady) + shape * Math.log1p(scale)) / scale;
    if (gap > 0) value = steady * upperGamma(shape, gap) - falling * upperGamma(shape, gap * (1 + scale));
  }
  return Math.max(0, getsSteady ? value : value - forward);
}
