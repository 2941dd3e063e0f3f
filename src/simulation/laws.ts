// Exact moments under the measure that the paths are drawn in. They centre and scale the tallies, and check them.

import { Grid } from "../bond/grid.js";
import type { StepMoments } from "../bond/moments.js";
import { buildPanels } from "../bond/panels.js";
import { bondSystem } from "../bond/span.js";
import { scaled } from "../model/coefficient.js";
import type { Dynamics } from "../model/model.js";
import type { Move } from "./moves.js";
import type { Settings } from "./options.js";

/** Of x at one time. */
export interface Law {
  readonly mean: number;
  readonly variance: number;
  /** The standard deviation, widened for Euler's steps, whose own moments the histogram must cover too. */
  readonly deviation: number;
  /** False if the deviation is over 1.5 means: x is then so skewed that a sample says little of its own error. */
  readonly isTame: boolean;
}

type Transition = Pick<Move, `${"mean" | "variance"}${"Slope" | "Intercept"}`>;

/** The mean and variance of x at the start and after each move. */
function marginals(start: number, moves: readonly Transition[]): number[][] {
  const laws = [[start, 0]];
  for (const [n, { meanSlope, meanIntercept, varianceSlope, varianceIntercept }] of moves.entries()) {
    const [mean, variance] = laws[n];
    laws.push([
      Math.max(0, meanSlope * mean + meanIntercept),
      meanSlope ** 2 * variance + varianceSlope * mean + varianceIntercept,
    ]);
  }
  return laws;
}

/** At the start and after each step. `inexact` are the moves of a scheme that does not match these moments. */
export function lawsOf(start: number, steps: readonly StepMoments[], inexact?: readonly Transition[]): Law[] {
  const exact = marginals(
    start,
    steps.map(({ mean, variance }) => ({
      meanSlope: mean.slope,
      meanIntercept: mean.intercept,
      varianceSlope: variance.slope,
      varianceIntercept: variance.intercept,
    })),
  );
  const drawn = inexact ? marginals(start, inexact) : exact;
  return exact.map(([mean, variance], n) => {
    const [drawnMean, drawnVariance] = drawn[n];
    // Euler's mean may be off too, and a quarter of that gap suffices as the histogram spans 5 deviations.
    const deviation =
      Math.min(1e100, Math.sqrt(Math.max(variance, drawnVariance)) + Math.abs(drawnMean - mean) / 4) || 0;
    return { mean, variance, deviation, isTame: deviation <= 1.5 * mean };
  });
}

/** E[exp(−power·∫Σx)] up to a time. power·x is the same model with that multiple of the drift and of σ². */
export function discountMoment(
  motions: readonly Dynamics[],
  state: readonly number[],
  { at, horizon }: Settings,
  power: number,
): (time: number) => number {
  const grids = motions.map((motion) => {
    const system = bondSystem(motion);
    return new Grid(buildPanels({ ...system, q: scaled(system.q, power), a: scaled(system.a, power) }, at, horizon));
  });
  return (time) => {
    const parts = grids.map((grid) => grid.solve(at, time));
    return Math.exp(-parts.reduce((sum, { area, B }, j) => sum + area + power * B * state[j], 0));
  };
}
