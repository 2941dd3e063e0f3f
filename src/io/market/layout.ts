// Finds the shape of a table of rates: wide (a column per tenor or series) or long (a column of maturities or keys).

import { show } from "../../errors.js";
import { looksLikeDate } from "../dates.js";
import { looksNumeric } from "../numbers.js";
import { checkWidth } from "../records.js";
import { type Cell, filledCells, isComment, labelKey, type Row, type Sheet } from "../row.js";
import { badFile, chunksOf, limited, type ReadOptions, type Source } from "../source.js";
import { allRows, openSheets } from "../table.js";
import { parseTenor } from "../tenor.js";
import { isMissing, meaningOf, type Role, roleOf } from "./labels.js";
import { PUBLISHERS, type Publisher } from "./publishers.js";

export interface MarketTable {
  readonly sheet: Sheet;
  readonly publisher: Publisher | undefined;
  /** Every row of text above or among the quotes, but for the header. */
  readonly titles: readonly Row[];
  /** Empty if the table has none. */
  readonly header: readonly Cell[];
  readonly rows: readonly Row[];
  /** The column that plays each role. */
  readonly roles: Partial<Record<Role, number>>;
  readonly valueColumns: readonly number[];
}

const MAX_TITLE_ROWS = 100;
/** The SDMX name for the one column of values among many numeric attributes. */
const OBSERVATION = "obsvalue";

const isMaturity = (cell: Cell): boolean => looksNumeric(cell) || !Number.isNaN(parseTenor(String(cell)));
const isValue = (cell: Cell): boolean => looksNumeric(cell) || (cell !== "" && isMissing(cell));

/** A value, and a date, a maturity or another value to place it. */
function holdsQuotes(row: Row): boolean {
  const cells = filledCells(row);
  const places = cells.filter((cell) => isValue(cell) || isMaturity(cell) || looksLikeDate(cell));
  return places.length >= 2 && cells.some(isValue) && roleOf(cells[0]) === undefined && !isComment(row);
}

/** A date or a maturity, and beside it something that is neither a number nor the next tenor of a header. */
function isSpoilt(row: Row): boolean {
  const [first, ...rest] = filledCells(row);
  const isTenor = (cell: Cell): boolean =>
    meaningOf(cell, undefined).maturity !== undefined && /^\d|\d\p{L}/u.test(String(cell));
  return (looksLikeDate(first) || isMaturity(first)) && !rest.some((cell) => isTenor(cell) || looksLikeDate(cell));
}

/** Tenors as bare numbers across the top, with nothing in the corner or only one row below. */
function isNumericHeader([first, second, third]: readonly Row[]): boolean {
  const cells = filledCells(first);
  const isRising = cells.every((cell, i) => isMaturity(cell) && (i === 0 || Number(cell) > Number(cells[i - 1])));
  return second !== undefined && isRising && cells.length > 2 && (!third || looksLikeDate(second.cells[0] ?? ""));
}

function findHeader(above: readonly Row[]): Row | undefined {
  const candidates = above.filter((row) => !isComment(row));
  const names = (row: Row): number => row.cells.filter((cell) => roleOf(cell) !== undefined || isMaturity(cell)).length;
  const wide = candidates.filter((row) => filledCells(row).length >= 2);
  // A row of units may come between the header and the quotes.
  const [before, last] = [wide.at(-2), wide.at(-1)];
  if (before && last && names(before) > names(last) && before.cells.length === last.cells.length) return before;
  return last ?? candidates.findLast((row) => row.cells[0] === "");
}

function findRoles(header: readonly Cell[], first: Row, publisher: Publisher | undefined): MarketTable["roles"] {
  const fits: Record<Role, (cell: Cell) => boolean> = {
    date: (cell) => looksLikeDate(cell) || /^\d{5}$/.test(String(cell)),
    maturity: (cell) => isMaturity(cell) || looksLikeDate(cell),
    series: () => true,
  };
  const roles: MarketTable["roles"] = {};
  for (const [column, label] of header.entries()) {
    const role = roleOf(label);
    if (role && fits[role](first.cells[column] ?? "")) roles[role] ??= column;
  }
  // Where labels do not tell, the content does.
  const isFree = (column: number): boolean => !Object.values(roles).includes(column) && first.cells[column] !== "";
  const free = [...first.cells.keys()].filter(isFree);
  roles.date ??= free.find((column) => looksLikeDate(first.cells[column]));
  const rest = free.filter(isFree);
  const hasTenors = rest.some((column) => meaningOf(header[column] ?? "", publisher).maturity !== undefined);
  const isLong = (column: number): boolean =>
    isMaturity(first.cells[column]) && (roles.date === undefined || !looksNumeric(first.cells[column]));
  if (!hasTenors && rest.length > 1 && isLong(rest[0])) roles.maturity ??= rest[0];
  if (hasTenors && roles.date === undefined && roles.maturity === undefined && !isValue(first.cells[rest[0]]))
    roles.series ??= rest[0];
  return roles;
}

function findLayout(sheet: Sheet, all: readonly Row[]): MarketTable | undefined {
  const top = all
    .slice(0, MAX_TITLE_ROWS)
    .map((row) => `|${filledCells(row).join("|")}|`.slice(0, 5000))
    .join("\n");
  const publisher = PUBLISHERS.find(({ signs }) => signs.every((sign) => sign.test(top)));
  const isOther = (row: Row): boolean =>
    isComment(row) || publisher?.otherRows?.test(String(filledCells(row)[0])) === true;
  const usable = all.filter((row) => !isOther(row));
  let start = usable.slice(0, MAX_TITLE_ROWS).findIndex(holdsQuotes);
  if (start < 0) return undefined;
  // Quotes start earlier if the first of them are spoilt, so that those are reported and not taken for titles.
  while (start > 0 && isSpoilt(usable[start - 1])) start--;
  let header = findHeader(usable.slice(0, start));
  if (!header && isNumericHeader(usable.slice(start, start + 3))) header = usable[start++];

  const labels = header?.cells ?? [];
  const roles = findRoles(labels, usable[start], publisher);
  const index = roles.date ?? roles.maturity;
  const isPlaced = (cell: Cell = ""): boolean => looksLikeDate(cell) || isMaturity(cell);
  // Notes go, and so does a header that is repeated where two downloads were joined. A different one is an error later.
  const isNote = (row: Row): boolean => !isPlaced(row.cells[index ?? -1]) && !row.cells.some(isPlaced);
  const rows = usable.slice(start).filter((row) => !isNote(row) && row.cells.join() !== labels.join());
  for (const row of rows) checkWidth(row, header ?? usable[start], sheet.delimiter);

  const columns = [...(header ?? usable[start]).cells.keys()].filter(
    (column) => !Object.values(roles).includes(column),
  );
  const observed = columns.filter((column) => labelKey(labels[column] ?? "") === OBSERVATION);
  const numeric = columns.filter((column) => rows.some((row) => looksNumeric(row.cells[column] ?? "")));
  const titles = all
    .filter((row) => row !== header && (row.line < usable[start].line || isComment(row)))
    .slice(0, MAX_TITLE_ROWS);
  return { sheet, publisher, titles, header: labels, rows, roles, valueColumns: observed.length ? observed : numeric };
}

/** The first sheet that holds a table of rates. */
export async function openMarketTable(source: Source, options: ReadOptions): Promise<MarketTable> {
  const sheets = await openSheets(limited(chunksOf(source)), options);
  let first: Row | undefined;
  for (const sheet of sheets) {
    const rows = await allRows(sheet);
    const table = findLayout(sheet, rows);
    first ??= rows[0];
    if (!table?.valueColumns.length) continue;
    if (sheets.length > 1) options.onNote?.(`read the sheet ${show(sheet.name)}; --sheet picks another`);
    return table;
  }
  if (!first) throw badFile("the file is empty");
  const got = filledCells(first).slice(0, 6).map(show).join(", ");
  throw badFile(`found no rates: expected maturities or dates with numbers beside them; the first row has ${got}`);
}
