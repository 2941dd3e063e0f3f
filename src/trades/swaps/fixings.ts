// The part of a floating rate that is already known.

import type { Calendar } from "../../dates/calendar.js";
import { CONVENTIONS } from "../../dates/convention.js";
import { type Day, isoDate, yearsBetween } from "../../dates/day.js";
import { type Moment, nearestDay } from "../../dates/moment.js";
import type { Period } from "../../dates/schedule.js";
import { badArgument } from "../../diagnostics/checks.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase, type Words } from "../../diagnostics/phrase.js";
import type { Payment } from "../contract.js";
import { badTrade, doubtRate } from "../rules.js";
import { firstTimeOf } from "./periods.js";
import type { RateTrade } from "./trade.js";

/** Past rates, as decimals, each under the day from which it runs. What `readHistory` returns will do. */
export interface Fixings {
  /** As YYYY-MM-DD. */
  readonly dates?: readonly string[];
  readonly rates: ArrayLike<number>;
}

export function checkFixings(fixings: Fixings | undefined): void {
  if (fixings === undefined || (Array.isArray(fixings?.dates) && fixings.dates.length === fixings.rates?.length))
    return;
  throw badArgument("fixings", "a history with a date for each of its rates", fixings);
}

/** By bisection, as a history is in order; one that is not is searched through. */
function indexOfDate(dates: readonly string[], date: string): number {
  let [low, high] = [0, dates.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (dates[middle] < date) low = middle + 1;
    else high = middle;
  }
  return dates[low] === date ? low : dates.indexOf(date);
}

/** One trade's view of the fixings. */
export class PastRates {
  private largest = 0;

  /** `origin` is the date of time 0. */
  constructor(
    private readonly trade: RateTrade,
    private readonly origin: Day | undefined,
    private readonly fixings: Fixings | undefined,
    private readonly calendar: Calendar,
  ) {}

  private started(advice: Words): Error {
    const [field, given] = firstTimeOf(this.trade);
    return badTrade(field, phrase`${show(given)} is in the past, so the current period needs a past fixing${advice}`);
  }

  private today(): Day {
    if (this.origin !== undefined) return this.origin;
    throw this.started(phrase`; give ${option("date")} and ${option("fixings")}, or start at the next period`);
  }

  /** A closed day has the rate of the business day before. */
  private rateOn(day: Day): number {
    const date = isoDate(this.calendar.adjust(day, "preceding"));
    if (!this.fixings) throw this.started(phrase`, that of ${date}; give ${option("fixings")}`);
    const rate = this.fixings.rates[indexOfDate(this.fixings.dates ?? [], date)];
    if (!Number.isFinite(rate)) {
      const calendar = `a business day of the calendar ${this.calendar.name}`;
      throw this.started(`, and the fixings have none for ${date}, ${calendar}`);
    }
    if (Math.abs(rate) > Math.abs(this.largest)) this.largest = rate;
    return rate;
  }

  /** The rate that was fixed in advance, at the start of a period. */
  fixedAt(start: Moment): number {
    return this.rateOn(nearestDay(start, this.today()));
  }

  /** What 1 grows to over a period: Π(1 + rate·days/basis) over the fixings before today, and then the short rate. */
  compounded({ start, end }: Pick<Period, "start" | "end">): Pick<Payment, "amount" | "growth"> {
    if (start.time >= 0) return { amount: 1, growth: [start.time, end.time] };
    const today = this.today();
    const { convention, dayCount } = this.trade;
    const basis = (convention ? CONVENTIONS[convention].dayCount : dayCount) === "ACT/360" ? 360 : 365;
    const last = nearestDay(end, today);
    let [day, amount] = [nearestDay(start, today), 1];
    while (day < last && this.calendar.adjust(day, "preceding") < today) {
      const next = Math.min(last, this.calendar.advance(day, 1));
      amount *= 1 + (this.rateOn(day) * (next - day)) / basis;
      day = next;
    }
    return day < last ? { amount, growth: [yearsBetween(today, day), end.time] } : { amount };
  }

  /** About the fixings that have been used. */
  doubts(): Diagnostic[] {
    const doubts: Diagnostic[] = [];
    doubtRate(doubts, "a fixing", this.largest);
    return doubts;
  }
}
