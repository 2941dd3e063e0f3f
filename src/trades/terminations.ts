import { INSTANT } from "../dates/moment.js";
import type { Contract, Payment, Right, Termination } from "./contract.js";

/** Per unit of notional: what rounding leaves of two payments that cancel. */
const CANCELLED = 1e-13;

/** What the holder is left with once the right is used. */
function terminationOf(owed: readonly Payment[], right: Right): Termination {
  const { expiry, payments, strike, isCall, isShort = false } = right;
  const sign = isCall === isShort ? -1 : 1;
  const left = new Map<number, number>();
  const add = (time: number, amount: number): void => void left.set(time, (left.get(time) ?? 0) + amount);
  for (const { time, amount } of owed) if (time - INSTANT >= expiry) add(time, amount);
  for (const { time, amount } of payments) add(time, sign * amount);
  add(expiry, -sign * strike);
  const netted: Payment[] = [];
  for (const [time, amount] of left) if (Math.abs(amount) > CANCELLED) netted.push({ time, amount });
  return { expiry, isShort, payments: netted };
}

/** The rights of a fixed-rate bond, as rights to end it. A grid then adds each payment once, and not for every right. */
export function terminationsOf({ payments, early, terminations }: Contract): readonly Termination[] {
  return terminations?.length ? terminations : early.map((right) => terminationOf(payments, right));
}
