import type { Day } from "../dates/day.js";
import { warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import type { Contract } from "./contract.js";
import type { Deal, DealContext } from "./kind.js";
import { KINDS } from "./kinds.js";
import { NOTHING } from "./parts.js";
import type { TradeInput } from "./trade.js";
import { TradeDates } from "./trade-dates.js";

/** Of a checked trade of any kind. `origin` is the date of time 0. */
export function dealOf(given: TradeInput, origin: Day | undefined, context: DealContext = {}): Deal {
  const kind = KINDS[given.type];
  const trade = kind.withMaturity?.(given, origin) ?? given;
  // Every kind has its maturity by now.
  const dates = new TradeDates(trade as TradeInput, origin);
  const isMatured = kind.paysUnadjusted
    ? dates.timeline.maturity.time < 0
    : dates.isMatured(kind.family?.lagsFromAdjustedEnd);
  if (!isMatured) return kind.deal(trade, dates, context);
  const matured = warning("date", `it has matured, since ${show(trade.maturity)} is in the past, and is worth 0`);
  return { contract: NOTHING, doubts: [matured] };
}

export const contractOf = (trade: TradeInput, origin: Day | undefined, context?: DealContext): Contract =>
  dealOf(trade, origin, context).contract;
