// Amounts as a statement prints them: $1,250.00, -$5, ($5) or 98,50 €.

import { hasUnit, looksNumeric } from "./numbers.js";
import type { Row } from "./row.js";

const SIGNED = /^([-+−(]?)([$€£¥])\s?(.+)$|^(.+?)\s?([$€£¥])$/;

function withoutSigns(row: Row, columns: readonly number[]): Row {
  let plain = row;
  for (const column of columns) {
    const cell = row.cells[column];
    const match = typeof cell === "string" ? SIGNED.exec(cell) : null;
    if (!match) continue;
    const number = match[4] ?? match[1] + match[3];
    if (!looksNumeric(number) || hasUnit(number)) continue;
    const cells = plain.cells.map((other, index) => (index === column ? number : other));
    plain = { ...plain, cells, currencySign: plain.currencySign ?? match[2] ?? match[5] };
  }
  return plain;
}

/** Each row keeps its first sign, so that two currencies are not added unawares. */
export async function* withoutCurrencySigns(
  batches: AsyncIterable<Row[]>,
  columns: readonly number[],
): AsyncGenerator<Row[]> {
  for await (const rows of batches) yield columns.length > 0 ? rows.map((row) => withoutSigns(row, columns)) : rows;
}
