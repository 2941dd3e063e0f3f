import type { Compounding } from "../../dates/compounding.js";
import type { SwapConvention } from "../../dates/convention.js";

export type QuoteType = "par" | "zero" | "discount";

export interface CurveQuote {
  /** In years. */
  readonly maturity: number;
  /** A rate as a decimal, or a discount factor. */
  readonly quote: number;
  /** Under a `convention`: the day on which the swap ends, as YYYY-MM-DD. Without it, `maturity` is a tenor from spot. */
  readonly maturityDate?: string;
}

/** One day's yield curve, as it is quoted. */
export interface MarketCurve {
  /** As YYYY-MM-DD. */
  readonly date?: string;
  readonly quoteType: QuoteType;
  /** Of zero rates, `continuous` by default. For par yields it is how often coupons are paid, `semiannual` by default. */
  readonly compounding?: Compounding;
  /** Par yields up to six months pay coupons too, as the ECB's do. By default they are one payment at simple interest. */
  readonly shortCoupons?: boolean;
  /** Makes the quotes the par rates of swaps that start on the spot date. It needs `date`, and `par` as the type. */
  readonly convention?: SwapConvention;
  /** In any order; at most 2,000. */
  readonly quotes: readonly CurveQuote[];
}

/** A quote's instrument: quote × accrual, paid at each time, is worth as much as a floating leg. For a bond that leg is 1 − P(T). */
export interface ParBond extends CurveQuote {
  /** Those of the accruals, last first, and then any others on which the floating leg depends. */
  readonly times: readonly number[];
  readonly accruals: readonly number[];
  /** The worth of the floating leg, from −log P at each time. */
  floating(exponents: readonly number[]): number;
  /** Its derivative in each exponent. */
  slopes(exponents: readonly number[]): number[];
}
