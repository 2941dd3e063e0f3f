// The units of bare numbers in a table's credit trades. Their spreads are mostly in basis points, even beside bonds.

import { show } from "../../diagnostics/errors.js";
import { movePoint } from "../table/numbers.js";
import type { ColumnName } from "./fields.js";
import type { Remarks } from "./prices.js";

/** From this size, a spread or a coupon is in basis points: the lowest standard coupon is 25, and few spreads pass 20%. */
const BASIS_POINTS_FROM = 20;
const SPREADS: readonly ColumnName[] = ["coupon", "quotedSpread", "strike"];
export const CREDIT_NUMBERS: readonly ColumnName[] = [...SPREADS, "marketUpfront", "recovery"];

/** The places that the point moves in a column, judged by the sizes of its bare numbers. */
export function creditPlaces(name: ColumnName, sizes: readonly number[]): number {
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  return largest >= BASIS_POINTS_FROM && SPREADS.includes(name) ? 4 : largest >= 1 ? 2 : 0;
}

/** `places` has each column of bare numbers. */
export function bareCreditNumber(
  name: ColumnName,
  number: number,
  places: ReadonlyMap<ColumnName, number>,
  remarks: Remarks,
): number {
  const own = places.get(name) ?? 0;
  const advice = "end its header in (bp), (%) or (decimal)";
  if (own === 0) {
    if (number !== 0 && places.has(name) && name !== "recovery" && [...places.values()].some(Boolean))
      remarks.doubt(`${name} = ${show(number)} is read as a decimal, unlike other columns; ${advice}`);
    return number;
  }
  const unit = own === 4 ? "basis points" : "percent";
  remarks.note(`a credit trade's ${name} has no unit, and is read in ${unit} by the size of its numbers`);
  const isStray = number !== 0 && Math.abs(number) < 1 && name !== "marketUpfront";
  if (isStray || (own === 2 && SPREADS.includes(name) && name !== "coupon"))
    remarks.doubt(`${name} = ${show(number)} is read in ${unit}; ${advice}`);
  return movePoint(number, own);
}
