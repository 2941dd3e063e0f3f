// Finds what samples of a whole formula can step over: a narrow bump, a steep step, a kink, a pole.
//
// Sums and products of smooth functions are smooth, so only a nonlinear step can make such a feature, and only
// when its argument moves a long way or passes a special point. Bounding each argument over the panel therefore
// shows every feature, however small it is beside the rest of the formula. The bounds come from the argument's own
// samples, which can be trusted once the steps before it have passed. Unlike interval arithmetic on the whole
// expression, they do not widen when t appears twice.

import { bounds, DEGREE, NODES, newSamples, peak, type Samples } from "../../numerics/chebyshev.js";
import { findRoot } from "../../numerics/roots.js";
import { type Program, runAt, type Step } from "./program.js";

/** How far an exponent or an angle may move over one panel. Its 21 nodes still follow e⁸, or about one period. */
const MAX_SWING = 8;
/** e^−46 is 1e-20: a factor below that has no effect, and one above its inverse only matters as a divisor. */
const SATURATED = 46;

const argument = newSamples();

function swings(values: Samples, limit: number, saturation: number): boolean {
  const [low, high] = bounds(values);
  return high - low > limit && high > -saturation && low < saturation;
}

/** Whether u^power comes near its singularity at u = 0, or changes by a large factor. Power 0 stands for log. */
function isSteepPower(values: Samples, power: number): boolean {
  const [low, high] = bounds(values);
  if (low === high) return false;
  const largest = Math.log(Math.max(-low, high));
  const smallest = low > 0 || high < 0 ? Math.log(Math.min(Math.abs(low), Math.abs(high))) : -Infinity;
  const isNegligible = power * (power > 0 ? largest : smallest) < -SATURATED;
  return !isNegligible && (largest - smallest) * Math.max(3, Math.abs(power)) > MAX_SWING;
}

function needsShorterPanel(program: Program, { kind, left, right }: Step, results: readonly Samples[]): boolean {
  const operand = results[left];
  switch (kind) {
    case "exp":
      return swings(operand, MAX_SWING, SATURATED);
    case "tanh":
      return swings(operand, MAX_SWING / 2, SATURATED / 2);
    case "sin":
    case "cos":
      return swings(operand, MAX_SWING, Infinity);
    case "log":
      return isSteepPower(operand, 0);
    case "sqrt":
      return isSteepPower(operand, 0.5);
    case "/":
      return isSteepPower(results[right], -1);
    case "^": {
      if (program[right].kind === "number") {
        const power = program[right].value;
        // A whole power up to 4 is a product of smooth functions, and hides no feature.
        return !(Number.isInteger(power) && power >= 0 && power <= 4) && isSteepPower(operand, power);
      }
      for (let i = 0; i < NODES; i++) argument[i] = results[right][i] * Math.log(Math.abs(operand[i]));
      return isSteepPower(operand, 0) || swings(argument, MAX_SWING, SATURATED);
    }
    default:
      return false;
  }
}

/** Where abs, min or max switches branch inside the panel; the middle, if it may do so between two samples. */
function findKink(program: Program, step: Step, times: Samples, results: readonly Samples[]): number | undefined {
  const other = step.kind === "abs" ? 0 : 1;
  for (let i = 0; i < NODES; i++) argument[i] = results[step.left][i] - other * results[step.right][i];
  const [low, high] = bounds(argument);
  const timeRounding = Math.abs(times[DEGREE]) / (times[DEGREE] - times[0]);
  const noise = 4 * Number.EPSILON * (Math.max(peak(results[step.left]), 1e-2) + (high - low) * timeRounding);
  if (!(low < -noise && high > noise)) return undefined;

  const above = argument.findIndex((value) => value > noise);
  const below = argument.findIndex((value) => value < -noise);
  if (above < 0 || below < 0) return (times[0] + times[DEGREE]) / 2;
  const values = program.map(({ value }) => value);
  const gap = (t: number): number => {
    runAt(program, t, values);
    return values[step.left] - other * values[step.right];
  };
  return findRoot(gap, times[above], times[below], 1e-18);
}

/** The time at which the panel must be split, if any. `results` holds every step's values at `times`. */
export function findFeature(program: Program, times: Samples, results: readonly Samples[]): number | undefined {
  for (const step of program) {
    if (step.kind === "abs" || step.kind === "min" || step.kind === "max") {
      const kink = findKink(program, step, times, results);
      if (kink !== undefined) return kink;
    } else if (needsShorterPanel(program, step, results)) {
      return (times[0] + times[DEGREE]) / 2;
    }
  }
  return undefined;
}
