// Our own, because @stdlib's gammainc 0.3.1 gives P(1000, 1010) = 0.61948 for 0.62768, and the χ² tails need that range.

import { EcirError } from "../diagnostics/errors.js";
import { logRemainder } from "./remainders.js";

const LOG_TWO_PI = Math.log(2 * Math.PI);
/** From here on, Stirling's series reaches rounding error. */
export const STIRLING_FROM = 10;

/** log Γ(k + 1) less Stirling's formula (DLMF 5.11.1). */
function stirlingError(k: number): number {
  const r = 1 / (k * k);
  const tail = 1 / 1680 - r * (1 / 1188 - r * (691 / 360360 - r / 156));
  return (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * tail))) / k;
}

/** log Γ(k + 1), for k > −1. */
export function logFactorial(k: number): number {
  if (k === 0 || k === 1) return 0;
  let product = 1;
  let n = k;
  while (n < STIRLING_FROM) product *= ++n;
  return n * (Math.log(n) - 1) + Math.log((2 * Math.PI * n) / (product * product)) / 2 + stirlingError(n);
}

/** k·log(k/mean) + mean − k, which is never negative. */
export function deviance(k: number, mean: number): number {
  const gap = (k - mean) / k;
  // The direct form cancels where k is near the mean.
  return Math.abs(gap) < 0.5 ? k * gap * gap * logRemainder(gap) : k * Math.log(k / mean) + mean - k;
}

/** log(meanᵏ·e^−mean / Γ(k + 1)) for real k > −1, in Loader's (2000) form, which does not cancel at large k. */
export function logPoisson(k: number, mean: number): number {
  if (k < STIRLING_FROM) return (k === 0 ? 0 : k * Math.log(mean) - logFactorial(k)) - mean;
  return -deviance(k, mean) - stirlingError(k) - (LOG_TWO_PI + Math.log(k)) / 2;
}

/** A guard only: the continued fraction needs about √a terms. */
const MAX_TERMS = 1e6;

/** The regularised upper incomplete gamma function Q(a, x), for a ≥ 0. */
export function upperGamma(a: number, x: number): number {
  if (a === 0 || x === Infinity) return 0;
  const density = Math.exp(logPoisson(a, x));
  if (x < a + 1) {
    // DLMF 8.7.1. Here P is the smaller tail, or near enough.
    let sum = 1;
    for (let n = 1, term = 1; term > 1e-17 * sum; n++) {
      term *= x / (a + n);
      sum += term;
    }
    return Math.max(0, 1 - density * sum);
  }
  // Legendre's continued fraction (DLMF 8.9.2), by Lentz's method.
  let c = Infinity;
  let d = 1 / (x + 1 - a);
  let fraction = d;
  for (let n = 1; n < MAX_TERMS; n++) {
    const [numerator, denominator] = [n * (a - n), x + 1 - a + 2 * n];
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    fraction *= c * d;
    if (Math.abs(c * d - 1) <= Number.EPSILON) return a * density * fraction;
  }
  throw new EcirError("unresolved", `the incomplete gamma function did not converge at ${a}, ${x}`);
}

/** The chance that a standard normal exceeds z. */
export function normalTail(z: number): number {
  const tail = upperGamma(0.5, (z * z) / 2) / 2;
  return z >= 0 ? tail : 1 - tail;
}
