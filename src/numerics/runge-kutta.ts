// The embedded pair of orders 5 and 4 of Dormand and Prince (1980).

import { EcirError, show } from "../diagnostics/errors.js";

const STAGE_TIMES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGE_WEIGHTS = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR_WEIGHTS = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

export interface InitialValueProblem {
  derivative(s: number, y: Float64Array, out: Float64Array): void;
  /** The local error allowed in one component at this value. */
  tolerance(component: number, value: number): number;
  /** Called after each accepted step, with its length, the new values and their local errors. */
  onStep(step: number, y: Float64Array, errors: Float64Array): void;
}

/** Advances `y` in place from s = 0 to `length`. Returns the steps left, and throws when there are none. */
export function integrateRungeKutta(
  problem: InitialValueProblem,
  y: Float64Array,
  length: number,
  stepsLeft: number,
): number {
  const slopes = STAGE_TIMES.map(() => new Float64Array(y.length));
  const trial = new Float64Array(y.length);
  const errors = new Float64Array(y.length);
  const combination = (weights: readonly number[], component: number): number => {
    let sum = 0;
    for (let stage = 0; stage < weights.length; stage++) sum += weights[stage] * slopes[stage][component];
    return sum;
  };
  for (let s = 0, step = length / 4; s < length; ) {
    if (stepsLeft-- <= 0) {
      throw new EcirError("unresolved", `Runge-Kutta ran out of steps, at a step size of ${show(step)}`);
    }
    const next = Math.min(length, Math.max(s + step, s * (1 + Number.EPSILON), Number.MIN_VALUE));
    step = next - s;
    for (let stage = 0; stage < slopes.length; stage++) {
      for (let i = 0; i < y.length; i++) trial[i] = y[i] + step * combination(STAGE_WEIGHTS[stage], i);
      problem.derivative(s + STAGE_TIMES[stage] * step, trial, slopes[stage]);
    }
    let ratio = 0;
    for (let i = 0; i < y.length; i++) {
      errors[i] = Math.abs(step * combination(ERROR_WEIGHTS, i));
      ratio = Math.max(ratio, errors[i] / problem.tolerance(i, trial[i]));
    }
    if (ratio <= 1) {
      y.set(trial);
      s = next;
      problem.onStep(step, y, errors);
    }
    // The local error goes as step⁵. The safety factor and the limits on the change keep rejected steps rare.
    step *= Number.isNaN(ratio) ? 0.2 : Math.min(4, Math.max(0.2, 0.85 * ratio ** -0.2));
  }
  return stepsLeft;
}
