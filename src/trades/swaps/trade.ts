import type { SwapConvention } from "../../dates/convention.js";
import type { CalendarTerms, IssuerTerms, PeriodTerms, TradeTerms, TradeTime } from "../terms.js";

export interface SwapTerms extends CalendarTerms {
  /** Sets the frequency, the day count and the {@link CalendarTerms}, and makes the floating rate an overnight one. */
  readonly convention?: SwapConvention;
}

/** An option on each period's simple rate, paid at the period's end. */
export interface CapTrade extends TradeTerms, PeriodTerms, SwapTerms {
  readonly type: "cap" | "floor";
  readonly start: TradeTime;
  readonly strike: number;
  /** `advance`, the default, fixes the rate at the period's start. `arrears` compounds the overnight rate over it. */
  readonly fixing?: "advance" | "arrears";
}

/** The right to enter a swap from then to `maturity`: at `expiry`, or if Bermudan at any later period start too. */
export interface SwaptionTrade extends TradeTerms, PeriodTerms, SwapTerms {
  readonly type: "swaption";
  readonly right: "payer" | "receiver";
  readonly expiry: TradeTime;
  readonly strike: number;
  /** `european` by default. */
  readonly exercise?: "european" | "bermudan";
}

/** `frequency` is needed unless there is a convention. */
export interface FixedRateTerms extends Partial<PeriodTerms> {
  /** `ATM` is the par rate. */
  readonly strike: number | "ATM";
}

/** A cap, floor or swaption that leaves its frequency to a convention, or is struck `ATM`. */
export type RateOptionInput = FixedRateTerms &
  (Omit<CapTrade, keyof FixedRateTerms> | Omit<SwaptionTrade, keyof FixedRateTerms>);

/** A swaption that gives the length of its swap in place of the maturity. */
export interface TenorSwaptionTrade extends Omit<SwaptionTrade, keyof FixedRateTerms | "maturity">, FixedRateTerms {
  /** Years, or a tenor such as 10Y, from the start of the swap. */
  readonly tenor: number | string;
}

/** The fixed rate `strike` against the overnight rate, compounded over each period. A `payer` pays the fixed rate. */
export interface SwapTrade extends TradeTerms, FixedRateTerms, SwapTerms {
  readonly type: "swap";
  readonly right: "payer" | "receiver";
  readonly start: TradeTime;
  /** Simple interest, added to the floating rate after compounding; 0 by default. */
  readonly margin?: number;
}

/** A note that pays the compounded overnight rate and a margin. `frequency` is needed unless there is a convention. */
export interface FloaterTrade extends TradeTerms, IssuerTerms, Partial<PeriodTerms>, SwapTerms {
  readonly type: "floater";
  readonly start: TradeTime;
  /** Simple interest, added after compounding; 0 by default. */
  readonly margin?: number;
  /** Clean, for settlement, per unit of face. */
  readonly marketPrice?: number;
}

/** The trades that have a floating rate. */
export type RateTrade = CapTrade | SwaptionTrade | RateOptionInput | SwapTrade | FloaterTrade;

export interface SwapFigures {
  /** The fixed rate at which the swap, or the one under an option, is worth 0. It is the strike that `ATM` takes. */
  readonly parRate: number;
  /** What a fixed rate of 1 is worth at time 0, per unit of notional. */
  readonly annuity: number;
}
