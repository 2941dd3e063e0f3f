// The option on a zero-coupon bond under constant coefficients (Cox, Ingersoll and Ross, 1985, equation 32), with no
// panels on the way. The notation is that of bond/closed-form.ts: γ = √(κ² + 2σ²), p = (γ + κ)/2, m = (γ − κ)/2 and
// g = (1 − e^(−γτ))/γ, so that B = g/(1 − mg) and −log A = aτ/p + (d/2)·log(1 − mg).

import type { Dynamics } from "../../model/model.js";
import { perOwner } from "../../numerics/cache.js";
import { above, below, chiSquareError, LARGEST_CHI_SQUARE, NoncentralChiSquare } from "../../numerics/chi-square.js";
import type { Right } from "../../trades/contract.js";
import type { Market, OptionPair } from "../market.js";

/** The two terms of −log A are each of size 1/p and cancel, so below this p they would lose over two digits. */
const LEAST_P = 0.01;
/** An exercise boundary beyond this x is left to the general route, which knows that exercise is sure. */
const FAR_BOUNDARY = 1e6;

interface Constants {
  readonly gamma: number;
  readonly m: number;
  /** σ²/2. */
  readonly q: number;
  /** a/p, the long forward rate of x. */
  readonly longRate: number;
  readonly shift: number;
  readonly family: NoncentralChiSquare;
}

/** Null where the formula does not apply, or would lose digits. */
const constantsOf = perOwner((dynamics: Dynamics): Constants | null => {
  const { kappa, halfVariance, drift, shift, x0 } = dynamics;
  const [k, q, a] = [kappa.constant, halfVariance.constant, drift.constant];
  if (k === undefined || q === undefined || a === undefined || shift.constant === undefined) return null;
  const gamma = Math.sqrt(k * k + 4 * q);
  const p = (gamma + k) / 2;
  const dimension = (2 * a) / q;
  if (x0 !== undefined || k < 0 || p < LEAST_P || !(dimension <= LARGEST_CHI_SQUARE)) return null;
  return { gamma, m: q / p, q, longRate: a / p, shift: shift.constant, family: new NoncentralChiSquare(dimension) };
});

/** Undefined where the general route is needed. */
export function priceByFormula({ factors }: Market, { expiry, payments, strike }: Right): OptionPair | undefined {
  const isZero = payments.length === 1 && payments[0].amount === 1 && !payments[0].growth;
  const constants = isZero && factors.length === 1 && constantsOf(factors[0].dynamics);
  if (!constants) return undefined;
  const { gamma, m, q, longRate, shift, family } = constants;
  const { x0 } = factors[0];
  const maturity = payments[0].time;
  const term = maturity - expiry;
  const halfDimension = family.degrees / 2;

  // To the expiry: the bond is exp(−exponent), and x is damping/2 times a noncentral χ² under its measure.
  const lossToExpiry = -Math.expm1(-gamma * expiry);
  const g = lossToExpiry / gamma;
  const inverse = 1 / (1 - m * g);
  const damping = q * g * inverse;
  const start = (1 - lossToExpiry) * inverse * inverse * x0;
  const exponent = (shift + longRate) * expiry + halfDimension * Math.log1p(-m * g) + g * inverse * x0;
  const noncentrality = (2 * start) / damping;

  // From the expiry on: the bond is exp(−laterExponent − B·x), which meets the strike at the boundary.
  const gLater = -Math.expm1(-gamma * term) / gamma;
  const B = gLater / (1 - m * gLater);
  const laterExponent = (shift + longRate) * term + halfDimension * Math.log1p(-m * gLater);
  const boundary = -(Math.log(strike) + laterExponent) / B;
  if (!(boundary > 0 && boundary < FAR_BOUNDARY && noncentrality < LARGEST_CHI_SQUARE)) return undefined;

  const stretch = 1 + damping * B;
  const paid = strike * Math.exp(-exponent);
  const bond = Math.exp(-exponent - laterExponent - halfDimension * Math.log1p(damping * B) - (start * B) / stretch);
  const atExpiry = family.tail(noncentrality, (2 * boundary) / damping);
  const atMaturity = family.tail(noncentrality / stretch, (2 * boundary * stretch) / damping);
  const rounding = 8 * Number.EPSILON * ((Math.abs(shift) + longRate + x0) * maturity);
  const error = (bond + paid) * (chiSquareError(family.degrees + noncentrality) + rounding);
  if (!(error < Infinity)) return undefined;
  return {
    call: Math.max(0, bond * below(atMaturity) - paid * below(atExpiry)),
    put: Math.max(0, paid * above(atExpiry) - bond * above(atMaturity)),
    error,
  };
}
