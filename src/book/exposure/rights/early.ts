// Rights of which one ends them all: a Bermudan swaption, and a bond's calls and puts.

import { INSTANT } from "../../../dates/moment.js";
import { lastAtMost } from "../../../numerics/sorted.js";
import { type Loading, loadingOf, presentValue } from "../../../pricing/market.js";
import { priceContract } from "../../../pricing/price-contract.js";
import type { Contract, Payment, Termination } from "../../../trades/contract.js";
import { scaled } from "../../../trades/parts.js";
import { stepOf } from "../dates.js";
import type { PlanSetting } from "../plug.js";
import { deliveryOf, exchangeOf, netted } from "./delivery.js";
import { debtOf, type Stream, streamOf } from "./holdings.js";
import { Halts, tabulate } from "./pass.js";
import { type Surface, startOf, surfaceOf, valueOn } from "./surface.js";
import { lookUp, type Table } from "./table.js";

interface Choice {
  /** To the side that has the right, from using it rather than holding on. */
  readonly gain: Table;
  /** What it brings apart from the shared payments. */
  readonly own: Stream | undefined;
}

export interface ChoiceDate {
  readonly time: number;
  readonly step: number;
  /** A later one overrides an earlier one, as on the grid. */
  readonly choices: readonly Choice[];
}

export interface EarlyPlan {
  /** Those up to the horizon. */
  readonly dates: readonly ChoiceDate[];
  /** By step, while a right remains: the value on a path that has used none, with its `lapsing` payments. */
  readonly surfaces: ReadonlyMap<number, Surface>;
  /** In place of the first table: the pricer's own value, and how far the table is from it. */
  readonly today: number;
  readonly error: number;
  readonly isUsedToday: boolean;
  /** Of a table's values. Rights on one side alone cannot be worth less than nothing to that side. */
  readonly bounds: readonly [least: number, most: number];
  /** The payments that using a right ends. */
  readonly lapsing: Stream | undefined;
  /**
   * Paid from the step after any right is used. Each right brings much the same swap or bond as the first, so one stream
   * serves them all, and the cost of a path does not grow with their number.
   */
  readonly shared: Stream | undefined;
}

/** A right, with the payments that a path gets for it. Its `payments` are worth the same, and may be fewer. */
type Offer = Termination & { readonly delivery: readonly Payment[] };

function offersOf({ early, terminations }: Contract): Offer[] {
  if (terminations?.length) return terminations.map((right) => ({ ...right, delivery: right.payments }));
  return early.map((right) => {
    const { expiry, isShort = false } = right;
    return { expiry, isShort, payments: exchangeOf(right), delivery: deliveryOf(right) };
  });
}

/** The paths have the rights of `followed`, which are the contract's own unless those hold on every day. */
export function planEarly(setting: PlanSetting, contract: Contract, followed: Contract): EarlyPlan {
  const { market, times } = setting;
  const offers = offersOf(followed);
  const isEnding = Boolean(contract.terminations?.length);
  const lapsing = isEnding ? contract.payments : [];
  const shared = isEnding ? [] : offers[0].delivery;
  const halts = new Halts(
    setting,
    offers.map(({ expiry }) => expiry),
  );
  const events = halts.times.map((time) => ({
    time,
    kept: [] as Loading[],
    offers: [] as (Offer & { flows: Loading[] })[],
  }));
  for (const payment of lapsing.filter(({ time }) => time > INSTANT)) {
    const { time, kept } = events[lastAtMost(halts.times, payment.time - INSTANT)];
    kept.push(loadingOf(market, time, payment));
  }
  for (const offer of offers) {
    const flows = offer.payments.map((payment) => loadingOf(market, offer.expiry, payment));
    events[halts.at(offer.expiry)].offers.push({ ...offer, flows });
  }
  const isReached = (time: number): boolean => stepOf(times, time) < times.length;
  const kept = tabulate(setting, halts, (halt, values, slice) => {
    const { time, kept, offers } = events[halt];
    slice.add(kept, values);
    const held = halts.steps.has(time) ? slice.snapshot(values) : [];
    const holding = offers.length === 1 && !isEnding ? values.slice() : undefined;
    const gains = offers.map(({ flows, isShort }) => slice.choose(values, flows, isShort ? -1 : 1));
    if (offers.length > 0) slice.setParts(holding ? [holding, gains[0]] : []);
    return isReached(time) ? [...gains, ...held] : [];
  });

  /** The engine pays a stream by whole steps, so the step of the exercise is settled here. */
  const ownPayments = ({ expiry, delivery }: Offer, step: number): Payment[] => {
    const beforehand = lapsing.filter(({ time }) => stepOf(times, time) === step && time < expiry + INSTANT);
    const afterwards = shared.filter(({ time }) => stepOf(times, time) > step);
    return netted([...beforehand, ...delivery, ...scaled(afterwards, -1)]);
  };
  const surfaces = new Map<number, Surface>();
  const rights = offers.map(({ expiry, isShort }) => ({ time: expiry, side: isShort ? -1 : 1 }));
  const dates: ChoiceDate[] = [];
  for (const [halt, { time, offers }] of events.entries()) {
    const step = stepOf(times, time);
    if (halts.steps.has(time)) {
      const next = rights.find((right) => right.time > time + INSTANT);
      surfaces.set(step, surfaceOf(market, time, kept[halt].slice(offers.length), next));
    }
    if (offers.length === 0 || !isReached(time)) continue;
    const choices = offers.map((offer, n) => ({
      gain: kept[halt][n],
      own: debtOf(setting, ownPayments(offer, step), step),
    }));
    dates.push({ time, step, choices });
  }

  const apart = isEnding ? lapsing.filter(({ time }) => time <= INSTANT) : contract.payments;
  const whole = contract.europeans.length > 0 ? { ...contract, europeans: [] } : contract;
  const today = priceContract(market, whole).value - presentValue(market, apart).value;
  const [start, first] = [startOf(market), surfaces.get(0)];
  const isUsedToday = dates[0]?.step === 0 && dates[0].choices.some(({ gain }) => lookUp(gain, start, 0) > 0);
  const isOpen = (isShort: boolean): boolean => isEnding || offers.some((offer) => offer.isShort === isShort);
  return {
    dates,
    surfaces,
    today,
    isUsedToday,
    error: first && !isUsedToday ? Math.abs(valueOn(first, start, 0) - today) : 0,
    bounds: [isOpen(true) ? -Number.MAX_VALUE : 0, isOpen(false) ? Number.MAX_VALUE : 0],
    lapsing: streamOf(setting, lapsing),
    shared: streamOf(setting, shared),
  };
}
