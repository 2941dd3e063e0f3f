import { bondPrice, underflowDoubts } from "../bond/price.js";
import { stateDoubts } from "../bond/state.js";
import { checkOptions, checkWhole } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed, diagnosticsOf } from "../diagnostics/diagnostic.js";
import type { Model } from "../model/model.js";
import { MAX_PATHS, SAMPLING_OPTIONS, type SamplingOptions } from "./options.js";
import { type Plan, planSimulation } from "./plan.js";
import { type ProgressOptions, runPlan } from "./simulate.js";
import { summarise, type Tallies } from "./summary.js";
import { SUMS_PER_STOP, Sum } from "./tally.js";

export interface MonteCarloOptions extends SamplingOptions {
  /** In years from time 0. */
  readonly maturity: number;
  /** 1 by default. */
  readonly face?: number;
}

export interface MonteCarloPrice extends Diagnosed {
  readonly maturity: number;
  readonly price: number;
  readonly zeroRate: number;
  /** E[r·discount] / E[discount] at the maturity. */
  readonly forwardRate: number;
  /** Of the price. It does not include the scheme's bias. */
  readonly standardError: number;
  /** Not empty if the price misses the series' by more than chance allows, or the state is in doubt. */
  readonly warnings: readonly string[];
}

/** A price from the tallies of its paths; or at once, with no plan, for a bond that has no time to run. */
export function monteCarloJob(
  model: Model,
  options: MonteCarloOptions,
): { plan: Plan; finish: (tallies: Tallies) => MonteCarloPrice } | { plan?: undefined; result: MonteCarloPrice } {
  const { maturity, at = 0, rate, state, face = 1, paths, antithetic } = options;
  const exact = bondPrice(model, { maturity, at, rate, state, face });
  const { price, zeroRate, forwardRate } = exact;
  const doubts = [...stateDoubts(model, options), ...underflowDoubts(exact)];
  // A standard error needs two samples.
  if (paths !== undefined) checkWhole("paths", paths, antithetic ? 4 : 2, MAX_PATHS);
  if (maturity === at)
    return { result: { maturity, price, zeroRate, forwardRate, standardError: 0, ...diagnosed(doubts) } };

  // The plan's doubt about long steps is dropped: they keep the means, and a price is a mean.
  const plan = { ...planSimulation(model, { ...options, horizon: maturity }), diagnostics: doubts };
  const finish = (tallies: Tallies): MonteCarloPrice => {
    const simulation = summarise(model, plan, tallies, {});
    const { meanDiscount, standardError } = simulation.rows[plan.steps];
    const stop = plan.stops[plan.steps];
    const sums = tallies.sums.subarray(plan.steps * SUMS_PER_STOP);
    return {
      maturity,
      price: face * meanDiscount,
      zeroRate: -Math.log(meanDiscount) / (maturity - at),
      forwardRate: stop.shift + sums[Sum.RateTimesDiscount] / sums[Sum.Discount],
      standardError: Math.abs(face) * standardError,
      ...diagnosed(diagnosticsOf(simulation)),
    };
  };
  return { plan, finish };
}

/**
 * A zero-coupon bond as the mean discount over simulated paths, with its standard error.
 *
 * @example
 * ```ts
 * import { createModel, monteCarloPrice } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const { price, standardError } = monteCarloPrice(model, { maturity: 10, paths: 100_000, antithetic: true });
 * console.log(price, standardError);
 * ```
 */
export function monteCarloPrice(model: Model, options: MonteCarloOptions & ProgressOptions): MonteCarloPrice {
  checkOptions(options, [...SAMPLING_OPTIONS, "maturity", "face", "onProgress"]);
  const job = monteCarloJob(model, options);
  return job.plan ? job.finish(runPlan(job.plan, options)) : job.result;
}
