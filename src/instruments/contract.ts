// Every trade as sure payments, European options on payments, and rights of early exercise.

import { show } from "../errors.js";
import type { Day } from "../model/calendar.js";
import { sortedUnique } from "../numerics/sorted.js";
import { badTrade } from "./check-trade.js";
import { INSTANT, type Period, schedule, toYears } from "./schedule.js";
import type { BondOptionTrade, BondTrade, CapTrade, SwaptionTrade, Trade, TradeTime } from "./trade.js";

export interface Payment {
  readonly time: number;
  readonly amount: number;
}

/** The right to buy (a call) or sell (a put) some payments at `expiry`. They ascend in time, and change sign once at most. */
export interface Right {
  readonly expiry: number;
  readonly payments: readonly Payment[];
  readonly strike: number;
  readonly isCall: boolean;
  /** Whether the other side holds it, as an issuer does a call. */
  readonly isShort?: boolean;
}

/** A European right, and what a market model would see as its underlying. */
export interface European extends Right {
  /** For an option on a rate: what 1 of that rate pays, and the rate at which it is struck. */
  readonly rate?: { readonly annuity: readonly Payment[]; readonly strike: number };
}

export interface Contract {
  readonly payments: readonly Payment[];
  readonly europeans: readonly European[];
  /** By expiry. Using one ends them all. */
  readonly early: readonly Right[];
  /** A bond's coupon periods. */
  readonly periods?: readonly Period[];
}

const NOTHING: Contract = { payments: [], europeans: [], early: [] };
const MAX_EXERCISE_DATES = 600;

const accruals = (periods: readonly Period[]): Payment[] =>
  periods.map(({ end, accrual }) => ({ time: end, amount: accrual(end) }));

/** Coupons, and the face with the last. */
function bondPayments(periods: readonly Period[], coupon: number, field: string): Payment[] {
  const payments = accruals(periods).map(({ time, amount }, n) => ({
    time,
    amount: coupon * amount + Number(n === periods.length - 1),
  }));
  if (!(payments[payments.length - 1].amount > 0))
    throw badTrade(field, `${show(coupon)} is −100% or less over a period`);
  return payments;
}

export function accruedAt(periods: readonly Period[], time: number): number {
  return periods.find(({ start, end }) => start < time && time < end - INSTANT)?.accrual(time) ?? 0;
}

class Terms {
  readonly maturity: number;

  constructor(
    private readonly trade: Trade,
    readonly origin: Day | undefined,
  ) {
    this.maturity = toYears("maturity", trade.maturity, origin);
    if (this.maturity < 0) throw badTrade("maturity", `${show(trade.maturity)} is in the past`);
  }

  /** A time before the maturity. `ifPast` says why it may not be before time 0. */
  earlier(field: string, time: TradeTime, ifPast?: string, mayEqual = false): number {
    const years = toYears(field, time, this.origin);
    if (years < 0 && ifPast) throw badTrade(field, `${show(time)} is in the past, ${ifPast}`);
    if (mayEqual ? years > this.maturity : years > this.maturity - INSTANT) {
      throw badTrade(field, `expected a time before the maturity, ${show(this.trade.maturity)}, got ${show(time)}`);
    }
    return years;
  }
}

function checkedRights(early: readonly Right[]): Right[] {
  const dates = sortedUnique(early.map(({ expiry }) => expiry));
  if (dates.length > MAX_EXERCISE_DATES)
    throw badTrade("frequency", `a trade may have at most ${MAX_EXERCISE_DATES} exercise dates`);
  return early.toSorted((a, b) => a.expiry - b.expiry);
}

function bond(trade: BondTrade, terms: Terms): Contract {
  const periods = schedule(
    trade,
    trade.start === undefined ? undefined : terms.earlier("start", trade.start),
    terms.origin,
  );
  const payments = bondPayments(periods, trade.coupon, "coupon");
  const rights = (field: "firstCall" | "firstPut", price = 0): Right[] => {
    const first = trade[field] === undefined ? Infinity : terms.earlier(field, trade[field], undefined, true);
    const couponDates = periods.map(({ start }) => start).filter((time) => time >= Math.max(0, first - INSTANT));
    const isOwnDate = first >= 0 && first < terms.maturity - INSTANT && !(couponDates[0] <= first + INSTANT);
    return [...(isOwnDate ? [first] : []), ...couponDates].map((expiry) => ({
      expiry,
      payments: payments.filter(({ time }) => time > expiry + INSTANT),
      strike: price + trade.coupon * accruedAt(periods, expiry),
      isCall: field === "firstCall",
      isShort: field === "firstCall",
    }));
  };
  if ((trade.putPrice ?? 0) > (trade.callPrice ?? Infinity))
    throw badTrade("putPrice", "it may not be above callPrice");
  const early = checkedRights([...rights("firstPut", trade.putPrice), ...rights("firstCall", trade.callPrice)]);
  return { ...NOTHING, payments, early, periods };
}

const EXPIRED = "so the option has expired";

function bondOption(trade: BondOptionTrade, terms: Terms): Contract {
  const { coupon = 0, frequency = 1, strike } = trade;
  const expiry = terms.earlier("expiry", trade.expiry, EXPIRED, coupon === 0);
  const periods =
    coupon === 0
      ? []
      : schedule({ ...trade, frequency }, undefined, terms.origin).filter(({ end }) => end > expiry + INSTANT);
  const payments = coupon === 0 ? [{ time: terms.maturity, amount: 1 }] : bondPayments(periods, coupon, "coupon");
  return { ...NOTHING, europeans: [{ expiry, payments, strike, isCall: trade.right === "call" }] };
}

/** A payer's swap gives up the fixed leg as a bond, for 1. A caplet is a payer's swaption of one period. */
function rateOption(periods: readonly Period[], strike: number, isCall: boolean): European {
  const rate = { annuity: accruals(periods), strike };
  return { expiry: periods[0].start, payments: bondPayments(periods, strike, "strike"), strike: 1, isCall, rate };
}

function cap(trade: CapTrade, terms: Terms): Contract {
  const periods = schedule(trade, terms.earlier("start", trade.start), terms.origin);
  if (periods[0].start < 0) {
    throw badTrade(
      "start",
      `${show(trade.start)} is in the past, so the current period needs a past fixing; start at the next period`,
    );
  }
  return { ...NOTHING, europeans: periods.map((period) => rateOption([period], trade.strike, trade.type === "floor")) };
}

function swaption(trade: SwaptionTrade, terms: Terms): Contract {
  const isBermudan = trade.exercise === "bermudan";
  const expiry = terms.earlier("expiry", trade.expiry, isBermudan ? undefined : EXPIRED);
  const periods = schedule(trade, expiry, terms.origin).filter(({ start }) => start >= 0);
  if (periods.length === 0) throw badTrade("expiry", `the last exercise date is in the past, ${EXPIRED}`);
  const from = (n: number): European => rateOption(periods.slice(n), trade.strike, trade.right === "receiver");
  if (!isBermudan || periods.length === 1) return { ...NOTHING, europeans: [from(0)] };
  return { ...NOTHING, early: checkedRights(periods.slice(0, MAX_EXERCISE_DATES + 1).map((_, n) => from(n))) };
}

/** Per unit of notional. */
export function contractOf(trade: Trade, origin: Day | undefined): Contract {
  const terms = new Terms(trade, origin);
  if (trade.type === "zero") return { ...NOTHING, payments: [{ time: terms.maturity, amount: 1 }] };
  if (trade.type === "bond") return bond(trade, terms);
  if (trade.type === "bond-option") return bondOption(trade, terms);
  return trade.type === "swaption" ? swaption(trade, terms) : cap(trade, terms);
}
