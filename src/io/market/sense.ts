// Readings that the file allows, but that are hardly what it means.

import { MAX_MATURITY, type MarketCurve, type QuoteType } from "../../calibration/curve/quotes.js";
import { tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../source.js";
import { NO_RESULT, staleAmong } from "../table/row.js";
import { mixedConventions } from "./keys.js";
import type { MarketTable } from "./layout.js";
import { type Observation, type Observations, placeOf } from "./observations.js";
import { isBillDiscount } from "./publishers/us-bills.js";

/** In years. A curve to 30 years that was read in days ends at 0.08. */
const EARLIEST_END = 0.1;
/** In years. A curve from 12 months that was read in years starts later. */
const LATEST_START = 10;
/** The zero rate above which a discount factor is more likely a rate. */
const HIGHEST_IMPLIED_RATE = 0.5;
const BARE_NUMBERS = 'a bare number is years, unless the header is such as "maturity (months)"';

export function checkMaturity(years: number, source: Observation): void {
  if (years >= 0 && years <= MAX_MATURITY) return;
  // A calendar year, a spreadsheet's serial day, or YYYYMMDD.
  const isDate = Number.isInteger(years) && /^((19|20)\d\d(\d{4})?|[3-6]\d{4})$/.test(String(years));
  const advice = isDate ? "if it is a date, write it as YYYY-MM-DD" : BARE_NUMBERS;
  throw badFile(`${placeOf(source)}: the maturity ${show(years)} is not from 0 to ${MAX_MATURITY} years; ${advice}`);
}

/** For maturities that were written without a unit. */
export function checkNotMonths(maturities: readonly number[]): void {
  const has = (...years: number[]): boolean => years.every((year) => maturities.includes(year));
  if (has(6, 12) && (has(24) || has(36) || has(60)) && !has(5) && !has(10)) {
    throw badFile(
      'the maturities look like months; say so in a header, such as "maturity (months)", or write 6M or 6Y',
    );
  }
}

/**
 * Formulas that were saved before their inputs were filled in give one number at every maturity, or stand under labels
 * that have no result at all. Ten equal results or fewer may be a flat curve.
 */
export function checkCalculated({ sheet, rows, valueColumns, headerRow, titles }: MarketTable): void {
  const stale = staleAmong(sheet, rows, valueColumns);
  if (!stale) return;
  const results = rows.flatMap((row) =>
    valueColumns.filter((column) => row.formulas?.has(column)).map((column) => row.cells[column]),
  );
  const isFlat = results.length > 10 && results.every((result) => result === results[0]);
  const isUnlabelled = [headerRow, ...titles].some((row) =>
    valueColumns.every((column) => row?.cells[column] === NO_RESULT),
  );
  if (isFlat || isUnlabelled) throw badFile(`the sheet ${show(sheet.name)} was never calculated: ${stale}`);
}

/** Quotes whose own labels say that they are not what the curve takes them for. */
export function doubtMixture(
  file: Observations,
  chosen: readonly Observation[],
  quoteType: QuoteType,
  options: ReadOptions,
): void {
  const rows = [...new Set(chosen.map(({ row }) => row))];
  // A par curve's short end is at simple interest anyway.
  const mixed = mixedConventions(file.table, rows, [
    "quoteType",
    "unit",
    ...(quoteType === "zero" ? ["compounding" as const] : []),
  ]);
  if (mixed) tell(options, warning("reading", mixed));
  const lines = [...new Set(chosen.map(({ line }) => line))];
  const bill = lines.find((line) => !line.rule && isBillDiscount(file.descriptionOf(line)));
  if (bill && quoteType !== "discount")
    tell(
      options,
      warning(
        "approximation",
        `${show(bill.label)} is a bill's discount rate, which is below its yield, so the curve is too low`,
      ),
    );
}

/** `curve` has its quotes in order. */
export function doubtShape({ quoteType, quotes }: MarketCurve, options: ReadOptions): void {
  const [first, last] = [quotes[0], quotes[quotes.length - 1]];
  if (last.maturity < EARLIEST_END) {
    const days = Number((365 * last.maturity).toPrecision(2));
    tell(
      options,
      warning("unit", `the curve ends after ${days} ${days === 1 ? "day" : "days"}; check the unit of the maturities`),
    );
  }
  if (first.maturity > LATEST_START)
    tell(
      options,
      warning(
        "unit",
        `the curve starts at ${Number(first.maturity.toPrecision(3))} years; check the maturities: ${BARE_NUMBERS}`,
      ),
    );
  if (quoteType === "discount") {
    const odd = quotes.find(({ maturity, quote }) => Math.abs(Math.log(quote)) > HIGHEST_IMPLIED_RATE * maturity);
    if (odd)
      tell(
        options,
        warning(
          "unlikely-input",
          `the discount factor ${show(odd.quote)} at maturity ${show(odd.maturity)} means a rate beyond ±50%; are these rates?`,
        ),
      );
    return;
  }
  // Discount factors that were read in percent start just under 1%, and only fall.
  const isFalling = quotes.every(({ quote }, i) => quote > 0 && (i === 0 || quote < quotes[i - 1].quote));
  if (quotes.length > 2 && isFalling && first.quote > 0.009 && first.quote <= 0.01)
    tell(
      options,
      warning(
        "unlikely-input",
        phrase`the quotes fall from just under 1, as discount factors do; if they are, give ${option("quoteType", "discount")}`,
      ),
    );
}
