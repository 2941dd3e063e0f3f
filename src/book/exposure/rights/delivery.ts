// What changes hands when a right is used.

import { total } from "../../../numerics/sums.js";
import type { European, Payment } from "../../../trades/contract.js";
import { scaled } from "../../../trades/parts.js";
import { signOf } from "../../../trades/terminations.js";

/** The payments and the strike, as the contract's holder sees them. */
export function exchangeOf(right: European): Payment[] {
  const { expiry, payments, strike } = right;
  return scaled(strike === 0 ? payments : [...payments, { time: expiry, amount: -strike }], signOf(right));
}

/** A swaption may be priced as the exchange of a bond for 1, but it is the swap, with its floating periods, that it becomes. */
export function deliveryOf(right: European): Payment[] {
  const { expiry, rate, strike } = right;
  if (!rate || strike === 0) return exchangeOf(right);
  const swap = rate.annuity.flatMap(({ time, amount }, n): Payment[] => [
    { time, amount: -1, growth: [rate.annuity[n - 1]?.time ?? expiry, time] },
    { time, amount: 1 + rate.strike * amount },
  ]);
  return scaled(swap, signOf(right));
}

/** Like payments as one, without those that cancel. */
export function netted(payments: readonly Payment[]): Payment[] {
  const groups = new Map<string, Payment[]>();
  for (const payment of payments) {
    const key = `${payment.time} ${payment.growth}`;
    groups.set(key, [...(groups.get(key) ?? []), payment]);
  }
  return [...groups.values()]
    .map((group) => ({ ...group[0], amount: total(group.map(({ amount }) => amount)) }))
    .filter(({ amount }) => amount !== 0);
}
