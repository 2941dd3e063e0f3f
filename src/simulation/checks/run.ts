// The checks' view of a simulation. Its paths are drawn by the code that fills the scenario file.

import type { Dynamics, Model } from "../../model/model.js";
import { type Block, runBlock } from "../block.js";
import { type Column, drawColumns } from "../columns.js";
import { DISCOUNTS, FACTORS, firstSlot } from "../lanes.js";
import { motionOf } from "../measure.js";
import type { Measure, Scheme } from "../options.js";
import { type Plan, planSimulation } from "../plan.js";
import type { PathOptions } from "../scenarios.js";

/** Options that give the same set again. */
export interface ScenarioSettings extends PathOptions {
  readonly at: number;
  readonly state: readonly number[];
  readonly steps: number;
  readonly every: number;
  readonly paths: number;
  readonly firstPath: number;
  readonly seed: number;
  readonly scheme: Scheme;
  readonly antithetic: boolean;
  readonly measure: Measure;
  readonly tenors: readonly number[];
}

export interface Run {
  readonly plan: Plan;
  readonly settings: ScenarioSettings;
  readonly times: readonly number[];
  readonly state: readonly number[];
  readonly tenors: readonly number[];
  /** How each factor moves under the run's measure. */
  readonly motions: readonly Dynamics[];
  /** The short rate, and then each tenor's yield. */
  readonly columns: readonly Column[];
}

export const DEFAULT_TENORS = [1, 5, 10];

export function planRun(model: Model, options: PathOptions): Run {
  const plan = planSimulation(model, { ...options, tenors: options.tenors ?? DEFAULT_TENORS });
  const { horizon, at, steps, every, paths, firstPath, seed, scheme, antithetic, measure } = plan;
  const { tenors, type, compounding, floor } = plan.yields;
  const { realWorldKappa, realWorldTheta, longRunRate } = options;
  const state = plan.factors.map(({ start }) => start);
  const sampling = { horizon, at, state, steps, every, paths, firstPath, seed, scheme, antithetic };
  const quoting = tenors.length > 0 && { yields: type, compounding, yieldFloor: floor };
  return {
    plan,
    settings: { ...sampling, measure, realWorldKappa, realWorldTheta, longRunRate, tenors, ...quoting },
    times: plan.stops.map(({ time }) => time),
    state,
    tenors,
    motions: motionOf(model, options).motions,
    columns: [{ kind: "shortRate" }, ...tenors.map((_, index): Column => ({ kind: "yield", index }))],
  };
}

/** Each path of a block, as an array for each column. */
export function drawYields({ plan, columns, times: { length } }: Run, block: Block): Float64Array[][] {
  const { values } = drawColumns(plan, block, columns);
  return Array.from({ length: block.lanes }, (_, lane) =>
    values.map((column) => column.subarray(lane * length, (lane + 1) * length)),
  );
}

/** Shows `read` each path of a block in turn, at each of the wanted stops. */
export function drawStates(
  { plan }: Run,
  block: Block,
  isWanted: (stop: number) => boolean,
  read: (stop: number, lane: number, state: Float64Array, discount: number) => void,
): void {
  const state = new Float64Array(plan.factors.length);
  runBlock(plan, block, (stop, lanes) => {
    if (!isWanted(stop)) return;
    for (let lane = 0; lane < lanes; lane++) {
      for (let j = 0; j < state.length; j++) state[j] = FACTORS[firstSlot(j) + lane];
      read(stop, lane, state, plan.stops[stop].shiftDiscount * DISCOUNTS[lane]);
    }
  });
}
