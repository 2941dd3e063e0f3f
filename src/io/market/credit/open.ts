// Finds the table of credit quotes or volatilities among a file's sheets.

import { tenorLabel } from "../../../dates/tenor.js";
import { note, tell } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { option, phrase, type Words } from "../../../diagnostics/phrase.js";
import { badFile, type FileContent, type RecordOptions, wholeFile } from "../../source.js";
import { checkHeadersNamed, checkMap, listHeaders, MOST_COLUMNS } from "../../table/column-map.js";
import { faultHint, HEADER_ROWS, isComment, type Row, type Sheet } from "../../table/row.js";
import { allRows, openSheets } from "../../table/table.js";
import { unitsBelow, withUnits } from "../../table/unit-row.js";
import { findTenor } from "../tenors.js";
import { type Column, columnsOf, fieldNamed } from "./columns.js";
import { withoutSummaries } from "./summaries.js";
import { CreditTable, type Part } from "./table.js";

/** Gives the columns their last meaning if they make a header over these rows. */
type Arrange = (columns: Column[], below: readonly Row[]) => Column[] | undefined;

function tableIn(sheet: Sheet, rows: readonly Row[], arrange: Arrange, options: RecordOptions): Part | undefined {
  const map = checkMap(options.map);
  for (const [at, row] of rows.slice(0, HEADER_ROWS).entries()) {
    if (isComment(row)) continue;
    if (row.cells.length > MOST_COLUMNS)
      throw badFile(`line ${row.line} has over the limit of ${MOST_COLUMNS} columns`);
    const units = unitsBelow(row, rows.slice(at, at + 2));
    const start = at + (units ? 2 : 1);
    const columns = arrange(
      columnsOf(units ? withUnits(row, units) : row, map),
      rows.slice(start, start + HEADER_ROWS),
    );
    if (!columns) continue;
    checkHeadersNamed(row, map);
    const body = rows.slice(start).filter((one) => !isComment(one));
    const long = body.find(({ cells }) => sheet.delimiter && cells.slice(row.cells.length).some((cell) => cell !== ""));
    if (long)
      throw badFile(`line ${long.line} has more cells than the header; is a separator inside a name or a number?`);
    const titles = rows.slice(0, at).flatMap(({ cells }) => cells);
    return { sheet, columns, titles, rows: withoutSummaries(body, columns, options) };
  }
  return undefined;
}

/** The tenor in a sheet's name, such as "5yr" or "CDS 5Y", if its table gives none. */
function tenorOfSheet({ sheet, columns }: Part): string | undefined {
  if (columns.some(({ field, years }) => field === "tenor" || field === "maturity" || years)) return undefined;
  const tenor = findTenor(sheet.name ?? "");
  return tenor && tenor.years > 0 && (tenor.rest === "" || fieldNamed(tenor.rest))
    ? tenorLabel(tenor.years)
    : undefined;
}

/** Sheets with one header, each named by its tenor, are one table with a column of tenors. */
function joinedByTenor(parts: readonly Part[]): Part[] | undefined {
  const tenors = parts.map(tenorOfSheet);
  if (tenors.includes(undefined) || new Set(parts.map(({ columns }) => JSON.stringify(columns))).size !== 1)
    return undefined;
  const index = Math.max(...parts[0].columns.map((column) => column.index)) + 1;
  const column: Column = { index, header: "sheet", field: "tenor", rank: 0, places: 0, rest: "" };
  return parts.map((part, n) => ({
    ...part,
    columns: [...part.columns, column],
    rows: part.rows.map((row) => ({
      ...row,
      sheetName: part.sheet.name,
      cells: [...Array.from({ length: index }, (_, k) => row.cells[k] ?? ""), tenors[n] ?? ""],
    })),
  }));
}

/** The file's one table that `arrange` accepts. `expected` describes such a table. */
export async function openCreditTable(
  source: FileContent,
  options: RecordOptions,
  arrange: Arrange,
  expected: Words,
): Promise<CreditTable> {
  const found: Part[] = [];
  let top: Row[] | undefined;
  for (const sheet of await openSheets(await wholeFile(source), options)) {
    const rows = await allRows(sheet);
    const table = tableIn(sheet, rows, arrange, options);
    if (table) found.push(table);
    top ??= rows.slice(0, HEADER_ROWS).filter((row) => !isComment(row));
  }
  const names = found.map(({ sheet }) => show(sheet.name)).join(", ");
  const byTenor = joinedByTenor(found);
  if (byTenor) {
    tell(options, note("reading", `a sheet's name gives the tenor of its quotes: ${names}`));
    return new CreditTable(byTenor, options);
  }
  if (found.length > 1) throw badFile(phrase`several sheets hold quotes; pick one with ${option("sheet")}: ${names}`);
  if (found.length === 1) return new CreditTable(found, options);
  const seen = top?.length ? `; line ${top[0].line} has ${listHeaders(top[0])}${faultHint(top)}` : "";
  throw badFile(phrase`expected ${expected}${seen}`);
}
