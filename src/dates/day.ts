import { badArgument } from "../diagnostics/checks.js";

/** A calendar date, as days since 1970-01-01. */
export type Day = number;

export const DAY_MS = 86_400_000;

export function partsOf(day: Day): [year: number, month: number, dayOfMonth: number] {
  const date = new Date(day * DAY_MS);
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

/** NaN unless there is such a date. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  const day = Date.UTC(year, month - 1, dayOfMonth) / DAY_MS;
  const [realYear, realMonth] = partsOf(day);
  return realYear === year && realMonth === month && year >= 1000 && year <= 9999 ? day : Number.NaN;
}

export function isoDate(day: Day): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** NaN unless the value is a real date as YYYY-MM-DD. */
export function parseIsoDate(value: unknown): Day {
  const match = typeof value === "string" ? /^(\d{4})-(\d\d)-(\d\d)$/.exec(value) : null;
  return match ? dayOf(Number(match[1]), Number(match[2]), Number(match[3])) : Number.NaN;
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
  const last = Date.UTC(year, month + months, 0) / DAY_MS;
  return partsOf(day + 1)[2] === 1 ? last : Math.min(last, Date.UTC(year, month - 1 + months, dayOfMonth) / DAY_MS);
}
