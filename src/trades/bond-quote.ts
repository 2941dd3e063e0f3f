import { checkDate, isoDate } from "../dates/day.js";
import { nearestDay } from "../dates/moment.js";
import { checkOptions } from "../diagnostics/checks.js";
import { show } from "../diagnostics/errors.js";
import { option } from "../diagnostics/mentions.js";
import { accruedInterestOf, isQuoted, MATURES_FIRST, type QuoteFigures, quoteFigures } from "./bond-figures.js";
import { bondOf } from "./bonds/holding.js";
import type { BondTrade, ConventionalBondTrade } from "./bonds/trade.js";
import { checkTrade } from "./check-trade.js";
import { isMatured } from "./matured.js";
import { badTrade } from "./rules.js";
import { Timeline } from "./timeline.js";

export interface BondQuoteOptions {
  /** The date of the trade, as YYYY-MM-DD. Needed for a bond with dates. */
  readonly date?: string;
}

/** Per unit of the face outstanding at settlement. The figures are NaN for a bond that matures by then. */
export interface BondQuote extends QuoteFigures {
  /** As YYYY-MM-DD, if a date was given. */
  readonly settlementDate?: string;
  readonly accruedInterest: number;
  /** What the buyer pays: the market price and the accrued interest. */
  readonly marketDirtyPrice: number;
  readonly warnings: readonly string[];
}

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
  const warnings = checkTrade(trade);
  if (trade.type !== "bond") throw badTrade("type", `only a bond has a yield, got ${show(trade.type)}`);
  const origin = options.date === undefined ? undefined : checkDate("date", options.date);
  if (origin === undefined && /^\d{4}-/.test(String(trade.maturity)))
    throw badTrade("maturity", `${show(trade.maturity)} is a date, so give ${option("date")}`);
  const bond = isMatured(trade, origin) ? undefined : bondOf(trade, new Timeline(trade.maturity, origin));
  if (!bond?.bought) return { ...NO_QUOTE, warnings: [...warnings, MATURES_FIRST] };
  if (!isQuoted(trade)) throw badTrade("marketPrice", "expected it or marketYield, got neither");
  const { marketPrice, ...yields } = quoteFigures(trade, bond, bond.bought, warnings);
  const accruedInterest = accruedInterestOf(bond, bond.bought);
  return {
    ...(origin !== undefined && { settlementDate: isoDate(nearestDay(bond.settlement, origin)) }),
    marketPrice,
    accruedInterest,
    marketDirtyPrice: marketPrice + accruedInterest,
    ...yields,
    warnings,
  };
}
