import { checkOptions } from "../diagnostics/checks.js";
import type { Model } from "../model/model.js";
import { SIMULATION_OPTIONS, type SimulationOptions } from "./options.js";
import { type Plan, planSimulation } from "./plan.js";
import { type Simulation, summarise, type Tallies } from "./summary.js";
import { addSums, histogramLength, newSums, tallyBlock, tallyBlocks } from "./tally.js";

export interface ProgressOptions {
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export function runPlan(plan: Plan, { onProgress }: ProgressOptions): Tallies {
  const sums = newSums(plan);
  const counts = new Uint32Array(histogramLength(plan));
  const blocks = tallyBlocks(plan);
  for (let n = 0; n < blocks.count; n++) {
    addSums(sums, tallyBlock(plan, blocks.at(n), counts));
    onProgress?.((n + 1) / blocks.count);
  }
  return { sums, counts };
}

/**
 * Simulates the short rate, and summarises it at each time. The mean discount stands beside the series' bond price,
 * with a warning if they differ by more than chance allows. Under the real-world measure it is checked against
 * `expectedDiscount` instead.
 *
 * @throws {@link EcirError} `unsupported` if the scheme does not apply to the model.
 * @example
 * ```ts
 * import { createModel, simulate } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const { rows, warnings } = simulate(model, { horizon: 10, steps: 120, paths: 10_000, seed: 7 });
 * console.log(rows.at(-1), warnings);
 * ```
 */
export function simulate(model: Model, options: SimulationOptions & ProgressOptions): Simulation {
  checkOptions(options, [...SIMULATION_OPTIONS, "onProgress"]);
  const plan = planSimulation(model, options);
  return summarise(model, plan, runPlan(plan, options), options);
}
