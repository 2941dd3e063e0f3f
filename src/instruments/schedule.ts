// The one place where dates become years.

import { MAX_TIME } from "../checks.js";
import { show } from "../errors.js";
import { addMonths, type Day, parseIsoDate, partsOf, yearsBetween } from "../model/calendar.js";
import { parseTenor } from "../model/tenor.js";
import { badTrade } from "./check-trade.js";
import type { DayCount, PeriodTerms, TradeTime } from "./trade.js";

/** Times closer than this, about half a minute, are the same time. */
export const INSTANT = 1e-6;
const MAX_PERIODS = 5000;

export interface Period {
  /** In years from time 0. */
  readonly start: number;
  readonly end: number;
  /** The year fraction by the day count, from `start` to a time in the period. */
  accrual(to: number): number;
}

export function toYears(field: string, time: TradeTime, origin: Day | undefined): number {
  const day = parseIsoDate(time);
  if (!Number.isNaN(day) && origin === undefined)
    throw badTrade(field, `${time} is a date, but the model has none; add one, or give --date`);
  const years = typeof time === "number" ? time : Number.isNaN(day) ? parseTenor(time) : yearsBetween(origin ?? 0, day);
  if (Number.isNaN(years))
    throw badTrade(field, `expected years, a tenor such as 6M or a date as YYYY-MM-DD, got ${show(time)}`);
  if (Math.abs(years) > MAX_TIME) throw badTrade(field, `expected a time within ${MAX_TIME} years, got ${show(time)}`);
  return years;
}

/** The bond basis (2006 ISDA Definitions, 4.16(f)). */
function thirty360(from: Day, to: Day): number {
  const [[year1, month1, day1], [year2, month2, day2]] = [partsOf(from), partsOf(to)];
  const days = (day1 >= 30 ? Math.min(day2, 30) : day2) - Math.min(day1, 30);
  return year2 - year1 + (month2 - month1) / 12 + days / 360;
}

/** The periods from `start` to the maturity. Without a start, the first is the whole one that holds time 0. */
export function schedule(
  terms: PeriodTerms & { maturity: TradeTime },
  start: number | undefined,
  origin: Day | undefined,
): Period[] {
  const { frequency, dayCount = "ACT/ACT ICMA" } = terms;
  const maturity = toYears("maturity", terms.maturity, origin);
  const day = parseIsoDate(terms.maturity);
  const last = Number.isNaN(day) ? undefined : day;
  if (last !== undefined && !Number.isInteger(12 / frequency)) {
    throw badTrade("frequency", `with dates, expected 1, 2, 3, 4, 6 or 12, got ${show(frequency)}`);
  }
  const earliest = Math.max(start ?? 0, 0);
  if ((maturity - earliest) * frequency > MAX_PERIODS)
    throw badTrade("frequency", `a trade may have at most ${MAX_PERIODS} periods`);

  const edge = (n: number): number =>
    last === undefined ? maturity - n / frequency : yearsBetween(origin ?? 0, addMonths(last, (-12 / frequency) * n));
  const dayAt = (time: number): Day => (origin ?? 0) + Math.round(365 * time);
  const fractions: Record<DayCount, (from: number, to: number, regular: number) => number> = {
    "ACT/ACT ICMA": (from, to, regular) => (to - from) / regular / frequency,
    "ACT/365F": (from, to) => to - from,
    "ACT/360": (from, to) => ((to - from) * 365) / 360,
    "30/360": (from, to) => (last === undefined ? to - from : thirty360(dayAt(from), dayAt(to))),
  };
  const periods: Period[] = [];
  for (let n = 0; n === 0 || edge(n) > earliest + INSTANT; n++) {
    const [regularStart, end] = [edge(n + 1), edge(n)];
    const isFirst = start !== undefined && regularStart <= start + INSTANT;
    const from = isFirst ? start : Math.abs(regularStart) <= INSTANT ? 0 : regularStart;
    periods.push({ start: from, end, accrual: (to) => fractions[dayCount](from, to, end - regularStart) });
  }
  return periods.reverse();
}
