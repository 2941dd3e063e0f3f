// A table's own figures, currency and date. They only check the results, so a bad cell among them counts as empty.

import { FIGURE_NAMES, type Printed, QUOTE_FIELDS, type Stated } from "../../book/stated.js";
import { isoDate } from "../../dates/day.js";
import { EcirError } from "../../diagnostics/errors.js";
import type { ReadOptions } from "../source.js";
import type { DateReader } from "../table/dates.js";
import { hasUnit, NumberReader } from "../table/numbers.js";
import type { RecordReader } from "../table/records.js";
import { type Cell, filledCells, type Row } from "../table/row.js";
import { priceIn32nds, type Remarks } from "./prices.js";

const LABELS = {
  yieldToWorst: "ytw",
  yieldToCall: "ytc yieldtonextcall",
  bidYield: "bidyieldtomaturity bidytm yieldbid yldytmbid",
  askYield: "askyieldtomaturity askytm yieldask yldytmask offeryield",
  bidYieldToWorst: "bidytw",
  askYieldToWorst: "askytw",
  accruedInterest: "accrued accruedint accrint intacc accruedincome stuckzinsen",
  marketDirtyPrice: "dirtyprice",
  modifiedDuration: "modduration moddur modifieddur",
  marketValue: "mktvalue mktval marketval kurswert marktwert",
  currency: "ccy crncy currencycode localcurrency wahrung",
  asOfDate: "asof closeofbusinessdate cobdate valuationdate pricedate pricingdate holdingsdate positiondate",
};

export type StatedName = keyof typeof LABELS;
export const STATED_COLUMNS = Object.fromEntries(
  Object.entries(LABELS).map(([name, labels]) => [name, labels.replace("", "").split(" ")]),
) as Record<StatedName, string[]>;

const KEYS = new Set(Object.entries(STATED_COLUMNS).flatMap(([name, labels]) => [name.toLowerCase(), ...labels]));
export const isStatedLabel = (key: string): boolean => KEYS.has(key);

const SIDES = { bid: /^(bid|bidPrice|marketBid)$/, ask: /^(ask|askPrice|marketAsk)$/ };
const QUIET: Remarks = { say() {}, note() {}, doubt() {} };
/** Nobody rounds a quote more coarsely than to 0.01 per 100, or to a basis point. A shorter number is exact. */
const COARSEST = 1e-4;

function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof EcirError) return undefined;
    throw error;
  }
}

/** One in the last digit that is not 0. Digits past the twelfth are a double's noise. */
function lastDigit(value: number): number {
  const [digits, exponent] = Number(value.toPrecision(12)).toExponential().split("e");
  return 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
}

/** "Holdings as of, Mar 18, 2026", in one cell or two. */
function dateInTitle(title: readonly Row[]): string | undefined {
  for (const row of title) {
    const [, date] =
      /\b(?:as[ -](?:of|at)(?: date)?|valuation date)[: ]+(.{6,30})$/i.exec(filledCells(row).join(" ")) ?? [];
    if (date) return date;
  }
  return undefined;
}

/** Reads a row's statements, given the trade that was read from it. Undefined for a table that makes none. */
export function statedReader(
  reader: RecordReader<string>,
  sample: readonly Row[],
  title: readonly Row[],
  options: ReadOptions,
): ((row: Row, trade: object, dates: DateReader) => Stated) | undefined {
  const titleDate = dateInTitle(title);
  const names = statedFigures(reader);
  const hasCurrency = reader.has("currency") || sample.some((row) => row.currencySign);
  if (names.length === 0 && !titleDate && !hasCurrency && !reader.has("asOfDate")) return undefined;
  const [bid, ask] = Object.values(SIDES).map((side) => reader.names.find((name) => side.test(name)));
  const numeric = [...names, ...QUOTE_FIELDS, "coupon", bid ?? "", ask ?? ""];
  // A reader of its own, so that these cells cannot change how a term is read.
  const evidence = numeric.flatMap((name) => sample.map((row) => reader.cell(row, name)));
  const numbers = new NumberReader(evidence, reader.epoch === undefined ? "," : undefined, options.decimal);

  function numberAt(row: Row, name: string): number | undefined {
    const cell = reader.cell(row, name);
    if (cell === "" || reader.fault(row, name)) return undefined;
    const value = orNothing(() => numbers.read(cell));
    if (value === undefined || Number.isNaN(value)) return undefined;
    return hasUnit(cell) ? value : value / 10 ** reader.placesOf(name);
  }
  const stepsOf = (name: string): number[] =>
    sample
      .flatMap((row) => numberAt(row, name) || [])
      .map(lastDigit)
      .sort((a, b) => a - b);
  // Exports drop zeros at the end, so 5.5 among 5.63 and 4.02 is known to two places.
  const median = (steps: number[]): number | undefined => steps[(steps.length - 1) >> 1];
  const usualSteps = new Map(numeric.map((name) => [name, median(stepsOf(name))]));
  const [finestCoupon] = stepsOf("coupon");

  function printed(row: Row, name: string): Printed | undefined {
    const value = numberAt(row, name);
    if (value === undefined) return undefined;
    const isMarked = reader.hasUnit(name) || hasUnit(reader.cell(row, name));
    const step = Math.min(value ? lastDigit(value) : 1, usualSteps.get(name) ?? 0, isMarked ? 0.01 : 1);
    return { value, step, hasUnit: isMarked };
  }

  /** Half a step of a term's cell, in the unit that the trade has it in. */
  function roundingOf(row: Row, name: string, term: unknown): number {
    const cell = printed(row, name);
    if (!cell?.value || typeof term !== "number") return 0;
    return Math.min(COARSEST, Math.abs((cell.step * term) / cell.value)) / 2;
  }

  /** In the unit of the middle price. */
  function sidePrice(row: Row, name: string | undefined, middle: unknown): number | undefined {
    if (!name || typeof middle !== "number") return undefined;
    const price = numberAt(row, name) ?? orNothing(() => priceIn32nds(name, String(reader.cell(row, name)), QUIET));
    return price ? (price > 10 * middle ? price / 100 : price) : undefined;
  }

  function dateOf(cell: Cell, dates: DateReader): string | undefined {
    const day = cell === "" ? undefined : orNothing(() => dates.read(String(cell), reader.epoch));
    return day === undefined || Number.isNaN(day) ? undefined : isoDate(day);
  }

  return (row, trade, dates) => {
    const terms = trade as Record<string, unknown>;
    const quote = QUOTE_FIELDS.find((field) => terms[field] !== undefined) ?? "marketPrice";
    const figures: Partial<Record<string, Printed>> = {};
    for (const name of names) if (name !== quote) figures[name] = printed(row, name);
    // Only a coupon that fills its column's last place, as 3.88 does for 3.875, may have been rounded.
    const isCouponFull = lastDigit(numberAt(row, "coupon") ?? 0) === finestCoupon;
    const currency = String(reader.cell(row, "currency") || (row.currencySign ?? "")).toUpperCase();
    return {
      figures,
      rounding: {
        quote: roundingOf(row, reader.has(quote) ? quote : (bid ?? ask ?? quote), terms[quote]),
        coupon: isCouponFull ? roundingOf(row, "coupon", terms.coupon) : 0,
      },
      bid: sidePrice(row, bid, terms.marketPrice),
      ask: sidePrice(row, ask, terms.marketPrice),
      currency: /^([A-Z]{3}|[$€£¥])$/.test(currency) ? currency : undefined,
      asOf: dateOf(reader.cell(row, "asOfDate") || (titleDate ?? ""), dates),
    };
  };
}

export const statedFigures = (reader: RecordReader<string>): typeof FIGURE_NAMES =>
  FIGURE_NAMES.filter((name) => reader.has(name));
