// Price and yield. Times run from settlement to the unadjusted coupon dates, by the bond's day count.

import { INSTANT } from "../../dates/moment.js";
import { findRoot } from "../../numerics/roots.js";
import { type Flows, flatRate } from "../flat-rate.js";
import { indexAfter } from "./coupons.js";
import type { Exercise } from "./exercises.js";
import { type Bond, exerciseCash, type Holding } from "./holding.js";

/** Continuously compounded: no yield is sought beyond these. */
const RATES = { lowest: -5, highest: 50 };
/** In years: a shorter time is rounding error. */
const SHORTEST = 1e-9;

/** Per unit of the face outstanding at settlement, to the maturity or to an exercise. */
function flowsTo({ settlement }: Bond, bought: Holding, exercise?: Exercise): Flows {
  const { coupons } = bought;
  const { face } = coupons[0];
  const count = exercise ? indexAfter(coupons, exercise.date.time) : coupons.length;
  let time = -coupons[0].accrual(settlement);
  const [times, amounts]: number[][] = [[], []];
  for (let n = 0; n < count; n++) {
    const { length, interest, principal } = coupons[n];
    time += length;
    times.push(time);
    amounts.push((interest + principal) / face);
  }
  if (exercise) {
    times.push(time + coupons[count].accrual(exercise.date));
    amounts.push(exerciseCash(bought, exercise) / face);
  }
  return { times, amounts };
}

/** To the maturity. `bought` is the bond's own. */
export function flowsOf(bond: Bond, bought: Holding): Flows {
  bond.flows ??= flowsTo(bond, bought);
  return bond.flows;
}

const lastTime = ({ times }: Flows): number => times[times.length - 1];

function worthAt({ times, amounts }: Flows, rate: number): number {
  let worth = 0;
  for (let n = 0; n < times.length; n++) worth += amounts[n] * Math.exp(-rate * times[n]);
  return worth;
}

/** Whether all is paid on one date, within a period, in a market that then takes simple interest. */
function isSimple({ isSimpleAtEnd, frequency }: Bond, flows: Flows): boolean {
  return isSimpleAtEnd && lastTime(flows) - flows.times[0] < SHORTEST && lastTime(flows) <= 1 / frequency + SHORTEST;
}

export function priceAtYield(bond: Bond, flows: Flows, rate: number): number {
  if (isSimple(bond, flows)) return worthAt(flows, 0) / (1 + rate * lastTime(flows));
  return worthAt(flows, bond.frequency * Math.log1p(rate / bond.frequency));
}

/** NaN if there is none. `floor` is the lowest that is sought, continuously compounded. */
export function yieldAtPrice(bond: Bond, flows: Flows, dirtyPrice: number, floor = RATES.lowest): number {
  const years = lastTime(flows);
  if (!(years > SHORTEST && dirtyPrice > 0)) return Number.NaN;
  if (isSimple(bond, flows)) return (worthAt(flows, 0) / dirtyPrice - 1) / years;
  // exp(500) leaves room below the largest double, about exp(709).
  const lowest = Math.max(floor, -500 / years);
  let rate = flatRate(flows, dirtyPrice);
  if (!(rate > lowest && rate < RATES.highest)) {
    const excess = (tried: number): number => worthAt(flows, tried) - dirtyPrice;
    if (!(excess(lowest) > 0 && excess(RATES.highest) < 0)) return Number.NaN;
    rate = findRoot(excess, lowest, RATES.highest, 1e-17);
  }
  return bond.frequency * Math.expm1(rate / bond.frequency);
}

/** −(dP/dy)/P of the dirty price, in years. */
export function modifiedDuration(bond: Bond, flows: Flows, rate: number): number {
  if (isSimple(bond, flows)) return lastTime(flows) / (1 + rate * lastTime(flows));
  const continuous = bond.frequency * Math.log1p(rate / bond.frequency);
  const { times, amounts } = flows;
  let worth = 0;
  let timed = 0;
  for (let n = 0; n < times.length; n++) {
    const part = amounts[n] * Math.exp(-continuous * times[n]);
    worth += part;
    timed += times[n] * part;
  }
  return timed / worth / (1 + rate / bond.frequency);
}

/** The flows to each call after settlement that can give the lowest yield, by date. A put is the holder's, and is left out. */
export function* flowsToCalls(bond: Bond, bought: Holding): Generator<Flows, undefined> {
  const calls = bought.exercises.filter(({ isCall, date }) => isCall && date.time > bond.settlement.time + INSTANT);
  // Under 30/360 the first day may be no time away, and the next then stands in for it.
  let isOwed = false;
  for (const [n, call] of calls.entries()) {
    const isLastAtPrice = calls[n + 1]?.price > call.price;
    if (!(call.isKeyDate || isLastAtPrice || isOwed)) continue;
    const flows = flowsTo(bond, bought, call);
    isOwed = lastTime(flows) <= SHORTEST;
    if (!isOwed) yield flows;
  }
}

/** A yield, and the flows that it is the yield of. */
export interface Workout {
  readonly rate: number;
  readonly flows: Flows;
}

/** Of the maturity and the calls, the one with the lowest yield. */
export function worstOf(bond: Bond, bought: Holding, dirtyPrice: number, toMaturity: Workout): Workout {
  if (bought.exercises.length === 0) return toMaturity;
  let worst = toMaturity;
  for (const flows of flowsToCalls(bond, bought)) {
    if (priceAtYield(bond, flows, worst.rate) >= dirtyPrice) continue;
    const rate = yieldAtPrice(bond, flows, dirtyPrice, -Infinity);
    if (rate < worst.rate) worst = { rate, flows };
  }
  return worst;
}

/** Each price falls as its yield rises, so the lowest price at a yield is the one that has it as its lowest yield. */
export function priceAtWorst(bond: Bond, bought: Holding, rate: number): number {
  let lowest = priceAtYield(bond, flowsOf(bond, bought), rate);
  for (const flows of flowsToCalls(bond, bought)) lowest = Math.min(lowest, priceAtYield(bond, flows, rate));
  return lowest;
}
