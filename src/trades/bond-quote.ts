import { checkDate, isoDate } from "../dates/day.js";
import { nearestDay } from "../dates/moment.js";
import { checkOptions } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { isQuoted, MATURES_FIRST, type QuoteFigures, type YieldFigures } from "./bond-figures.js";
import { bondOf } from "./bonds/holding.js";
import type { BondTrade, ConventionalBondTrade } from "./bonds/trade.js";
import { flowsOf } from "./bonds/yield.js";
import { checkTrade } from "./check-trade.js";
import { KINDS, tradeKind } from "./kinds.js";
import { badTrade, startsWithYear } from "./rules.js";
import type { FloaterTrade } from "./swaps/trade.js";
import type { TradeInput, ZeroTrade } from "./trade.js";
import { TradeDates } from "./trade-dates.js";

export interface BondQuoteOptions {
  /** The date of the trade, as YYYY-MM-DD. Needed for a bond with dates. */
  readonly date?: string;
}

/** Per unit of the face outstanding at settlement. The figures are NaN for a bond that matures by then. */
export interface BondQuote extends QuoteFigures, Partial<YieldFigures>, Diagnosed {
  /** As YYYY-MM-DD, if a date was given. */
  readonly settlementDate?: string;
  readonly accruedInterest: number;
  /** What the buyer pays: the market price and the accrued interest. */
  readonly marketDirtyPrice: number;
  /** Of a floater: (margin + (1 − price)/years left)/price. Its yields are NaN, as is interest accrued at past fixings. */
  readonly simpleMargin?: number;
}

type QuotedTrade = Parameters<typeof bondQuote>[0];

/** Whether a trade, not yet checked, is one for `bondQuote`. */
export const isQuotedBond = (trade: TradeInput): trade is QuotedTrade =>
  tradeKind(trade?.type)?.quotes?.some((field) => Reflect.get(trade, field) !== undefined) === true;

const NO_QUOTE = {
  marketPrice: Number.NaN,
  accruedInterest: Number.NaN,
  marketDirtyPrice: Number.NaN,
  marketYield: Number.NaN,
  yieldToWorst: Number.NaN,
};

/**
 * The prices, yields and duration of a bond, a bill or a strip from any one of its quotes, or a floater's margin. No model is needed.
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
export function bondQuote(
  trade: BondTrade | ConventionalBondTrade | ZeroTrade | FloaterTrade,
  options: BondQuoteOptions = {},
): BondQuote {
  checkOptions(options, ["date"]);
  const doubts = checkTrade(trade);
  const { quote } = KINDS[trade.type];
  if (!quote) throw badTrade("type", `only a bond, a zero or a floater has a quote, got ${show(trade.type)}`);
  const origin = options.date === undefined ? undefined : checkDate("date", options.date);
  if (origin === undefined && startsWithYear(trade.maturity))
    throw badTrade("maturity", phrase`${show(trade.maturity)} is a date, so give ${option("date")}`);
  const quoted = quote(trade, new TradeDates(trade, origin), doubts);
  if (!quoted) return { ...NO_QUOTE, ...diagnosed([...doubts, MATURES_FIRST]) };
  const { settlement, ...figures } = quoted;
  const dated = origin === undefined ? {} : { settlementDate: isoDate(nearestDay(settlement, origin)) };
  return Object.assign(dated, figures, diagnosed(doubts));
}

/** The yield at simple interest on ACT/365F of a checked, quoted bond in its last period, as gilts are often quoted. Otherwise undefined. */
export function simpleYield(trade: TradeInput, { date }: BondQuoteOptions = {}): number | undefined {
  if (trade.type !== "bond" || !isQuoted(trade)) return undefined;
  const dates = new TradeDates(trade, date === undefined ? undefined : checkDate("date", date));
  const bond = dates.isMatured() ? undefined : bondOf(trade, dates);
  if (!bond?.bought) return undefined;
  const { times, amounts } = flowsOf(bond, bond.bought);
  const first = amounts.findIndex((amount) => amount !== 0);
  if (first < amounts.length - 1 || times[first] > 1) return undefined;
  const years = dates.timeline.maturity.time - bond.settlement.time;
  return (amounts[first] / bondQuote(trade, { date }).marketDirtyPrice - 1) / years;
}
