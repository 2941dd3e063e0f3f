import { COMPOUNDINGS, type Compounding, PER_YEAR, parCoupons } from "../../dates/compounding.js";
import { checkDate } from "../../dates/day.js";
import { badArgument, checkChoice, checkFinite, checkTime } from "../../diagnostics/checks.js";
import { show } from "../../diagnostics/errors.js";
import type { CurveQuote, MarketCurve, ParBond, QuoteType } from "./market-curve.js";
import { checkSwapQuotes, parSwap } from "./swap-quotes.js";

export const QUOTE_TYPES = ["par", "zero", "discount"] as const;

export { COMPOUNDINGS, type Compounding, type CurveQuote, type MarketCurve, type ParBond, type QuoteType };

const MAX_QUOTES = 2000;
/** In years. The longest published curves, EIOPA's, end at 150. */
export const MAX_MATURITY = 200;
/** In years: about an hour, well below an overnight rate's term. */
const MIN_MATURITY = 1e-4;
/** Maturities within half a minute of each other differ only by rounding. */
const SAME_MATURITY = 1e-6;

export function compoundingOf({ quoteType, compounding, convention }: Omit<MarketCurve, "quotes">): Compounding {
  if (convention !== undefined) return compounding ?? "annual";
  return compounding ?? (quoteType === "par" ? "semiannual" : "continuous");
}

export function checkQuoteCount(quotes: readonly unknown[], most: number): void {
  if (!Array.isArray(quotes) || quotes.length === 0 || quotes.length > most) {
    throw badArgument("quotes", `a list of 1 to ${most} quotes`, Array.isArray(quotes) ? quotes.length : quotes);
  }
}

/** The quotes by maturity, once they are known to be sound. */
export function checkedQuotes(curve: MarketCurve): CurveQuote[] {
  if (typeof curve !== "object" || curve === null)
    throw badArgument("curve", "an object with quoteType and quotes", curve);
  const { date, quoteType, quotes } = curve;
  if (date !== undefined) checkDate("date", date);
  checkChoice("quoteType", quoteType, QUOTE_TYPES);
  checkChoice("compounding", compoundingOf(curve), quoteType === "par" ? Object.keys(PER_YEAR) : COMPOUNDINGS);
  if (typeof (curve.shortCoupons ?? false) !== "boolean")
    throw badArgument("shortCoupons", "true or false", curve.shortCoupons);
  checkQuoteCount(quotes, MAX_QUOTES);
  for (const one of quotes) {
    checkTime("maturity", one?.maturity, MIN_MATURITY, MAX_MATURITY);
    checkFinite(`the quote at maturity ${show(one.maturity)}`, one.quote);
  }
  if (curve.convention !== undefined) checkSwapQuotes(curve);
  const sorted = quotes
    .map(({ maturity, quote }): CurveQuote => ({ maturity, quote }))
    .sort((a, b) => a.maturity - b.maturity);
  const twice = sorted.find(({ maturity }, i) => i > 0 && maturity - sorted[i - 1].maturity < SAME_MATURITY);
  if (twice) throw badArgument("maturity", "each maturity once", twice.maturity);
  return sorted;
}

export function parBond(curve: MarketCurve, { maturity, quote }: CurveQuote): ParBond {
  if (curve.convention !== undefined) return parSwap(curve, { maturity, quote });
  return {
    maturity,
    quote,
    ...parCoupons(maturity, PER_YEAR[compoundingOf(curve)] ?? 1, curve.shortCoupons),
    floating: ([last]) => -Math.expm1(-last),
    slopes: (exponents) => exponents.map((exponent, n) => (n === 0 ? Math.exp(-exponent) : 0)),
  };
}

/** The last time on which a quote depends. A swap's is some days after its tenor. */
export function lastTimeOf(curve: MarketCurve, quote: CurveQuote): number {
  return curve.convention === undefined ? quote.maturity : Math.max(quote.maturity, parSwap(curve, quote).times[0]);
}

/** −log P(t), which is the integral of the forward rate. */
export type Exponent = (time: number) => number;

export function annuity({ times, accruals }: ParBond, exponent: Exponent): number {
  return accruals.reduce((sum, accrual, n) => sum + accrual * Math.exp(-exponent(times[n])), 0);
}

export function parYield(bond: ParBond, exponent: Exponent): number {
  return bond.floating(bond.times.map((time) => exponent(time))) / annuity(bond, exponent);
}

/** −log P from a zero rate or a discount factor. It is not finite if there is no such price. */
export function exponentOf(curve: MarketCurve, { maturity, quote }: CurveQuote): number {
  if (curve.quoteType === "discount") return -Math.log(quote);
  const compounding = compoundingOf(curve);
  const frequency = PER_YEAR[compounding] ?? 1 / maturity;
  return compounding === "continuous" ? quote * maturity : frequency * maturity * Math.log1p(quote / frequency);
}

/** The quote that a curve gives for this maturity, in the market's convention. */
export function impliedQuote(curve: MarketCurve, maturity: number, exponent: Exponent): number {
  if (curve.quoteType === "par") return parYield(parBond(curve, { maturity, quote: 0 }), exponent);
  if (curve.quoteType === "discount") return Math.exp(-exponent(maturity));
  const compounding = compoundingOf(curve);
  const frequency = PER_YEAR[compounding] ?? 1 / maturity;
  const rate = exponent(maturity) / maturity;
  return compounding === "continuous" ? rate : frequency * Math.expm1(rate / frequency);
}
