// Steers the real-world mean of the short rate to a chosen level. Only real-world drifts change, so no price does.

import { stepMoments } from "../bond/moments.js";
import { wholeShift } from "../bond/span.js";
import { badArgument } from "../diagnostics/checks.js";
import { type Diagnostic, note, warning } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import { option, phrase, type Words } from "../diagnostics/phrase.js";
import { constantFunction } from "../model/coefficient.js";
import type { Dynamics, Factor } from "../model/model.js";
import type { CoefficientTable } from "../model/spec.js";
import { total } from "../numerics/sums.js";

/** In years: the long run. It is beyond any projection, with the longest tenor added. */
export const LONG_RUN = 500;
/** A slower factor's mean is pushed along at this pace, a half-life of 14 years, so that it arrives within a century. */
const SLOWEST_APPROACH = 0.05;
/** The factors share the level as their own means do after this many years. A slow factor's θ says less. */
const SHARING_TIME = 100;
/** The drift steps yearly at first, and later by this share of the time. */
const STEP_SHARE = 1 / 25;
/** Keeps the model file readable, and moves no mean by a hundredth of a basis point. */
const SAVED_DIGITS = 7;
/** A rate of 50% or more is a percentage that was given as a decimal. */
const LARGEST_RATE = 0.5;
/** Volatilities that move by more than this factor are no longer those that were estimated. */
const NOTABLE_SCALE = 1.5;

export const inPercent = (rate: number): string => `${Number((100 * rate).toFixed(2))}%`;

/** The time from which the shift is no longer shaped by quotes or by a table. */
export const lastShiftKnot = ([{ dynamics }]: readonly Factor[]): number => dynamics.shift.knots.at(-1) ?? 0;

export function meanAt(motion: Dynamics, start: number, from: number, to: number): number {
  const [{ mean }] = stepMoments(motion, [from, to]);
  return mean.slope * start + mean.intercept;
}

function refusal(reason: Words): EcirError {
  return new EcirError("invalid-argument", phrase`${option("longRunRate")} cannot be reached: ${reason}`, {
    field: "longRunRate",
  });
}

function steeringTimes(): number[] {
  const times = [0];
  for (let t = 0; t < LONG_RUN; times.push(t)) t = Math.min(LONG_RUN, t + Math.max(1, Math.floor(t * STEP_SHARE)));
  return times;
}

/**
 * The drift that makes a factor's mean follow `goals`, one for each of `times`, once its first gap has decayed. Over a
 * step the mean goes from m to slope·m + intercept·drift. Where that needs a negative drift, later steps catch up.
 */
function driftToward(
  motion: Dynamics,
  start: number,
  times: readonly number[],
  goals: readonly number[],
): number | CoefficientTable {
  const steps = stepMoments({ ...motion, drift: constantFunction("drift", 1) }, times);
  let mean = start;
  const drifts = steps.map(({ mean: { slope, intercept } }, n) => {
    const decay = Math.min(slope, Math.exp(-SLOWEST_APPROACH * (times[n + 1] - times[n])));
    const wanted = goals[n + 1] + decay * (mean - goals[n]);
    const drift = Math.max(0, (wanted - slope * mean) / intercept);
    mean = slope * mean + intercept * drift;
    return Number(drift.toPrecision(SAVED_DIGITS));
  });
  const changes = [...drifts.keys()].filter((n) => drifts[n] !== drifts[n - 1]);
  if (changes.length === 1) return drifts[0];
  return { times: changes.map((n) => times[n]), values: changes.map((n) => drifts[n]), interpolation: "step" };
}

/** Volatility is σ√x, so it moves as the root of the factors' level. */
function volatilityRemark(levelRatio: number): Diagnostic[] {
  const scale = Math.sqrt(levelRatio);
  if (!Number.isFinite(scale)) return [];
  const words = phrase`${option("longRunRate")} multiplies the long-run volatilities by about ${scale.toFixed(2)}, and changes no price`;
  return [Math.max(scale, 1 / scale) > NOTABLE_SCALE ? warning("unrealistic", words) : note("result", words)];
}

/**
 * A real-world drift for each factor. Their levels are all scaled alike, which keeps the correlations and moves the
 * worst-hit volatility least. Where the shift goes on moving after its last knot, the levels move against it.
 */
export function longRunDrifts(
  factors: readonly Factor[],
  motions: readonly Dynamics[],
  rate: number,
): { drifts: (number | CoefficientTable)[]; diagnostics: Diagnostic[] } {
  if (!(typeof rate === "number" && Math.abs(rate) < LARGEST_RATE))
    throw badArgument("longRunRate", "a rate such as 0.035, which is 3.5%", rate);
  const adrift = motions.findIndex(({ kappa }) => !(kappa.at(LONG_RUN) > 0));
  if (adrift >= 0) throw refusal(`factor ${adrift + 1} has no real-world mean reversion, so it does not settle`);
  const shift = wholeShift(factors, 0, LONG_RUN);
  const floor = shift.at(LONG_RUN);
  if (rate <= floor)
    throw refusal(`no rate falls below the shift, which ends at ${inPercent(floor)}; it would take a negative drift`);

  const times = steeringTimes();
  const free = Math.min(LONG_RUN, lastShiftKnot(factors));
  const levelAt = (time: number): number => Math.max(0, rate - shift.at(Math.max(free, time)));
  const levels = times.map(levelAt);
  const means = motions.map((motion, j) => meanAt(motion, factors[j].x0, 0, SHARING_TIME));
  const sum = total(means);
  const drifts = motions.map((motion, j) => {
    const share = sum > 0 ? means[j] / sum : 1 / means.length;
    const goals = levels.map((level) => share * level);
    return driftToward(motion, factors[j].x0, times, goals);
  });
  return { drifts, diagnostics: volatilityRemark(levelAt(SHARING_TIME) / sum) };
}
