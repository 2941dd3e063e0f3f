import { DISCOUNTS, FACTORS, firstSlot, X } from "../../simulation/lanes.js";
import type { Plan } from "../../simulation/plan.js";
import type { PathPoint } from "./plug.js";
import type { Form, StreamPlan } from "./streams.js";

/** The paths at the end of a step, and that step's exponentials. */
export interface StepEnd extends PathPoint {
  readonly exponentials: Float64Array[];
}

export function addMultiple(out: Float64Array, weight: number, values: ArrayLike<number>): void {
  for (let lane = 0; lane < out.length; lane++) out[lane] += weight * values[lane];
}

export function addProduct(out: Float64Array, weight: number, a: ArrayLike<number>, b: ArrayLike<number>): void {
  for (let lane = 0; lane < out.length; lane++) out[lane] += weight * a[lane] * b[lane];
}

/** Adds Σ weights[i]·rows[places[i]], four rows at a time, which takes half as long as one at a time. */
function addSum(
  out: Float64Array,
  weights: readonly number[],
  rows: readonly Float64Array[],
  places?: readonly number[],
): void {
  const row = (i: number): Float64Array => rows[places ? places[i] : i];
  let i = 0;
  for (; i + 3 < weights.length; i += 4) {
    const [a, b, c, d] = [row(i), row(i + 1), row(i + 2), row(i + 3)];
    const [p, q, r, s] = [weights[i], weights[i + 1], weights[i + 2], weights[i + 3]];
    for (let lane = 0; lane < out.length; lane++) out[lane] += p * a[lane] + q * b[lane] + (r * c[lane] + s * d[lane]);
  }
  for (; i < weights.length; i++) addMultiple(out, weights[i], row(i));
}

/** The streams of a plan on one block of paths. */
export class StreamPaths {
  step = 0;
  from: StepEnd;
  to: StepEnd;
  /** See `PathDate`. */
  readonly history: Float64Array[] = [];
  private readonly pool: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly simulation: Plan,
    private readonly plan: StreamPlan,
    readonly lanes: number,
  ) {
    const row = (): Float64Array => new Float64Array(lanes);
    const end = (): StepEnd => ({ time: 0, factors: simulation.factors.map(row), discount: row(), exponentials: [] });
    [this.from, this.to, this.scratch] = [end(), end(), row()];
    this.pool = new Float64Array(2 * simulation.stops.length * lanes);
  }

  /** Reads the lanes of the simulation, at each stop in turn. */
  advance(step: number): void {
    const { lanes, history, pool } = this;
    const { time, shiftDiscount } = this.simulation.stops[step];
    this.step = step;
    // The two ends take turns, so that nothing is copied.
    [this.from, this.to] = [this.to, { ...this.from, time }];
    const { factors, discount, exponentials } = this.to;
    const [level, slope] = [2 * step, 2 * step + 1].map((entry) => pool.subarray(entry * lanes, (entry + 1) * lanes));
    for (let lane = 0; lane < lanes; lane++) {
      level[lane] = DISCOUNTS[lane];
      slope[lane] = X[lane] * DISCOUNTS[lane];
      discount[lane] = shiftDiscount * DISCOUNTS[lane];
    }
    history.push(level, slope);
    for (const [j, x] of factors.entries()) x.set(FACTORS.subarray(firstSlot(j), firstSlot(j) + lanes));
    for (const [k, B] of this.plan.B[step].entries()) {
      exponentials[k] ??= new Float64Array(lanes);
      const row = exponentials[k].fill(0);
      for (let j = 0; j < B.length; j++) addMultiple(row, -B[j], factors[j]);
      for (let lane = 0; lane < lanes; lane++) row[lane] = Math.exp(row[lane]);
    }
  }

  /** Returns `out`. */
  addForm({ entries, weights }: Form, out: Float64Array): Float64Array {
    addSum(out, weights, this.history, entries);
    return out;
  }

  /** Fills `out` with the value at the end of the step. */
  value(stream: number, out: Float64Array): Float64Array {
    const { running, weights } = this.plan.steps[stream][this.step];
    const { discount, exponentials } = this.to;
    this.addForm(running, out.fill(0));
    if (running.entries.length > 0) for (let lane = 0; lane < out.length; lane++) out[lane] /= discount[lane];
    addSum(out, weights, exponentials);
    return out;
  }

  /** Fills `out` with the payments in the step, not discounted. */
  payments(stream: number, out: Float64Array): Float64Array {
    const { fixed, floating } = this.plan.steps[stream][this.step];
    out.fill(fixed);
    for (const [i, form] of floating.entries()) {
      if (form.entries.length === 0) continue;
      const grown = this.addForm(form, this.scratch.fill(0));
      const entry = 2 * Math.max(0, this.step - 1) + (i & 2);
      const [level, slope] = [this.history[entry], this.history[entry + 1]];
      for (let lane = 0; lane < out.length; lane++)
        out[lane] += (grown[lane] * (i % 2 ? -slope[lane] / level[lane] : 1)) / level[lane];
    }
    return out;
  }
}
