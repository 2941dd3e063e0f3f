import type { Day } from "../../dates/day.js";
import { tell, warning } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { badFile, type ReadOptions } from "../source.js";

/**
 * Trimmed text, with "" for an empty cell; or a workbook's plain number. A workbook's date is ISO text, and a number
 * whose format gives it a unit is text such as 4.25% or 6M, with all its digits.
 */
export type Cell = string | number;

export interface Row {
  /** The sign that was taken off its amounts of money. */
  readonly currencySign?: string;
  /** Where the row starts in the file, counted from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** By column: why a workbook's cell has no usable value. */
  readonly faults?: ReadonlyMap<number, string>;
  /** The columns whose value is the stored result of a formula. */
  readonly formulas?: ReadonlySet<number>;
  /** The columns whose value comes from a merged cell that starts in a row above. */
  readonly merged?: ReadonlySet<number>;
  /** By column: the words that a number's format shows beside it, whose sense is not known. */
  readonly words?: ReadonlyMap<number, string>;
  /** The workbook hides it, by hand or by a filter. */
  readonly isHidden?: boolean;
}

export interface Sheet {
  /** Set in a workbook. */
  readonly name?: string;
  readonly isHidden?: boolean;
  /** Set in a workbook: the day whose serial number is 0. */
  readonly epoch?: Day;
  /** The workbook asks to be recalculated on opening, so the stored results of its formulas may be stale. */
  readonly asksRecalculation?: boolean;
  /** Set in a text file. */
  readonly delimiter?: string;
  /** Can be read once. No batch is empty. */
  readonly batches: AsyncIterable<Row[]>;
}

export function filledCells({ cells }: Row): Cell[] {
  return cells.filter((cell) => cell !== "");
}

export function hasContent({ cells }: Row): boolean {
  return cells.some((cell) => cell !== "");
}

/** A spreadsheet's error value, such as #N/A or #DIV/0!. */
export function isErrorValue(cell: Cell): boolean {
  return typeof cell === "string" && /^#(N\/A|GETTING_DATA|[A-Z/0_]+[!?])$/.test(cell);
}

/** Such as D3. The column counts from 0. */
export function cellName(line: number, column: number): string {
  let letters = "";
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  return letters + line;
}

export function faultAt({ line, faults }: Row, column: number): string | undefined {
  const reason = faults?.get(column);
  return reason && `cell ${cellName(line, column)} ${reason}`;
}

/** The faults that show in a row, which leaves out the rest of a merged cell. */
export function shownFaults(row: Row): string[] {
  const columns = [...(row.faults?.keys() ?? [])].filter((column) => row.cells[column] !== "");
  return columns.flatMap((column) => faultAt(row, column) ?? []);
}

/** The cell of a formula that has no stored result. */
export const NO_RESULT = "#FORMULA!";

/** A header, or whatever spoilt it, lies within this many rows of the top. */
export const HEADER_ROWS = 100;

/** Whether the fault that `faultHint` names is a formula with no stored result. */
export function lacksResult(rows: readonly Row[]): boolean {
  const faulty = ({ cells, faults }: Row): Cell[] => [...(faults?.keys() ?? [])].map((column) => cells[column]);
  return (
    rows
      .slice(0, HEADER_ROWS)
      .flatMap(faulty)
      .find((cell) => cell !== "") === NO_RESULT
  );
}

/** For a message that no table was found: a fault that may be the cause. */
export function faultHint(rows: readonly Row[]): string {
  const [fault] = rows.slice(0, HEADER_ROWS).flatMap(shownFaults);
  return fault ? `; ${fault}` : "";
}

/** For a formula in a sheet that `asksRecalculation`. */
export function staleWarning({ line }: Row, column: number): string {
  const name = cellName(line, column);
  return `cell ${name} is a formula whose stored result may be out of date, since the workbook asks to be recalculated; open it in a spreadsheet program, recalculate and save it`;
}

/** The warning for the first formula in these columns, if the sheet's results may be stale. */
export function staleAmong(sheet: Sheet, rows: readonly Row[], columns: readonly number[]): string | undefined {
  for (const row of sheet.asksRecalculation ? rows : []) {
    const column = columns.find((one) => row.formulas?.has(one));
    if (column !== undefined) return staleWarning(row, column);
  }
  return undefined;
}

/** Warns where the rows in use are not what a workbook shows: of hidden ones, and of words beside their numbers. */
export function doubtDisplay(rows: readonly Row[], columns: readonly number[], options: ReadOptions): void {
  const hidden = [...new Set(rows.filter((row) => row.isHidden).map((row) => row.line))];
  if (hidden.length > 0) {
    const first = hidden.reduce((a, b) => Math.min(a, b));
    const [count, which] = hidden.length > 1 ? [`${hidden.length} rows`, "are"] : ["1 row", "is"];
    const place = hidden.length > 1 ? `the first is line ${first}` : `line ${first}`;
    tell(
      options,
      warning("reading", `${count} in use ${which} hidden or filtered out (${place}); delete a row to leave it out`),
    );
  }
  for (const column of new Set(columns)) {
    const row = rows.find(({ words }) => words?.has(column));
    if (!row) continue;
    const shown = `cell ${cellName(row.line, column)} shows ${show(row.words?.get(column))} beside its number`;
    tell(options, warning("unit", `${shown}, which is no unit that is known, so it is read as ${row.cells[column]}`));
  }
}

/** A cell whose value is needed. Only here is a fault an error. */
export function usedCell(row: Row, column: number, place?: () => string): Cell {
  const fault = faultAt(row, column);
  if (fault) throw place ? located(badFile(fault), place()) : badFile(fault);
  return row.cells[column] ?? "";
}

/** A line that starts with "# ", or with "#" and has no other cell. An id such as #12 is data. */
export function isComment(row: Row): boolean {
  const [first] = row.cells;
  if (typeof first !== "string" || first[0] !== "#") return false;
  return /^#+ /.test(first) || (filledCells(row).length === 1 && !isErrorValue(first));
}

/** A label without case, accents, spaces or punctuation, so that "First Call" and first_call are the same. */
export function labelKey(label: Cell): string {
  return String(label)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
