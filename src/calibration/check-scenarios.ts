// The checks of a scenario set, against the user's evidence. They sit here since a history's curves are bootstrapped.

import { checkOptions } from "../diagnostics/checks.js";
import type { Model } from "../model/model.js";
import { sortedUnique } from "../numerics/sorted.js";
import { checkInBlocks, type ScenarioChecks } from "../simulation/checks/check.js";
import { checkCriteria, type ScenarioCriterion } from "../simulation/checks/criteria.js";
import { DEFAULT_TENORS } from "../simulation/checks/run.js";
import { SIMULATION_OPTIONS } from "../simulation/options.js";
import type { PathOptions } from "../simulation/scenarios.js";
import type { ProgressOptions } from "../simulation/simulate.js";
import { YIELD_OPTIONS } from "../simulation/yield-plan.js";
import type { RateHistory } from "./history/one-rate.js";
import type { CurveHistory } from "./history/panel.js";
import { pastRates } from "./past-rates.js";

/** What shows whether a scenario set is believable. */
export interface ScenarioEvidence {
  /** Curves, or one rate, which is put beside the short rate. */
  readonly history?: CurveHistory | RateHistory;
  /** Limits of your own on the set's figures. */
  readonly criteria?: readonly ScenarioCriterion[];
}

export function scenarioCheckSteps(
  model: Model,
  { history, criteria, ...options }: PathOptions & ScenarioEvidence,
): Generator<number, ScenarioChecks> {
  if (criteria !== undefined) checkCriteria(criteria);
  const named = criteria?.map(({ tenor }) => tenor).filter((tenor) => tenor > 0) ?? [];
  const tenors = options.tenors ?? sortedUnique([...DEFAULT_TENORS, ...named]);
  return checkInBlocks(
    model,
    { ...options, tenors },
    { criteria, pastRates: history === undefined ? undefined : (settings) => pastRates(history, settings) },
  );
}

/**
 * Tests the paths that {@link simulatePaths} gives for the same options, in memory that does not grow with their number.
 * Risk-neutral paths must discount to today's bond prices and reprice options. Real-world paths must have the exact
 * means and variances. Without `tenors`, those of 1, 5 and 10 years are checked, with any that `criteria` name.
 * `realism` says whether the paths are believable.
 *
 * @example
 * ```ts
 * import { checkScenarios, createModel } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const { verdict, rows } = checkScenarios(model, { horizon: 5, paths: 2000, tenors: [1, 10] });
 * console.log(verdict, rows.at(-1));
 * ```
 */
export function checkScenarios(
  model: Model,
  options: PathOptions & ProgressOptions & ScenarioEvidence,
): ScenarioChecks {
  checkOptions(options, [...SIMULATION_OPTIONS, ...YIELD_OPTIONS, "history", "criteria", "onProgress"]);
  const work = scenarioCheckSteps(model, options);
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    options.onProgress?.(step.value);
  }
}
