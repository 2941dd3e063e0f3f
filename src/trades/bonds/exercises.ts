// The dates and prices at which a bond can be called or put.

import { INSTANT, type Moment, momentOn } from "../../dates/moment.js";
import { parseTenor } from "../../dates/tenor.js";
import { show } from "../../diagnostics/errors.js";
import { badTrade } from "../rules.js";
import type { Timeline } from "../timeline.js";
import { type Coupon, indexAfter } from "./coupons.js";
import type { BondDates } from "./dates.js";
import type { AnyBondTrade } from "./trade.js";

export interface Exercise {
  readonly isCall: boolean;
  /** Clean, per unit of the face then outstanding. */
  readonly price: number;
  /** When interest stops. */
  readonly date: Moment;
  readonly paid: Moment;
  /** When the choice is made: the notice before `date`. */
  readonly decided: number;
  /** True for a date of the schedule, a coupon date, and the first day after settlement. False for other days. */
  readonly isKeyDate: boolean;
}

interface Step {
  readonly date: Moment;
  readonly price: number;
}

/** A little over a century, the longest that bonds are issued for. */
const MAX_DAYS = 40_000;

function stepsOf(trade: AnyBondTrade, timeline: Timeline, isCall: boolean): Step[] {
  const [list, first, price] = isCall
    ? (["calls", "firstCall", "callPrice"] as const)
    : (["puts", "firstPut", "putPrice"] as const);
  if (trade[first] !== undefined)
    return [{ date: timeline.earlier(first, trade[first], undefined, true), price: trade[price] ?? 1 }];
  const steps = (trade[list] ?? [])
    .map(({ date, price }) => ({ given: date, date: timeline.earlier(list, date, undefined, true), price }))
    .sort((a, b) => a.date.time - b.date.time);
  const twice = steps.find((step, n) => n > 0 && step.date.time - steps[n - 1].date.time <= INSTANT);
  if (twice) throw badTrade(list, `${show(twice.given)} is listed twice`);
  return steps;
}

/** Every calendar day from one time to before another. */
function daysBetween(from: number, to: number, { maturity, origin = 0 }: Timeline): Moment[] {
  const first = Math.ceil(365 * (from - INSTANT));
  const count = Math.max(0, Math.ceil(365 * (to - INSTANT)) - first);
  if (count > MAX_DAYS) throw badTrade("exercise", `an american right may hold on at most ${MAX_DAYS} days`);
  return Array.from({ length: count }, (_, n) =>
    maturity.day === undefined ? { time: (first + n) / 365 } : momentOn(origin + first + n, origin),
  );
}

function decisionTime({ time, day }: Moment, notice: number, { origin = 0 }: Timeline): number {
  const decided = day === undefined ? time - notice : momentOn(day - Math.round(365 * notice), origin).time;
  return Math.abs(decided) <= INSTANT ? 0 : decided;
}

function sideOf(
  trade: AnyBondTrade,
  timeline: Timeline,
  dates: BondDates,
  coupons: readonly Coupon[],
  isCall: boolean,
): Exercise[] {
  const steps = stepsOf(trade, timeline, isCall);
  if (steps.length === 0) return [];
  const { exercise = "bermudan" } = trade;
  const notice = typeof trade.notice === "string" ? parseTenor(trade.notice) : (trade.notice ?? 0);
  const [first, end] = [steps[0].date.time, timeline.maturity.time];
  const snapped = (date: Moment): Moment => {
    const start = coupons[indexAfter(coupons, date.time)]?.start;
    return start && Math.abs(start.time - date.time) <= INSTANT ? start : date;
  };
  const keyDates = [
    ...steps.map(({ date }) => snapped(date)),
    ...(exercise === "european" ? [] : coupons.map(({ start }) => start)),
  ];
  const keys = new Set(keyDates);
  const days = exercise === "american" ? daysBetween(Math.max(first, dates.settlement.time), end, timeline) : [];

  const exercises: Exercise[] = [];
  let [step, latest, isFirst] = [0, -Infinity, true];
  // A key date goes ahead of a day that is the same to within an instant.
  const rank = (date: Moment): number => date.time - (keys.has(date) ? INSTANT : 0);
  for (const date of [...keyDates, ...days].sort((a, b) => rank(a) - rank(b))) {
    const decided = decisionTime(date, notice, timeline);
    if (decided < 0 || date.time < first - INSTANT || date.time >= end - INSTANT || date.time <= latest + INSTANT)
      continue;
    while (steps[step + 1]?.date.time <= date.time + INSTANT) step++;
    const isKey = keys.has(date);
    const paid = isKey ? dates.paidOn(date) : date;
    if (paid.time < 0) continue;
    exercises.push({
      isCall,
      price: steps[step].price,
      date,
      paid,
      decided: Math.min(decided, paid.time),
      isKeyDate: isKey || isFirst,
    });
    isFirst &&= date.time <= dates.settlement.time + INSTANT;
    latest = date.time;
  }
  return exercises;
}

/** Those still open at time 0, by date, with a put before a call. One whose notice is past was not used. */
export function exercisesOf(
  trade: AnyBondTrade,
  timeline: Timeline,
  dates: BondDates,
  coupons: readonly Coupon[],
): Exercise[] {
  if ((trade.putPrice ?? 0) > (trade.callPrice ?? Infinity))
    throw badTrade("putPrice", "it may not be above callPrice");
  if ((trade.calls ?? trade.firstCall ?? trade.puts ?? trade.firstPut) === undefined) return [];
  const all = sideOf(trade, timeline, dates, coupons, false).concat(sideOf(trade, timeline, dates, coupons, true));
  all.sort((a, b) => a.date.time - b.date.time);
  for (let n = 1; n < all.length; n++) {
    const [put, call] = [all[n - 1], all[n]];
    if (put.date.time === call.date.time && put.price > call.price)
      throw badTrade(
        trade.puts ? "puts" : "putPrice",
        `${show(put.price)} is above the call price on the same date, ${show(call.price)}`,
      );
  }
  return all;
}
