// Applies a unit to each column of bare numbers. Only the column's own header and first rows decide it.

import { show } from "../../diagnostics/errors.js";
import { tradeKind } from "../../trades/kinds.js";
import { hasUnit, movePoint } from "../table/numbers.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import { guessUnit, RATE_DIVIDE } from "../table/unit.js";
import { type ColumnName, kindOf, spelt } from "./fields.js";
import type { Remarks } from "./prices.js";

export interface Scales {
  readonly perHundred: ReadonlySet<ColumnName>;
  /** The columns of rates in percent, and whether a number in each proves it. */
  readonly inPercent: ReadonlyMap<ColumnName, { readonly isProved: boolean; readonly isOwnName: boolean }>;
  /** Whether the table has another system's headers. That adds warnings, and changes no number. */
  readonly isExport: boolean;
}

/** Hardly a trade pays under 0.1%, so among percentages a lower rate is more likely a decimal that has strayed in. */
const LOW_PERCENT = 0.1;

export function scalesOf(reader: RecordReader<ColumnName>, sample: readonly Row[], isExport: boolean): Scales {
  const sizesOf = (name: ColumnName): number[] =>
    sample
      .filter((row) => name !== "strike" || !tradeKind(spelt(String(reader.cell(row, "type"))))?.isStrikeAPrice)
      .map((row) => reader.cell(row, name))
      .filter((cell) => !hasUnit(cell))
      .map((cell) => Math.abs(Number.parseFloat(String(cell).replace(",", "."))))
      .filter((size) => size > 0);
  const bare = reader.names.filter((name) => !reader.hasUnit(name));
  const prices = bare.filter((name) => kindOf(name) === "price");
  const inPercent = new Map<ColumnName, { isProved: boolean; isOwnName: boolean }>();
  for (const name of bare.filter((name) => kindOf(name) === "rate" || name === "strike")) {
    const { unit, isSure: isProved } = guessUnit("tradeRate", sizesOf(name));
    // A field's own name means decimals, wherever the numbers can be such.
    const isOwnName = reader.labelOf(name) === name.toLowerCase();
    if (unit === "percent" && (isProved || !isOwnName)) inPercent.set(name, { isProved, isOwnName });
  }
  const perHundred = new Set(prices.filter((name) => guessUnit("price", sizesOf(name)).unit === "percent"));
  return { isExport, inPercent, perHundred };
}

/** Low rates in percent, such as 0.125, look like decimals. From `RATE_DIVIDE` up, the trade's own rules doubt them. */
export function doubtDecimal(name: ColumnName, rate: number, remarks: Remarks, from = LOW_PERCENT): void {
  if (rate !== 0 && Math.abs(rate) >= from && Math.abs(rate) < RATE_DIVIDE)
    remarks.doubt(`${name} = ${show(rate)} is read as a decimal; if it is in percent, end its header in (%)`);
}

/** A rate that has no unit, as a decimal. */
export function bareRate(name: ColumnName, rate: number, { inPercent, isExport }: Scales, remarks: Remarks): number {
  const column = inPercent.get(name);
  if (!column) {
    const isBesidePercent = inPercent.size > 0;
    if (isExport || isBesidePercent) doubtDecimal(name, rate, remarks, isBesidePercent ? 0 : LOW_PERCENT);
    return rate;
  }
  remarks.note(`${name} has no unit, and is read in percent by the size of its numbers`);
  const reading = `${name} = ${show(rate)} is read as ${show(rate)}%`;
  if (rate > 0 && rate < LOW_PERCENT) remarks.doubt(`${reading}, like its column`);
  else if (rate !== 0 && !column.isProved)
    remarks.doubt(`${reading}, but could be a decimal; if it is in percent, end its header in (%)`);
  else if (rate !== 0 && column.isOwnName && !isExport)
    remarks.doubt(`${reading}; rates are decimals unless marked, so if it is in percent, end its header in (%)`);
  return movePoint(rate, 2);
}
