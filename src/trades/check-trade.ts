import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { yearDoubt } from "../diagnostics/doubts.js";
import { show } from "../diagnostics/errors.js";
import { KINDS } from "./kinds.js";
import { badTrade, doubtRate } from "./rules.js";
import type { Trade, TradeInput } from "./trade.js";

export const TRADE_TYPES = Object.keys(KINDS);

export function fieldsOf(type: Trade["type"]): string[] {
  return Object.keys({ ...KINDS[type].required, ...KINDS[type].optional });
}

/** The words that a field may hold, if it is a choice. */
export function choicesOf(type: Trade["type"], field: string): readonly string[] | undefined {
  return (KINDS[type].required[field] ?? KINDS[type].optional[field])?.[2];
}

/** A required field, and one that may be given in its place by a kind that has it. */
const STAND_INS: Record<string, string> = { frequency: "convention", maturity: "tenor" };

/** Each kind's rules, in the form that is quickest to check. */
const CHECKS = new Map(
  Object.entries(KINDS).map(([type, { required, optional, inspect, quotes = [] }]) => [
    type,
    { required: Object.keys(required), rules: new Map(Object.entries({ ...required, ...optional })), inspect, quotes },
  ]),
);

/** Checks a trade's shape, and returns doubts about its numbers. The order of its times is checked with its schedule. */
export function checkTrade(trade: TradeInput): Diagnostic[] {
  if (typeof trade !== "object" || trade === null || Array.isArray(trade)) {
    throw badTrade("trade", `expected an object, got ${show(trade)}`);
  }
  const checks = CHECKS.get(trade.type);
  if (!checks) throw badTrade("type", `expected one of ${TRADE_TYPES.join(", ")}, got ${show(trade.type)}`);
  const given = trade as unknown as Record<string, unknown>;
  for (const field in given) {
    const value = given[field];
    if (field === "type" || value === undefined) continue;
    const rule = checks.rules.get(field);
    if (!rule) throw badTrade(field, `a ${trade.type} has no such field; it has ${fieldsOf(trade.type).join(", ")}`);
    if (!rule[1](value)) throw badTrade(field, `expected ${rule[0]}, got ${show(value)}`);
  }
  for (const field of checks.required) {
    if (given[field] !== undefined || given[STAND_INS[field]] !== undefined) continue;
    throw badTrade(field, `expected ${checks.rules.get(field)?.[0]}, got nothing`);
  }
  const [quote, second] = checks.quotes.filter((field) => given[field] !== undefined);
  if (second) throw badTrade(second, `give it or ${quote}, not both`);
  const doubts = yearDoubt("maturity", trade.maturity);
  doubtRate(doubts, "spread", trade.spread);
  checks.inspect?.(trade, doubts);
  return doubts;
}
