// Options that are each used or not on their own: caplets, European swaptions and bond options. One table holds all
// those that are still to come, so the cost of a path does not grow with the length of a cap.

import { INSTANT } from "../../../dates/moment.js";
import { type Loading, loadingOf } from "../../../pricing/market.js";
import { priceContract } from "../../../pricing/price-contract.js";
import type { European, GrowthOption } from "../../../trades/contract.js";
import { NOTHING } from "../../../trades/parts.js";
import { stepOf } from "../dates.js";
import type { PlanSetting } from "../plug.js";
import { type Remainder, remainderOf, runningValue } from "./arrears.js";
import { deliveryOf, exchangeOf } from "./delivery.js";
import { europeanForecaster, type Forecast, forecastValue, growthForecaster } from "./forecasts.js";
import { debtOf, type Stream, streamOf } from "./holdings.js";
import { Halts, MAX_FACTORS, tabulate } from "./pass.js";
import { type Surface, startOf, surfaceOf, valueOn } from "./surface.js";

export interface Expiry {
  readonly time: number;
  /** The payments that using the right brings, as seen then. */
  readonly flows: readonly Loading[];
  /** 1 if the holder has the right, and −1 if the other side does. */
  readonly side: number;
  /** What a path then holds. For a caplet it is 1 on the day of payment, and `bond` is what that is worth. */
  readonly stream: Stream | undefined;
  readonly bond?: Loading;
}

export interface Period {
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
  readonly surfaces: ReadonlyMap<number, Surface>;
  /** In their place, where there are too many factors for a grid. */
  readonly forecasts: ReadonlyMap<number, readonly Forecast[]>;
  /** Added at time 0, to give the pricer's own value. */
  readonly today: number;
  /** How far the first table or forecast is from that. */
  readonly error: number;
  readonly least: number;
}

function surfacesOf(
  setting: PlanSetting,
  expiries: readonly Expiry[],
  options: readonly GrowthOption[],
): Map<number, Surface> {
  const dates = [...expiries.map(({ time }) => time), ...options.map(({ growth }) => growth[0])];
  if (dates.every((date) => date <= INSTANT)) return new Map();
  const halts = new Halts(setting, dates);
  const starts = options.map((option) => ({ option, rest: remainderOf(setting.market, option, option.growth[0]) }));
  const kept = tabulate(setting, halts, (halt, values, slice) => {
    const held = halts.steps.has(halts.times[halt]) ? slice.snapshot(values) : [];
    const due = expiries.filter(({ time }) => halts.at(time) === halt);
    for (const { flows, side } of due) {
      const payoffs = slice.zeros();
      const gains = slice.choose(payoffs, flows, side);
      slice.setParts(due.length === 1 && options.length === 0 ? [values, gains] : []);
      for (let node = 0; node < values.length; node++) values[node] += payoffs[node];
    }
    for (const { option, rest } of starts.filter(({ option }) => halts.at(option.growth[0]) === halt))
      slice.addEach((x) => runningValue(option, rest, x, option.amount), values);
    return held;
  });
  const surfaceAt = (time: number): Surface => {
    const next = expiries.find((expiry) => expiry.time > time + INSTANT);
    return surfaceOf(setting.market, time, kept[halts.times.indexOf(time)], next);
  };
  return new Map([...halts.steps].map(([time, step]) => [step, surfaceAt(time)]));
}

function forecastsOf(
  setting: PlanSetting,
  europeans: readonly European[],
  options: readonly GrowthOption[],
): Map<number, Forecast[]> {
  const { market, times, isValued } = setting;
  const all = [
    ...europeans.map((right) => ({ date: right.expiry, from: europeanForecaster(market, right) })),
    ...options.map((option) => ({ date: option.growth[0], from: growthForecaster(market, option) })),
  ];
  const forecasts = new Map<number, Forecast[]>();
  for (const [step, time] of times.entries()) {
    const open = step === 0 || isValued[step] ? all.filter(({ date }) => stepOf(times, date) > step) : [];
    if (open.length > 0)
      forecasts.set(
        step,
        open.map(({ from }) => from(time)),
      );
  }
  return forecasts;
}

export function planStrip(
  setting: PlanSetting,
  europeans: readonly European[],
  growthOptions: readonly GrowthOption[],
): StripPlan {
  const { market, times, isValued } = setting;
  const agendas = new Map<number, Agenda>();
  const agendaAt = (time: number): Agenda => {
    const step = stepOf(times, time);
    const agenda = agendas.get(step) ?? { expiries: [], starts: [], ends: [] };
    agendas.set(step, agenda);
    return agenda;
  };
  const isReached = (time: number): boolean => stepOf(times, time) < times.length;
  const expiries = europeans.map((right): Expiry => {
    const { expiry: time, payments, isShort, isPaidInCash } = right;
    const unit = { time: payments[payments.length - 1].time, amount: 1 };
    const streamFor = (): Stream | undefined =>
      isPaidInCash ? debtOf(setting, [unit], stepOf(times, time)) : streamOf(setting, deliveryOf(right));
    return {
      time,
      flows: exchangeOf(right).map((payment) => loadingOf(market, time, payment)),
      side: isShort ? -1 : 1,
      stream: isReached(time) ? streamFor() : undefined,
      bond: isPaidInCash ? loadingOf(market, time, unit) : undefined,
    };
  });
  for (const expiry of expiries) agendaAt(expiry.time).expiries.push(expiry);
  const periods = growthOptions
    .filter(({ growth }) => isReached(growth[0]))
    .map((option, n): Period => {
      const [first, end] = option.growth.map((time) => stepOf(times, time));
      const remainders = new Map<number, Remainder>();
      for (let step = Math.max(1, first); step < end; step++)
        if (isValued[step]) remainders.set(step, remainderOf(market, option, times[step]));
      agendaAt(option.growth[0]).starts.push(n);
      agendaAt(option.growth[1]).ends.push(n);
      return { option, stream: debtOf(setting, [{ time: option.time, amount: 1 }], end), remainders };
    });

  const hasGrid = market.factors.length <= MAX_FACTORS;
  const surfaces = hasGrid ? surfacesOf(setting, expiries, growthOptions) : new Map<number, Surface>();
  const forecasts = hasGrid ? new Map<number, Forecast[]>() : forecastsOf(setting, europeans, growthOptions);
  const later = europeans.filter(({ expiry }) => expiry > INSTANT);
  const priceWith = (isIn: (start: number, end: number) => boolean): number =>
    priceContract(market, { ...NOTHING, growthOptions: growthOptions.filter(({ growth }) => isIn(...growth)) }).value;
  const tabled = priceContract(market, { ...NOTHING, europeans: later }).value + priceWith((start) => start > INSTANT);
  const [first, start] = [surfaces.get(0), market.factors.map(({ x0 }) => x0)];
  const estimate = first ? valueOn(first, startOf(market), 0) : forecastValue(forecasts.get(0) ?? [], start);
  return {
    agendas,
    periods,
    surfaces,
    forecasts,
    today: tabled + priceWith((start, end) => start <= INSTANT && end > INSTANT),
    error: Math.abs(estimate - tabled),
    least: europeans.some(({ isShort }) => isShort) ? -Number.MAX_VALUE : 0,
  };
}
