import { deviance, logPoisson } from "./gamma.js";
import { normal, uniform } from "./random.js";

/** Marsaglia and Tsang (2000), with scale 1. */
export function gammaVariate(shape: number, lane: number): number {
  if (shape === 0) return 0;
  if (shape < 1) return gammaVariate(shape + 1, lane) * uniform(lane) ** (1 / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = normal(lane);
    const u = uniform(lane);
    const root = 1 + c * z;
    const value = d * root * root * root;
    if (root > 0 && (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 - deviance(d, value))) return value;
  }
}

/** By inversion for a small mean, and otherwise by Hörmann's (1993) transformed rejection. */
export function poissonVariate(mean: number, lane: number): number {
  // Hörmann's constants hold for a mean of 10 or more.
  if (mean < 10) {
    let count = 0;
    let term = Math.exp(-mean);
    for (let left = uniform(lane) - term; left > 0; left -= term) term *= mean / ++count;
    return count;
  }
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = uniform(lane) - 0.5;
    const v = uniform(lane);
    const margin = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    const envelope = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
    if (count >= 0 && Math.log(v * envelope) <= logPoisson(count, mean)) return count;
  }
}

/** Both arguments must be finite. */
export function noncentralChiSquareVariate(degrees: number, noncentrality: number, lane: number): number {
  if (degrees < 1) return 2 * gammaVariate(degrees / 2 + poissonVariate(noncentrality / 2, lane), lane);
  const shifted = normal(lane) + Math.sqrt(noncentrality);
  return shifted * shifted + 2 * gammaVariate((degrees - 1) / 2, lane);
}
