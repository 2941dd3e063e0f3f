import type { Day } from "../dates/day.js";
import { show } from "../diagnostics/errors.js";
import { type GivenTerms, resolveTerms } from "./conventions.js";
import { isRateTrade } from "./swaps/trade.js";
import type { TradeTerms } from "./terms.js";
import { Timeline } from "./timeline.js";

/** Whether the last payment was made before time 0. A holiday or a lag can put it after the maturity. */
export function isMatured(
  trade: TradeTerms & GivenTerms & { readonly type: string },
  origin: Day | undefined,
): boolean {
  const { maturity } = new Timeline(trade.maturity, origin);
  if (maturity.day === undefined || origin === undefined) return maturity.time < 0;
  // No lag or run of holidays is as long as a year.
  if (Math.abs(maturity.time) > 1) return maturity.time < 0;
  const { paymentCalendar: calendar, adjustment, paymentLag } = resolveTerms(trade);
  const adjusted = calendar.adjust(maturity.day, adjustment);
  // A swap's lag counts from the adjusted end of its period.
  const paid = paymentLag > 0 ? calendar.advance(isRateTrade(trade) ? adjusted : maturity.day, paymentLag) : adjusted;
  return paid < origin;
}

export const maturedWarning = ({ maturity }: TradeTerms): string =>
  `it has matured, since ${show(maturity)} is in the past, and is worth 0`;
