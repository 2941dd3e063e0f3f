import { type Diagnostic, warning } from "./diagnostic.js";
import { show } from "./errors.js";
import { phrase, type Words } from "./phrase.js";

/** A doubt about a rate that is this high: by default, 100% a year. */
export function percentDoubt(field: Words, rate: number, high = 1): Diagnostic[] {
  if (Math.abs(rate) < high) return [];
  const [given, percent, decimal] = [rate, 100 * rate, rate / 100].map(show);
  return [
    warning(
      "unit",
      phrase`${field} = ${given} means ${percent}% a year; rates are decimals, so ${given}% is ${decimal}`,
    ),
  ];
}

/** No trade runs for 1,900 years, but many end in a year from then to 2200. */
const CALENDAR_YEARS = { after: 1900, before: 2200 };

/** A doubt about a time that looks like a calendar year. */
export function yearDoubt(field: Words, time: unknown): Diagnostic[] {
  if (!(typeof time === "number" && time > CALENDAR_YEARS.after && time < CALENDAR_YEARS.before)) return [];
  return [
    warning("unit", phrase`${field} = ${show(time)} is read as that many years from time 0, not as a calendar year`),
  ];
}
