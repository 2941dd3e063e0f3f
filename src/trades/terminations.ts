import { INSTANT } from "../dates/moment.js";
import type { Contract, Payment, Right, Termination } from "./contract.js";

/** Per unit of notional: what rounding leaves of two payments that cancel. */
const CANCELLED = 1e-13;

/** 1 if using the right brings the holder its payments, and −1 if it takes them away. */
export const signOf = ({ isCall, isShort = false }: Right): number => (isCall === isShort ? -1 : 1);

/** What using the right brings the holder, with the strike as a payment. */
export function asTermination(right: Right): Termination {
  const { expiry, payments, strike, isShort = false } = right;
  const sign = signOf(right);
  const flows = [...payments, { time: expiry, amount: -strike }];
  return { expiry, isShort, payments: flows.map((payment) => ({ ...payment, amount: sign * payment.amount })) };
}

/** What the holder is left with once the right is used. */
function terminationOf(owed: readonly Payment[], right: Right): Termination {
  const { expiry, isShort, payments } = asTermination(right);
  const left = new Map<number, number>();
  const add = (time: number, amount: number): void => void left.set(time, (left.get(time) ?? 0) + amount);
  for (const { time, amount } of owed) if (time - INSTANT >= expiry) add(time, amount);
  for (const { time, amount } of payments) add(time, amount);
  const netted: Payment[] = [];
  for (const [time, amount] of left) if (Math.abs(amount) > CANCELLED) netted.push({ time, amount });
  return { expiry, isShort, payments: netted };
}

/** The rights of a fixed-rate bond, as rights to end it. A grid then adds each payment once, and not for every right. */
export function terminationsOf({ payments, early, terminations }: Contract): readonly Termination[] {
  return terminations?.length ? terminations : early.map((right) => terminationOf(payments, right));
}
