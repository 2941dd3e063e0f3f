import { EcirError } from "../../diagnostics/errors.js";

/** Excel's limits, less a row for the header. */
export const MAX_SHEET_ROWS = 1_048_575;
const MAX_COLUMNS = 16_384;
/** Ours: a larger workbook is hundreds of megabytes. */
const MAX_CELLS = 20_000_000;

export function tooLarge(limit: number, things: string, found: number | "more"): EcirError {
  const [most, count] = [limit, found].map((number) => number.toLocaleString("en-US"));
  const message = `an .xlsx sheet holds ${most} ${things}, and this one needs ${count}; write a .csv file instead`;
  return new EcirError("invalid-argument", message);
}

/** Refuses a table that no sheet holds. Unless it `isWhole`, more rows may follow. */
export function checkSheetSize(rows: number, columns: number, isWhole = true): void {
  if (rows > MAX_SHEET_ROWS) throw tooLarge(MAX_SHEET_ROWS, "rows under its header", isWhole ? rows : "more");
  if (columns > MAX_COLUMNS) throw tooLarge(MAX_COLUMNS, "columns", columns);
  const cells = (rows + 1) * columns;
  if (cells > MAX_CELLS) throw tooLarge(MAX_CELLS, "cells", isWhole ? cells : "more");
}
