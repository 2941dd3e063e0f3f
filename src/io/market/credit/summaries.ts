// The rows of a table of quotes that sum up the others.

import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import type { ReadOptions } from "../../source.js";
import type { Cell, Row } from "../../table/row.js";
import { TOTAL } from "../../trades/other-rows.js";
import { isMissing } from "../labels.js";
import type { Column, Field } from "./columns.js";

const STATISTIC = /^((weighted )?(average|avg|mean)|median|min(imum)?|max(imum)?|count)\W*$/i;
const isSummary = (cell: Cell): boolean => typeof cell === "string" && (TOTAL.test(cell) || STATISTIC.test(cell));

/** Total is also a company, so its row is passed over only if it lacks the date or the term that a quote needs. */
export function withoutSummaries(rows: readonly Row[], columns: readonly Column[], options: ReadOptions): Row[] {
  const cellsOf = (row: Row, ...fields: Field[]): Cell[] =>
    columns.filter(({ field }) => field && fields.includes(field)).map(({ index }) => row.cells[index] ?? "");
  const isLacking = (cells: Cell[]): boolean =>
    cells.length > 0 && cells.every((cell) => isMissing(cell) || isSummary(cell));
  const lines: number[] = [];
  const names = new Set<Cell>();
  const kept = rows.filter((row) => {
    if (!row.cells.some(isSummary)) return true;
    const isQuote = !isLacking(cellsOf(row, "date")) && !isLacking(cellsOf(row, "tenor", "maturity"));
    if (isQuote) for (const name of cellsOf(row, "issuer").filter(isSummary)) names.add(name);
    else lines.push(row.line);
    return isQuote;
  });
  if (lines.length > 0) {
    const where = lines.length > 1 ? `${lines.length} lines, from line ${lines[0]}` : `line ${lines[0]}`;
    tell(options, note("left-out", `passed over the file's own totals and averages: ${where}`));
  }
  for (const name of names)
    tell(options, warning("reading", `${show(name)} is read as an issuer; delete its row if it sums up the others`));
  return kept;
}
