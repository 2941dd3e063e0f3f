// Schedules of calls, puts and redemptions, as text in one cell.

import { show } from "../../diagnostics/errors.js";
import { badTrade } from "../../trades/rules.js";
import type { TradeTime } from "../../trades/terms.js";

/** A date and a price take about 30 characters. The limit keeps the pattern below quick. */
const MAX_STEP_LENGTH = 100;
const STEP = /^(.*?[^\s@=:,])(?:\s*[@=]\s*|[:,]?\s+(?:at\s+)?|:)(\d[\d.,'’:+–¼½¾-]*(?: \d\/\d| ?%)?|\.\d+)$/;

export function listItems(text: string): string[] {
  return text
    .split(/[;|\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

function splitStep(item: string): [date: string, value: string] | undefined {
  const match = item.length > MAX_STEP_LENGTH ? null : STEP.exec(item);
  return match ? [match[1], match[2]] : undefined;
}

/** The steps of "2028-06-15 102; 2029-06-15 101". */
export function stepsIn(field: string, text: string): [date: string, value: string][] {
  return listItems(text).map((item) => {
    const step = splitStep(item);
    if (step) return step;
    const example = field === "redemptions" ? "2028-06-15 25%; 2029-06-15 25%" : "2028-06-15 102; 2029-06-15 101";
    throw badTrade(field, `expected dates with numbers, such as "${example}", got ${show(item)}`);
  });
}

export function datesIn(text: string): string[] {
  return listItems(text).map((item) => splitStep(item)?.[0] ?? item);
}

export interface PriceStep {
  readonly date: TradeTime;
  readonly price: number;
}

/** A schedule with the next call that an export gives beside it; undefined if the two disagree. */
export function withNextStep(steps: readonly PriceStep[], date: TradeTime, price?: number): PriceStep[] | undefined {
  if (steps.some((step) => typeof step.date !== typeof date)) return undefined;
  const inForce = steps.findLast((step) => step.date <= date);
  if (!inForce) return price === undefined ? undefined : [{ date, price }, ...steps];
  return price === undefined || Math.abs(inForce.price - price) < 1e-12 ? [...steps] : undefined;
}
