import type { BondConvention } from "../dates/convention.js";
import type { BondOptionTrade, BondTrade, ConventionalBondTrade } from "./bonds/trade.js";
import type { CdsOptionTrade, CdsTrade } from "./credit/trade.js";
import type { CapTrade, FloaterTrade, RateOptionInput, SwapTrade, SwaptionTrade } from "./swaps/trade.js";
import type { CalendarTerms, IssuerTerms, TradeTerms } from "./terms.js";

/** One payment, on its maturity. A quote, and the terms that it is read by, change neither its value nor its risk. */
export interface ZeroTrade
  extends TradeTerms,
    IssuerTerms,
    Pick<CalendarTerms, "calendar" | "holidays" | "settlementDays"> {
  readonly type: "zero";
  /** With a year or less to run, the zero is then quoted as that market's bills are. */
  readonly convention?: BondConvention;
  /** For settlement, per unit of face. Any of the four fields after it may be given in its place. */
  readonly marketPrice?: number;
  readonly marketYield?: number;
  readonly marketDirtyPrice?: number;
  readonly yieldToWorst?: number;
  /** A bill's price is 1 − discountRate × days/360, or days/365 in the UK. */
  readonly discountRate?: number;
}

export type Trade = ZeroTrade | BondTrade | BondOptionTrade | CapTrade | SwaptionTrade | SwapTrade | FloaterTrade;

/** A trade as it may be given: a convention may stand for its frequency, and `ATM` for its strike. */
export type TradeInput = Trade | ConventionalBondTrade | RateOptionInput;

/** The trades that exist only because of a default. */
export type CreditTrade = CdsTrade | CdsOptionTrade;
