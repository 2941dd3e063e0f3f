// What a convention and a calendar do to a bond's dates.

import type { DayCount } from "../../dates/day-count.js";
import { type Moment, momentOn, nearestDay } from "../../dates/moment.js";
import type { ResolvedTerms } from "../conventions.js";
import { badTrade } from "../rules.js";
import type { Timeline } from "../timeline.js";
import type { AnyBondTrade } from "./trade.js";

export interface BondDates {
  readonly frequency: number;
  readonly dayCount: DayCount;
  /** Of a purchase made at time 0. */
  readonly settlement: Moment;
  /** Whatever fell due by this time has been paid. */
  readonly unpaidSince: number;
  paidOn(due: Moment): Moment;
  isExDividend(due: Moment, settlement: Moment): boolean;
}

const DATED_FIELDS = ["calendar", "holidays", "adjustment", "settlementDays", "paymentLag", "exDividendDays"] as const;

export function bondDates(trade: AnyBondTrade, timeline: Timeline, terms: ResolvedTerms): BondDates {
  const { maturity, origin = 0 } = timeline;
  const { frequency, calendar, adjustment, settlementDays, paymentLag, exDividendDays } = terms;
  // In the US market "30/360" means the count with the rule for February.
  const dayCount = terms.dayCount === "30/360" && trade.convention?.startsWith("us-") ? "30/360 US" : terms.dayCount;
  if (maturity.day === undefined) {
    const field = DATED_FIELDS.find((name) => trade[name] && trade[name] !== "unadjusted");
    if (field) throw badTrade(field, "it needs a maturity that is a date");
    return {
      frequency,
      dayCount,
      settlement: { time: 0 },
      unpaidSince: 0,
      paidOn: (due) => due,
      isExDividend: () => false,
    };
  }

  const hasLag = settlementDays > 0;
  let settlement = momentOn(hasLag ? calendar.advance(origin, settlementDays) : origin, origin);
  // Before its issue a bond trades for settlement on that day.
  if (trade.start !== undefined && (hasLag || trade.convention)) {
    const start = timeline.earlier("start", trade.start);
    if (start.time > settlement.time) settlement = start;
  }
  const { paymentCalendar } = terms;
  const paymentsMove = adjustment !== "unadjusted" || paymentLag > 0;
  return {
    frequency,
    dayCount,
    settlement,
    unpaidSince: paymentsMove ? momentOn(paymentCalendar.advance(origin, -paymentLag - 1), origin).time : 0,
    paidOn(due) {
      if (!paymentsMove || due.day === undefined) return due;
      const day =
        paymentLag > 0 ? paymentCalendar.advance(due.day, paymentLag) : paymentCalendar.adjust(due.day, adjustment);
      return day === due.day ? due : momentOn(day, origin);
    },
    isExDividend: (due, moment) =>
      exDividendDays > 0 &&
      calendar.adjust(nearestDay(moment, origin), "preceding") >
        calendar.advance(nearestDay(due, origin), -exDividendDays),
  };
}
