// All that the rest of the library knows of one kind of trade.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { BondFigures, QuoteFigures, SpreadFigures } from "./bond-figures.js";
import type { Contract, Payment, Purchase } from "./contract.js";
import type { Rule } from "./rules.js";
import type { Fixings } from "./swaps/fixings.js";
import type { SwapFigures } from "./swaps/trade.js";
import type { TradeDates } from "./trade-dates.js";

/** The columns that only some kinds have. */
export type Figures = Partial<BondFigures & QuoteFigures & SpreadFigures & SwapFigures>;

/** What a kind may ask of a model, at time 0. */
export interface Pricer {
  worth(payments: readonly Payment[]): number;
  value(contract: Contract): number;
  /** NaN if no spread gives the price. */
  impliedSpread(contract: Contract, purchase: Purchase): number;
}

/** What a contract may depend on, besides its trade and the date. */
export interface DealContext {
  readonly fixings?: Fixings;
  /** A strike of `ATM` needs it. */
  readonly worth?: Pricer["worth"];
}

/** A trade with its terms and dates worked out. */
export interface Deal {
  /** Per unit of notional, and without the trade's spread. */
  readonly contract: Contract;
  readonly doubts?: readonly Diagnostic[];
  /** `value` is that of the contract at the trade's spread. Doubts about the figures are added to `doubts`. */
  figures?(pricer: Pricer, value: number, doubts: Diagnostic[]): Figures;
}

/** The kinds that share their market conventions. */
export interface Family<Trade> {
  readonly conventions: readonly string[];
  /** Whether a payment lag counts from the adjusted end of a period, and not from the unadjusted one. */
  readonly lagsFromAdjustedEnd: boolean;
  /** Whether a calendar can move any of the trade's dates. The trade is not yet checked. */
  takesHolidays(trade: Trade): boolean;
}

export interface Kind<Trade> {
  /** A field that a convention sets may be left out beside it. */
  readonly required: Record<string, Rule>;
  readonly optional: Record<string, Rule>;
  /** Checks what ties the fields together, and adds any doubts about their numbers. */
  inspect?(trade: Trade, doubts: Diagnostic[]): void;
  readonly family?: Family<Trade>;
  /** Of a checked trade that has not matured. */
  deal(trade: Trade, dates: TradeDates, context: DealContext): Deal;
  /** The figures that a file may need columns for, judged by the fields that it may have. */
  columns?(mayHave: (field: string) => boolean): readonly (keyof Figures)[];
  /** A file's strike is read as a rate unless this is set. */
  readonly isStrikeAPrice?: boolean;
  /** Mends a table's row, whose columns are shared with other kinds, and says what it did or doubts. */
  tidyRow?(row: Record<string, unknown>): Diagnostic[];
}
