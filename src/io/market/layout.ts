// Finds the shape of a table of rates: wide (a column per tenor or series) or long (a column of maturities or keys).

import { timeUnit } from "../../dates/tenor.js";
import { looksLikeDate } from "../table/dates.js";
import { looksNumeric } from "../table/numbers.js";
import { checkWidth } from "../table/records.js";
import { type Cell, filledCells, isComment, isErrorValue, labelKey, type Row, type Sheet } from "../table/row.js";
import type { Caption } from "./captions.js";
import { isMaturity, isSerial, isValue, MAX_TITLE_ROWS, splitAtHeader } from "./header.js";
import { type Shape, sharedAttributes, withSeriesKey } from "./keys.js";
import { isBroken, isFlag, maturityOf, meaningOf, type Role, roleOf } from "./labels.js";
import type { Publisher } from "./publishers/publisher.js";
import { PUBLISHERS } from "./publishers.js";
import { withJoinedDates } from "./split-dates.js";
import { isTenor, withFrenchDays } from "./tenors.js";
import { isOneOf } from "./vocabulary.js";

export interface MarketTable extends Shape {
  readonly sheet: Sheet;
  readonly publisher: Publisher | undefined;
  /** Every row of text above or among the quotes, but for the header. */
  readonly titles: readonly Row[];
  /** By column; may be shorter than the header. */
  readonly captions: readonly Caption[];
  readonly headerRow: Row | undefined;
}

/** The SDMX name for the one column of values among many numeric attributes. */
const OBSERVATION = "obsvalue";

const namesCounter = isOneOf("no, nr, n, index, id, row, Unnamed: 0");
const namesMaturity = (cell: Cell): boolean => !Number.isNaN(maturityOf(String(cell)));

/** A column that only numbers the rows, as a spreadsheet or a data frame adds. */
function isCounter(header: readonly Cell[], rows: readonly Row[], column: number): boolean {
  const first = Number(rows[0].cells[column]);
  const isNamed = namesCounter(header[column] ?? "") || header[column] === "#";
  const isSpare = header[column] === "" && (first === 0 || header.some((label) => roleOf(label) !== undefined));
  return (
    (isNamed || isSpare) && rows[0].cells.length > 2 && rows.every((row, n) => Number(row.cells[column]) === first + n)
  );
}

const isDescription = (cell: Cell): boolean => !isMaturity(cell) && meaningOf(cell, undefined).maturity !== undefined;

/** More rows than a curve that is out of order would have. */
const LONG_HISTORY = 50;

/** Whether a column "T" is a ticker's series: no date has two rows, and its numbers go up and down, as times do not. */
function isTicker(header: readonly Cell[], rows: readonly Row[], { date, maturity }: MarketTable["roles"]): boolean {
  if (date === undefined || maturity === undefined || labelKey(header[maturity] ?? "") !== "t") return false;
  if (rows.length < LONG_HISTORY || new Set(rows.map(({ cells }) => cells[date])).size < rows.length) return false;
  const values = rows.map(({ cells }) => Number.parseFloat(String(cells[maturity]).replace(",", ".")));
  return [1, -1].every((sign) => values.some((value, n) => sign * (value - values[n - 1]) > 0));
}

function findRoles(
  header: readonly Cell[],
  rows: readonly Row[],
  columns: readonly number[],
  namesTenor: (column: number) => boolean,
): MarketTable["roles"] {
  const [first] = rows;
  const fits: Record<Role, (cell: Cell) => boolean> = {
    date: (cell) => looksLikeDate(cell) || /^(\d{5}|(1[789]|20)\d\d)$/.test(String(cell)),
    maturity: (cell) => isMaturity(cell) || looksLikeDate(cell) || namesMaturity(cell),
    series: (cell) => !looksLikeDate(cell),
  };
  const roles: MarketTable["roles"] = {};
  for (const column of columns) {
    const role = roleOf(header[column] ?? "");
    const cell = first.cells[column] ?? "";
    // A spoilt first date must not hide the column.
    const next = role === "date" ? (rows[1]?.cells[column] ?? "") : cell;
    if (role && (fits[role](cell) || fits[role](next) || isErrorValue(cell))) roles[role] ??= column;
  }
  if (isTicker(header, rows, roles)) roles.maturity = undefined;
  // Beside a row of tenors, dates are those of the curves, whatever the corner says.
  const isWide = columns.filter(namesTenor).length > 1;
  if (isWide && roles.date === undefined && looksLikeDate(first.cells[roles.maturity ?? -1] ?? ""))
    [roles.date, roles.maturity] = [roles.maturity, undefined];
  // Where labels do not tell, the content does.
  const isFree = (column: number): boolean =>
    !Object.values(roles).includes(column) && (first.cells[column] ?? "") !== "";
  roles.date ??= columns.filter(isFree).find((column) => looksLikeDate(first.cells[column]));
  if (isFree(columns[0]) && rows.every(({ cells }) => isSerial(cells[columns[0]]))) roles.date ??= columns[0];
  const rest = columns.filter(isFree);
  // With dates across the top, a description such as "Spot rate, 2 years" names each row.
  const described = rest.find((column) => isDescription(first.cells[column]));
  if (described !== undefined && roles.date === undefined && roles.maturity === undefined && header.some(looksLikeDate))
    return { series: described };
  if (rest.some(namesTenor) || (isWide && roles.date !== undefined)) {
    if (roles.date === undefined && roles.maturity === undefined && !isValue(first.cells[rest[0]]))
      roles.series ??= rest[0];
    return roles;
  }
  const tenors = roles.maturity === undefined ? rest.find((column) => isTenor(first.cells[column])) : undefined;
  if (tenors !== undefined) {
    // Codes of which only some are tenors are the keys of series.
    const codes = new Set(rows.map(({ cells }) => cells[tenors] ?? ""));
    const isKey = roles.date !== undefined && roles.series === undefined && ![...codes].every(isMaturity);
    roles[isKey ? "series" : "maturity"] = tenors;
  }
  if (roles.date === undefined && rest.length > 1 && isMaturity(first.cells[rest[0]])) roles.maturity ??= rest[0];
  return roles;
}

/** Joins a count and a unit that stand in neighbouring columns, as in 6 | M. */
function withJoinedUnits(rows: Row[], column: number | undefined): Row[] {
  if (column === undefined || !rows.every(({ cells }) => timeUnit(String(cells[column + 1])))) return rows;
  return rows.map((row) => ({ ...row, cells: row.cells.with(column, `${row.cells[column]}${row.cells[column + 1]}`) }));
}

export function findLayout(sheet: Sheet, all: readonly Row[]): MarketTable | undefined {
  const top = all
    .slice(0, MAX_TITLE_ROWS)
    .map((row) => `|${filledCells(row).join("|")}|`.slice(0, 5000))
    .join("\n");
  const publisher = PUBLISHERS.find(({ signs }) => signs.every((sign) => sign.test(top)));
  const otherRows = new Set(publisher?.otherRows?.(all, { isMaturity, isValue, namesMaturity }));
  const isOther = (row: Row): boolean => isComment(row) || otherRows.has(row);
  const { header, captions, lines, rows } = splitAtHeader(
    withJoinedDates(withFrenchDays(all.filter((row) => !isOther(row)))),
  );
  if (rows.length === 0) return undefined;
  for (const row of rows) checkWidth(row, header ?? rows[0], sheet.delimiter);

  const labels = header?.cells ?? [];
  const columns = [...(header ?? rows[0]).cells.keys()].filter((column) => !isCounter(labels, rows, column));
  const namesTenor = (column: number): boolean =>
    meaningOf(labels[column] ?? "", publisher, captions[column]?.names).maturity !== undefined;
  const roles = findRoles(labels, rows, columns, namesTenor);
  const others = columns.filter((column) => !Object.values(roles).includes(column) && !isFlag(labels[column] ?? ""));
  const observed = others.filter((column) => labelKey(labels[column] ?? "") === OBSERVATION);
  // A column of nothing but errors is kept if its label names a maturity, so that the missing quote gets a warning.
  const holdsValues = (column: number): boolean =>
    rows.some((row) => looksNumeric(row.cells[column] ?? "")) ||
    (namesTenor(column) && rows.some((row) => isBroken(row.cells[column] ?? "") || row.faults?.has(column)));
  const valueColumns = observed.length ? observed : others.filter(holdsValues);
  const titles = all
    .filter((row) => row.line !== header?.line && !lines.has(row.line) && (row.line < rows[0].line || isComment(row)))
    .slice(0, MAX_TITLE_ROWS);
  const shape = { header: labels, rows: withJoinedUnits(rows, roles.maturity), roles, valueColumns };
  const remarks = sharedAttributes(shape, observed.length > 0);
  const isJoined = shape.rows !== rows;
  return {
    ...shape,
    ...(valueColumns.length > 0 && !isJoined && withSeriesKey(shape)),
    captions: captions.map((caption) => ({ ...caption, remarks: [...caption.remarks, ...remarks] })),
    sheet,
    publisher,
    titles,
    headerRow: header,
  };
}

export function titleOf({ titles, header, sheet }: MarketTable): string {
  return [...titles.map((row) => row.cells.join(" ").trim()), header[0] ?? "", sheet.name ?? ""]
    .join("\n")
    .slice(0, 20_000);
}

export const PLAIN_LAYOUT =
  'this layout always works: the line "maturity,zero rate (%)" or "maturity,par yield (%)", then lines such as "6M,3.85"; for a history, "date,rate (%)", then "2024-01-31,3.85"';
