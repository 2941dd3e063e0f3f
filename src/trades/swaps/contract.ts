import type { Day } from "../../dates/day.js";
import { spotDay } from "../../dates/leg.js";
import { INSTANT, type Moment, momentOn } from "../../dates/moment.js";
import { show } from "../../diagnostics/errors.js";
import type { Contract, European, Payment } from "../contract.js";
import { resolveTerms } from "../conventions.js";
import { checkedRights, EXPIRED, MAX_EXERCISE_DATES, NONE } from "../parts.js";
import { badTrade } from "../rules.js";
import { paymentsAtSpread } from "../spread.js";
import type { TradeTerms } from "../terms.js";
import { type Fixings, PastRates } from "./fixings.js";
import { calendarFieldOf, periodsOf, type RatePeriod } from "./periods.js";
import type { FixedRateTerms, FloaterTrade, RateTrade } from "./trade.js";

export interface RateContext {
  readonly fixings?: Fixings;
  /** Values payments at time 0 with no spread, which a strike of `ATM` needs. */
  readonly worth?: (payments: readonly Payment[]) => number;
}

/** The par rate is the worth of `floating` over that of `annuity`. */
export interface SwapLegs {
  readonly floating: readonly Payment[];
  readonly annuity: readonly Payment[];
}

/** What the buyer of a floating note gets. */
export interface NoteSale {
  readonly time: number;
  readonly payments: readonly Payment[];
  /** The accrued interest, as paid at `time`. */
  readonly accrued: readonly Payment[];
}

export interface RateContract extends Contract {
  /** Of a swap, or of the swap under an option that has a calendar or is struck `ATM`. */
  readonly legs?: SwapLegs;
  readonly sale?: NoteSale;
  readonly warnings?: readonly string[];
}

const NOTHING: Contract = { payments: NONE, europeans: NONE, early: NONE };

const paidAt = ({ time, day }: Moment, amount: number, kind: Payment["kind"]): Payment => ({ time, amount, day, kind });
const scaled = (payments: readonly Payment[], factor: number): Payment[] =>
  payments.map((payment) => ({ ...payment, amount: factor * payment.amount }));
const annuityOf = (periods: readonly RatePeriod[]): Payment[] =>
  periods.map(({ paid, end, accrual }) => paidAt(paid, accrual(end), "fixed"));

/** Floating interest is what 1 grows to, less 1. */
function interest({ start, end, paid, accrual }: RatePeriod, past: PastRates, margin = 0): Payment[] {
  return [
    { ...paidAt(paid, 1, "floating"), ...past.compounded({ start, end }) },
    paidAt(paid, margin * accrual(end) - 1, "floating"),
  ];
}

function legsOf(periods: readonly RatePeriod[], floating: (period: RatePeriod) => Payment[]): SwapLegs {
  return { floating: periods.flatMap(floating), annuity: annuityOf(periods) };
}

function strikeOf(
  { strike, spread = 0 }: FixedRateTerms & TradeTerms,
  periods: readonly RatePeriod[],
  past: PastRates,
  { worth }: RateContext,
): number {
  if (strike !== "ATM") return strike;
  if (periods[0].start.time < 0) throw badTrade("strike", "a trade that has started needs its own rate, not ATM");
  if (!worth) throw badTrade("strike", "ATM needs a model");
  const { floating, annuity } = legsOf(periods, (period) => interest(period, past));
  return worth(paymentsAtSpread(floating, spread)) / worth(paymentsAtSpread(annuity, spread));
}

/**
 * The option on a receiver's swap. With no lag and no spread the floating leg is worth par at the expiry, so the
 * fixed leg is traded as a bond, for 1. A caplet is a payer's swaption of one period.
 */
function rateOption(periods: readonly RatePeriod[], strike: number, isCall: boolean, spread = 0): European {
  const [{ expiry, start }] = periods;
  const rate = { annuity: annuityOf(periods), strike };
  if (!(strike * rate.annuity[periods.length - 1].amount > -1))
    throw badTrade("strike", `${show(strike)} is −100% or less over a period`);
  if (spread === 0 && expiry === start.time && periods.every(({ end, paid }) => end.time === paid.time)) {
    const last = periods.length - 1;
    const payments = rate.annuity.map(({ time, amount }, n) => ({
      time,
      amount: strike * amount + Number(n === last),
    }));
    return { expiry, payments, strike: 1, isCall, rate };
  }
  const payments = periods.flatMap(({ start, end, paid: { time } }, n): Payment[] => [
    { time, amount: -1, growth: [start.time, end.time] },
    { time, amount: 1 + strike * rate.annuity[n].amount },
  ]);
  return { expiry, payments, strike: 0, isCall, rate };
}

/** A period that has ended by the settlement is the seller's, even if it is paid later. */
function floater(
  trade: FloaterTrade,
  periods: readonly RatePeriod[],
  past: PastRates,
  origin: Day | undefined,
): RateContract {
  const coupons = periods.map((period) => interest(period, past, trade.margin));
  const principal = paidAt(periods[periods.length - 1].paid, 1, "principal");
  const contract = { ...NOTHING, payments: [...coupons.flat(), principal] };
  const isDated = origin !== undefined && calendarFieldOf(trade) !== undefined;
  const settlement = isDated ? momentOn(spotDay(origin, resolveTerms(trade)), origin) : { time: 0 };
  const current = periods.findIndex(({ end }) => end.time > settlement.time + INSTANT);
  if (current < 0) return contract;
  const soFar = { ...periods[current], end: settlement, paid: settlement };
  const accrued = soFar.start.time < settlement.time ? interest(soFar, past, trade.margin) : NONE;
  return {
    ...contract,
    sale: { time: settlement.time, payments: [...coupons.slice(current).flat(), principal], accrued },
  };
}

function withFixedRate(
  trade: Exclude<RateTrade, FloaterTrade>,
  periods: readonly RatePeriod[],
  past: PastRates,
  context: RateContext,
): RateContract {
  const strike = strikeOf(trade, periods, past, context);
  const compounded = (period: RatePeriod): Payment[] => interest(period, past);
  if (trade.type === "swap") {
    const legs = legsOf(periods, compounded);
    const sign = trade.right === "payer" ? 1 : -1;
    const payments = [...scaled(legs.annuity, -sign * strike), ...scaled(legs.floating, sign)];
    return { ...NOTHING, payments: payments.sort((a, b) => a.time - b.time), legs };
  }
  const open = periods.filter(({ expiry }) => expiry >= 0);
  const hasLegs = open.length > 0 && (trade.strike === "ATM" || calendarFieldOf(trade) !== undefined);
  const legs = hasLegs ? legsOf(open, compounded) : undefined;
  if (trade.type === "swaption") {
    const from = (n: number): European => rateOption(open.slice(n), strike, trade.right === "receiver", trade.spread);
    if (trade.exercise !== "bermudan" || open.length === 1) return { ...NOTHING, europeans: [from(0)], legs };
    return { ...NOTHING, early: checkedRights(open.slice(0, MAX_EXERCISE_DATES + 1).map((_, n) => from(n))), legs };
  }
  const isFloor = trade.type === "floor";
  const payments = periods.slice(0, periods.length - open.length).map(({ start, end, paid, accrual }) => {
    const excess = past.fixedAt(start) - strike;
    return paidAt(paid, Math.max(0, isFloor ? -excess : excess) * accrual(end), "floating");
  });
  const europeans = open.map((period) => rateOption([period], strike, isFloor, trade.spread));
  return { payments, europeans, early: NONE, legs };
}

/** A swap, a floating note, a cap, a floor or a swaption. `origin` is the date of time 0. */
export function rateContract(trade: RateTrade, origin: Day | undefined, context: RateContext = {}): RateContract {
  let periods = periodsOf(trade, origin);
  if (periods.length === 0) return { ...NOTHING, warnings: ["the trade has matured, so it is worth 0"] };
  if (trade.type === "swaption") {
    periods = periods.filter(({ expiry }) => expiry >= 0);
    if (periods.length === 0) throw badTrade("expiry", `the last exercise date is in the past, ${EXPIRED}`);
  }
  const past = new PastRates(trade, origin, context.fixings);
  const contract =
    trade.type === "floater" ? floater(trade, periods, past, origin) : withFixedRate(trade, periods, past, context);
  return { ...contract, warnings: past.doubts() };
}
