import { affineAt, type StepMoments, stepMoments } from "../bond/moments.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { constantDimension, dimensionRuns, varyingDimension } from "../model/dimension.js";
import type { Dynamics } from "../model/model.js";
import { lastAtMost, sortedUnique } from "../numerics/sorted.js";
import type { Scheme } from "./options.js";

/** One transition from x to y. A step is one move, or several where `exact` splits it. */
export interface Move {
  /** E[y] = meanSlope·x + meanIntercept, and the variance likewise. */
  readonly meanSlope: number;
  readonly meanIntercept: number;
  readonly varianceSlope: number;
  readonly varianceIntercept: number;
  /** For `exact` and `ou`, y is `scale` times a noncentral χ² with `dimension` degrees of freedom. */
  readonly scale: number;
  readonly dimension: number;
  /** The move discounts by exp(−(before·x + after·y + constant)). */
  readonly before: number;
  readonly after: number;
  readonly constant: number;
}

/** The scheme holds and draws this many processes for each path. `exact` has the same law at any dimension. */
const MAX_OU_DIMENSION = 1000;
const ADVICE = "use the qe scheme";

/**
 * Regresses I = ∫x on both ends of the move, so that its mean is exact at any step size, and takes off half of the
 * variance that is left: E[exp(−I) | x, y] to second order. For a short step this is the trapezoidal rule.
 */
function discountWeights(moments: StepMoments, typical: number): Pick<Move, "before" | "after" | "constant"> {
  const { mean, variance, areaMean, areaVariance, covariance } = moments;
  const regression = affineAt(covariance, typical) / affineAt(variance, typical);
  // No weight may be negative, or a path of positive rates could discount upward.
  const limits = [regression, areaMean.slope / mean.slope, areaMean.intercept / mean.intercept];
  const after = Number.isFinite(regression) ? Math.min(...limits.filter(Number.isFinite)) : 0;
  const weight = (part: "slope" | "intercept"): number => {
    const unexplained = areaVariance[part] - 2 * after * covariance[part] + after * after * variance[part];
    return Math.max(0, areaMean[part] - after * mean[part] - unexplained / 2);
  };
  return { before: weight("slope"), after, constant: weight("intercept") };
}

function exactMoves(steps: StepMoments[], start: number, dimensionOf: (step: number) => number): Move[] {
  let typical = start;
  return steps.map((moments, n) => {
    const { mean, variance, scale } = moments;
    const weights = discountWeights(moments, typical);
    typical = affineAt(mean, typical);
    return {
      meanSlope: mean.slope,
      meanIntercept: mean.intercept,
      varianceSlope: variance.slope,
      varianceIntercept: variance.intercept,
      scale,
      dimension: dimensionOf(n),
      ...weights,
    };
  });
}

function eulerMove({ kappa, halfVariance, drift }: Dynamics, from: number, to: number): Move {
  const step = to - from;
  return {
    meanSlope: 1 - kappa.at(from) * step,
    meanIntercept: drift.at(from) * step,
    varianceSlope: 2 * halfVariance.at(from) * step,
    varianceIntercept: 0,
    scale: 0,
    dimension: 0,
    before: step / 2,
    after: step / 2,
    constant: 0,
  };
}

function wholeDimension(dynamics: Dynamics, from: number, to: number): number {
  const dimension = constantDimension(dynamics, from, to, "the ou scheme", ADVICE) ?? 1;
  if (Number.isInteger(dimension) && dimension >= 1 && dimension <= MAX_OU_DIMENSION) return dimension;
  const needed = `a whole dimension 4κθ/σ² from 1 to ${MAX_OU_DIMENSION}`;
  throw new EcirError("unsupported", `the ou scheme needs ${needed}, but it is ${show(dimension)}; use exact or qe`);
}

/** The moves that make up each step between `times`, which has these `moments`, for a path that starts from x = `start`. */
export function planMoves(
  dynamics: Dynamics,
  scheme: Scheme,
  times: number[],
  moments: StepMoments[],
  start: number,
): Move[][] {
  const [from, to] = [times[0], times[times.length - 1]];
  if (scheme === "euler") return times.slice(1).map((end, n) => [eulerMove(dynamics, times[n], end)]);
  if (scheme !== "exact") {
    const dimension = scheme === "ou" ? wholeDimension(dynamics, from, to) : 0;
    return exactMoves(moments, start, () => dimension).map((move) => [move]);
  }
  const runs = dimensionRuns(dynamics, from, to);
  const varying = runs.find((run) => Number.isNaN(run.dimension));
  if (varying) throw varyingDimension("between knots, the exact scheme", varying.from, ADVICE);
  const knots = runs.map((run) => run.from);
  const edges = sortedUnique([...times, ...knots]);
  const steps: Move[][] = times.slice(1).map(() => []);
  exactMoves(stepMoments(dynamics, edges), start, (n) => runs[lastAtMost(knots, edges[n])].dimension ?? 0).forEach(
    (move, n) => {
      steps[lastAtMost(times, edges[n])].push(move);
    },
  );
  return steps;
}

export interface FactorPlan {
  /** x at the start. */
  readonly start: number;
  /** The moves that make up each step. */
  readonly moves: readonly (readonly Move[])[];
}
