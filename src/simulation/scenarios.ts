import { badArgument, checkOptions } from "../diagnostics/checks.js";
import { tell, WARNING_OPTIONS, type WarningOptions } from "../diagnostics/diagnostic.js";
import type { Model } from "../model/model.js";
import { type Column, columnsOf, drawScenarioRows, pathsIn, scenarioBlocks } from "./columns.js";
import { SIMULATION_OPTIONS, type SimulationOptions } from "./options.js";
import { PICK_OPTIONS, type PickOptions, withPicks } from "./pick.js";
import { type Plan, planSimulation } from "./plan.js";
import { YIELD_OPTIONS, type YieldOptions } from "./yield-plan.js";

export interface PathOptions extends SimulationOptions, YieldOptions {
  /** Terms in years, for which each path also gets zero rates and yields. */
  readonly tenors?: readonly number[];
  /** Gives each path its `factors`. */
  readonly factorColumns?: boolean;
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
  /** One array for each tenor, quoted and floored as the options ask. By default these are `zeroRates`. */
  readonly yields: readonly Float64Array[];
  /** With `factorColumns`, one array for each factor: its x, without the shift. */
  readonly factors: readonly Float64Array[];
}

function* pathsOf(plan: Plan, withFactors: boolean): Generator<ScenarioPath> {
  const { tenors, type, compounding, floor } = plan.yields;
  const isPlain = type === "zero" && compounding === "continuous" && !floor;
  const plainColumns = (isPlain ? [] : tenors).map((_, index): Column => ({ kind: "zeroRate", index }));
  const columns = [...columnsOf(plan, withFactors), ...plainColumns];
  const times = Object.freeze(plan.stops.map((stop) => stop.time));
  const blocks = scenarioBlocks(plan, columns);
  for (let n = 0; n < blocks.count; n++) {
    const block = blocks.at(n);
    const { lanes } = block;
    const values = columns.map(() => Array.from({ length: lanes }, () => new Float64Array(times.length)));
    drawScenarioRows(plan, block, columns, (i, stop, row, first, count) => {
      const column = values[i];
      for (let lane = 0; lane < count; lane++) column[first + lane][stop] = row[lane];
    });
    for (const [lane, path] of pathsIn(plan, block).entries()) {
      const [shortRates, discounts, ...rest] = values.map((column) => column[lane]);
      const yields = rest.splice(0, tenors.length);
      const factors = rest.splice(0, withFactors ? plan.factors.length : 0);
      yield { path, times, shortRates, discounts, zeroRates: isPlain ? yields : rest, yields, factors };
    }
  }
}

/**
 * The paths that {@link simulate} summarises, one at a time, so that memory does not grow with their number.
 * `onWarning` hears of long steps and unlikely inputs before the first path.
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
export function simulatePaths(
  model: Model,
  options: PathOptions & PickOptions & WarningOptions,
): Generator<ScenarioPath> {
  checkOptions(options, [
    ...SIMULATION_OPTIONS,
    ...YIELD_OPTIONS,
    "factorColumns",
    ...PICK_OPTIONS,
    ...WARNING_OPTIONS,
  ]);
  const { factorColumns = false } = options;
  if (typeof factorColumns !== "boolean") throw badArgument("factorColumns", "true or false", factorColumns);
  const plan = withPicks(model, planSimulation(model, options), options);
  tell(options, ...plan.diagnostics);
  return pathsOf(plan, factorColumns);
}
