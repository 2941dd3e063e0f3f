// Coupons such as 0.05 may be 5% or 0.05%. A file's own prices and yields can tell which.

import { checkDate, yearsBetween } from "../../dates/day.js";
import { EcirError } from "../../diagnostics/errors.js";
import type { ReadOptions } from "../source.js";
import { DateReader } from "../table/dates.js";
import { hasUnit } from "../table/numbers.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import { guessUnit, sizesOf } from "../table/unit.js";
import type { ColumnName } from "./fields.js";

/** The price below ignores conventions, which are worth well under 1% of face. */
const CLOSE = 0.01;
/** The other unit must miss by this many times as much, and by more than `CLOSE`. */
const CLEAR = 4;
/** Enough rows for a median. */
const MAX_ROWS = 50;

/** With half-yearly coupons, per unit of face. */
function roughPrice(coupon: number, rate: number, years: number): number {
  const discount = (1 + rate / 2) ** (-2 * years);
  return discount + coupon * (rate === 0 ? years : (1 - discount) / rate);
}

/** The unit of bare coupons under which the yields give the prices; undefined if neither or both do. */
export function couponUnitByYields(
  reader: RecordReader<ColumnName>,
  sample: readonly Row[],
  { dateOrder, date }: ReadOptions & { readonly date?: string },
): "percent" | "decimal" | undefined {
  if (!reader.has("marketPrice") || !reader.has("marketYield")) return undefined;
  let bonds: { coupon: number; rate: number; price: number; years: number; isRateBare: boolean }[];
  try {
    const maturities = sample.map((row) => reader.cell(row, "maturity"));
    const dates = new DateReader(maturities, dateOrder);
    const today = date === undefined ? Number.NaN : checkDate("date", date);
    bonds = sample.slice(0, MAX_ROWS).map((row, n) => {
      const number = (name: ColumnName): number => reader.numberIn(reader.cell(row, name), name);
      const day = dates.read(maturities[n], reader.epoch);
      const price = number("marketPrice");
      return {
        coupon: hasUnit(reader.cell(row, "coupon")) ? Number.NaN : number("coupon"),
        rate: number("marketYield"),
        price: guessUnit("price", [price]).unit === "percent" ? price / 100 : price,
        years: Number.isNaN(day) ? number("maturity") : yearsBetween(today, day),
        isRateBare: !reader.hasUnit("marketYield") && !hasUnit(reader.cell(row, "marketYield")),
      };
    });
  } catch (error) {
    // The row's own reading reports it.
    if (error instanceof EcirError) return undefined;
    throw error;
  }
  const usable = bonds.filter(({ coupon, rate, price, years }) => coupon > 0 && years > 0 && price + rate > 0);
  if (usable.length === 0) return undefined;
  const miss = (couponScale: number, rateScale: number): number =>
    sizesOf(
      usable.map(
        ({ coupon, rate, price, years, isRateBare }) =>
          roughPrice(coupon / couponScale, isRateBare ? rate / rateScale : rate, years) - price,
      ),
    ).median;
  const [decimal, percent] = [1, 100].map((scale) => Math.min(miss(scale, 1), miss(scale, 100)));
  const [best, other] = [Math.min(decimal, percent), Math.max(decimal, percent)];
  if (!(best < CLOSE && other > Math.max(CLOSE, CLEAR * best))) return undefined;
  return percent < decimal ? "percent" : "decimal";
}
