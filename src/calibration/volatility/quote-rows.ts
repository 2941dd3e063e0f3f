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
