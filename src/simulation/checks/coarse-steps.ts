import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { total } from "../../numerics/sums.js";
import type { FactorPlan } from "../moves.js";
import type { Settings } from "../options.js";
import { termLabel } from "./probe.js";

/** In years: just over a quarter. Over four steps or more, the error in the shape of each one's law averages out. */
const LONGEST_SAFE_STEP = 0.26;
/** A factor with less of a step's variance than this does not shape the rate's law. */
const SMALLEST_SHARE = 0.25;

/**
 * A `qe` step has the exact mean and variance, but not the exact shape. That matters once a long step's standard
 * deviation, from the mean of x, exceeds the mean that it leads to: the law then piles up against 0.
 */
export function coarseStepWarnings(
  { scheme, at, horizon, steps }: Settings,
  factors: readonly FactorPlan[],
): Diagnostic[] {
  const length = (horizon - at) / steps;
  if (scheme !== "qe" || length <= LONGEST_SAFE_STEP) return [];
  let means = factors.map(({ start }) => start);
  for (let step = 0; step < steps; step++) {
    const moves = factors.map((factor) => factor.moves[step][0]);
    const variances = moves.map((move, j) => move.varianceSlope * means[j] + move.varianceIntercept);
    means = moves.map((move, j) => move.meanSlope * means[j] + move.meanIntercept);
    const least = SMALLEST_SHARE * total(variances);
    if (variances.some((variance, j) => variance > means[j] ** 2 && variance >= least)) {
      const advice = phrase`raise ${option("steps")} to ${Math.ceil(12 * (horizon - at) - 1e-9)}; ${option("every")} keeps the output coarse`;
      return [
        warning(
          "sampling",
          phrase`the qe steps of ${termLabel(length)} are too long where x is near 0, as at t = ${show(at + step * length)}: means hold, but quantiles and option values can be far out; ${advice}`,
        ),
      ];
    }
  }
  return [];
}
