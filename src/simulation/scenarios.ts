import { checkOptions } from "../checks.js";
import { EcirError } from "../errors.js";
import type { Model } from "../model/model.js";
import { type Block, type Blocks, runBlock, splitRun } from "./block.js";
import { DISCOUNTS, X } from "./lanes.js";
import { SAMPLING_OPTIONS, type SimulationOptions } from "./options.js";
import { type Plan, planSimulation } from "./plan.js";

export interface PathOptions extends SimulationOptions {
  /** Terms in years, for which each path also gets zero rates. */
  readonly tenors?: readonly number[];
}

/** One path. Every array has a value for each of `times`. */
export interface ScenarioPath {
  /** Its index in the run, from `firstPath` on. */
  readonly path: number;
  readonly times: readonly number[];
  readonly shortRates: Float64Array;
  /** exp(−∫r) from the start. */
  readonly discounts: Float64Array;
  /** One array for each tenor: the continuously compounded rate from each time on. */
  readonly zeroRates: readonly Float64Array[];
}

/** Blocks that are small enough to hold with all their values. */
export function scenarioBlocks(plan: Plan): Blocks {
  return splitRun(plan, 2 ** 18 / (4 + plan.tenors.length));
}

export function drawPaths(plan: Plan, block: Block): ScenarioPath[] {
  const { first, lanes } = block;
  const { stops, tenors } = plan;
  const times = Object.freeze(stops.map((stop) => stop.time));
  const column = (): Float64Array => new Float64Array(stops.length);
  const paths = Array.from({ length: lanes }, (_, lane) => {
    return { path: first + lane, times, shortRates: column(), discounts: column(), zeroRates: tenors.map(column) };
  });
  runBlock(plan, block, (n) => {
    const { shift, shiftDiscount, zeroRates } = stops[n];
    for (let lane = 0; lane < lanes; lane++) {
      const path = paths[lane];
      if (!Number.isFinite(X[lane]))
        throw new EcirError("unresolved", "a path overflows; use more steps, or the qe scheme");
      path.shortRates[n] = n === 0 ? plan.rate : shift + X[lane];
      path.discounts[n] = shiftDiscount * DISCOUNTS[lane];
      for (let i = 0; i < tenors.length; i++)
        path.zeroRates[i][n] = zeroRates[i].slope * X[lane] + zeroRates[i].intercept;
    }
  });
  return paths;
}

function* pathsOf(plan: Plan): Generator<ScenarioPath> {
  const blocks = scenarioBlocks(plan);
  for (let n = 0; n < blocks.count; n++) yield* drawPaths(plan, blocks.at(n));
}

/**
 * The paths that {@link simulate} summarises, one at a time, so that memory does not grow with their number.
 *
 * @example
 * ```ts
 * import { createModel, simulatePaths } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * for (const { path, shortRates, zeroRates } of simulatePaths(model, { horizon: 1, paths: 3, tenors: [10] })) {
 *   console.log(path, shortRates.at(-1), zeroRates[0].at(-1));
 * }
 * ```
 */
export function simulatePaths(model: Model, options: PathOptions): Generator<ScenarioPath> {
  checkOptions(options, [...SAMPLING_OPTIONS, "horizon", "tenors"]);
  return pathsOf(planSimulation(model, options, options.tenors));
}
