import { badFile } from "../../source.js";
import { type Cell, cellName, type Row } from "../row.js";
import type { Fault } from "./cell.js";

/** Rows in use times the widest of them. */
const MAX_CELLS = 20_000_000;
const MAX_MERGED_CELLS = 2_000_000;

/** The line counts from 1, and the column from 0. */
export type Position = readonly [line: number, column: number];

interface GridRow extends Row {
  readonly cells: Cell[];
  faults?: Map<number, string>;
  formulas?: Set<number>;
  merged?: Set<number>;
  words?: Map<number, string>;
  isHidden?: boolean;
}

function put(row: GridRow, column: number, value: Cell | Fault): void {
  while (row.cells.length < column) row.cells.push("");
  row.cells[column] = typeof value === "object" ? value.shown : value;
  if (typeof value === "object") row.faults = (row.faults ?? new Map()).set(column, value.reason);
  else row.faults?.delete(column);
}

/** Gathers the cells of a sheet, which may come in any order, into rows of one width. */
export class Grid {
  private readonly byLine = new Map<number, GridRow>();
  private width = 0;
  private mergedCells = 0;

  set(line: number, column: number, value: Cell | Fault, isFormula: boolean): void {
    if (value === "") return;
    let row = this.byLine.get(line);
    if (!row) {
      row = { line, cells: [] };
      this.byLine.set(line, row);
    }
    this.width = Math.max(this.width, column + 1);
    if (this.byLine.size * this.width > MAX_CELLS) {
      const corner = cellName(line, this.width - 1);
      throw badFile(`the sheet reaches ${corner}, past the limit of ${MAX_CELLS / 1e6} million cells; use CSV`);
    }
    put(row, column, value);
    if (isFormula) row.formulas = (row.formulas ?? new Set<number>()).add(column);
  }

  /** Call it after the cell is set. */
  setWords(line: number, column: number, words: string): void {
    const row = this.byLine.get(line);
    if (row) row.words = (row.words ?? new Map<number, string>()).set(column, words);
  }

  /** Call it after every `set`. */
  hide(line: number): void {
    const row = this.byLine.get(line);
    if (row) row.isHidden = true;
  }

  /**
   * A value merged downwards holds for each row. One merged sideways cannot be the value of two columns, so the others
   * are faults, which look empty so that a title stays one cell. A merge adds no rows. Call it after every `set`.
   */
  merge([top, left]: Position, [bottom, right]: Position): void {
    const last = Math.min(right, this.width - 1);
    this.mergedCells += Math.max(bottom - top + 1, 0) * Math.max(last - left + 1, 1);
    if (this.mergedCells > MAX_MERGED_CELLS)
      throw badFile(`the sheet has more than ${MAX_MERGED_CELLS / 1e6} million merged cells; unmerge them`);
    const first = this.byLine.get(top);
    const [cell, reason] = [first?.cells[left] ?? "", first?.faults?.get(left)];
    const value = reason ? { shown: String(cell), reason } : cell;
    const beside = value === "" ? "" : { shown: "", reason: `is merged into ${cellName(top, left)}; unmerge them` };
    for (let line = top; line <= bottom; line++) {
      const row = this.byLine.get(line);
      if (row && line > top) row.merged = (row.merged ?? new Set<number>()).add(left);
      for (let column = left; row && column <= last; column++) put(row, column, column === left ? value : beside);
    }
  }

  rows(): Row[] {
    const rows = [...this.byLine.values()].sort((a, b) => a.line - b.line);
    for (const { cells } of rows) while (cells.length < this.width) cells.push("");
    return rows;
  }
}
