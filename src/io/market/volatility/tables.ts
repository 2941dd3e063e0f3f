// Finds the tables of volatilities in a file: one, or the slices of a cube, in sheets or one below another.

import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { badFile, type ReadOptions } from "../../source.js";
import { looksNumeric } from "../../table/numbers.js";
import { type Cell, faultHint, filledCells, HEADER_ROWS, isComment, type Row, type Sheet } from "../../table/row.js";
import { allRows, openSheets } from "../../table/table.js";
import { isMaturity } from "../header.js";
import { isBroken } from "../labels.js";
import { isTenor } from "../tenors.js";
import { mentions } from "../vocabulary.js";
import { findGridHeader, pairIn } from "./grid.js";
import { isAtTheMoney, isFromTheMoney, isStrike, statedOffsets } from "./offsets.js";
import { hasPairsAcross, headsPairRows, headsPairsAcross } from "./pairs.js";
import { isVolatility } from "./rows.js";
import { isLength, statedSide } from "./smile.js";

export interface Table {
  readonly sheet: Sheet;
  /** The rows above the header, with a line for each cell. */
  readonly titles: readonly string[];
  readonly header: Row;
  readonly rows: readonly Row[];
  /** Or else it has one quote a row. */
  readonly isGrid: boolean;
}

/** A cube has about 15 offsets, or 25 expiries. */
export const MAX_TABLES = 100;

const titleOf = (row: Row): string => filledCells(row).join("\n").slice(0, 2000);
/** A title such as "-100", or "offset" beside 100, which has a number and is no row of quotes. */
const isOffsetTitle = (row: Row): boolean => {
  const [first = "", ...rest] = filledCells(row).map(String);
  return rest.length === 0
    ? /^[+−-]\d|^0$|bps?$/i.test(first)
    : rest.length === 1 && /^(offset|moneyness|strike)/i.test(first) && looksNumeric(rest[0]);
};
const isSideTitle = (row: Row): boolean =>
  filledCells(row).length === 2 && /^(expiry|tenor):$/i.test(`${filledCells(row)[0]}`);
const isInGrid = (row: Row): boolean =>
  !isComment(row) &&
  !isOffsetTitle(row) &&
  !isSideTitle(row) &&
  (row.cells.some(isMaturity) ||
    (row.cells.some(isAtTheMoney) && row.cells.some(isLength)) ||
    row.cells.filter(isStrike).length > 1 ||
    row.cells.filter(isBroken).length > 1);

function tablesIn(sheet: Sheet, all: readonly Row[]): Table[] {
  const top = all.filter((row) => !isComment(row) && filledCells(row).length > 0).slice(0, HEADER_ROWS + 1);
  const namesOptions = (row: Row, n: number): boolean =>
    row.cells.some(isLength) || headsPairRows(row, top.slice(n + 1));
  const recordHeader = top
    .slice(0, HEADER_ROWS)
    .filter((row, n) => row.cells.some(isVolatility) && !hasPairsAcross(row) && namesOptions(row, n))
    .findLast(({ cells }) => !cells.some(isMaturity) && !cells.some(isFromTheMoney));
  const numbered = all.filter(isInGrid);
  const pairs = recordHeader ? undefined : top.find((row, n) => headsPairsAcross(row, top[n + 1]));
  if (pairs) {
    const at = all.indexOf(pairs);
    const rows = all.slice(at + 1).filter((row) => !isComment(row) && row.cells.some(looksNumeric));
    return [{ sheet, titles: all.slice(0, at).map(titleOf), header: pairs, rows, isGrid: true }];
  }
  const found = recordHeader ?? numbered[findGridHeader(numbered)];
  if (!found) return [];
  const isGrid = !recordHeader;
  const labelsOf = (row: Row): string => row.cells.slice(isGrid ? 1 : 0).join();
  const isHeader = (row: Row): boolean => {
    if (labelsOf(row) === labelsOf(found) && !(isGrid && isTenor(row.cells[0]) && !looksNumeric(row.cells[0])))
      return true;
    const across = filledCells(row).slice(1);
    return isGrid && across.length > 1 && across.every((cell) => !looksNumeric(cell) && isTenor(cell));
  };
  const inGrid = new Set(numbered);
  const tables: (Table & { rows: Row[] })[] = [];
  let titles: string[] = [];
  for (const row of all) {
    const last = tables.at(-1);
    // Rows repeat their header on each page, so there only an offset starts a table.
    const isNew = (): boolean => isGrid || !last || statedOffsets(titles.join("\n"))[0].length > 0;
    if (row === found ? isNew() : (last || !isGrid) && isHeader(row) && isNew()) {
      tables.push({ sheet, titles, header: row, rows: [], isGrid });
      titles = [];
    } else if (last && (inGrid.has(row) || (!isGrid && row.cells.some(pairIn)))) {
      if (titles.some((title) => statedOffsets(title)[0].length > 0))
        throw badFile(`line ${row.line}: the quotes below an offset's title need a header of their own`);
      last.rows.push(row);
      titles = [];
    } else titles.push(titleOf(row));
  }
  return tables.filter(({ rows }) => !isGrid || rows.length > 0);
}

/** Whether its words make it one slice of a cube. */
function isSlice({ sheet: { name = "" }, titles, header }: Table): boolean {
  const text = [...titles, header.cells[0]].join("\n");
  const hasOffset = [...statedOffsets(text)[0], ...statedOffsets(name, true)[0]].length > 0;
  return hasOffset || (header.cells.some(isStrike) && statedSide(`${text}\n${name}`) !== undefined);
}

const isOffsetLabel = (cell: Cell): boolean => isFromTheMoney(cell) || /^[−-]\d{2,3} ?(bps?)?$/.test(`${cell}`);
const isSmile = (tables: readonly Table[]): boolean =>
  tables.some((table) => isSlice(table) || table.header.cells.some(isOffsetLabel));

/** Those of the first sheet that has any; or, if sheets hold slices of a cube, those and the sheet at the money. */
export async function findTables(bytes: Uint8Array, options: ReadOptions): Promise<Table[]> {
  // A table of rows is opened again by `readRows`, which gives the notes.
  const opened = await openSheets(bytes, { ...options, onNote: undefined, onDiagnostic: undefined });
  const sheets = await Promise.all(opened.map(async (sheet) => ({ sheet, all: await allRows(sheet) })));
  const numeric = sheets.filter(({ all }) => all.some((row) => row.cells.some(looksNumeric)));
  const candidates = numeric.length ? numeric : sheets.slice(0, 1);
  const found = candidates.map(({ sheet, all }) => tablesIn(sheet, all)).filter((tables) => tables.length > 0);
  if (found.length === 0) {
    const hint = faultHint(candidates[0].all);
    throw badFile(`expected a grid of expiries by tenors, or the columns expiry, tenor and volatility${hint}`);
  }
  const others = found.filter((tables) => !isSmile(tables));
  const money = others.find(([{ sheet }]) => mentions("atm, atmf")(sheet.name ?? "")) ?? others[0];
  const hasMoney = found.some(([{ sheet }]) => statedOffsets(sheet.name ?? "", true)[0].includes(0));
  const isCube =
    found.some((tables) => tables.some(isSlice)) ||
    (found.some(isSmile) && mentions("skew*, spread*, smile*, otm")(found.map(([{ sheet }]) => sheet.name).join()));
  const chosen = isCube ? found.filter((tables) => isSmile(tables) || (tables === money && !hasMoney)) : [found[0]];
  const left = found.filter((tables) => !chosen.includes(tables));
  const names = left.map(([{ sheet }]) => show(sheet.name)).join(", ");
  const words = `ignored the sheets ${names}; several are read only if each has its offset in its name or title`;
  if (names) tell(options, (left.some(isSmile) ? warning : note)("left-out", words));
  if (chosen.flat().length > MAX_TABLES) throw badFile(`the file has more than ${MAX_TABLES} tables`);
  return chosen.flat();
}
