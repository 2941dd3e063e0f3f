// What the contracts of bonds and of swaps share.

import type { Period } from "../dates/schedule.js";
import { show } from "../diagnostics/errors.js";
import { sortedUnique } from "../numerics/sorted.js";
import type { Contract, European, Payment, Right } from "./contract.js";
import { badTrade } from "./rules.js";

export const NONE: readonly never[] = [];
/** Monthly for fifty years. Each date is a stop of the grid. */
export const MAX_EXERCISE_DATES = 600;
export const EXPIRED = "so the option has expired";

export const sure = (payments: readonly Payment[]): Contract => ({ payments, europeans: NONE, early: NONE });
export const NOTHING = sure(NONE);
export const options = (europeans: readonly European[]): Contract => ({ payments: NONE, europeans, early: NONE });

export const scaled = (payments: readonly Payment[], factor: number): Payment[] =>
  payments.map((payment) => ({ ...payment, amount: factor * payment.amount }));

const accruals = (periods: readonly Period[]): Payment[] =>
  periods.map(({ end, length }) => ({ time: end.time, amount: length }));

/** Coupons, and the face with the last. */
export function bondPayments(periods: readonly Period[], coupon: number, field: string): Payment[] {
  const payments = accruals(periods).map(({ time, amount }, n) => ({
    time,
    amount: coupon * amount + Number(n === periods.length - 1),
  }));
  if (!(payments[payments.length - 1].amount > 0))
    throw badTrade(field, `${show(coupon)} is −100% or less over a period`);
  return payments;
}

export function checkedRights(early: readonly Right[]): Right[] {
  const dates = sortedUnique(early.map(({ expiry }) => expiry));
  if (dates.length > MAX_EXERCISE_DATES)
    throw badTrade("frequency", `a trade may have at most ${MAX_EXERCISE_DATES} exercise dates`);
  return early.toSorted((a, b) => a.expiry - b.expiry);
}
