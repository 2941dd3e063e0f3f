// The text of a table's cells.

import { tenorLabel } from "../dates/tenor.js";
import type { Fields } from "../io/write/csv-rows.js";
import { type DisplayOptions, displayer, lastPlace, printable, roundedAt } from "../io/write/display.js";
import type { Column } from "./columns.js";

export type Row = Readonly<Record<string, unknown>>;

/** More significant digits than these are for the saved files. */
const MOST_DIGITS = 8;

/** A whole number of years, months, weeks or days reads as a tenor, and any other time as years. */
export function tenorText(years: number): string {
  return years === 0 ? "0" : tenorLabel(years, { below: { halfMonths: 1, weeks: 1 }, digits: 5 });
}

const powerOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));

/** `supported` is the last decimal place that means anything; it is negative if that is left of the point. */
function numberText(value: number, supported: number, { decimals, digits = MOST_DIGITS }: Column): string {
  if (Math.abs(value) >= 1e15) return value.toExponential(Math.min(digits, MOST_DIGITS) - 1);
  if (decimals !== undefined) return roundedAt(value, Math.min(decimals, supported));
  if (Number.isInteger(value) && supported >= 0) return String(value);
  const power = powerOf(value);
  if (power < -3 && supported > digits) return value.toExponential(Math.max(0, Math.min(5, supported + power)));
  return roundedAt(value, Math.min(supported, Math.max(2, digits - 1 - Math.max(power, -1))));
}

/** With commas between the thousands. */
const grouped = (text: string): string => text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** The last decimal place that the command's table shows. A figure that it shows whole has no such limit. */
function commandPlace(row: Row, key: string, options: DisplayOptions): number {
  const text = displayer(key, options)(row[key] as number, row as Fields);
  if (Number(text) === row[key]) return Infinity;
  // A figure that was rounded to tens or more ends in zeros that only hold its place.
  const isCoarse = /^-?\d+$/.test(text) && Math.abs(Number(text) - Number(row[key])) > 0.5;
  return isCoarse ? text.replace(/0+$/, "").length - text.length : lastPlace(text);
}

function errorText(error: number): string {
  if (error === 0) return "0";
  return Math.abs(error) < 1e-3 || Math.abs(error) >= 1e6
    ? error.toExponential(1)
    : String(Number(error.toPrecision(2)));
}

export function cellText(row: Row, key: string, column: Column, options: DisplayOptions = {}): string {
  const { kind, error } = column;
  const value = row[key];
  if (typeof value !== "number") return printable(String(value ?? ""));
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "" : value > 0 ? "∞" : "−∞";
  if (kind === "tenor") return tenorText(value);
  if (kind === "error") return errorText(value);
  const power = kind === "percent" ? 2 : kind === "bp" ? 4 : 0;
  const size = Number(error && row[error]);
  // As in the command: to the error's first digit, or its second if the first is 1 or 2.
  const place = size > 0 ? -powerOf(size / 3) : commandPlace(row, key, options);
  return grouped(numberText(value * 10 ** power, place - power, column));
}
