// Whether bare numbers are decimals, percentages or basis points. Every reader asks here, and decides only what to do
// with an answer that is unsure.

export type RateUnit = "percent" | "decimal" | "bp";
export const UNITS = ["percent", "decimal", "bp"] as const;

/** How far the decimal point moves to make a decimal. */
export const PLACES: Record<RateUnit, number> = { decimal: 0, percent: 2, bp: 4 };
export const UNIT_NAMES: Record<RateUnit, string> = {
  decimal: "as decimals",
  percent: "in percent",
  bp: "in basis points",
};

export interface UnitGuess {
  /** The likeliest unit. */
  readonly unit: RateUnit;
  /** False if the numbers could well be in another unit, or are odd in this one. */
  readonly isSure: boolean;
}

/** The sizes of a column's numbers. Of two in the middle, the median is the larger. */
interface Sizes {
  readonly median: number;
  readonly largest: number;
}

const sure = (unit: RateUnit): UnitGuess => ({ unit, isSure: true });
const unsure = (unit: RateUnit): UnitGuess => ({ unit, isSure: false });

/** No market or trade pays 100% a year. So a rate past 1 is no decimal, and one from 100 is no percentage. */
const ABSURD_RATE = 1;
/** Hardly any curve or history stays below 0.2%, and nearly all stay below 20%, which is 0.2 as a decimal. */
export const SMALL_PERCENTAGE = 0.2;
/** Most coupons and strikes lie between 0.25% and 25%, so they are below this as decimals, and above it in percent. */
export const RATE_DIVIDE = 0.25;
/** No bond is worth three times its face. */
const HIGHEST_PRICE = 3;
/** Few bonds trade below a tenth of their face, and none at ten times it. */
const PRICE_DIVIDE = 10;
/** Normal volatilities lie between about 4 bp and 400 bp, and lognormal ones between 4% and 400%. */
export const VOLATILITY_DIVIDE = 0.04;

/** What the sizes say, for each kind of quantity. */
const RULES = {
  /** The rates of a curve or a history. Whole markets have stayed below 1% for years, so small numbers prove nothing. */
  marketRate({ largest }, stated) {
    // A workbook that has lost its percent format holds 4% as 0.04, even under a header that says %.
    if (stated === "percent" && largest <= SMALL_PERCENTAGE) return unsure(stated);
    if (stated) return sure(stated);
    if (largest >= 100 * ABSURD_RATE) return unsure("bp");
    return largest > ABSURD_RATE ? sure("percent") : unsure("decimal");
  },
  /** A term of trades, such as a coupon. The median decides, so that one mistyped trade does not change the rest. */
  tradeRate({ median, largest }) {
    if (median < RATE_DIVIDE) return sure("decimal");
    return largest >= ABSURD_RATE ? sure("percent") : unsure("percent");
  },
  /** The same in another system's export, which nobody typed: one 2.5 proves percent, and small numbers prove nothing. */
  exportedRate({ median, largest }) {
    if (largest >= ABSURD_RATE) return sure("percent");
    return unsure(median < RATE_DIVIDE ? "decimal" : "percent");
  },
  /** Of bonds. A price in percent is one per 100 of face. */
  price({ median }) {
    if (median >= PRICE_DIVIDE) return median < 100 * HIGHEST_PRICE ? sure("percent") : unsure("percent");
    return median < HIGHEST_PRICE ? sure("decimal") : unsure("decimal");
  },
  /** The largest decides, since distant ones are near 0 in any unit. */
  discountFactor: ({ largest }) => sure(largest > PRICE_DIVIDE ? "percent" : "decimal"),
  /** Of quoted options. A grid's highest strike lies between 0.5% and 15%, and seldom as high as 25%. */
  strike({ largest }, stated) {
    if (largest > 25) return unsure("bp");
    if (stated) return sure(stated);
    if (largest >= 0.5) return sure("percent");
    return largest > 0.15 ? unsure("decimal") : sure("decimal");
  },
  /** Of strikes from the money. The furthest of a smile lies between 10 bp and 4%. */
  offset({ largest }) {
    if (largest >= 10) return sure("bp");
    if (largest > 0.05) return largest >= 0.1 && largest < 5 ? sure("percent") : unsure("percent");
    return sure("decimal");
  },
  /** Of lognormal volatilities. Markets shift by 0.1% to 3% or so, and never by 10%. */
  shift: ({ largest }) => (largest < 0.1 ? sure("decimal") : unsure("percent")),
  /** Most lie between 20 bp and 10%. So 0.3 is 30 bp or a name in distress, and 5 is 5% or the safest of names. */
  creditSpread({ median, largest }) {
    if (median >= 10 || largest >= 100 * ABSURD_RATE) return median >= 20 || largest >= 35 ? sure("bp") : unsure("bp");
    if (median >= 0.1) return unsure(largest >= 35 ? "bp" : "percent");
    return largest < ABSURD_RATE || median < 0.03 ? sure("decimal") : unsure("decimal");
  },
  /** The standard coupons of credit default swaps run from 25 bp to 10%. */
  creditCoupon: ({ median }) =>
    sure(median >= 100 * RATE_DIVIDE ? "bp" : median >= RATE_DIVIDE ? "percent" : "decimal"),
  /** No upfront passes the notional. One of 0.5 is half a point, or half the notional. */
  upfront({ largest }) {
    if (largest > 100) return unsure("bp");
    return largest > 1 ? sure("percent") : unsure("decimal");
  },
  recovery: ({ largest }) => sure(largest > 1 ? "percent" : "decimal"),
  lognormalVolatility: ({ median }) => sure(median > 100 * VOLATILITY_DIVIDE ? "percent" : "decimal"),
  normalVolatility({ median }) {
    if (median > 100 * VOLATILITY_DIVIDE) return sure("bp");
    return sure(median > VOLATILITY_DIVIDE ? "percent" : "decimal");
  },
} satisfies Record<string, (sizes: Sizes, stated: RateUnit | undefined) => UnitGuess>;

export type Quantity = keyof typeof RULES;

/** The quantities whose numbers can put a stated unit in doubt. For the others it always holds. */
const CHECKED: readonly Quantity[] = ["marketRate", "strike"];

export function sizesOf(numbers: readonly number[]): Sizes {
  // A price is also judged alone, once for each trade.
  const sorted = numbers.length === 1 ? [Math.abs(numbers[0])] : Float64Array.from(numbers, Math.abs).sort();
  return { median: sorted[sorted.length >> 1] ?? 0, largest: sorted.at(-1) ?? 0 };
}

/** `numbers` are those of a column that have no % or bp of their own. `stated` is what a header or a title says. */
export function guessUnit(quantity: Quantity, numbers: readonly number[], stated?: RateUnit): UnitGuess {
  return stated && !CHECKED.includes(quantity) ? sure(stated) : RULES[quantity](sizesOf(numbers), stated);
}
