import type { BondConvention } from "../../dates/convention.js";
import type { CalendarTerms, IssuerTerms, PeriodTerms, TradeTerms, TradeTime } from "../terms.js";

/** A clean price per unit of the face then outstanding. It holds from its date until the next one's. */
export interface ExercisePrice {
  readonly date: TradeTime;
  readonly price: number;
}

/** A repayment at par on a coupon date, as a share of the original face. What is left is paid at the maturity. */
export interface Redemption {
  readonly date: TradeTime;
  readonly amount: number;
}

/** Call and put prices are clean, per unit of face. Each right holds on its first date and every later coupon date. */
export interface BondTrade extends TradeTerms, PeriodTerms, CalendarTerms, IssuerTerms {
  readonly type: "bond";
  readonly coupon: number;
  /** Sets the frequency, the day count, the calendar and the lags, unless they are given. */
  readonly convention?: BondConvention;
  /** When interest starts to accrue. Without it, the next coupon is a whole one. */
  readonly start?: TradeTime;
  /** The end of a short or long first period. */
  readonly firstCoupon?: TradeTime;
  /** The start of a short or long last period. */
  readonly lastCoupon?: TradeTime;
  /** A buyer who settles fewer business days than this before a coupon does not get it. */
  readonly exDividendDays?: number;
  readonly redemptions?: readonly Redemption[];
  readonly firstCall?: TradeTime;
  /** Par by default, as is `putPrice`. */
  readonly callPrice?: number;
  readonly firstPut?: TradeTime;
  readonly putPrice?: number;
  /** In place of `firstCall` and `callPrice`, for a price that changes. */
  readonly calls?: readonly ExercisePrice[];
  readonly puts?: readonly ExercisePrice[];
  /** Calls and puts hold on their own dates (`european`), on later coupon dates too (the default), or on every day. */
  readonly exercise?: "european" | "bermudan" | "american";
  /** How long before a call or put it must be announced: years, or a tenor such as 30D. */
  readonly notice?: number | string;
  /** Clean, for settlement, per unit of the face then outstanding. */
  readonly marketPrice?: number;
  /** To maturity, in place of `marketPrice`. */
  readonly marketYield?: number;
  /** With accrued interest, in place of `marketPrice`. */
  readonly marketDirtyPrice?: number;
  /** The lowest of the yields to the maturity and to each call, in place of `marketPrice`. */
  readonly yieldToWorst?: number;
}

/** A bond whose convention gives its frequency. */
export interface ConventionalBondTrade extends Omit<BondTrade, "frequency"> {
  readonly convention: BondConvention;
  readonly frequency?: number;
}

export type AnyBondTrade = BondTrade | ConventionalBondTrade;

/** The right to trade the payments after `expiry` for `strike`, in cash per unit of face. */
export interface BondOptionTrade extends TradeTerms, Partial<PeriodTerms> {
  readonly type: "bond-option";
  readonly right: "call" | "put";
  readonly expiry: TradeTime;
  readonly strike: number;
  readonly coupon?: number;
}
