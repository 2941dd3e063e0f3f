// Rights on every Δth day are worth less than daily ones by about c·(Δ − 1). Each level quarters Δ − 1, so Richardson's
// rule extrapolates to daily rights.

import { INSTANT } from "../../dates/moment.js";
import { sortedUnique } from "../../numerics/sorted.js";
import { total } from "../../numerics/sums.js";
import type { Contract, Payment, Termination } from "../../trades/contract.js";
import { DAILY } from "./mesh.js";

/** In days, on level 0. The next levels have about 17 and 5. */
const WIDEST_GAP = 65;
export const LAST_THINNED_LEVEL = 2;
/** Half a year of daily rights is quick as it is, and too short for the widest gaps. */
const FEWEST_DAYS = 180;
/** Under 30/360 one day can bring the interest of three. A larger change is a step in the price. */
const MOST_DAYS_ACCRUED = 3;
const ROUNDING = 1e-12;
/** Where a window opens or a price steps, a right may be used at once, or wait this many days for one that accrues nothing. */
const DAYS_AFTER_BREAK = 8;

/** The contract with some of its daily rights, by level. */
export type Thinning = (level: number) => Contract;

/** In days. */
const gapOn = (level: number, widest: number): number => 1 + (widest - 1) / 4 ** level;
/** In years: the widest gap of a level. */
export const thinnedGap = (level: number): number => gapOn(level, WIDEST_GAP) / 365;

/**
 * The days of one side's rights that thinning must keep: those of the coupons, and those around an end of a window or a
 * step in the price.
 */
function breaksOf(rights: readonly Termination[], owed: readonly Payment[]): number[] {
  // All that the holder has had once a right is used. A coupon only turns accrued interest into cash, and is no step.
  let [paid, next] = [0, 0];
  const takings = rights.map(({ expiry, payments }) => {
    for (; owed[next]?.time < expiry + INSTANT; next++) paid += owed[next].amount;
    return payments.reduce((sum, { amount }) => sum + amount, paid);
  });
  const rises = Float64Array.from(takings.slice(1), (taking, n) => taking - takings[n]);
  const usualRise = rises.toSorted()[rises.length >> 1];
  const isBreakAfter = (n: number): boolean =>
    n < 0 ||
    n === rises.length ||
    rights[n + 1].expiry - rights[n].expiry >= DAILY ||
    Math.abs(rises[n] - usualRise) > MOST_DAYS_ACCRUED * Math.abs(usualRise) + ROUNDING;
  const priceOf = (n: number): number => rights[n].payments.at(-1)?.amount ?? 0;
  const kept: number[] = [];
  for (let n = 0, sinceBreak = 0; n < rights.length; n++) {
    sinceBreak = isBreakAfter(n - 1) ? 0 : sinceBreak + 1;
    if (sinceBreak < DAYS_AFTER_BREAK || isBreakAfter(n) || priceOf(n) < priceOf(n - 1)) kept.push(rights[n].expiry);
  }
  return kept;
}

/** Undefined if the contract has too few daily rights to gain by it. */
export function thinningOf(contract: Contract): Thinning | undefined {
  const { terminations = [] } = contract;
  if (terminations.length < FEWEST_DAYS) return undefined;
  const times = sortedUnique(terminations.map(({ expiry }) => expiry));
  const sides = [true, false].map((side) => terminations.filter(({ isShort }) => isShort === side));
  const breaks = new Set(sides.flatMap((rights) => breaksOf(rights, contract.payments)));
  // Today's value and gamma feel the first days singly, so the days 1, 2, 4, 8 and so on stay.
  const octaveOf = (time: number): number => Math.clz32(365 * time + 0.5);
  const isFixed = (time: number, n: number): boolean => breaks.has(time) || octaveOf(time) !== octaveOf(times[n - 1]);
  const fixed = [...times.keys()].filter((n) => isFixed(times[n], n));
  const runs = fixed.slice(1).map((last, k) => ({ first: fixed[k], days: last - fixed[k] }));
  if (total(runs.map(({ days }) => days - 1)) < FEWEST_DAYS) return undefined;

  return (level) => {
    const kept = new Set([times[times.length - 1]]);
    for (const { first, days } of runs) {
      const widest = days / Math.ceil(days / WIDEST_GAP);
      const count = Math.round(days / gapOn(level, widest));
      for (let k = 0; k < count; k++) kept.add(times[first + Math.round((k * days) / count)]);
    }
    return { ...contract, terminations: terminations.filter(({ expiry }) => kept.has(expiry)) };
  };
}
