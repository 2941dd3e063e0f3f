import { logRemainder } from "./remainders.js";

const LOG_TWO_PI = Math.log(2 * Math.PI);
/** From here on, Stirling's series reaches rounding error. */
const STIRLING_FROM = 10;

/** log Γ(k + 1) less Stirling's formula (DLMF 5.11.1). */
function stirlingError(k: number): number {
  const r = 1 / (k * k);
  const tail = 1 / 1680 - r * (1 / 1188 - r * (691 / 360360 - r / 156));
  return (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * tail))) / k;
}

/** log Γ(k + 1), for k > −1. */
export function logFactorial(k: number): number {
  let product = 1;
  let n = k;
  while (n < STIRLING_FROM) product *= ++n;
  return n * (Math.log(n) - 1) + Math.log((2 * Math.PI * n) / (product * product)) / 2 + stirlingError(n);
}

/** k·log(k/mean) + mean − k, which is never negative. */
export function deviance(k: number, mean: number): number {
  const gap = (k - mean) / k;
  return Math.abs(gap) < 0.5 ? k * gap * gap * logRemainder(gap) : k * Math.log(k / mean) + mean - k;
}

/** log(meanᵏ·e^−mean / Γ(k + 1)) for real k > −1, in Loader's (2000) form, which does not cancel at large k. */
export function logPoisson(k: number, mean: number): number {
  if (k < STIRLING_FROM) return (k === 0 ? 0 : k * Math.log(mean) - logFactorial(k)) - mean;
  return -deviance(k, mean) - stirlingError(k) - (LOG_TWO_PI + Math.log(k)) / 2;
}
