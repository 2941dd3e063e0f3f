import { checkNonNegative, checkOptions, checkTime } from "../diagnostics/checks.js";
import { tell, WARNING_OPTIONS, type WarningOptions } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { type Dynamics, factorsOf, type Model } from "../model/model.js";
import { total } from "../numerics/sums.js";
import { cross, type Solution, solutionAtMaturity } from "./grid.js";
import { buildPanels } from "./panels.js";
import { loadingColumns } from "./price.js";
import { bondSystem, shiftOn } from "./span.js";
import { type ModelState, STATE_OPTIONS, startOf, stateDoubts } from "./state.js";

export interface TransformOptions extends ModelState, WarningOptions {
  /** The time T, in years from time 0. */
  readonly maturity: number;
  /** The weight on ∫r, 0 or more; 1 by default. */
  readonly lambda?: number;
  /** The weight on r at the maturity, 0 or more; 0 by default. */
  readonly u?: number;
}

/** value = exp(−λ∫φ − u·φ(T)) · A · exp(−B·x). */
export interface LaplaceTransform {
  readonly value: number;
  readonly A: number;
  /** NaN for several factors, which have `B1`, `B2` and so on. */
  readonly B: number;
  readonly [loading: `B${number}`]: number;
  /** Absolute, on the value. */
  readonly errorEstimate: number;
}

function solveTransform(dynamics: Dynamics, at: number, maturity: number, lambda: number, u: number): Solution {
  const solution = { ...solutionAtMaturity(), B: u };
  for (const panel of buildPanels(bondSystem(dynamics, lambda), at, maturity, { terminal: u }).reverse()) {
    // B falls from u faster than a double can tell times apart.
    if (panel.relativeError > 1e-6 && panel.damping * solution.B > 1) {
      throw new EcirError("unresolved", `u = ${show(u)} is too large to resolve at this maturity`, { field: "u" });
    }
    cross(panel, solution);
  }
  return solution;
}

/**
 * The joint Laplace transform E[exp(−λ∫ₜᵀr − u·r_T)]. With λ = 1 and u = 0 it is the bond price.
 *
 * @example
 * ```ts
 * import { createModel, laplaceTransform } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1*exp(-0.02*t)" });
 * console.log(laplaceTransform(model, { maturity: 5, lambda: 0.5, u: 20 }).value);
 * ```
 */
export function laplaceTransform(model: Model, options: TransformOptions): LaplaceTransform {
  const factors = factorsOf(model);
  checkOptions(options, ["maturity", ...STATE_OPTIONS, "lambda", "u", ...WARNING_OPTIONS]);
  const { maturity, at = 0, lambda = 1, u = 0 } = options;
  checkTime("at", at);
  checkTime("maturity", maturity, at);
  checkNonNegative("lambda", lambda);
  checkNonNegative("u", u);
  const shifts = factors.map(({ dynamics }) => shiftOn(dynamics, at, maturity));
  const { state } = startOf(model, options, total(shifts.map((shift) => shift.at(at))));
  const solutions = factors.map(({ dynamics }) => solveTransform(dynamics, at, maturity, lambda, u));

  const parts = solutions.flatMap(({ area, B }, j) => [
    lambda * shifts[j].integral(at, maturity),
    u * shifts[j].at(maturity),
    area,
    B * state[j],
  ]);
  const value = Math.exp(-total(parts));
  if (!Number.isFinite(value)) throw new EcirError("unresolved", "the transform is beyond the range of a double");
  const rounding = 4 * Number.EPSILON * (1 + total(parts.map(Math.abs)));
  const errors = solutions.map(
    ({ errorArea, errorB }, j) => errorArea + errorB * state[j] + lambda * shifts[j].error(maturity),
  );
  tell(options, ...stateDoubts(model, options));
  const loadings = solutions.map(({ B }) => B);
  return {
    value,
    A: Math.exp(-total(solutions.map(({ area }) => area))),
    ...(factors.length === 1 ? { B: loadings[0] } : { B: Number.NaN, ...loadingColumns(loadings) }),
    errorEstimate: value * (total(errors) + rounding) + Number.MIN_VALUE,
  };
}
