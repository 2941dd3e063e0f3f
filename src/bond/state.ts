import { badArgument, checkFinite, checkNonNegative, checkTime } from "../diagnostics/checks.js";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { percentDoubt } from "../diagnostics/doubts.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { INTENSITIES } from "../model/forms.js";
import { factorsOf, type Model, unshifted } from "../model/model.js";
import { spanFor } from "./span.js";

/** When, and from which state, to look at the model. */
export interface ModelState {
  /** The time t in years; 0 by default. */
  readonly at?: number;
  /** For one factor: the short rate at that time, shift included; the model's `r0` by default. */
  readonly rate?: number;
  /** In place of `rate`: each factor's x at that time, without the shift. With several, it is their `x0` by default. */
  readonly state?: readonly number[];
}

export const STATE_OPTIONS = ["at", "rate", "state"];

/**
 * The short rate of one factor at time `at` when none is given: r0. A fitted shift follows the forward curve and may
 * rise above r0; the rate is then the shift, which is the nearest that the model can reach.
 */
export function defaultRate(model: Model, at: number): number {
  if (at === 0) return model.r0;
  const [{ dynamics }] = factorsOf(model);
  if (dynamics.x0 === undefined) return model.r0;
  checkTime("at", at);
  return Math.max(model.r0, spanFor(dynamics, at, at).shift.at(at));
}

/** Doubts about a state that looks like a percentage, or that had to be guessed. */
export function stateDoubts(model: Model, { at = 0, rate, state }: ModelState): Diagnostic[] {
  if (INTENSITIES.has(model) && (rate ?? state) !== undefined) return [];
  if (rate !== undefined) return percentDoubt(option("rate"), rate);
  if (state) return state.flatMap((x) => percentDoubt(option("state"), x));
  if (factorsOf(model).length > 1) return [];
  const assumed = defaultRate(model, at);
  if (assumed === model.r0) return [];
  return [
    warning(
      "assumed",
      phrase`no ${option("rate")} is given, and r0 is below the shift at time ${at}, so the short rate then is taken as the shift, ${show(assumed)}`,
    ),
  ];
}

/** Each factor's x at some time, and the short rate that they make. */
export interface Start {
  readonly state: readonly number[];
  readonly rate: number;
}

/** `shift` is φ at that time. */
export function startOf(model: Model, { at = 0, rate, state }: ModelState, shift: number): Start {
  const factors = factorsOf(model);
  if (state === undefined && factors.length === 1) {
    const given = rate === undefined ? defaultRate(model, at) : rate;
    checkFinite("rate", given);
    return { state: [unshifted("rate", given, shift, at)], rate: given };
  }
  if (rate !== undefined) {
    const problem = state
      ? phrase`give ${option("rate")} or ${option("state")}, not both`
      : phrase`one rate does not settle ${factors.length} factors; give ${option("state")}`;
    throw new EcirError("invalid-argument", problem, { field: "rate" });
  }
  const xs = state === undefined ? factors.map(({ x0 }) => x0) : state;
  if (!Array.isArray(xs) || xs.length !== factors.length) {
    throw badArgument(
      "state",
      `a number for each of the ${factors.length} factors`,
      Array.isArray(xs) ? xs.length : xs,
    );
  }
  for (const x of xs) checkNonNegative("state", x);
  return { state: [...xs], rate: xs.reduce((sum, x) => sum + x, shift) };
}
