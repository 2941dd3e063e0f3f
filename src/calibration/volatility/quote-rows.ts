import type { FitRow } from "../curve/fit.js";
import type { MarketCurve } from "../curve/quotes.js";
import type { VolatilityRow } from "./fit.js";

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
