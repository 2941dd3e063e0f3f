// Dates whose year, month and day stand in the first columns, one each.

import { looksLikeDate } from "../table/dates.js";
import { type Cell, labelKey, type Row } from "../table/row.js";

export const isYear = (cell: Cell | undefined): boolean => /^(19|20)\d\d$/.test(String(cell));
const isCount = (cell: Cell | undefined): boolean => /^\d\d?$/.test(String(cell));

/** How many columns the date takes: 3 with a day, 2 without, or 0 if it is not split. */
function dateWidth(first: Row, above: Row | undefined): number {
  const [, month = "", day] = first.cells;
  const labels = (above?.cells ?? []).slice(0, 3).map(labelKey);
  if (labels[0] === "year" && labels[1] === "month") return labels[2] === "day" ? 3 : 2;
  if (!/^[a-z]+$/i.test(String(month)) || !looksLikeDate(`2000 ${month}`)) return 0;
  return isCount(day) && (labels[2] ?? "").replace("day", "") === "" ? 3 : 2;
}

/** Joins them in the first column. A year or a month is often written only where it changes. */
export function withJoinedDates(rows: readonly Row[]): readonly Row[] {
  const start = rows.slice(0, 300).findIndex(({ cells }) => isYear(cells[0]));
  const width = start < 0 ? 0 : dateWidth(rows[start], rows[start - 1]);
  if (width === 0) return rows;
  let parts: Cell[] = [];
  return rows.map((row, index) => {
    const own = row.cells.slice(0, width);
    const isDated = index >= start && (own[0] === "" || isYear(own[0])) && (own[width - 1] ?? "") !== "";
    const isHeader = index === start - 1 && row.cells.length > width;
    if (!isDated && !isHeader) return row;
    if (isDated) parts = own.map((cell, i) => (cell === "" ? parts[i] : cell));
    const date = isHeader ? "Date" : parts.map((part) => String(part).padStart(2, "0")).join("-");
    return { ...row, cells: row.cells.map((cell, i) => (i === 0 ? date : i < width ? "" : cell)) };
  });
}
