// Rights of which one ends them all: a Bermudan swaption, and a bond's calls and puts.

import { INSTANT } from "../../../dates/moment.js";
import { lastAtMost } from "../../../numerics/sorted.js";
import { type Loading, loadingOf, presentValue } from "../../../pricing/market.js";
import { priceContract } from "../../../pricing/price-contract.js";
import type { Contract, Payment, Termination } from "../../../trades/contract.js";
import { scaled } from "../../../trades/parts.js";
import type { PathStep, PlanSetting, RightsOnPaths } from "../plug.js";
import { deliveryOf, exchangeOf, netted } from "./delivery.js";
import { Holdings, type Stream, streamOf } from "./holdings.js";
import { Halts, stepOf, tabulate } from "./pass.js";
import { lookUp, lookUpAt, type Table } from "./table.js";

interface Choice {
  /** To the side that has the right, from using it rather than holding on. */
  readonly gain: Table;
  /** What it brings apart from the shared payments. */
  readonly own: Stream | undefined;
}

interface ChoiceDate {
  readonly time: number;
  readonly step: number;
  /** A later one overrides an earlier one, as on the grid. */
  readonly choices: readonly Choice[];
}

export interface EarlyPlan {
  /** Those up to the horizon. */
  readonly dates: readonly ChoiceDate[];
  /** By step, while a right remains: the value on a path that has used none, with its `lapsing` payments. */
  readonly tables: readonly (Table | undefined)[];
  /** In place of the first table: the pricer's own value, and how far the table is from it. */
  readonly today: number;
  readonly error: number;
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
  const isReached = (time: number): boolean => stepOf(setting, time) < times.length;
  const kept = tabulate(setting, halts, (halt, values, slice) => {
    const { time, kept, offers } = events[halt];
    slice.add(kept, values);
    const held = halts.steps.has(time) ? [values.slice()] : [];
    const gains = offers.map(({ flows, isShort }) => slice.choose(values, flows, isShort ? -1 : 1));
    return isReached(time) ? [...gains, ...held] : [];
  });

  /** The engine pays a stream by whole steps, so the step of the exercise is settled here. */
  const ownPayments = ({ expiry, delivery }: Offer, step: number): Payment[] => {
    const beforehand = lapsing.filter(({ time }) => stepOf(setting, time) === step && time < expiry + INSTANT);
    const afterwards = shared.filter(({ time }) => stepOf(setting, time) > step);
    return netted([...beforehand, ...delivery, ...scaled(afterwards, -1)]);
  };
  const tables: (Table | undefined)[] = times.map(() => undefined);
  const dates: ChoiceDate[] = [];
  for (const [halt, { time, offers }] of events.entries()) {
    const step = stepOf(setting, time);
    if (halts.steps.has(time)) tables[step] = kept[halt][offers.length];
    if (offers.length === 0 || !isReached(time)) continue;
    const choices = offers.map((offer, n) => ({
      gain: kept[halt][n],
      own: streamOf(setting, ownPayments(offer, step)),
    }));
    dates.push({ time, step, choices });
  }

  const apart = isEnding ? lapsing.filter(({ time }) => time <= INSTANT) : contract.payments;
  const whole = contract.europeans.length > 0 ? { ...contract, europeans: [] } : contract;
  const today = priceContract(market, whole).value - presentValue(market, apart).value;
  const start = kept[0].map((table) => lookUpAt(table, market.factors));
  const isUsedToday = start.slice(0, -1).some((gain) => gain > 0);
  const isOpen = (isShort: boolean): boolean => isEnding || offers.some((offer) => offer.isShort === isShort);
  return {
    dates,
    tables,
    today,
    error: isUsedToday ? 0 : Math.abs(start[start.length - 1] - today),
    bounds: [isOpen(true) ? -Number.MAX_VALUE : 0, isOpen(false) ? Number.MAX_VALUE : 0],
    lapsing: streamOf(setting, lapsing),
    shared: streamOf(setting, shared),
  };
}

export class EarlyOnPaths implements RightsOnPaths {
  /** 1 on the paths that have used no right, and 0 on the others. */
  private readonly alive: Float64Array;
  private readonly used: Float64Array;
  private readonly lapsing = new Holdings();
  private readonly shared = new Holdings();
  private readonly own = new Holdings();
  private survivors: number;
  private nextDate = 0;

  constructor(
    private readonly plan: EarlyPlan,
    private readonly lanes: number,
  ) {
    this.alive = new Float64Array(lanes).fill(1);
    this.used = new Float64Array(lanes);
    this.survivors = lanes;
    this.lapsing.add(plan.lapsing, this.alive);
    this.shared.add(plan.shared, this.used);
  }

  private decide({ time, choices }: ChoiceDate, step: PathStep): void {
    const { alive, used, lanes } = this;
    const { factors } = step.at(time);
    for (const { gain, own } of choices.toReversed()) {
      let takers: Float64Array | undefined;
      for (let lane = 0; lane < lanes; lane++) {
        if (alive[lane] === 0 || !(lookUp(gain, factors, lane) > 0)) continue;
        takers ??= new Float64Array(lanes);
        takers[lane] = used[lane] = 1;
        alive[lane] = 0;
        this.survivors--;
      }
      if (takers) this.own.add(own, takers);
    }
  }

  advance(step: PathStep): void {
    const { dates } = this.plan;
    this.shared.pay(step);
    while (this.survivors > 0 && dates[this.nextDate]?.step === step.index) this.decide(dates[this.nextDate++], step);
    this.own.pay(step);
    this.lapsing.pay(step);
  }

  value(step: PathStep, out: Float64Array): void {
    const { alive, lanes, plan } = this;
    const [table, [least, most], { factors }] = [plan.tables[step.index], plan.bounds, step.to];
    if (this.survivors < lanes) this.shared.addValue(step, out);
    this.own.addValue(step, out);
    if (!table) this.lapsing.addValue(step, out);
    else if (step.index === 0) for (let lane = 0; lane < lanes; lane++) out[lane] += alive[lane] * plan.today;
    else {
      for (let lane = 0; lane < lanes; lane++)
        if (alive[lane] === 1) out[lane] += Math.min(most, Math.max(least, lookUp(table, factors, lane)));
    }
  }
}
