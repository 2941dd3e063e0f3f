// What a fit to volatilities may move.

import { checkWhole } from "../../diagnostics/checks.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { hasFactors } from "../../model/forms.js";
import type { ProgressOptions } from "../../simulation/simulate.js";
import { type FitOptions, inheritedShift } from "../curve/fit.js";
import type { Freedom } from "./calibration.js";
import { MAX_FITTED_FACTORS } from "./family.js";
import type { Target } from "./quotes.js";

export interface VolatilityFitOptions extends FitOptions, ProgressOptions {
  /**
   * Whether to fit a constant κ, which may be negative. By default it is fitted if the base gives none and some expiry
   * has more than one tenor.
   */
  readonly fitKappa?: boolean;
  /** 1 to 3, each with its own κ and σ(t). By default as many as the base has. */
  readonly factors?: number;
}

/** Whether some step of σ is seen through quotes that differ in this way. */
export function differAtSomeKnot(targets: readonly Target[], way: "maturity" | "strike"): boolean {
  return (
    new Set(targets.map((target) => `${target.knot} ${target[way]}`)).size >
    new Set(targets.map(({ knot }) => knot)).size
  );
}

export function freedomOf(
  { base = {}, mode = "full", shiftTarget, fitKappa }: VolatilityFitOptions,
  isDetermined: boolean,
): Freedom {
  if (hasFactors(base)) return { kappa: fitKappa ?? false, shift: false };
  return {
    kappa: fitKappa ?? (isDetermined && (base.kappa ?? base.ou) === undefined),
    shift: mode === "full" && (shiftTarget ?? inheritedShift(base)) === undefined && base.shift !== 0,
  };
}

/** The number of factors, once it is known to suit the base and the quotes. */
export function checkFactors({ base = {}, mode = "full", factors }: VolatilityFitOptions, freedom: Freedom): number {
  const refusal = (reason: string): EcirError =>
    new EcirError("invalid-argument", phrase`${option("factors")} ${reason}`, { field: "factors" });
  if (hasFactors(base)) {
    if (factors === undefined || factors === base.factors.length) return base.factors.length;
    throw refusal(`is ${factors}, but the base has ${base.factors.length}`);
  }
  if (factors === undefined || factors === 1) return 1;
  checkWhole("factors", factors, 1, MAX_FITTED_FACTORS);
  if (mode !== "full") throw refusal("needs a fit of both theta and the shift");
  if (!freedom.kappa)
    throw refusal("fits each factor's kappa, so it needs several tenors at some expiry, and no kappa given");
  return factors;
}
