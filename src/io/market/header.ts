// Finds where the titles end and the quotes start.

import { looksLikeDate } from "../table/dates.js";
import { looksNumeric } from "../table/numbers.js";
import { type Cell, filledCells, isErrorValue, type Row } from "../table/row.js";
import { type Heading, metadataKind, readHeading } from "./captions.js";
import { isBroken, isMissing, meaningOf, roleOf } from "./labels.js";
import { isYear } from "./split-dates.js";
import { isTenor } from "./tenors.js";
import { isOneOf } from "./vocabulary.js";

/** A legend takes a row for each series. */
export const MAX_TITLE_ROWS = 300;

export const isMaturity = (cell: Cell): boolean => looksNumeric(cell) || isTenor(cell);
/** What a date becomes when its cell loses its format. */
export const isSerial = (cell: Cell | undefined): boolean => /^[2-7]\d{4}$/.test(String(cell));
export const isValue = (cell: Cell): boolean =>
  looksNumeric(cell) || isErrorValue(cell) || (cell !== "" && isMissing(cell));

/** A value, and a date, a maturity or another value to place it. */
export function holdsQuotes(row: Row): boolean {
  const cells = filledCells(row);
  const places = cells.filter((cell) => isValue(cell) || isMaturity(cell) || looksLikeDate(cell));
  return places.length >= 2 && !places.every(isErrorValue) && cells.some(isValue) && roleOf(cells[0]) === undefined;
}

/** A date or a maturity, and beside it something that is neither a number nor the next tenor of a header. */
function isSpoilt(row: Row): boolean {
  const [first, ...rest] = filledCells(row);
  const namesTenor = (cell: Cell): boolean =>
    meaningOf(cell, undefined).maturity !== undefined && /^\d|\d\p{L}/u.test(String(cell));
  if (rest.length > 0 && isBroken(first) && rest.every(isErrorValue)) return true;
  return (looksLikeDate(first) || isMaturity(first)) && !rest.some((cell) => namesTenor(cell) || looksLikeDate(cell));
}

/** Tenors as bare numbers across the top, with nothing in the corner or only one row below. */
function isNumericHeader([first, second, third]: readonly Row[]): boolean {
  const cells = filledCells(first);
  const isRising = cells.every((cell, i) => isMaturity(cell) && (i === 0 || Number(cell) > Number(cells[i - 1])));
  return second !== undefined && isRising && cells.length > 2 && (!third || looksLikeDate(second.cells[0] ?? ""));
}

/** A word and then what it says of each column, such as "Multiplier: | 1 | 1", above rows that start with dates. */
function isMetadata(row: Row): boolean {
  const [first, ...rest] = filledCells(row);
  if (!/^\p{L}\D*$/u.test(String(first)) || isMaturity(first) || row.cells.some(looksLikeDate)) return false;
  const isAlike = rest.every((cell) => isMissing(cell) || String(cell) === "1");
  return metadataKind(row) !== undefined || String(first).endsWith(":") || isAlike;
}

/** The index of the first row of quotes, or -1. */
export function findStart(top: readonly Row[]): number {
  const startsWithDate = (row: Row | undefined): boolean => looksLikeDate(row?.cells.find((cell) => cell !== "") ?? "");
  const dated = top.findIndex(
    (row) =>
      (startsWithDate(row) && row.cells.filter(looksLikeDate).length === 1) ||
      isSerial(row.cells[0]) ||
      isYear(row.cells[0]),
  );
  // A long table may start with many rows whose values are empty.
  const opensRun = (row: Row, i: number): boolean =>
    startsWithDate(row) &&
    startsWithDate(top[i + 1]) &&
    filledCells(row).length > 1 &&
    row.cells.filter(isMaturity).length < 2;
  return top.findIndex((row, i) => (holdsQuotes(row) || opensRun(row, i)) && !(i < dated && isMetadata(row)));
}

const isSummary = isOneOf(
  "average, mean, median, min, minimum, max, maximum, high, low, total, count, stdev, Mittelwert, moyenne, promedio",
);

/** Below dated rows: a summary, or words with a date among them, such as "Last update | 2024-01-31". */
function withoutFooter(rows: Row[]): Row[] {
  if (!looksLikeDate(rows[0]?.cells[0] ?? "")) return rows;
  const isFooter = ({ cells: [first, ...rest] }: Row): boolean =>
    !looksLikeDate(first) && !/^\d/.test(String(first)) && (isSummary(first) || !rest.some(looksNumeric));
  return rows.slice(0, rows.findLastIndex((row) => !isFooter(row)) + 1);
}

/** What stands above the quotes, and their rows. `all` has no comment lines. */
export function splitAtHeader(all: readonly Row[]): Heading & { rows: Row[] } {
  let start = findStart(all.slice(0, MAX_TITLE_ROWS));
  if (start < 0) return { ...readHeading([]), rows: [] };
  // Quotes start earlier if the first of them are spoilt, so that those are reported and not taken for titles.
  while (start > 0 && isSpoilt(all[start - 1])) start--;
  let heading = readHeading(all.slice(0, start));
  const isTitle =
    heading.header === undefined || filledCells(heading.header).length < filledCells(all[start]).length - 1;
  if (isTitle && isNumericHeader(all.slice(start, start + 3))) heading = { ...readHeading([]), header: all[start++] };

  // Notes go, and so does a header that is repeated where two downloads were joined. A spoilt quote stays, to be reported.
  const isNote = (row: Row): boolean =>
    !row.cells.some((cell) => looksLikeDate(cell) || isMaturity(cell)) &&
    filledCells(row).filter((cell) => /^[-+]?\d/.test(String(cell)) || isBroken(cell)).length < 2;
  const labels = heading.header?.cells.join();
  return {
    ...heading,
    rows: withoutFooter(all.slice(start).filter((row) => !isNote(row) && row.cells.join() !== labels)),
  };
}
