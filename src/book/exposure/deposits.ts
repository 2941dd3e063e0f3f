// Every payment, fixed or floating, as deposits; and what a deposit adds to the sums that are made along a path.

import { discountTo, type Market } from "../../pricing/market.js";
import type { Payment } from "../../trades/contract.js";
import type { PathDate, PathDates } from "./dates.js";

/** The amount grows at the short rate from `start`, and is paid at `time`. For a fixed payment they are the same. */
export interface Deposit {
  readonly amount: number;
  readonly start: number;
  readonly time: number;
}

/** Amounts are shrunk by exp(−spread·time), as in a contract at its spread. */
export interface Holding {
  readonly deposits: readonly Deposit[];
  readonly spread: number;
}

/**
 * A floating payment with a lag is its growth G times the discount L over the lag. With their forward values G₀ and
 * L₀, G·L is L₀·G + G₀·L − G₀·L₀ to second order. That is three deposits, worth exactly what the pricer gives today.
 */
export function depositsOf(market: Market, payments: readonly Payment[], notional: number): Deposit[] {
  const deposits: Deposit[] = [];
  for (const payment of payments) {
    const { time, growth } = payment;
    const amount = notional * payment.amount;
    if (!growth || growth[1] === time) {
      deposits.push({ amount, start: growth ? growth[0] : time, time });
      continue;
    }
    const [start, end] = growth;
    const atEnd = discountTo(market, end).price;
    const [grown, lag] = [discountTo(market, start).price / atEnd, discountTo(market, time).price / atEnd];
    deposits.push(
      { amount: amount * lag, start, time },
      { amount: amount * grown, start: time, time },
      { amount: -amount * grown * lag, start: end, time },
    );
  }
  return deposits;
}

/** The steps and dates of a plan, as plain data. */
export interface Timetable {
  readonly times: readonly number[];
  readonly isValued: readonly boolean[];
  readonly dates: PathDates["byTime"];
}

export const dateIn = ({ dates }: Timetable, time: number): PathDate => dates.get(time) as PathDate;

/**
 * The discounted sums over a step that a deposit can be part of:
 * - `running`: the value at its end of deposits that have started.
 * - `early` and `late`: payments in its first and second half, each weighted by how near it is to that end. The loss
 *   on default counts a payment for the share of the step before it, if `early` is taken off the value at the start
 *   and `late` is added to that at the end.
 */
export type Exposed = "running" | "early" | "late";

/** From −1 at the start of the step to 1 at its end. */
export function lateness(times: readonly number[], step: number, time: number): number {
  return step === 0 ? 0 : (2 * (time - times[step - 1])) / (times[step] - times[step - 1]) - 1;
}

/** Calls `add` with each sum that has `amount` times the discount to the deposit's start. */
export function forEachExposed(
  table: Timetable,
  { amount, time }: Deposit,
  start: PathDate,
  spread: number,
  add: (sum: Exposed, step: number, amount: number) => void,
): void {
  const { times, isValued } = table;
  const { step } = dateIn(table, time);
  for (let n = start.step; n < Math.min(step, times.length); n++)
    if (isValued[n]) add("running", n, spread === 0 ? amount : amount * Math.exp(spread * times[n]));
  if (step === times.length) return;
  const late = lateness(times, step, time);
  add(late < 0 ? "early" : "late", step, Math.abs(late) * amount * Math.exp(spread * time));
}
