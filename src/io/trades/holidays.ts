import { isoDate } from "../../dates/day.js";
import { note, tell } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { badFile, type FileContent, type ReadOptions } from "../source.js";
import { DateReader } from "../table/dates.js";
import { doubtDisplay, isComment, type Row, usedCell } from "../table/row.js";
import { allRows, openSheets } from "../table/table.js";
import { isDate } from "./cells.js";

/** Two-digit years run from here to 2079, which covers the holidays that a live trade can meet. */
const EARLIEST_YEAR = 1980;

const datesOf = ({ cells }: Row): string[] => cells.map(String).filter(isDate);

/** Every date in a list or a table, as YYYY-MM-DD. Titles and a header above them, and names beside them, are passed over. */
export async function readHolidays(source: FileContent, options: ReadOptions): Promise<string[]> {
  const [sheet] = await openSheets(source, options);
  const rows = (await allRows(sheet)).filter((row) => !isComment(row));
  const first = rows.findIndex((row) => datesOf(row).length > 0);
  if (first < 0) throw badFile("expected a list of dates, one a line");
  const reader = new DateReader(rows.flatMap(datesOf), options.dateOrder, undefined, EARLIEST_YEAR);
  const columns = rows[first].cells.flatMap((cell, column) => (isDate(String(cell)) ? [column] : []));
  const days = rows.slice(first).flatMap((row) => {
    try {
      const cells = datesOf(row);
      if (cells.length === 0) throw badFile(`expected a date, got ${show(usedCell(row, columns[0]))}`);
      return cells.map((cell) => {
        const day = reader.read(cell, sheet.epoch);
        if (Number.isNaN(day)) throw badFile(`there is no date ${show(cell)}`);
        return day;
      });
    } catch (error) {
      throw located(error, `line ${row.line}`);
    }
  });
  doubtDisplay(rows.slice(first), [], options);
  const dates = [...new Set(days)].sort((a, b) => a - b).map(isoDate);
  tell(options, note("reading", `holidays: ${dates.length}, from ${dates[0]} to ${dates.at(-1)}`));
  return dates;
}
