// All that the rest of the library knows of one kind of trade.

import type { Day } from "../dates/day.js";
import type { Moment } from "../dates/moment.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { BondFigures, QuoteFigures, SpreadFigures, YieldFigures } from "./bond-figures.js";
import type { Contract, Payment, Purchase } from "./contract.js";
import type { CdsContract } from "./credit/contract.js";
import type { ForwardContract } from "./credit/forward-contract.js";
import type { CdsOptionTrade, CdsTrade } from "./credit/trade.js";
import type { Rule } from "./rules.js";
import type { Fixings } from "./swaps/fixings.js";
import type { SwapFigures } from "./swaps/trade.js";
import type { TradeDates } from "./trade-dates.js";

/** The columns that only some kinds have. */
export type Columns = Partial<BondFigures & QuoteFigures & SpreadFigures & SwapFigures & YieldFigures>;

export interface Figures {
  /** These come before the risk. */
  readonly first?: Columns;
  /** These start with `modifiedDuration`, come after the risk, and have no effect on it. */
  readonly last?: Columns;
}

/** What follows from a quote without a model. */
export interface Quote extends QuoteFigures, Partial<YieldFigures> {
  readonly settlement: Moment;
  readonly accruedInterest: number;
  readonly marketDirtyPrice: number;
  readonly simpleMargin?: number;
}

/** What a kind may ask of a model, at time 0. */
export interface Pricer {
  worth(payments: readonly Payment[]): number;
  /** Unlike `worth`, these two allow for the default of the trade's issuer. */
  value(contract: Contract, spread: number): number;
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
  /** A credit default swap, whose payments depend on its issuer, and so are not in `contract`. */
  readonly cds?: { readonly trade: CdsTrade; readonly dates: CdsContract };
  /** The same for an option on one. */
  readonly cdsOption?: { readonly trade: CdsOptionTrade; readonly forward: ForwardContract };
  /** `value` is that of the contract at the trade's spread. Doubts about the figures are added to `doubts`. */
  figures?(pricer: Pricer, value: number, doubts: Diagnostic[]): Figures;
}

/** The kinds that share their market conventions. */
export interface Family<Trade> {
  readonly conventions: readonly string[];
  /** Whether a payment lag counts from the adjusted end of a period, and not from the unadjusted one. */
  readonly lagsFromAdjustedEnd: boolean;
  /** Whether a convention that is given for a whole file reaches the trade, as it does by default. */
  takesConvention?(trade: Trade): boolean;
  /** Whether a calendar can move any of the trade's dates. The trade is not yet checked. */
  takesHolidays(trade: Trade): boolean;
}

export interface Kind<Trade> {
  /** One may be left out beside a field that stands in for it, as a convention does for the frequency. */
  readonly required: Record<string, Rule>;
  readonly optional: Record<string, Rule>;
  /** Checks what ties the fields together, and adds any doubts about their numbers. */
  inspect?(trade: Trade, doubts: Diagnostic[]): void;
  readonly family?: Family<Trade>;
  /** The checked trade with its maturity, if other fields stood in for that. */
  withMaturity?(trade: Trade, origin: Day | undefined): Trade;
  /** True if the trade's convention and calendar are for its quote alone, and never move a payment. */
  readonly paysUnadjusted?: boolean;
  /** The fields that may hold a market quote. */
  readonly quotes?: readonly string[];
  /** Of a checked trade. Undefined if it matures by settlement. */
  quote?(trade: Trade, dates: TradeDates, doubts: Diagnostic[]): Quote | undefined;
  /** Of a checked trade that has not matured. */
  deal(trade: Trade, dates: TradeDates, context: DealContext): Deal;
  /** The figures that a file may need columns for, judged by the fields that it may have. */
  columns?(mayHave: (field: string) => boolean): readonly (keyof Columns)[];
  /** Set for a credit derivative. In a file its tenor stays a tenor, and its spreads may be in basis points. */
  readonly isCredit?: boolean;
  /** A file's strike is read as a rate unless this is set. */
  readonly isStrikeAPrice?: boolean;
  /** Mends a table's row, whose columns are shared with other kinds, and says what it did or doubts. */
  tidyRow?(row: Record<string, unknown>): Diagnostic[];
}
