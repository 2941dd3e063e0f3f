// Cox, Ingersoll and Ross (1985), rearranged. The textbook form raises a number near 1 to the power 2a/σ² and
// forms exp(γτ), so it fails as σ → 0 and as κτ grows. With γ = √(κ² + 2σ²), m = (γ − κ)/2, p = (γ + κ)/2 and
// g = (1 − e^(−γτ))/γ, where mp = σ²/2:
//
//     B = g / (e^(−γτ) + pg)        ∫B = (mτ + log(1 − mg)) / (mp)

import { EcirError } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import type { Dynamics } from "../model/model.js";
import { TINY } from "../numerics/range.js";
import { expRemainder, logRemainder } from "../numerics/remainders.js";
import type { Solution } from "./grid.js";

/** ∫B with the factor m cancelled by hand. It holds for either sign of γ, and loses one bit at most if |m| ≤ |p|. */
function integralOfB(gamma: number, m: number, p: number, tau: number): number {
  if (gamma === 0) return (tau * tau) / 2;
  const g = -Math.expm1(-gamma * tau) / gamma;
  return (gamma * tau * tau * expRemainder(-gamma * tau) - m * g * g * logRemainder(m * g)) / p;
}

export function solveConstant(kappa: number, q: number, a: number, tau: number): Solution {
  const gamma = Math.hypot(kappa, 2 * Math.sqrt(q));
  const larger = (gamma + Math.abs(kappa)) / 2;
  const smaller = larger > 0 ? q / larger : 0;
  const m = kappa >= 0 ? smaller : larger;
  const p = kappa >= 0 ? larger : smaller;
  const decay = Math.exp(-gamma * tau);
  const g = gamma > 0 ? -Math.expm1(-gamma * tau) / gamma : tau;
  const denominator = decay + p * g;
  const B = g / denominator;

  let integral: number;
  if (kappa >= 0) integral = integralOfB(gamma, m, p, tau);
  else if (p * g > decay) integral = (Math.log1p((p * g) / decay) - p * tau) / q;
  else integral = integralOfB(-gamma, -p, -m, tau);
  if (kappa < 0 && decay < TINY) integral = (m * tau + Math.log(denominator)) / q;

  const area = a * integral;
  // With κ < 0 the rounding of γτ is amplified by e^(γτ), which overflows just beyond 700.
  const rounding = 8 * Number.EPSILON * (kappa < 0 ? 1 + Math.min(gamma * tau, 700) : 1);
  const slope = decay / denominator / denominator;
  return { B, area, slope, areaSlope: a * B, errorB: rounding * B, errorArea: rounding * area };
}

export function solveClosedForm({ kappa, halfVariance, drift }: Dynamics, t: number, T: number): Solution {
  if (kappa.constant === undefined || halfVariance.constant === undefined || drift.constant === undefined) {
    const { name: field } = [kappa, halfVariance].find((f) => f.constant === undefined) ?? drift;
    const message = phrase`the closed form needs constant coefficients, but ${fieldName(field)} changes with time; use the series`;
    throw new EcirError("unsupported", message, { field });
  }
  return solveConstant(kappa.constant, halfVariance.constant, drift.constant, T - t);
}
