// A bond's periods, with what each pays and when.

import { INSTANT, type Moment } from "../../dates/moment.js";
import type { Period } from "../../dates/schedule.js";
import { show } from "../../diagnostics/errors.js";
import { badTrade } from "../rules.js";
import type { Timeline } from "../timeline.js";
import type { BondDates } from "./dates.js";
import type { AnyBondTrade } from "./trade.js";

/** Amounts are per unit of the original face. */
export interface Coupon extends Period {
  readonly paid: Moment;
  /** Outstanding during the period. */
  readonly face: number;
  readonly interest: number;
  readonly principal: number;
  /** The interest that goes to an earlier holder, once the bond is ex-dividend. */
  readonly forgone: number;
}

/** Shares of the face that differ by less are the same. */
const ROUNDING = 1e-9;

function periodsOf(trade: AnyBondTrade, timeline: Timeline, dates: BondDates): Period[] {
  const moment = (field: "start" | "firstCoupon" | "lastCoupon"): Moment | undefined =>
    trade[field] === undefined ? undefined : timeline.earlier(field, trade[field], undefined, field !== "start");
  const [start, firstCoupon, last] = [moment("start"), moment("firstCoupon"), moment("lastCoupon")];
  if (last && (last.day === undefined) !== (timeline.maturity.day === undefined))
    throw badTrade("lastCoupon", "it and the maturity must both be dates, or both be years");
  if (firstCoupon && !start && firstCoupon.time > INSTANT)
    throw badTrade("start", "it is needed beside a firstCoupon that is still to be paid");
  if (firstCoupon && start && firstCoupon.time <= start.time + INSTANT)
    throw badTrade(
      "firstCoupon",
      `expected a time after the start, ${show(trade.start)}, got ${show(trade.firstCoupon)}`,
    );
  if (last && last.time < ((firstCoupon ?? start)?.time ?? -Infinity) - INSTANT)
    throw badTrade("lastCoupon", `${show(trade.lastCoupon)} is before ${firstCoupon ? "firstCoupon" : "the start"}`);
  const lastCoupon = last && last.time < timeline.maturity.time - INSTANT ? last : undefined;
  const isLevel = trade.convention !== undefined || dates.dayCount === "30/360 US";
  return timeline.periods(dates, start, { firstCoupon, lastCoupon, isLevel, since: dates.unpaidSince });
}

/** The index of the first period that ends after a time, or the number of periods if none does. */
export function indexAfter(periods: readonly Period[], time: number): number {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle].end.time > time + INSTANT) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The face at the start of the first period, and what is repaid at the end of each but the last. */
function repayments(trade: AnyBondTrade, timeline: Timeline, dates: BondDates, periods: readonly Period[]) {
  const repaid: number[] = new Array(periods.length).fill(0);
  let [face, left, atMaturity] = [1, 1, 0];
  for (const { date, amount } of trade.redemptions ?? []) {
    const { time } = timeline.earlier("redemptions", date, undefined, true);
    const next = indexAfter(periods, time);
    // A schedule may list the day of payment in place of the coupon date.
    const isDue = (period?: Period): boolean =>
      period !== undefined &&
      [period.end, dates.paidOn(period.end)].some((day) => Math.abs(day.time - time) <= INSTANT);
    const index = [next - 1, next].find((n) => isDue(periods[n]));
    if (index === periods.length - 1) atMaturity += amount;
    else if (index !== undefined) repaid[index] += amount;
    else if (time <= INSTANT) face -= amount;
    else throw badTrade("redemptions", `${show(date)} is not a coupon date`);
    left -= amount;
  }
  if (left < -ROUNDING) {
    const total = Number((1 - left).toPrecision(10));
    throw badTrade("redemptions", `they are shares of the original face, but add up to ${show(total)}`);
  }
  if (left + atMaturity < ROUNDING) throw badTrade("redemptions", "they repay the whole face before the maturity");
  return { face, repaid };
}

/** Those that are still to be paid at time 0. */
export function couponsOf(trade: AnyBondTrade, timeline: Timeline, dates: BondDates): Coupon[] {
  const periods = periodsOf(trade, timeline, dates);
  const last = periods.length - 1;
  let { face, repaid } = repayments(trade, timeline, dates, periods);
  const coupons: Coupon[] = [];
  for (let n = 0; n <= last; n++) {
    const { start, end, length, accrual } = periods[n];
    const paid = dates.paidOn(end);
    const interest = face * trade.coupon * length;
    const principal = n === last ? face : repaid[n];
    if (n === last && !(interest + principal > 0))
      throw badTrade("coupon", `${show(trade.coupon)} is −100% or less over a period`);
    if (n === last || paid.time > INSTANT)
      coupons.push({ start, end, length, accrual, paid, face, interest, principal, forgone: 0 });
    face -= principal;
  }
  return coupons;
}

/** The same coupons for someone who settles at a moment: without the interest of one that is then ex-dividend. */
export function lessExDividend(coupons: readonly Coupon[], dates: BondDates, settlement: Moment): readonly Coupon[] {
  const kept = coupons.findIndex(({ end }) => !dates.isExDividend(end, settlement));
  if (kept === 0) return coupons;
  return coupons.map((coupon, n) =>
    (kept < 0 || n < kept) && coupon.interest !== 0 ? { ...coupon, interest: 0, forgone: coupon.interest } : coupon,
  );
}

/** Per unit of the original face, at a moment before the coupon's end. Negative when it is ex-dividend. */
export function accruedOn(coupon: Coupon, rate: number, moment: Moment): number {
  return (coupon.start.time < moment.time ? coupon.face * rate * coupon.accrual(moment) : 0) - coupon.forgone;
}
