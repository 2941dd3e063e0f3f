import { show } from "./errors.js";

/** For a function whose result has no `warnings` of its own. */
export interface WarningOptions {
  /** Told of each doubt about the input or the result. */
  readonly onWarning?: (warning: string) => void;
}

/** A doubt about a rate that is this high: by default, 100% a year. */
export function percentWarning(field: string, rate: number, high = 1): string[] {
  if (Math.abs(rate) < high) return [];
  const [given, percent, decimal] = [rate, 100 * rate, rate / 100].map(show);
  return [`${field} = ${given} means ${percent}% a year; rates are decimals, so ${given}% is ${decimal}`];
}

/** A doubt about a time that looks like a calendar year. */
export function yearWarning(field: string, time: unknown): string[] {
  return typeof time === "number" && time > 1900 && time < 2200
    ? [`${field} = ${show(time)} is read as that many years from time 0, not as a calendar year`]
    : [];
}
