import { checkDate, isoDate } from "../dates/day.js";
import { nearestDay } from "../dates/moment.js";
import { checkOptions } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { accruedInterestOf, isQuoted, MATURES_FIRST, type QuoteFigures, quoteFigures } from "./bond-figures.js";
import { bondOf } from "./bonds/holding.js";
import type { BondTrade, ConventionalBondTrade } from "./bonds/trade.js";
import { checkTrade } from "./check-trade.js";
import { badTrade, startsWithYear } from "./rules.js";
import type { TradeInput } from "./trade.js";
import { TradeDates } from "./trade-dates.js";

export interface BondQuoteOptions {
  /** The date of the trade, as YYYY-MM-DD. Needed for a bond with dates. */
  readonly date?: string;
}

/** Per unit of the face outstanding at settlement. The figures are NaN for a bond that matures by then. */
export interface BondQuote extends QuoteFigures, Diagnosed {
  /** As YYYY-MM-DD, if a date was given. */
  readonly settlementDate?: string;
  readonly accruedInterest: number;
  /** What the buyer pays: the market price and the accrued interest. */
  readonly marketDirtyPrice: number;
}

/** Whether a trade, not yet checked, is one for `bondQuote`. */
export const isQuotedBond = (trade: TradeInput): trade is BondTrade | ConventionalBondTrade =>
  trade?.type === "bond" && isQuoted(trade);

const NO_QUOTE = {
  marketPrice: Number.NaN,
  accruedInterest: Number.NaN,
  marketDirtyPrice: Number.NaN,
  marketYield: Number.NaN,
  yieldToWorst: Number.NaN,
};

/**
 * A bond's yield from its `marketPrice`, or its price from its `marketYield`. No model is needed.
 *
 * @throws `EcirError` `invalid-trade`, naming the field.
 * @example
 * ```ts
 * import { bondQuote } from "ecir";
 *
 * const note = { type: "bond", convention: "us-treasury", maturity: "2035-05-15", coupon: 0.0425 } as const;
 * console.log(bondQuote({ ...note, marketPrice: 0.9925 }, { date: "2025-07-03" }));
 * ```
 */
export function bondQuote(trade: BondTrade | ConventionalBondTrade, options: BondQuoteOptions = {}): BondQuote {
  checkOptions(options, ["date"]);
  const doubts = checkTrade(trade);
  if (trade.type !== "bond") throw badTrade("type", `only a bond has a yield, got ${show(trade.type)}`);
  const origin = options.date === undefined ? undefined : checkDate("date", options.date);
  if (origin === undefined && startsWithYear(trade.maturity))
    throw badTrade("maturity", phrase`${show(trade.maturity)} is a date, so give ${option("date")}`);
  const dates = new TradeDates(trade, origin);
  const bond = dates.isMatured() ? undefined : bondOf(trade, dates);
  if (!bond?.bought) return { ...NO_QUOTE, ...diagnosed([...doubts, MATURES_FIRST]) };
  if (!isQuoted(trade)) throw badTrade("marketPrice", "expected it or marketYield, got neither");
  const { marketPrice, ...yields } = quoteFigures(trade, bond, bond.bought, doubts);
  const accruedInterest = accruedInterestOf(bond, bond.bought);
  return {
    ...(origin !== undefined && { settlementDate: isoDate(nearestDay(bond.settlement, origin)) }),
    marketPrice,
    accruedInterest,
    marketDirtyPrice: marketPrice + accruedInterest,
    ...yields,
    ...diagnosed(doubts),
  };
}
