import { INSTANT } from "../../dates/moment.js";
import { lastAtMost, sortedUnique } from "../../numerics/sorted.js";
import type { Contract, Payment } from "../../trades/contract.js";
import { asTermination } from "../../trades/terminations.js";
import { type Loading, loadingOf, type Market } from "../market.js";

/** A payment as it is seen on an exercise date. */
export interface Flow extends Loading {
  readonly payment: Payment;
}

export interface Choice {
  /** What the holder has once it is made. */
  readonly flows: readonly Flow[];
  /** 1 if the holder makes it, and −1 if the other side does. */
  readonly side: number;
}

/** What happens on an exercise date. */
export interface ExerciseDate {
  readonly time: number;
  /** Paid before the next such date, if nobody exercises on this one. */
  readonly kept: Flow[];
  readonly choices: Choice[];
}

/** A contract's early rights, and the payments that do not depend on them. */
export interface Schedule {
  readonly dates: readonly ExerciseDate[];
  readonly sure: readonly Payment[];
}

export function scheduleOf(market: Market, { payments, early, terminations }: Contract): Schedule {
  const rights = terminations?.length ? terminations : early.map(asTermination);
  const times = sortedUnique(rights.map(({ expiry }) => expiry));
  const dates = times.map((time): ExerciseDate => ({ time, kept: [], choices: [] }));
  const flowAt = (time: number, payment: Payment): Flow => {
    const { weight, B, error } = loadingOf(market, time, payment);
    return { weight, B, error, payment };
  };
  let date = 0;
  for (const { expiry, isShort, payments } of rights) {
    // Rights mostly come in order.
    date = times[date + 1] === expiry ? date + 1 : lastAtMost(times, expiry);
    const flows = payments.map((payment) => flowAt(expiry, payment));
    dates[date].choices.push({ flows, side: isShort ? -1 : 1 });
  }
  if (rights !== terminations) return { dates, sure: payments };
  const sure: Payment[] = [];
  for (const payment of payments) {
    const { time, kept } = dates[lastAtMost(times, payment.time - INSTANT)];
    if (time <= payment.time - INSTANT) kept.push(flowAt(time, payment));
    else sure.push(payment);
  }
  return { dates, sure };
}
