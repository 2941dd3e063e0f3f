// The digits that people are shown, in the command's table and on the page.

import type { Fields, Value } from "./csv-rows.js";
import { fixed } from "./digits.js";

export interface DisplayOptions {
  /** The size of the sample behind a simulation's rows, which sets the error of its moments and quantiles. */
  readonly paths?: number;
  /** When the bonds start, unless a row has its own `at`. Their terms set the error of their rates. */
  readonly at?: number;
}

type Style = (value: number) => string;
/** A figure's absolute error, from the rest of its row. It is 0 or NaN where the row does not tell. */
type ErrorOf = (row: Readonly<Record<string, number>>, run: Required<DisplayOptions>) => number;

const USUAL_PATHS = 10_000;

/** Text with its control characters spelt out, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const exponentOf = (value: number): number => Number(value.toExponential().split("e")[1]);
/** Beyond these a number is shown with an exponent: it would start with five zeros, or end in digits that a double lacks. */
const isExtreme = (value: number): boolean => Math.abs(value) < 1e-5 || Math.abs(value) >= 1e15;

/** For a chart or a report: with a true minus sign. */
export const withMinusSign = (value: number, decimals: number): string => fixed(value, decimals).replace("-", "−");

/** Rounded at a decimal place, which is negative if it is left of the point. */
export function roundedAt(value: number, place: number): string {
  return place >= 0 ? fixed(value, place) : fixed(Math.round(value / 10 ** -place) * 10 ** -place, 0);
}

/** As typed: no trailing zeros. */
function given(digits: number): Style {
  return (value) => String(Number(value.toPrecision(digits)));
}

function decimals(places: number): Style {
  return (value) => (Math.abs(value) >= 1e15 ? value.toExponential(5) : fixed(value, places));
}

/** At least this many digits, and the whole part in full. */
function significant(digits: number, fewestDecimals = 0, mostDecimals = 12): Style {
  return (value) => {
    if (value === 0) return "0";
    if (isExtreme(value)) return value.toExponential(Math.min(digits - 1, 8));
    const places = digits - 1 - exponentOf(Number(value.toPrecision(digits)));
    return value.toFixed(Math.min(mostDecimals, Math.max(fewestDecimals, places)));
  };
}

const twelveDigits = significant(12, 2);
const full: Style = (value) => (Number.isSafeInteger(value) ? String(value) : twelveDigits(value));
const fiveDigits = significant(5);
const risk: Style = (value) => fiveDigits(Number(value.toPrecision(5)));
/** For a figure from paths, whose error is about 1% of it at the usual number. */
const sampled: Style = (value) => significant(4)(Number(value.toPrecision(4)));
const twoDigits = significant(2);
const errorSize: Style = (value) => {
  if (value === 0) return "0";
  return Math.abs(value) < 1e-2 || Math.abs(value) >= 1e6
    ? value.toExponential(1)
    : twoDigits(Number(value.toPrecision(2)));
};

const ownError: ErrorOf = (row) => row.errorEstimate ?? row.standardError;
const priceError: ErrorOf = (row) => row.errorEstimate * Math.abs(row.dirtyPrice / row.value);
/** z = −ln(P)/(T − t), so δz = δP/(P·(T − t)). */
const rateError: ErrorOf = (row, { at }) => row.errorEstimate / Math.abs(row.price * (row.maturity - (row.at ?? at)));
const meanError: ErrorOf = (row, { paths }) => Math.sqrt(row.rateVariance / paths);
/** These two errors are those of a normal sample. The median's is 1.25 times the mean's; other quantiles have more. */
const varianceError: ErrorOf = (row, { paths }) => row.rateVariance * Math.sqrt(2 / paths);
const quantileError: ErrorOf = (row, run) => 1.25 * meanError(row, run);

/** The first match gives a column's most digits, and the error that may cut them. Any other column is shown in full. */
const RULES: readonly (readonly [RegExp, Style, ErrorOf?])[] = [
  [/^missBp$/, decimals(2)],
  [/error|^miss|milliseconds/i, errorSize],
  // A printed curve can be fitted, so its maturities, quotes and zero rates keep their digits.
  [/^(maturity|tenor)$/, given(8)],
  [/DifferenceBp$|^marketValueDifference$/, decimals(2)],
  [/^(accruedInterest|dirtyPrice|modifiedDuration)Difference$/, decimals(6)],
  [/^quote$/, given(12)],
  [/^zeroRate$/, decimals(12), rateError],
  [/^(time|expiry|strike|rate)$/, given(7)],
  [/^(price|value|meanDiscount|monteCarloPrice)$/, full, ownError],
  [/^(dirty|clean)Price$/, significant(9, 2, 8), priceError],
  [/^(market(Dirty)?Price|accruedInterest|bondPrice|discountFactor|A|B)$/, significant(9, 2, 8)],
  [/^forwardRate$/, decimals(8), rateError],
  [/^meanRate$/, decimals(6), meanError],
  [/^rateVariance$/, significant(4), varianceError],
  [/^rateP\d+$/, decimals(6), quantileError],
  [/^(meanValue|valueP\d+|pfe|discountedValue|ene)$/, sampled],
  [/^epe$/, sampled, (row) => row.standardError],
  [/^cva$/, sampled, (row) => row.cvaStandardError],
  [/^(fitted|oas|parRate|yield(To\w+)?|\w+(Yield|Spread|Volatility))$/, decimals(6)],
  [/^(amount|presentValue|marketValue|annuity)$/, significant(7, 2)],
  [/^(delta|gamma|dv01|duration|convexity|vega|keyRate)|(Duration|Dv01)$/, risk],
];

/** The decimal place of a text's last digit: 2 for 0.25, and 8 for 1.5e-7. */
export function lastPlace(text: string): number {
  const [mantissa, exponent = 0] = text.split("e");
  return (mantissa.split(".")[1]?.length ?? 0) - Number(exponent);
}

/** Rounds at the error's first digit, or at its second if the first is 1 or 2. */
function withinError(value: number, error: number, most: string): string {
  // An estimate smaller than its error keeps one digit, unless it is mere rounding.
  const firstPlace = isExtreme(value) ? Number.NEGATIVE_INFINITY : -exponentOf(value);
  const place = Math.max(-exponentOf(error / 3), firstPlace);
  if (place >= lastPlace(most)) return most;
  const digits = exponentOf(value) + place;
  if (most.includes("e") && (digits >= 0 || place > 12)) return value.toExponential(Math.max(0, digits));
  return roundedAt(value, place);
}

/** A row of an estimate with no standard error, such as a chosen shift or a miss. */
const isBareEstimate = (row: Fields): boolean => "parameter" in row && Number.isNaN(row.standardError);
const bareEstimate = given(4);

/** How people read a column. Given its row, a figure stops at the digits that its error supports. */
export function displayer(column: string, options: DisplayOptions = {}): (value: Value, row?: Fields) => string {
  const [, style = full, errorOf] = RULES.find(([names]) => names.test(column)) ?? [];
  const run = { paths: options.paths ?? USUAL_PATHS, at: options.at ?? 0 };
  return (value, row) => {
    if (typeof value !== "number") return printable(String(value ?? ""));
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "" : String(value);
    if (column === "value" && row && isBareEstimate(row)) return bareEstimate(value);
    const most = style(value);
    const error = row && errorOf ? errorOf(row as Record<string, number>, run) : 0;
    return error > 0 && Number.isFinite(error) ? withinError(value, error, most) : most;
  };
}
