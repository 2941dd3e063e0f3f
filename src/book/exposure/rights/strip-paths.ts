import { worthAt } from "../../../pricing/market.js";
import type { PathPoint, PathStep, RightsOnPaths } from "../plug.js";
import { runningValue } from "./arrears.js";
import { forecastValue } from "./forecasts.js";
import { Holdings } from "./holdings.js";
import type { Expiry, Period, StripPlan } from "./strip.js";
import { valueOn } from "./surface.js";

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
    const [surface, forecasts] = [plan.surfaces.get(step.index), plan.forecasts.get(step.index)];
    if (step.index === 0) for (let lane = 0; lane < lanes; lane++) out[lane] += plan.today;
    else if (forecasts) this.addEach(step.to, out, (x) => forecastValue(forecasts, x));
    else if (surface)
      for (let lane = 0; lane < lanes; lane++) out[lane] += Math.max(plan.least, valueOn(surface, factors, lane));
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
