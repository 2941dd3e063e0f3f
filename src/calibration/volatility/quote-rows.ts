import { sortedUnique } from "../../numerics/sorted.js";
import { total } from "../../numerics/sums.js";
import type { FitRow } from "../curve/fit.js";
import type { MarketCurve } from "../curve/quotes.js";

export interface VolatilityRow {
  readonly type: "swaption" | "cap";
  readonly expiry: number;
  readonly maturity: number;
  readonly strike: number;
  readonly quote: number;
  /** The model's volatility, of the same type. */
  readonly fitted: number;
  /** Fitted less quote, in basis points of volatility. */
  readonly missBp: number;
  /** `fitted` is to 0.1 bp, and `missed` a compromise with other quotes. No σ on its step gives an `unreachable` one. */
  readonly status: "fitted" | "missed" | "unreachable";
  /** The strike less the at-the-money rate, as a decimal. */
  readonly offset?: number;
}

/** How the quotes at one distance from the money are missed. */
export interface OffsetMiss {
  /** As a decimal. */
  readonly offset: number;
  readonly count: number;
  /** The mean of their `missBp`: negative where the model is below the market. */
  readonly meanBp: number;
  /** The root mean square of their `missBp`. */
  readonly rmseBp: number;
}

/** Markets quote up to about fifteen offsets. More than that come from absolute strikes. */
const MOST_OFFSETS = 17;
/** Offsets are rounded to the finest of these that leaves few enough, in basis points. */
const OFFSET_STEPS = [0.5, 50, 100, 500];

export function missByOffset(rows: readonly Pick<VolatilityRow, "offset" | "missBp">[]): OffsetMiss[] {
  const roundedTo = (step: number): number[] =>
    rows.map(({ offset = 0 }) => (step * Math.round((1e4 * offset) / step)) / 1e4 + 0);
  const roundings = OFFSET_STEPS.map(roundedTo);
  const offsets = roundings.find((own) => new Set(own).size <= MOST_OFFSETS) ?? roundings[roundings.length - 1];
  return sortedUnique(offsets).map((offset) => {
    const misses = rows.filter((_, n) => offsets[n] === offset).map(({ missBp }) => missBp);
    const count = misses.length;
    return { offset, count, meanBp: total(misses) / count, rmseBp: Math.hypot(...misses) / Math.sqrt(count) };
  });
}

/** The quotes of a curve and of its volatilities, as one table. */
export function quoteRows(
  { quoteType }: MarketCurve,
  rows: readonly FitRow[],
  volatilityRows: readonly VolatilityRow[],
): object[] {
  const curveRows = rows.map(({ maturity, ...rest }) => ({
    type: quoteType,
    expiry: null,
    maturity,
    strike: null,
    ...rest,
  }));
  return [...curveRows, ...volatilityRows];
}
