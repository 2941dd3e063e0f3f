import type { Day } from "../dates/day.js";
import { INSTANT, type Moment, parseMoment } from "../dates/moment.js";
import { type CouponTerms, cycleOf, type Period, schedule } from "../dates/schedule.js";
import { MAX_TIME } from "../diagnostics/checks.js";
import { show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { badTrade } from "./rules.js";
import type { PeriodTerms, TradeTime } from "./terms.js";

/** Over 400 years of monthly periods. More would be a slip in the frequency, and slow to value. */
const MAX_PERIODS = 5000;

/** A trade's times as moments, checked against time 0 and its maturity. */
export class Timeline {
  readonly maturity: Moment;

  /** `origin` is the date of time 0. */
  constructor(
    private readonly givenMaturity: TradeTime,
    readonly origin: Day | undefined,
  ) {
    this.maturity = this.moment("maturity", givenMaturity);
  }

  private moment(field: string, given: TradeTime): Moment {
    const moment = parseMoment(given, this.origin);
    if (Math.abs(moment.time) <= MAX_TIME) return moment;
    if (!Number.isNaN(moment.time))
      throw badTrade(field, `expected a time within ${MAX_TIME} years, got ${show(given)}`);
    if (moment.day !== undefined)
      throw badTrade(field, phrase`${given} is a date, but the model has none; add one, or give ${option("date")}`);
    throw badTrade(field, `expected years, a tenor such as 6M or a date as YYYY-MM-DD, got ${show(given)}`);
  }

  /** A moment before the maturity. `ifPast` says why it may not be before time 0. */
  earlier(field: string, given: TradeTime, ifPast?: string, mayEqual = false): Moment {
    const moment = this.moment(field, given);
    if (moment.time < 0 && ifPast) throw badTrade(field, `${show(given)} is in the past, ${ifPast}`);
    if (moment.time > this.maturity.time - (mayEqual ? 0 : INSTANT)) {
      throw badTrade(field, `expected a time before the maturity, ${show(this.givenMaturity)}, got ${show(given)}`);
    }
    return moment;
  }

  /** From `start` to the maturity. Without a start, the first is the whole one that holds time 0. */
  periods({ frequency, dayCount = "ACT/ACT ICMA" }: PeriodTerms, start?: Moment, coupons?: CouponTerms): Period[] {
    const { maturity, origin = 0 } = this;
    if (maturity.day !== undefined && !Number.isInteger(12 / frequency)) {
      throw badTrade("frequency", `with dates, expected 1, 2, 3, 4, 6 or 12, got ${show(frequency)}`);
    }
    // An odd period counts as the regular ones that it spans.
    const firstOdd = (coupons?.firstCoupon?.time ?? 0) > 0 ? start : coupons?.lastCoupon;
    const from = Math.min(Math.max(start?.time ?? 0, 0), firstOdd?.time ?? Infinity);
    if ((maturity.time - from) * frequency > MAX_PERIODS) {
      throw badTrade("frequency", `a trade may have at most ${MAX_PERIODS} periods`);
    }
    const terms = { start, maturity, frequency, dayCount, origin, ...coupons };
    if (terms.firstCoupon && !cycleOf(terms).holds(terms.firstCoupon)) {
      const anchor = terms.lastCoupon ? "lastCoupon" : "the maturity; if the last period is odd, give lastCoupon";
      throw badTrade("firstCoupon", `it is not a whole number of periods before ${anchor}`);
    }
    return schedule(terms);
  }
}
