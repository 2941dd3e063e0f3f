import { filledCells, type Row } from "../../table/row.js";
import type { CellTests, Publisher } from "./publisher.js";

/** Above the first maturity stand the curves' codes, and their parameters, whose labels have changed over the years. */
function parameterRows(rows: readonly Row[], { isMaturity, isValue, namesMaturity }: CellTests): Row[] {
  const isParameter = (row: Row): boolean => {
    const [label, ...values] = filledCells(row);
    return /^\p{L}/u.test(String(label)) && !namesMaturity(label) && values.some(isValue);
  };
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
  // Each curve's code holds the date, as in EUR_31_12_2020_SWP_LLP_20_EXT_40.
  date: (titles) => /_(\d\d?_\d\d?_\d{4})_/.exec(titles)?.[1].replaceAll("_", "."),
  // The monthly download holds four workbooks.
  mainFile: /term.?structures?\.xlsx$/i,
  dateOrder: "day-first",
  otherRows: parameterRows,
};
