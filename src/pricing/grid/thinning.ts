// Rights on every Δth day are worth less than daily ones by about c·(Δ − 1). Each level quarters Δ − 1, as it does the
// square of the cell, so the one rule of Richardson's extrapolates to fine cells and to daily rights at once.

import { sortedUnique } from "../../numerics/sorted.js";
import { total } from "../../numerics/sums.js";
import type { Contract, Termination } from "../../trades/contract.js";
import { DAILY, innerDays } from "./mesh.js";

/** In days, on level 0. The next levels have about 17 and 5. */
const WIDEST_GAP = 65;
export const LAST_THINNED_LEVEL = 2;
/** Half a year of daily rights is quick as it is, and too short for the widest gaps. */
const FEWEST_DAYS = 180;
/** Under 30/360 one day can bring the interest of three. A larger rise is a step in the price. */
const MOST_DAYS_ACCRUED = 4;

/** A contract with some of its daily rights. */
export interface Thinned {
  readonly contract: Contract;
  /** The dates that had a right on the day before and on the day after. */
  readonly inner: ReadonlySet<number>;
}

/** The days on both sides of each break in one side's rights: an end of a window, a coupon, or a step in the price. */
function breaksOf(rights: readonly Termination[]): number[] {
  const prices = rights.map(({ payments }) => payments.at(-1)?.amount ?? 0);
  const rises = prices.slice(1).map((price, n) => price - prices[n]);
  const usualRise = rises.toSorted((a, b) => a - b)[rises.length >> 1];
  const isBreakAfter = (n: number): boolean =>
    n < 0 ||
    n === rises.length ||
    rights[n + 1].expiry - rights[n].expiry >= DAILY ||
    rights[n + 1].payments.length !== rights[n].payments.length ||
    rises[n] < 0 ||
    rises[n] > MOST_DAYS_ACCRUED * usualRise;
  return rights.filter((_, n) => isBreakAfter(n - 1) || isBreakAfter(n)).map(({ expiry }) => expiry);
}

/** By level. Undefined if the contract has too few daily rights to gain by it. */
export function thinningOf(contract: Contract): ((level: number) => Thinned) | undefined {
  const { terminations = [] } = contract;
  const times = sortedUnique(terminations.map(({ expiry }) => expiry));
  const inner = innerDays(times);
  const sides = [true, false].map((side) => terminations.filter(({ isShort }) => isShort === side));
  const breaks = new Set(sides.flatMap(breaksOf));
  // Today's value and gamma feel the first days singly, so the days 1, 2, 4, 8 and so on stay.
  const octaveOf = (time: number): number => Math.floor(Math.log2(365 * time + 0.5));
  const isFixed = (time: number, n: number): boolean =>
    !inner.has(time) || breaks.has(time) || octaveOf(time) !== octaveOf(times[n - 1]);
  const fixed = times.flatMap((time, n) => (isFixed(time, n) ? [n] : []));
  const runs = fixed.slice(1).map((last, k) => ({ first: fixed[k], days: last - fixed[k] }));
  if (total(runs.map(({ days }) => days - 1)) < FEWEST_DAYS) return undefined;

  return (level) => {
    const kept = new Set([times[times.length - 1]]);
    for (const { first, days } of runs) {
      const widest = days / Math.ceil(days / WIDEST_GAP);
      const count = Math.round(days / (1 + (widest - 1) / 4 ** level));
      for (let k = 0; k < count; k++) kept.add(times[first + Math.round((k * days) / count)]);
    }
    return { contract: { ...contract, terminations: terminations.filter(({ expiry }) => kept.has(expiry)) }, inner };
  };
}
