import type { Adjustment, CalendarName } from "../dates/convention.js";
import type { DayCount } from "../dates/day-count.js";

/** Years from time 0, a tenor such as "6M", or a date as YYYY-MM-DD if the model has a date or one is given. */
export type TradeTime = number | string;

export interface TradeTerms {
  readonly id?: string;
  /** Trades net within it in `exposure`, where it also names an issuer in `credit`. It changes no value. */
  readonly counterparty?: string;
  /** 1 by default; negative for a short position. */
  readonly notional?: number;
  readonly maturity: TradeTime;
  /** Added to the rate at which the trade is discounted, continuously compounded. Floating rates do not move with it. */
  readonly spread?: number;
}

export interface IssuerTerms {
  /** A name in the option `credit`, without which it changes nothing. */
  readonly issuer?: string;
}

/** Periods count back from the maturity, so a short one comes first. */
export interface PeriodTerms {
  /** Payments a year. */
  readonly frequency: number;
  /** `ACT/ACT ICMA` by default, under which a whole period is 1/frequency. */
  readonly dayCount?: DayCount;
}

/** For a trade with dates. A `convention` gives the defaults; without one, no date moves. */
export interface CalendarTerms {
  readonly calendar?: CalendarName;
  /** Closed days besides the calendar's own, as YYYY-MM-DD. */
  readonly holidays?: readonly string[];
  readonly adjustment?: Adjustment;
  /** Business days from a trade, or from an exercise, to its settlement. */
  readonly settlementDays?: number;
  /** Business days from the end of a period to its payment. */
  readonly paymentLag?: number;
}
