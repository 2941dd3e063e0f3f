import { filledCells, type Row } from "../../table/row.js";
import { isMaturity, isValue } from "../header.js";
import { maturityOf } from "../labels.js";
import type { Publisher } from "../publishers.js";

function isParameter(row: Row): boolean {
  const [label, ...values] = filledCells(row);
  return /^\p{L}/u.test(String(label)) && Number.isNaN(maturityOf(String(label))) && values.some(isValue);
}

/** Above the first maturity stand the curves' codes, and their parameters, whose labels have changed over the years. */
function parameterRows(rows: readonly Row[]): Row[] {
  const start = rows.findIndex((row) => filledCells(row).length > 1 && isMaturity(filledCells(row)[0]));
  const hasCodes = (row: Row): boolean => /_LLP_/i.test(String(filledCells(row)[0]));
  return rows.filter((row, i) => hasCodes(row) || ((start < 0 || i < start) && isParameter(row)));
}

export const EIOPA: Publisher = {
  name: "EIOPA",
  signs: [/_LLP_\d+_EXT_/i],
  quoteType: "zero",
  compounding: "annual",
  unit: "decimal",
  date: /_(\d\d?_\d\d?_\d{4})_/,
  dateOrder: "day-first",
  otherRows: parameterRows,
};
