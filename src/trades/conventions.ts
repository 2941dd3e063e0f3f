import { Calendar } from "../dates/calendar.js";
import { type Adjustment, CONVENTIONS, type ConventionTerms } from "../dates/convention.js";
import { parseIsoDate } from "../dates/day.js";
import type { DayCount } from "../dates/day-count.js";
import type { CalendarTerms, PeriodTerms } from "./terms.js";

export interface GivenTerms extends CalendarTerms, Partial<PeriodTerms> {
  readonly convention?: keyof typeof CONVENTIONS;
  readonly exDividendDays?: number;
}

/** Lags are in business days. */
export interface ResolvedTerms {
  readonly frequency: number;
  readonly dayCount: DayCount;
  readonly calendar: Calendar;
  /** For a bond's payments. */
  readonly paymentCalendar: Calendar;
  readonly adjustment: Adjustment;
  readonly settlementDays: number;
  readonly paymentLag: number;
  readonly exDividendDays: number;
}

const NO_CONVENTION: ConventionTerms = {
  frequency: 1,
  dayCount: "ACT/ACT ICMA",
  calendar: "weekends",
  adjustment: "unadjusted",
  settlementDays: 0,
};

/**
 * A checked trade's own fields, then its convention's, then defaults under which no date moves. A calendar or holidays
 * without a convention imply `following`.
 */
export function resolveTerms(trade: GivenTerms): ResolvedTerms {
  const usual = trade.convention === undefined ? NO_CONVENTION : CONVENTIONS[trade.convention];
  const hasCalendarAlone = trade.convention === undefined && (trade.calendar ?? trade.holidays) !== undefined;
  const holidays = trade.holidays && new Set(trade.holidays.map(parseIsoDate));
  const calendar = new Calendar(trade.calendar ?? usual.calendar, holidays);
  const paysOn = calendar.name === usual.calendar ? usual.paymentCalendar : undefined;
  return {
    frequency: trade.frequency ?? usual.frequency,
    dayCount: trade.dayCount ?? usual.dayCount,
    calendar,
    paymentCalendar: paysOn ? new Calendar(paysOn, holidays) : calendar,
    adjustment: trade.adjustment ?? (hasCalendarAlone ? "following" : usual.adjustment),
    settlementDays: trade.settlementDays ?? usual.settlementDays,
    paymentLag: trade.paymentLag ?? usual.paymentLag ?? 0,
    exDividendDays: trade.exDividendDays ?? usual.exDividendDays ?? 0,
  };
}
