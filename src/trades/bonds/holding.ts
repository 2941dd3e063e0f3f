// What a bond brings to whoever holds it at time 0, and to a buyer who settles later.

import { CONVENTIONS } from "../../dates/convention.js";
import { INSTANT, type Moment } from "../../dates/moment.js";
import type { Flows } from "../flat-rate.js";
import type { TradeDates } from "../trade-dates.js";
import { accruedOn, type Coupon, couponsOf, indexAfter, lessExDividend } from "./coupons.js";
import { bondDates } from "./dates.js";
import { type Exercise, exercisesOf } from "./exercises.js";
import type { AnyBondTrade } from "./trade.js";

export interface Holding {
  readonly rate: number;
  readonly coupons: readonly Coupon[];
  readonly exercises: readonly Exercise[];
  readonly isAmerican: boolean;
}

export interface Bond {
  readonly frequency: number;
  readonly isSimpleAtEnd: boolean;
  readonly settlement: Moment;
  readonly held: Holding;
  /** `held` itself, unless something falls due or goes ex-dividend by settlement. Undefined if the bond matures by then. */
  readonly bought?: Holding;
  /** What `flowsOf` gives to the maturity, once it has been asked. */
  flows?: Flows;
}

/** The price and the accrued interest, per unit of the original face. */
export function exerciseCash({ coupons, rate }: Holding, { date, price }: Exercise): number {
  const coupon = coupons[indexAfter(coupons, date.time)];
  return coupon.face * price + accruedOn(coupon, rate, date);
}

export function bondOf(trade: AnyBondTrade, { timeline, terms }: TradeDates): Bond {
  const dates = bondDates(trade, timeline, terms);
  const { frequency, settlement } = dates;
  const coupons = lessExDividend(couponsOf(trade, timeline, dates), dates, { time: 0 });
  const exercises = exercisesOf(trade, timeline, dates, coupons);
  const held = { rate: trade.coupon, coupons, exercises, isAmerican: trade.exercise === "american" };

  // A bond that matures at time 0 is still paid.
  const isDueNow = settlement.time === 0 && timeline.maturity.time >= 0 && timeline.maturity.time <= INSTANT;
  const left = lessExDividend(
    isDueNow ? coupons : coupons.slice(indexAfter(coupons, settlement.time)),
    dates,
    settlement,
  );
  const open = exercises.filter(({ date }) => date.time >= settlement.time - INSTANT);
  const isSame = open.length === exercises.length && coupons.every((coupon, n) => coupon === left[n]);
  const bought = isSame ? held : { ...held, coupons: left, exercises: open };
  const isSimpleAtEnd = trade.convention !== undefined && CONVENTIONS[trade.convention].isSimpleAtEnd === true;
  return { frequency, isSimpleAtEnd, settlement, held, bought: left.length > 0 ? bought : undefined, flows: undefined };
}
