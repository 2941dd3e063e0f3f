// Where real-world rates are heading, from the exact means, before any path is drawn.

import { wholeShift } from "../bond/span.js";
import { type Diagnostic, note, warning } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { command, option, phrase } from "../diagnostics/phrase.js";
import type { Dynamics, Factor } from "../model/model.js";
import { HIGHEST_LIKELY_MEAN } from "../model/runaway.js";
import { evenlySpaced } from "../numerics/sorted.js";
import { total } from "../numerics/sums.js";
import { inPercent, LONG_RUN, lastShiftKnot, meanAt } from "./long-run.js";

/** No policy rate has been below −0.75%, so a mean under this has no precedent. */
export const LOWEST_LIKELY_MEAN = -0.01;
/** A mean within this of today's rate is not absurd, wherever that is. A shift that falls by more has drifted. */
const NOTABLE_MOVE = 0.01;
/** A level that moves by more than this over the later half of the long run has not settled. */
const SETTLED = 0.001;

/** The shift plus each factor's drift over its κ. Undefined if that keeps moving, or the model does not reach so far. */
function settledMean(factors: readonly Factor[], motions: readonly Dynamics[]): number | undefined {
  try {
    const shift = wholeShift(factors, 0, LONG_RUN);
    const [earlier, last] = [LONG_RUN / Math.SQRT2, LONG_RUN].map((t) => {
      const levels = motions.map(({ kappa, drift }) => (kappa.at(t) > 0 ? drift.at(t) / kappa.at(t) : Number.NaN));
      return shift.at(t) + total(levels);
    });
    return Math.abs(last - earlier) < SETTLED ? last : undefined;
  } catch (error) {
    if (error instanceof EcirError) return undefined;
    throw error;
  }
}

/** The mean short rate at the horizon and in the long run, and the lowest rate on the way, with any doubts. */
export function outlook(
  factors: readonly Factor[],
  motions: readonly Dynamics[],
  { at, horizon, state }: { at: number; horizon: number; state: readonly number[] },
): Diagnostic[] {
  const shift = wholeShift(factors, at, horizon);
  const start = shift.at(at) + total(state);
  const last = shift.at(horizon) + total(motions.map((motion, j) => meanAt(motion, state[j], at, horizon)));
  const settled = settledMean(factors, motions);
  const knots = factors[0].dynamics.shift.knots.filter((knot) => knot > at && knot < horizon);
  const lowest = [...knots, ...evenlySpaced(at, horizon, 200)].reduce((low, t) => Math.min(low, shift.at(t)), Infinity);

  const ending = settled === undefined ? "has no level to settle at" : `settles at ${inPercent(settled)}`;
  const means = `the real-world mean short rate is ${inPercent(last)} at year ${show(horizon)}, and ${ending}`;
  const floor = `the lowest rate that a path can reach by year ${show(horizon)} is ${inPercent(lowest)}`;
  const diagnostics = [note("result", `${means}; ${floor}`)];

  const isAbsurd = (mean: number): boolean =>
    (mean < LOWEST_LIKELY_MEAN || mean > HIGHEST_LIKELY_MEAN) && Math.abs(mean - start) > NOTABLE_MOVE;
  const absurd = [last, settled ?? last].find(isAbsurd);
  if (absurd !== undefined) {
    const words = phrase`the real-world mean short rate goes from ${inPercent(start)} to ${inPercent(absurd)}, which is hard to believe; ${option("longRunRate")} sets where it settles`;
    diagnostics.push(warning("unrealistic", words));
  }
  const lastQuote = Math.max(at, lastShiftKnot(factors));
  const fall =
    factors[0].dynamics.x0 !== undefined && lastQuote < horizon ? shift.at(lastQuote) - shift.at(horizon) : 0;
  if (fall > NOTABLE_MOVE) {
    const words = phrase`the shift, which is the floor under the rate, falls by ${inPercent(fall)} between the end of the fitted curve and the horizon; ${command("fit")} keeps it level for a base with real-world parameters`;
    diagnostics.push(warning("unrealistic", words));
  }
  return diagnostics;
}
