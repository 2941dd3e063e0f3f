import { badArgument } from "../diagnostics/checks.js";

/** A calendar date, as days since 1970-01-01. */
export type Day = number;

export const DAY_MS = 86_400_000;

/** The days from 1 March of the year 0 to 1970-01-01. */
const EPOCH = 719_468;
/** In days, on average. */
const GREGORIAN_YEAR = 365.2425;

// Years are counted from March here, so that a leap day comes last. Five months from March or August have 153 days.
function marchFirst(year: number): Day {
  const centuries = Math.floor(year / 100);
  return 365 * year + (year >> 2) - centuries + (centuries >> 2) - EPOCH;
}
const daysBefore = (monthsFromMarch: number): number => ((153 * monthsFromMarch + 2) / 5) | 0;

/** A month outside 1 to 12 runs on into other years. */
function firstOfMonth(year: number, month: number): Day {
  const years = Math.floor((month - 3) / 12);
  return marchFirst(year + years) + daysBefore(month - 3 - 12 * years);
}

export function partsOf(day: Day): [year: number, month: number, dayOfMonth: number] {
  // The estimate is the right year or the one after it.
  let year = Math.floor((day + EPOCH + 2) / GREGORIAN_YEAR);
  if (marchFirst(year) > day) year--;
  const days = Math.floor(day) - marchFirst(year);
  const months = Math.floor((5 * days + 2) / 153);
  return [months < 10 ? year : year + 1, months < 10 ? months + 3 : months - 9, days - daysBefore(months) + 1];
}

/** That day of a month, or its last if it is shorter. A month outside 1 to 12 runs on into other years. */
export function dayInMonth(year: number, month: number, dayOfMonth: number): Day {
  const day = firstOfMonth(year, month) + dayOfMonth - 1;
  return dayOfMonth <= 28 ? day : Math.min(day, firstOfMonth(year, month + 1) - 1);
}

/** NaN unless there is such a date. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  const day = firstOfMonth(year, month) + Math.trunc(dayOfMonth) - 1;
  const [realYear, realMonth] = partsOf(day);
  return realYear === year && realMonth === month && year >= 1000 && year <= 9999 ? day : Number.NaN;
}

export function isoDate(day: Day): string {
  const [year, month, dayOfMonth] = partsOf(day);
  if (!(year >= 1000 && year <= 9999)) return new Date(day * DAY_MS).toISOString().slice(0, 10);
  return `${year}-${month < 10 ? "0" : ""}${month}-${dayOfMonth < 10 ? "0" : ""}${dayOfMonth}`;
}

/** NaN unless the value is a real date as YYYY-MM-DD. */
export function parseIsoDate(value: unknown): Day {
  if (typeof value !== "string" || !/^\d{4}-\d\d-\d\d$/.test(value)) return Number.NaN;
  const pairAt = (at: number): number => 10 * (value.charCodeAt(at) - 0x30) + (value.charCodeAt(at + 1) - 0x30);
  return dayOf(100 * pairAt(0) + pairAt(2), pairAt(5), pairAt(8));
}

export function checkDate(field: string, value: string): Day {
  const day = parseIsoDate(value);
  if (Number.isNaN(day)) throw badArgument(field, "a date as YYYY-MM-DD", value);
  return day;
}

/** Model time is ACT/365F. */
export function yearsBetween(from: Day, to: Day): number {
  return (to - from) / 365;
}

/** The same day of another month, or that month's last if it is shorter or `day` ends its own. */
export function addMonths(day: Day, months: number): Day {
  const [year, month, dayOfMonth] = partsOf(day);
  return dayInMonth(year, month + months, partsOf(day + 1)[2] === 1 ? 31 : dayOfMonth);
}
