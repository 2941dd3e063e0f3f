// A stored cell as the value that it shows (ECMA-376 part 1, 18.3.1.4, 18.17.4 and 18.18.11).

import { type Day, isoDate } from "../../../dates/day.js";
import { EPOCH_1900 } from "../dates.js";
import type { Cell } from "../row.js";
import { NO_RESULT } from "../row.js";
import type { NumberFormat } from "./number-format.js";
import { cellText } from "./strings.js";

/** What the cells of all sheets depend on. */
export interface Book {
  readonly strings: readonly string[];
  /** By style. */
  readonly formats: readonly NumberFormat[];
  /** The day whose serial number is 0. */
  readonly epoch: Day;
  /** Its writer does not vouch for the stored results of formulas. */
  readonly asksRecalculation: boolean;
}

export interface StoredCell {
  type: string;
  style: number;
  /** For a formula, its stored result. */
  value: string | undefined;
  inlineText: string;
  isFormula: boolean;
}

/** A cell without a usable value: what stands in its place, and why, in words that follow its name. */
export interface Fault {
  readonly shown: string;
  readonly reason: string;
}

const RECALCULATE = "open the workbook in a spreadsheet program, recalculate and save it";
const UNCALCULATED: Fault = { shown: NO_RESULT, reason: `is a formula with no stored result; ${RECALCULATE}` };
const PLACEHOLDER: Fault = {
  shown: NO_RESULT,
  reason: `is a formula whose stored 0 is a placeholder; ${RECALCULATE}`,
};
const UNREADABLE: Fault = { shown: "#VALUE!", reason: "is damaged: its value does not fit its type" };
const NO_DATE: Fault = { shown: "#VALUE!", reason: "has the format of a date, but lies outside the calendar" };

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SECONDS_A_DAY = 86_400;
/** 9999-12-31. */
const LAST_DAY = 2_932_896;

function dateOf(serial: number, epoch: Day): string | Fault {
  // To the second, so that a sum just short of midnight is the next day, as it is shown.
  const days = Math.floor(Math.round(serial * SECONDS_A_DAY) / SECONDS_A_DAY);
  if (epoch + days > LAST_DAY) return NO_DATE;
  if (epoch !== EPOCH_1900 || days > 60) return days < 0 ? NO_DATE : isoDate(epoch + days);
  // The 1900 system counts a 29 February 1900, which never was, as day 60.
  return days < 1 || days === 60 ? NO_DATE : isoDate(epoch + days + 1);
}

function timeOf(serial: number): string {
  const minutes = Math.round(Math.abs(serial) * 24 * 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

/** The point is moved in the text, so that no digit changes. */
function percentOf(value: number): string {
  const [mantissa, exponent] = String(value).split("e");
  if (exponent) return `${mantissa}e${Number(exponent) + 2}%`;
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = (whole + fraction.padEnd(2, "0").slice(0, 2)).replace(/^(-?)0+(?=\d)/, "$1");
  return fraction.length > 2 ? `${digits}.${fraction.slice(2)}%` : `${digits}%`;
}

function numberOf(written: string, { style, isFormula }: StoredCell, book: Book): Cell | Fault {
  const value = Number(written);
  if (!DECIMAL.test(written) || !Number.isFinite(value)) return UNREADABLE;
  // Libraries that cannot calculate store 0, and ask for recalculation.
  if (isFormula && value === 0 && book.asksRecalculation) return PLACEHOLDER;
  const meaning = book.formats[style]?.(value);
  if (meaning?.kind === "date") return dateOf(value, book.epoch);
  if (meaning?.kind === "time") return timeOf(value);
  if (meaning?.kind === "percent") return percentOf(value);
  return meaning?.unit ? `${value}${meaning.unit}` : value;
}

export function cellOf(stored: StoredCell, book: Book): Cell | Fault {
  const { type, value, inlineText, isFormula } = stored;
  if (inlineText) return inlineText;
  // Only a formula of the type "str" can have empty text as its result.
  if (type === "str" && value !== undefined) return cellText(value);
  const written = value?.trim();
  if (!written) return isFormula ? UNCALCULATED : type === "e" ? UNREADABLE : "";
  switch (type) {
    case "n":
      return numberOf(written, stored, book);
    case "s":
      return book.strings[Number(written)] ?? UNREADABLE;
    case "inlineStr":
      return cellText(written);
    case "b":
      return String(/^(1|true)$/i.test(written));
    case "d":
      return /^\d{4}-\d\d-\d\d/.exec(written)?.[0] ?? written;
    case "e":
      return {
        shown: written.startsWith("#") ? written : "#VALUE!",
        reason: `holds the error ${written.slice(0, 20)}${isFormula && book.asksRecalculation ? `, which may be out of date; ${RECALCULATE}` : ""}`,
      };
    default:
      return UNREADABLE;
  }
}
