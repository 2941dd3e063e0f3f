import { EcirError, show } from "../errors.js";
import { percentWarning, yearWarning } from "../model/model.js";
import { DAY_COUNTS, type Trade } from "./trade.js";

export function badTrade(field: string, problem: string): EcirError {
  return new EcirError("invalid-trade", `${field}: ${problem}`, { field });
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const oneOf = (...choices: string[]): Rule => [choices.join(" or "), (value) => choices.includes(value as string)];
const NUMBER: Rule = ["a finite number", Number.isFinite];
const PRICE: Rule = [
  "a price per unit of face, 0 or more",
  (value) => Number.isFinite(value) && (value as number) >= 0,
];
const TIME: Rule = ["years or a date", (value) => Number.isFinite(value) || typeof value === "string"];
const FREQUENCY: Rule = [
  "payments a year, up to 365",
  (value) => typeof value === "number" && value > 0 && value <= 365,
];

const shared = { id: ["text", (id: unknown) => typeof id === "string"] as Rule, notional: NUMBER };
const periods = { dayCount: oneOf(...DAY_COUNTS) };
const cap = {
  required: { start: TIME, maturity: TIME, strike: NUMBER, frequency: FREQUENCY },
  optional: { ...shared, ...periods },
};

const FIELDS: Record<Trade["type"], { required: Record<string, Rule>; optional: Record<string, Rule> }> = {
  zero: { required: { maturity: TIME }, optional: shared },
  bond: {
    required: { maturity: TIME, coupon: NUMBER, frequency: FREQUENCY },
    optional: {
      ...shared,
      ...periods,
      start: TIME,
      firstCall: TIME,
      callPrice: PRICE,
      firstPut: TIME,
      putPrice: PRICE,
    },
  },
  "bond-option": {
    required: { right: oneOf("call", "put"), expiry: TIME, maturity: TIME, strike: PRICE },
    optional: { ...shared, ...periods, coupon: NUMBER, frequency: FREQUENCY },
  },
  cap,
  floor: cap,
  swaption: {
    required: { right: oneOf("payer", "receiver"), expiry: TIME, maturity: TIME, strike: NUMBER, frequency: FREQUENCY },
    optional: { ...shared, ...periods, exercise: oneOf("european", "bermudan") },
  },
};

export const TRADE_TYPES = Object.keys(FIELDS);

export function fieldsOf(type: Trade["type"]): string[] {
  return Object.keys({ ...FIELDS[type].required, ...FIELDS[type].optional });
}

const PAIRS = [
  ["firstCall", "callPrice"],
  ["callPrice", "firstCall"],
  ["firstPut", "putPrice"],
  ["putPrice", "firstPut"],
];

/** Checks a trade's shape, and returns doubts about its numbers. The order of its times is checked with its schedule. */
export function checkTrade(trade: Trade): string[] {
  if (typeof trade !== "object" || trade === null || Array.isArray(trade))
    throw badTrade("trade", `expected an object, got ${show(trade)}`);
  const { type } = trade;
  if (typeof type !== "string" || !Object.hasOwn(FIELDS, type)) {
    throw badTrade("type", `expected one of ${TRADE_TYPES.join(", ")}, got ${show(type)}`);
  }
  const given = trade as unknown as Record<string, unknown>;
  const { required, optional } = FIELDS[type];
  for (const [field, value] of Object.entries(given)) {
    if (field === "type" || value === undefined || Object.hasOwn(required, field) || Object.hasOwn(optional, field))
      continue;
    throw badTrade(field, `a ${type} has no such field; it has ${fieldsOf(type).join(", ")}`);
  }
  for (const rules of [required, optional]) {
    for (const [field, [expected, accepts]] of Object.entries(rules)) {
      if (given[field] === undefined ? rules === required : !accepts(given[field])) {
        throw badTrade(field, `expected ${expected}, got ${show(given[field])}`);
      }
    }
  }
  for (const [field, partner] of PAIRS) {
    if (given[field] !== undefined && given[partner] === undefined)
      throw badTrade(partner, `it is needed beside ${field}`);
  }
  if (given.coupon && given.frequency === undefined) throw badTrade("frequency", "it is needed beside coupon");

  const [prices, rates] =
    type === "bond-option"
      ? [["strike"], ["coupon"]]
      : [
          ["callPrice", "putPrice"],
          ["coupon", "strike"],
        ];
  const isHuge = (field: string): boolean => Number(given[field]) >= 10;
  return [
    ...yearWarning("maturity", trade.maturity),
    ...rates.flatMap((field) => percentWarning(field, Number(given[field] ?? 0), 0.25)),
    ...prices
      .filter(isHuge)
      .map((field) => `${field} = ${show(given[field])} is per unit of face, so par is 1 and not 100`),
  ];
}
