import type { PathStep, RightsOnPaths } from "../plug.js";
import type { ChoiceDate, EarlyPlan } from "./early.js";
import { Holdings } from "./holdings.js";
import { valueOn } from "./surface.js";
import { lookUp } from "./table.js";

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
    const [surface, [least, most], { factors }] = [plan.surfaces.get(step.index), plan.bounds, step.to];
    if (this.survivors < lanes) this.shared.addValue(step, out);
    this.own.addValue(step, out);
    if (!surface) this.lapsing.addValue(step, out);
    else if (step.index === 0) for (let lane = 0; lane < lanes; lane++) out[lane] += alive[lane] * plan.today;
    else {
      for (let lane = 0; lane < lanes; lane++)
        if (alive[lane] === 1) out[lane] += Math.min(most, Math.max(least, valueOn(surface, factors, lane)));
    }
  }
}
