// Applies a unit to each column of bare numbers. Its header and first rows decide it, and at times their prices.

import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { TRADE_TYPES } from "../../trades/check-trade.js";
import { tradeKind } from "../../trades/kinds.js";
import type { ReadOptions } from "../source.js";
import { hasUnit, movePoint } from "../table/numbers.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import { guessUnit, RATE_DIVIDE, UNIT_NAMES } from "../table/unit.js";
import { couponUnitByYields } from "./coupon-unit.js";
import { CREDIT_NUMBERS, creditPlaces } from "./credit-units.js";
import { type ColumnName, kindOf } from "./fields.js";
import type { Remarks } from "./prices.js";
import { spelt } from "./spellings.js";

export interface Scales {
  readonly perHundred: ReadonlySet<ColumnName>;
  /** The columns of rates in percent, and whether a number in each proves it. */
  readonly inPercent: ReadonlyMap<ColumnName, { readonly isProved: boolean; readonly isOwnName: boolean }>;
  /** Whether the table has another system's headers. That adds warnings, and changes no number. */
  readonly isExport: boolean;
  /** The columns whose unit is beyond doubt: the header says decimal, or the file's prices and yields bear it out. */
  readonly borneOut: ReadonlySet<ColumnName>;
  /** For the rows of credit derivatives: the places that the point moves in each column of bare numbers. */
  readonly creditPlaces: ReadonlyMap<ColumnName, number>;
  /** Warns, once for a column that is read as decimals, if nothing in the file says that it is. */
  doubtColumn(name: ColumnName, rate: number): void;
}

/** Hardly a trade pays under 0.1%, so among percentages a lower rate is more likely a decimal that has strayed in. */
const LOW_PERCENT = 0.1;

export function scalesOf(
  reader: RecordReader<ColumnName>,
  sample: readonly Row[],
  hasOwnLabels: boolean,
  options: ReadOptions,
): Scales {
  const isExport = !hasOwnLabels || !reader.has("type");
  const hasOwnTypes =
    reader.labelOf("type") === "type" &&
    sample.every((row) => TRADE_TYPES.includes(String(reader.cell(row, "type")).toLowerCase()));
  const [unsettled, borneOut] = [new Set<ColumnName>(), new Set<ColumnName>()];
  const kindIn = (row: Row) => tradeKind(spelt(String(reader.cell(row, "type"))));
  const sizesOf = (name: ColumnName, isCredit = false): number[] =>
    sample
      .filter((row) => (kindIn(row)?.isCredit ?? false) === isCredit)
      .filter((row) => name !== "strike" || !kindIn(row)?.isStrikeAPrice)
      .map((row) => reader.cell(row, name))
      .filter((cell) => !hasUnit(cell))
      .map((cell) => Math.abs(Number.parseFloat(String(cell).replace(",", "."))))
      .filter((size) => size > 0);
  const bare = reader.names.filter((name) => !reader.hasUnit(name));
  const prices = bare.filter((name) => kindOf(name) === "price");
  const inPercent = new Map<ColumnName, { isProved: boolean; isOwnName: boolean }>();
  for (const name of bare.filter((name) => kindOf(name) === "rate" || name === "strike")) {
    if (reader.saysDecimal(name)) {
      borneOut.add(name);
      continue;
    }
    // A field's own name means decimals, wherever the numbers can be such.
    const isOwnName = reader.labelOf(name) === name.toLowerCase();
    const isOurs = isOwnName && (hasOwnTypes || !isExport);
    const { unit, isSure } = guessUnit(isOurs ? "tradeRate" : "exportedRate", sizesOf(name));
    const shown = name === "coupon" && !isOurs && !isSure ? couponUnitByYields(reader, sample, options) : undefined;
    if (shown) {
      borneOut.add(name);
      tell(
        options,
        note("unit", `coupon has no unit, and is read ${UNIT_NAMES[shown]}, as the file's prices and yields show`),
      );
      if (shown === "percent") inPercent.set(name, { isProved: true, isOwnName });
    } else if (unit === "percent" && (isSure || !isOwnName)) inPercent.set(name, { isProved: isSure, isOwnName });
    else if (!isOurs && !hasOwnLabels) unsettled.add(name);
  }
  const perHundred = new Set(prices.filter((name) => guessUnit("price", sizesOf(name)).unit === "percent"));
  const doubtColumn = (name: ColumnName, rate: number): void => {
    if (rate === 0 || !unsettled.delete(name)) return;
    const reading = `${name} has no unit, and is read as decimals, so ${show(rate)} is ${show(Number((100 * rate).toPrecision(12)))}%`;
    tell(options, warning("unit", `${reading}; end its header in (%) if it is in percent, or else in (decimal)`));
  };
  const credit = bare.filter((name) => CREDIT_NUMBERS.includes(name) && !reader.saysDecimal(name));
  const places = new Map(credit.map((name) => [name, creditPlaces(name, sizesOf(name, true))]));
  return { isExport, inPercent, perHundred, borneOut, creditPlaces: places, doubtColumn };
}

/** Low rates in percent, such as 0.125, look like decimals. From `RATE_DIVIDE` up, the trade's own rules doubt them. */
export function doubtDecimal(name: ColumnName, rate: number, remarks: Remarks, from = LOW_PERCENT): void {
  if (rate !== 0 && Math.abs(rate) >= from && Math.abs(rate) < RATE_DIVIDE)
    remarks.doubt(`${name} = ${show(rate)} is read as a decimal; if it is in percent, end its header in (%)`);
}

/** A rate that has no unit, as a decimal. */
export function bareRate(name: ColumnName, rate: number, scales: Scales, remarks: Remarks): number {
  const { inPercent, isExport } = scales;
  const column = inPercent.get(name);
  if (scales.borneOut.has(name)) return column ? movePoint(rate, 2) : rate;
  if (!column) {
    const isBesidePercent = inPercent.size > 0;
    // A larger number gets a warning of its own.
    if (!isBesidePercent && Math.abs(rate) < LOW_PERCENT) scales.doubtColumn(name, rate);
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
