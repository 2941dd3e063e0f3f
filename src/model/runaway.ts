// Whether a model's rates run away, by their own mean and spread decades ahead. A verdict needs two digits, so the
// coefficients are frozen over each short step, on which closed forms hold. No engine is prepared, and the cost is fixed.

import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import { total } from "../numerics/sums.js";
import type { Factor, Process } from "./process.js";

/** In years: the longest common bond, and a long projection. */
const [EARLIER, LATER] = [30, 50];
const STEP = 1 / 8;
/** Above the US mean of the 1980s. */
export const HIGHEST_LIKELY_MEAN = 0.12;
/** Where today's rate or the curve is high already, a mean may be this far above it. */
const LIKELY_RISE = 0.04;
/** Nearly three times the standard deviation of a 50-year random walk of 100 bp a year. */
const HIGHEST_LIKELY_DEVIATION = 0.2;
/** A figure that grows by a smaller factor between the two times has settled, at a level that the user chose. */
const GROWTH = 1.1;

/** (1 − e^(−z))/z. */
const meanDecay = (z: number): number => (z === 0 ? 1 : -Math.expm1(-z) / z);

/** The mean and variance of x(T), from T back to 0. Both are affine in x. */
function momentsOf({ kappa, halfVariance, drift }: Process, x0: number, T: number): { mean: number; variance: number } {
  let [meanSlope, mean, varianceSlope, variance] = [1, 0, 0, 0];
  for (let t = T - STEP / 2; t > 0; t -= STEP) {
    const [k, a] = [kappa.at(t), drift.at(t)];
    const [decay, span] = [Math.exp(-k * STEP), STEP * meanDecay(k * STEP)];
    const noise = halfVariance.at(t) * meanSlope * meanSlope * span;
    mean += a * meanSlope * span;
    variance += a * span * (varianceSlope + noise);
    varianceSlope = decay * (varianceSlope + 2 * noise);
    meanSlope *= decay;
  }
  return { mean: mean + meanSlope * x0, variance: variance + varianceSlope * x0 };
}

/** The forward rate of x at T: x₀·D(0) + ∫aD, where D = ∂B/∂T, and a step of B's Riccati equation is a Möbius map. */
function forwardOf({ kappa, halfVariance, drift }: Process, x0: number, T: number): number {
  let [B, D, area] = [0, 1, 0];
  for (let t = T - STEP / 2; t > 0 && D > 0; t -= STEP) {
    const [k, s] = [kappa.at(t), halfVariance.at(t)];
    const angle = (Math.sqrt(k * k + 4 * s) * STEP) / 2;
    const span = angle === 0 ? STEP : (STEP * Math.tanh(angle)) / angle;
    const denominator = 1 + span * (s * B + k / 2);
    const fall = 2 * Math.log(Math.cosh(angle) * denominator);
    area += drift.at(t) * D * STEP * meanDecay(fall);
    B = (B + span * (1 - (k * B) / 2)) / denominator;
    D *= Math.exp(-fall);
  }
  return x0 * D + area;
}

/** The mean and standard deviation of the short rate at T, with the factors taken as independent. */
export function rateAt(
  factors: readonly Factor[],
  T: number,
  isRealWorld = false,
): { mean: number; deviation: number } {
  const shifts = factors.map(
    ({ dynamics }) => dynamics.shift.at(T) - (dynamics.x0 === undefined ? 0 : forwardOf(dynamics, dynamics.x0, T)),
  );
  const moments = factors.map(({ dynamics, realWorld, x0 }) =>
    momentsOf((isRealWorld && realWorld) || dynamics, x0, T),
  );
  return {
    mean: total(shifts) + total(moments.map(({ mean }) => mean)),
    deviation: Math.sqrt(total(moments.map(({ variance }) => variance))),
  };
}

const percent = (rate: number): string => (rate < 10 ? `${(100 * rate).toFixed(0)}%` : "over 1,000%");

function doubtUnder(factors: readonly Factor[], isRealWorld: boolean): Diagnostic[] {
  const [start, earlier, later] = [0, EARLIER, LATER].map((T) => rateAt(factors, T, isRealWorld));
  const { shift, x0 } = factors[0].dynamics;
  const usual = Math.max(start.mean, x0 === undefined ? 0 : shift.at(LATER));
  const runs = (figure: "mean" | "deviation", limit: number): boolean =>
    later[figure] > limit && later[figure] >= GROWTH * earlier[figure];
  const highestMean = Math.max(HIGHEST_LIKELY_MEAN, usual + LIKELY_RISE);
  if (!runs("mean", highestMean) && !runs("deviation", Math.max(HIGHEST_LIKELY_DEVIATION, usual))) return [];
  const means = `their mean is ${percent(earlier.mean)} after ${EARLIER} years and ${percent(later.mean)} after ${LATER} years`;
  const [measure, harmed] = isRealWorld
    ? ["real-world", "Long scenarios"]
    : ["pricing", "Long scenarios and options on long rates"];
  const words = `rates run away under the ${measure} measure: ${means}, when their standard deviation is ${percent(later.deviation)}. ${harmed} can be absurd; a higher kappa holds rates back`;
  return [warning("unrealistic", words)];
}

export function runawayDoubts(factors: readonly Factor[]): Diagnostic[] {
  try {
    const hasRealWorld = factors.some(({ realWorld }) => realWorld);
    return [...doubtUnder(factors, false), ...(hasRealWorld ? doubtUnder(factors, true) : [])];
  } catch (error) {
    // A model need only be valid on the span in use.
    if (error instanceof EcirError) return [];
    throw error;
  }
}
