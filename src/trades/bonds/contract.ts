import { INSTANT } from "../../dates/moment.js";
import type { Contract, Payment, Right, Termination } from "../contract.js";
import { bondPayments, checkedRights, EXPIRED, MAX_EXERCISE_DATES, options, sure } from "../parts.js";
import type { Timeline } from "../timeline.js";
import { type Coupon, indexAfter } from "./coupons.js";
import type { Exercise } from "./exercises.js";
import { exerciseCash, type Holding } from "./holding.js";
import type { BondOptionTrade } from "./trade.js";

function paymentsOf(coupons: readonly Coupon[]): Payment[] {
  const payments: Payment[] = [];
  for (const {
    paid: { time, day },
    interest,
    principal,
  } of coupons) {
    if (interest !== 0) payments.push({ time, day, amount: interest, kind: "coupon" });
    if (principal !== 0) payments.push({ time, day, amount: principal, kind: "principal" });
  }
  return payments;
}

/** Interest and principal as one payment, since every right lists the payments after it. */
const totalsOf = (coupons: readonly Coupon[]): Payment[] =>
  coupons.map(({ paid, interest, principal }) => ({ time: paid.time, amount: interest + principal }));

/** With notice the price is paid after the choice, so it is one of the payments and the strike is 0. */
function earlyRights(holding: Holding): Right[] {
  const totals = totalsOf(holding.coupons);
  const rightOf = (exercise: Exercise): Right => {
    const { isCall, date, paid, decided } = exercise;
    const payments = totals.slice(indexAfter(holding.coupons, date.time));
    const cash = exerciseCash(holding, exercise);
    const side = { isCall, isShort: isCall };
    if (decided >= Math.min(date.time, paid.time)) return { expiry: paid.time, payments, strike: cash, ...side };
    return { expiry: decided, payments: [{ time: paid.time, amount: -cash }, ...payments], strike: 0, ...side };
  };
  // A date has two rights at most, so these are enough to show that there are too many.
  return checkedRights(holding.exercises.slice(0, 2 * MAX_EXERCISE_DATES + 1).map(rightOf));
}

/** Coupons that fall due by the date of an exercise are still paid, so those after the choice are listed again. */
function terminations(holding: Holding): Termination[] {
  const totals = totalsOf(holding.coupons);
  const terminationOf = (exercise: Exercise): Termination => {
    const last = indexAfter(holding.coupons, exercise.date.time);
    let first = last;
    while (first > 0 && totals[first - 1].time >= exercise.decided - INSTANT) first--;
    const due = totals.slice(first, last);
    const isOnPayment = due[0]?.time <= exercise.decided + INSTANT;
    return {
      expiry: isOnPayment ? due[0].time : exercise.decided,
      payments: [
        ...due.slice(Number(isOnPayment)),
        { time: exercise.paid.time, amount: exerciseCash(holding, exercise) },
      ],
      isShort: exercise.isCall,
    };
  };
  return holding.exercises.map(terminationOf).sort((a, b) => a.expiry - b.expiry);
}

export function holdingContract(holding: Holding): Contract {
  const plain = sure(paymentsOf(holding.coupons));
  if (holding.exercises.length === 0) return plain;
  return holding.isAmerican
    ? { ...plain, terminations: terminations(holding) }
    : { ...plain, early: earlyRights(holding) };
}

export function bondOption(trade: BondOptionTrade, timeline: Timeline): Contract {
  const { coupon = 0, frequency = 1, dayCount, strike } = trade;
  const expiry = timeline.earlier("expiry", trade.expiry, EXPIRED, coupon === 0).time;
  let payments = [{ time: timeline.maturity.time, amount: 1 }];
  if (coupon !== 0) {
    const periods = timeline.periods({ frequency, dayCount }).filter(({ end }) => end.time > expiry + INSTANT);
    payments = bondPayments(periods, coupon, "coupon");
  }
  return options([{ expiry, payments, strike, isCall: trade.right === "call" }]);
}
