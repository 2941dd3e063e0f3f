import { checkChoice, checkFinite, checkOptions, checkTime } from "../diagnostics/checks.js";
import { type Diagnostic, tell, WARNING_OPTIONS, type WarningOptions, warning } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import { type Dynamics, factorsOf, type Model } from "../model/model.js";
import { solveClosedForm } from "./closed-form.js";
import type { Solution } from "./grid.js";
import { solveRungeKutta } from "./riccati.js";
import { type Shift, shiftOn, spanFor } from "./span.js";
import { type ModelState, STATE_OPTIONS, type Start, startOf, stateDoubts } from "./state.js";

/** The maturities, in years, that are shown when none are asked for. */
export const STANDARD_TERMS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30];

export const BOND_METHODS = ["series", "riccati", "closed-form"] as const;

export interface BondPriceOptions extends ModelState, WarningOptions {
  /** The time T of payment, in years from time 0 and not from `at`. */
  readonly maturity: number;
  /** The amount paid; 1 by default. It scales `price` and `errorEstimate`. */
  readonly face?: number;
  /** The Dyson series by default. The others are independent checks; `closed-form` needs constant coefficients. */
  readonly method?: "series" | "riccati" | "closed-form";
}

/** price = face · exp(−∫φ) · A · exp(−B·x), where φ is the shift and x the short rate less the shift, or each factor. */
export interface BondPrice {
  readonly maturity: number;
  readonly price: number;
  /** Continuously compounded, from `at` to `maturity`. It stays accurate where the price underflows to 0. */
  readonly zeroRate: number;
  /** The instantaneous forward rate at `maturity`. */
  readonly forwardRate: number;
  readonly A: number;
  /** NaN for several factors. */
  readonly B: number;
  /** For several factors, each one's B: `B1`, `B2` and so on. */
  readonly [loading: `B${number}`]: number;
  /** Absolute, on the price. */
  readonly errorEstimate: number;
}

/** The relative rounding of the few operations that make a price from its exponent. */
const ROUNDING = 4 * Number.EPSILON;

export function priceOverflow(maturity: number): EcirError {
  return new EcirError("unresolved", `the price at maturity ${show(maturity)} is beyond the range of a double`);
}

/** One factor's part of a bond. */
interface Part {
  readonly solution: Solution;
  readonly shift: Shift;
}

function solvePart(dynamics: Dynamics, at: number, maturity: number, method: BondPriceOptions["method"]): Part {
  if (method === "series") {
    const { grid, shift } = spanFor(dynamics, at, maturity);
    return { solution: grid.solve(at, maturity), shift };
  }
  const solution = (method === "riccati" ? solveRungeKutta : solveClosedForm)(dynamics, at, maturity);
  return { solution, shift: shiftOn(dynamics, at, maturity) };
}

/** `B1`, `B2` and so on. */
export function loadingColumns(loadings: readonly number[]): Record<`B${number}`, number> {
  return Object.fromEntries(loadings.map((B, j) => [`B${j + 1}`, B]));
}

/** The product of the factors' bonds. `floor` is φ at the start. */
function toBondPrice(
  parts: readonly Part[],
  { state, rate }: Start,
  floor: number,
  at: number,
  maturity: number,
  face: number,
): BondPrice {
  if (maturity === at)
    return { maturity, price: face, zeroRate: rate, forwardRate: rate, A: 1, B: 0, errorEstimate: 0 };
  let exponent = 0;
  let totalArea = 0;
  let forwardRate = 0;
  let error = 0;
  for (let j = 0; j < parts.length; j++) {
    const { solution, shift } = parts[j];
    const { B, area, slope, areaSlope, errorB, errorArea } = solution;
    const x = state[j];
    const shiftArea = shift.integral(at, maturity);
    const size = Math.abs(shiftArea) + area + B * (x + Math.abs(floor));
    exponent += shiftArea + area + B * x;
    totalArea += area;
    forwardRate += shift.at(maturity) + slope * x + areaSlope;
    error += errorArea + errorB * x + shift.error(maturity) + ROUNDING * (1 + size / 2);
  }
  const price = face * Math.exp(-exponent);
  if (!Number.isFinite(price + exponent)) throw priceOverflow(maturity);
  return {
    maturity,
    price,
    zeroRate: exponent / (maturity - at),
    forwardRate,
    A: Math.exp(-totalArea),
    B: parts[0].solution.B,
    errorEstimate: Math.abs(price) * error + Math.abs(face) * Number.MIN_VALUE,
  };
}

/** Below this a double loses digits. */
const SMALLEST_NORMAL = 2 ** -1022;

export function underflowDoubts({ maturity, price, errorEstimate }: BondPrice): Diagnostic[] {
  // A face of 0 gives an exact 0, with no error.
  return Math.abs(price) < SMALLEST_NORMAL && errorEstimate > 0
    ? [
        warning(
          "accuracy",
          phrase`the price at maturity ${show(maturity)} is too small for a double; use its ${fieldName("zeroRate")}`,
        ),
      ]
    : [];
}

const OPTIONS = ["maturity", ...STATE_OPTIONS, "face", "method", ...WARNING_OPTIONS];

/**
 * The zero-coupon bond P(t,T) = E[exp(−∫ₜᵀ r)], with its rates and an error estimate. The first call on a model
 * does most of the work; later ones, for any t, T and rate, reuse it.
 *
 * @throws {@link EcirError} `invalid-model` if a coefficient is invalid between t and T, and `unresolved` if it
 * cannot be resolved there.
 * @example
 * ```ts
 * import { bondPrice, createModel } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1*exp(-0.02*t)" });
 * const { price, errorEstimate } = bondPrice(model, { maturity: 10, at: 2, rate: 0.05 });
 * console.log(price, errorEstimate);
 * ```
 */
export function bondPrice(model: Model, options: BondPriceOptions): BondPrice {
  const factors = factorsOf(model);
  checkOptions(options, OPTIONS);
  const { maturity, at = 0, face = 1, method = "series" } = options;
  checkTime("at", at);
  checkTime("maturity", maturity, at);
  checkFinite("face", face);
  if (method !== "series") checkChoice("method", method, BOND_METHODS);
  const parts: Part[] = [];
  let floor = 0;
  for (const { dynamics } of factors) {
    const part = solvePart(dynamics, at, maturity, method);
    floor += part.shift.at(at);
    parts.push(part);
  }
  const bond = toBondPrice(parts, startOf(model, options, floor), floor, at, maturity, face);
  if (options.onWarning || options.onDiagnostic)
    tell(options, ...stateDoubts(model, options), ...underflowDoubts(bond));
  if (parts.length === 1) return bond;
  return { ...bond, B: Number.NaN, ...loadingColumns(parts.map(({ solution }) => solution.B)) };
}
