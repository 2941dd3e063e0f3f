// What each field of a trade may hold.

import { ADJUSTMENTS, CALENDARS } from "../dates/convention.js";
import { parseIsoDate } from "../dates/day.js";
import { DAY_COUNTS } from "../dates/day-count.js";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { percentDoubt } from "../diagnostics/doubts.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { phrase, type Words } from "../diagnostics/phrase.js";

export function badTrade(field: string, problem: Words): EcirError {
  return new EcirError("invalid-trade", phrase`${field}: ${problem}`, { field });
}

export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean, choices?: readonly string[]];

/** About three months, where markets' lags are a few days. */
const MAX_LAG = 60;
/** Fifty a year for 400 years. */
const MAX_HOLIDAYS = 20_000;

/** Whether a time that is not yet checked is written as a date. */
export const startsWithYear = (time: unknown): boolean => /^\d{4}-/.test(String(time));

export const oneOf = (...choices: string[]): Rule => [
  choices.join(" or "),
  (value) => choices.includes(value as string),
  choices,
];
export const NUMBER: Rule = ["a finite number", Number.isFinite];
export const PRICE: Rule = [
  "a price per unit of face, 0 or more",
  (value) => Number.isFinite(value) && (value as number) >= 0,
];
export const QUOTED_PRICE: Rule = ["a price per unit of face, above 0", (value) => PRICE[1](value) && value !== 0];
export const TIME: Rule = ["years or a date", (value) => Number.isFinite(value) || typeof value === "string"];
export const FREQUENCY: Rule = [
  "payments a year, up to 365",
  (value) => typeof value === "number" && value > 0 && value <= 365,
];
export const LAG: Rule = [
  `a whole number of business days, up to ${MAX_LAG}`,
  (value) => Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_LAG,
];
const HOLIDAYS: Rule = [
  `a list of up to ${MAX_HOLIDAYS} dates as YYYY-MM-DD`,
  (value) => Array.isArray(value) && value.length <= MAX_HOLIDAYS && !value.map(parseIsoDate).includes(Number.NaN),
];
const SPREAD: Rule = [
  "a rate from -1 to 10, as a decimal",
  (value) => typeof value === "number" && value >= -1 && value <= 10,
];

export const ISSUER: Rule = ["a name", (name) => typeof name === "string"];

export const TRADE_RULES = {
  id: ["text", (id: unknown) => typeof id === "string"] as Rule,
  notional: NUMBER,
  spread: SPREAD,
  counterparty: ISSUER,
};
export const PERIOD_RULES = { dayCount: oneOf(...DAY_COUNTS) };
export const CALENDAR_RULES = {
  calendar: oneOf(...CALENDARS),
  holidays: HOLIDAYS,
  adjustment: oneOf(...ADJUSTMENTS),
  settlementDays: LAG,
  paymentLag: LAG,
};

/** A rate of 25% or more is rare, and is more likely to be in percent. */
const HIGH_RATE = 0.25;
/** No bond costs ten times its face, so such a price is likely to be per 100. */
const HIGH_PRICE = 10;

export function doubtRate(doubts: Diagnostic[], field: string, rate = 0): void {
  if (Math.abs(rate) >= HIGH_RATE) doubts.push(...percentDoubt(field, rate, HIGH_RATE));
}

export function doubtPrice(doubts: Diagnostic[], field: string, price = 0): void {
  if (price >= HIGH_PRICE)
    doubts.push(warning("unit", `${field} = ${show(price)} is per unit of face, so par is 1 and not 100`));
}
