// Options that are each used or not on their own: caplets, European swaptions and bond options. One table holds all
// those that are still to come, so the cost of a path does not grow with the length of a cap.

import { INSTANT } from "../../../dates/moment.js";
import { type Loading, loadingOf, worthAt } from "../../../pricing/market.js";
import { priceContract } from "../../../pricing/price-contract.js";
import type { European, GrowthOption } from "../../../trades/contract.js";
import { NOTHING } from "../../../trades/parts.js";
import type { PathPoint, PathStep, PlanSetting, RightsOnPaths } from "../plug.js";
import { type Remainder, remainderOf, runningValue } from "./arrears.js";
import { deliveryOf, exchangeOf } from "./delivery.js";
import { Holdings, type Stream, streamOf } from "./holdings.js";
import { Halts, stepOf, tabulate } from "./pass.js";
import { lookUp, lookUpAt, type Table } from "./table.js";

interface Expiry {
  readonly time: number;
  /** The payments that using the right brings, as seen then. */
  readonly flows: readonly Loading[];
  /** 1 if the holder has the right, and −1 if the other side does. */
  readonly side: number;
  /** What a path then holds. For a caplet it is 1 on the day of payment, and `bond` is what that is worth. */
  readonly stream: Stream | undefined;
  readonly bond?: Loading;
}

interface Period {
  readonly option: GrowthOption;
  /** 1 on the day of payment. */
  readonly stream: Stream | undefined;
  /** By step, at the output times within the period. */
  readonly remainders: ReadonlyMap<number, Remainder>;
}

/** What happens in one step. The periods, of caplets in arrears, are given by number. */
interface Agenda {
  readonly expiries: Expiry[];
  readonly starts: number[];
  readonly ends: number[];
}

export interface StripPlan {
  readonly agendas: ReadonlyMap<number, Agenda>;
  readonly periods: readonly Period[];
  /** By step: the value of the options whose expiry, or whose period, is still to come. */
  readonly tables: ReadonlyMap<number, Table>;
  /** Added at time 0, to give the pricer's own value. */
  readonly today: number;
  /** How far the first table is from that. */
  readonly error: number;
  readonly least: number;
}

function tablesOf(
  setting: PlanSetting,
  expiries: readonly Expiry[],
  options: readonly GrowthOption[],
): Map<number, Table> {
  const dates = [...expiries.map(({ time }) => time), ...options.map(({ growth }) => growth[0])];
  if (dates.every((date) => date <= INSTANT)) return new Map();
  const halts = new Halts(setting, dates);
  const starts = options.map((option) => ({ option, rest: remainderOf(setting.market, option, option.growth[0]) }));
  const kept = tabulate(setting, halts, (halt, values, slice) => {
    const held = halts.steps.has(halts.times[halt]) ? [values.slice()] : [];
    for (const { flows, side } of expiries.filter(({ time }) => halts.at(time) === halt)) {
      const payoffs = slice.zeros();
      slice.choose(payoffs, flows, side);
      for (let node = 0; node < values.length; node++) values[node] += payoffs[node];
    }
    for (const { option, rest } of starts.filter(({ option }) => halts.at(option.growth[0]) === halt))
      slice.addEach((x) => runningValue(option, rest, x, option.amount), values);
    return held;
  });
  return new Map([...halts.steps].map(([time, step]) => [step, kept[halts.times.indexOf(time)][0]]));
}

export function planStrip(
  setting: PlanSetting,
  europeans: readonly European[],
  growthOptions: readonly GrowthOption[],
): StripPlan {
  const { market, times, isValued } = setting;
  const agendas = new Map<number, Agenda>();
  const agendaAt = (time: number): Agenda => {
    const step = stepOf(setting, time);
    const agenda = agendas.get(step) ?? { expiries: [], starts: [], ends: [] };
    agendas.set(step, agenda);
    return agenda;
  };
  const isReached = (time: number): boolean => stepOf(setting, time) < times.length;
  const expiries = europeans.map((right): Expiry => {
    const { expiry: time, payments, isShort, isPaidInCash } = right;
    const unit = { time: payments[payments.length - 1].time, amount: 1 };
    return {
      time,
      flows: exchangeOf(right).map((payment) => loadingOf(market, time, payment)),
      side: isShort ? -1 : 1,
      stream: isReached(time) ? streamOf(setting, isPaidInCash ? [unit] : deliveryOf(right)) : undefined,
      bond: isPaidInCash ? loadingOf(market, time, unit) : undefined,
    };
  });
  for (const expiry of expiries) agendaAt(expiry.time).expiries.push(expiry);
  const periods = growthOptions
    .filter(({ growth }) => isReached(growth[0]))
    .map((option, n): Period => {
      const [first, end] = option.growth.map((time) => stepOf(setting, time));
      const remainders = new Map<number, Remainder>();
      for (let step = Math.max(1, first); step < end; step++)
        if (isValued[step]) remainders.set(step, remainderOf(market, option, times[step]));
      agendaAt(option.growth[0]).starts.push(n);
      agendaAt(option.growth[1]).ends.push(n);
      return { option, stream: streamOf(setting, [{ time: option.time, amount: 1 }]), remainders };
    });

  const tables = tablesOf(setting, expiries, growthOptions);
  const later = europeans.filter(({ expiry }) => expiry > INSTANT);
  const priceWith = (isIn: (start: number, end: number) => boolean): number =>
    priceContract(market, { ...NOTHING, growthOptions: growthOptions.filter(({ growth }) => isIn(...growth)) }).value;
  const tabled = priceContract(market, { ...NOTHING, europeans: later }).value + priceWith((start) => start > INSTANT);
  const first = tables.get(0);
  return {
    agendas,
    periods,
    tables,
    today: tabled + priceWith((start, end) => start <= INSTANT && end > INSTANT),
    error: first ? Math.abs(lookUpAt(first, market.factors) - tabled) : 0,
    least: europeans.some(({ isShort }) => isShort) ? -Number.MAX_VALUE : 0,
  };
}

export class StripOnPaths implements RightsOnPaths {
  private readonly holdings = new Holdings();
  /** By period, while it runs: each path's discount at its start. */
  private readonly running = new Map<number, Float64Array>();

  constructor(
    private readonly plan: StripPlan,
    private readonly lanes: number,
  ) {}

  /** Adds a function of each path's factors to `out`. */
  private addEach({ factors }: PathPoint, out: Float64Array, f: (x: number[], lane: number) => number): void {
    const x = factors.map(() => 0);
    for (let lane = 0; lane < this.lanes; lane++) {
      for (let j = 0; j < x.length; j++) x[j] = factors[j][lane];
      out[lane] += f(x, lane);
    }
  }

  private expire({ time, flows, side, stream, bond }: Expiry, step: PathStep): void {
    const held = new Float64Array(this.lanes);
    this.addEach(step.at(time), held, (x) => {
      let worth = 0;
      for (const flow of flows) worth += worthAt(flow, x);
      if (!(side * worth > 0)) return 0;
      return bond ? worth / worthAt(bond, x) : 1;
    });
    this.holdings.add(stream, held);
  }

  private fix({ option, stream }: Period, atStart: Float64Array, step: PathStep): void {
    const { amount, growth, strike, isCall } = option;
    const { discount } = step.at(growth[1]);
    const owed = atStart.map((start, lane) => {
      const excess = (amount * start) / discount[lane] - strike;
      return Math.max(0, isCall ? excess : -excess);
    });
    this.holdings.add(stream, owed);
  }

  advance(step: PathStep): void {
    const { periods, agendas } = this.plan;
    const { expiries = [], starts = [], ends = [] } = agendas.get(step.index) ?? {};
    for (const expiry of expiries) this.expire(expiry, step);
    for (const n of starts) this.running.set(n, step.at(periods[n].option.growth[0]).discount.slice(0, this.lanes));
    for (const n of ends) {
      const atStart = this.running.get(n);
      if (atStart) this.fix(periods[n], atStart, step);
      this.running.delete(n);
    }
    this.holdings.pay(step);
  }

  value(step: PathStep, out: Float64Array): void {
    const { lanes, plan } = this;
    const { factors, discount } = step.to;
    this.holdings.addValue(step, out);
    const table = plan.tables.get(step.index);
    if (step.index === 0) for (let lane = 0; lane < lanes; lane++) out[lane] += plan.today;
    else if (table)
      for (let lane = 0; lane < lanes; lane++) out[lane] += Math.max(plan.least, lookUp(table, factors, lane));
    for (const [n, atStart] of this.running) {
      const { option, remainders } = plan.periods[n];
      const rest = remainders.get(step.index);
      if (!rest) continue;
      this.addEach(step.to, out, (x, lane) =>
        runningValue(option, rest, x, (option.amount * atStart[lane]) / discount[lane]),
      );
    }
  }
}
