import type { Day } from "../dates/day.js";
import { type GivenTerms, type ResolvedTerms, resolveTerms } from "./conventions.js";
import type { TradeTerms } from "./terms.js";
import { Timeline } from "./timeline.js";

/** A checked trade's times and terms, each resolved once. */
export class TradeDates {
  readonly timeline: Timeline;
  private resolved: ResolvedTerms | undefined;

  /** `origin` is the date of time 0. */
  constructor(
    private readonly trade: TradeTerms & GivenTerms,
    readonly origin: Day | undefined,
  ) {
    this.timeline = new Timeline(trade.maturity, origin);
  }

  /** Resolved on first use, since a list of cash flows needs no calendar. */
  get terms(): ResolvedTerms {
    this.resolved ??= resolveTerms(this.trade);
    return this.resolved;
  }

  /** Whether the last payment was made before time 0. A holiday or a lag can put it after the maturity. */
  isMatured(lagsFromAdjustedEnd = false): boolean {
    const { maturity } = this.timeline;
    // No lag or run of holidays is as long as a year.
    if (maturity.day === undefined || this.origin === undefined || Math.abs(maturity.time) > 1)
      return maturity.time < 0;
    const { paymentCalendar: calendar, adjustment, paymentLag } = this.terms;
    const adjusted = calendar.adjust(maturity.day, adjustment);
    const paid =
      paymentLag > 0 ? calendar.advance(lagsFromAdjustedEnd ? adjusted : maturity.day, paymentLag) : adjusted;
    return paid < this.origin;
  }
}
