// Tells apart the tables that stand one below another in a sheet.

import { looksLikeDate } from "../table/dates.js";
import { looksNumeric } from "../table/numbers.js";
import { type Cell, filledCells, isComment, type Row } from "../table/row.js";
import { findStart, holdsQuotes, isMaturity, isValue, MAX_TITLE_ROWS } from "./header.js";
import { otherKindOf } from "./kinds.js";
import { meaningOf, roleOf, statedConventions } from "./labels.js";
import { isTenor } from "./tenors.js";
import { mentions } from "./vocabulary.js";

interface Block {
  readonly titles: readonly Row[];
  readonly header: Row | undefined;
  readonly body: Row[];
}

const mentionsNominal = mentions("*nominal*");
const isPlace = (cell: Cell): boolean => isMaturity(cell) || looksLikeDate(cell);
const namesPlace = (cell: Cell): boolean => ["date", "maturity"].includes(roleOf(cell) ?? "");
const isTitle = (row: Row): boolean => isComment(row) || (filledCells(row).length === 1 && !row.cells.some(isPlace));
const textOf = (rows: readonly (Row | undefined)[]): string =>
  rows.flatMap((row) => row?.cells.slice(0, 100) ?? []).join("\n");
const rowsOf = ({ titles, header, body }: Block): Row[] => [...titles, ...(header ? [header] : []), ...body];

/** Whether a row below some quotes heads a table: of rates, or after an empty line of anything. */
function isHeader(row: Row, before: Row, next: Row): boolean {
  // Nearly every row is one of quotes, and leaves by one of these two cheap tests.
  if (typeof row.cells[0] === "number" || /^\d+[-/.]/.test(row.cells[0])) return false;
  const cells = filledCells(row);
  if (cells.length < 2 || (cells.some(looksNumeric) && roleOf(cells[0]) === undefined)) return false;
  if (isComment(row) || cells.some(looksLikeDate) || !next.cells.some(looksNumeric)) return false;
  const namesPlaces = !isPlace(cells[0]) && cells.some(namesPlace);
  const namesTenors = cells.length > 2 && cells.slice(1).every(isTenor);
  if (namesPlaces || namesTenors) return holdsQuotes(next);
  const isApart = row.line > before.line + 1 || isTitle(before);
  return isApart && !cells.some(isPlace) && !isPlace(filledCells(next)[0]) && !next.cells.some(isTenor);
}

function blocksOf(rows: readonly Row[]): Block[] {
  const top = rows.slice(0, MAX_TITLE_ROWS).filter((row) => !isComment(row));
  const start = rows.indexOf(top[findStart(top)]);
  if (start < 0) return [{ titles: [], header: undefined, body: [...rows] }];
  const blocks: Block[] = [{ titles: rows.slice(0, Math.max(start - 1, 0)), header: rows[start - 1], body: [] }];
  for (let i = start; i < rows.length; i++) {
    const { body } = blocks[blocks.length - 1];
    if (body.length > 0 && i + 1 < rows.length && isHeader(rows[i], rows[i - 1], rows[i + 1])) {
      const titles = body.splice(Math.max(1, body.findLastIndex((row) => !isTitle(row)) + 1));
      blocks.push({ titles, header: rows[i], body: [] });
    } else body.push(rows[i]);
  }
  return blocks;
}

/** The tenors across the top, and where the dates and the words stand in a row. */
function shapeOf({ header, body: [first] }: Block): string {
  const tenors = (header?.cells ?? []).flatMap((label, i) => {
    const { maturity } = meaningOf(label, undefined);
    return maturity === undefined ? [] : [`${i}:${maturity}`];
  });
  const sorts = first.cells.flatMap((cell, i) => {
    if (looksLikeDate(cell)) return [`${i}:date`];
    // Words further right are remarks, which only some rows have.
    return i === 0 && cell !== "" && !isMaturity(cell) ? ["words"] : [];
  });
  return [...tenors, ...sorts].join();
}

/** Whether the titles and the header of a later block speak of other rates than those of the first. */
function saysOtherwise(first: Block, later: Block): boolean {
  const [old, text] = [first, later].map(({ titles, header }) => textOf([...titles, header]));
  const [was, is] = [old, text].map(statedConventions);
  const differs = (key: keyof typeof is): boolean => Boolean(was[key] && is[key] && was[key] !== is[key]);
  // A par curve's short end is at simple interest anyway.
  if (differs("quoteType") || differs("unit") || (is.quoteType === "zero" && differs("compounding"))) return true;
  const kind = otherKindOf(text);
  if (kind === otherKindOf(old)) return false;
  // A repeated header need not repeat the title's "real".
  const isRepeat = textOf([later.header]) === textOf([first.header]);
  const titles = textOf(later.titles);
  return kind !== undefined || !isRepeat || mentionsNominal(titles) || Boolean(statedConventions(titles).quoteType);
}

/** Each row's values, under the cells that place them. */
function entriesOf({ header, body }: Block): [place: string, row: string][] {
  const placing = (header?.cells ?? []).map((label) => roleOf(label) !== undefined);
  return body
    .filter((row) => row.cells.some(looksNumeric))
    .map(({ cells }) => [cells.filter((cell, i) => i === 0 || placing[i] || !isValue(cell)).join(), cells.join()]);
}

/** Without a date or a maturity, in a cell or a label, a table holds no rates. */
export function mayHoldRates(rows: readonly Row[]): boolean {
  const places = (cell: Cell): boolean =>
    namesPlace(cell) ||
    looksLikeDate(cell) ||
    (!looksNumeric(cell) && meaningOf(cell, undefined).maturity !== undefined);
  return rows.some(({ cells }) => cells.some(places));
}

/**
 * The rows of each table. A block that only goes on with the table above, as where two downloads were joined or swaps
 * follow deposits, stays part of it. The titles at the top serve every table, but for the last if a table has its own.
 */
export function splitTables(rows: readonly Row[]): (readonly Row[])[] {
  const blocks = blocksOf(rows);
  if (blocks.length === 1) return [rows];
  const tables: Block[][] = [];
  let known = new Map<string, string>();
  for (const block of blocks) {
    const first = tables.at(-1)?.[0];
    const entries = entriesOf(block);
    const goesOn = (above: Block): boolean => {
      if (shapeOf(above) !== shapeOf(block) || saysOtherwise(above, block)) return false;
      const placed = (block.header?.cells ?? []).findIndex(namesPlace);
      if (placed >= 0 && !above.body.some(({ cells }) => isPlace(cells[placed] ?? ""))) return false;
      // A later download of a history may revise a day.
      const isRepeat = textOf([...above.titles, above.header]).endsWith(textOf([...block.titles, block.header]));
      if (isRepeat && block.body[0].cells.some(looksLikeDate)) return true;
      return entries.every(([place, row]) => (known.get(place) ?? row) === row);
    };
    if (first && goesOn(first)) tables[tables.length - 1].push(block);
    else {
      tables.push([block]);
      known = new Map();
    }
    for (const [place, row] of entries) known.set(place, row);
  }
  const shared = blocks[0].titles.filter(isTitle);
  return tables.map((table, i) => [
    ...(i === 0 ? [] : shared.slice(0, table[0].titles.length > 0 ? -1 : undefined)),
    ...table.flatMap(rowsOf),
  ]);
}
