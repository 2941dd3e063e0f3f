// The moments of real-world zero rates at a horizon, without simulation. Each factor's own mean and variance are exact.
// The covariance of two factors grows at ρσᵢσⱼ·E√(xᵢxⱼ), which is approximated from gamma laws with those moments.

import { dot } from "../../numerics/chebyshev.js";
import { logFactorial } from "../../numerics/gamma.js";
import type { Loading } from "./filter.js";

type Square = readonly (readonly number[])[];

/** dx = κ(θ − x) dt + σ√x dW in the real world, from x0. */
export interface RealWorldFactor {
  readonly x0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly sigma: number;
}

export interface Dynamics {
  readonly factors: readonly RealWorldFactor[];
  /** Of the factors' shocks. */
  readonly correlation: Square;
}

/** One entry for each loading. Volatilities and correlations are of the change over the next step. */
export interface ModelMoments {
  readonly means: readonly number[];
  readonly volatilities: readonly number[];
  correlation(k: number, l: number): number;
  /** The covariance of two rates themselves. */
  covariance(k: number, l: number): number;
}

/** ∫₀ᵗ e^(−κs) ds. */
const spanOf = (kappa: number, time: number): number => -Math.expm1(-kappa * time) / kappa;

/** Above this shape the series is exact to 1e-8, and a difference of log Γ would lose digits. */
const LARGE_SHAPE = 100;

/** (E√x)²/Ex for a gamma law. */
function rootShare(shape: number): number {
  if (shape > LARGE_SHAPE) return Math.exp(-1 / (4 * shape) + 1 / (96 * shape ** 3));
  return Math.exp(2 * (logFactorial(shape + 0.5) - logFactorial(shape))) * (shape / (shape + 0.5) ** 2);
}

function marginalOf({ x0, kappa, theta, sigma }: RealWorldFactor, time: number) {
  const [decay, span] = [Math.exp(-kappa * time), spanOf(kappa, time)];
  const mean = x0 * decay + theta * kappa * span;
  const variance = sigma * sigma * span * (x0 * decay + (theta * kappa * span) / 2);
  const share = rootShare((mean * mean) / variance);
  const [rootMean, rootDeviation] = [Math.sqrt(mean * share), Math.sqrt(mean * (1 - share))];
  return { mean, deviation: Math.sqrt(variance), rootMean, rootDeviation };
}

/** The covariances of the factors at a time, and of their changes over the step that follows. */
function factorMoments({ factors, correlation }: Dynamics, time: number, step: number) {
  const marginals = factors.map((factor) => marginalOf(factor, time));
  const pairs = factors.map((a, i) =>
    factors.map((b, j) => {
      const [p, q] = [marginals[i], marginals[j]];
      const speed = a.kappa + b.kappa;
      const overlap = spanOf(speed, time) / Math.sqrt(spanOf(2 * a.kappa, time) * spanOf(2 * b.kappa, time));
      // The correlation of the levels is that of Gaussian factors, less what the scatter of √x takes from it.
      const gaussian = correlation[i][j] * overlap;
      const rootProduct = p.rootMean * q.rootMean + gaussian * p.rootDeviation * q.rootDeviation;
      const level = (gaussian * rootProduct * p.deviation * q.deviation) / Math.sqrt(p.mean * q.mean);
      const shocks = correlation[i][j] * a.sigma * b.sigma * rootProduct * spanOf(speed, step);
      return { level, change: shocks + Math.expm1(-a.kappa * step) * Math.expm1(-b.kappa * step) * level };
    }),
  );
  return {
    means: marginals.map(({ mean }) => mean),
    levels: pairs.map((row) => row.map(({ level }) => level)),
    changes: pairs.map((row) => row.map(({ change }) => change)),
  };
}

export function modelMoments(
  dynamics: Dynamics,
  loadings: readonly Loading[],
  time: number,
  step: number,
): ModelMoments {
  const { means, levels, changes } = factorMoments(dynamics, time, step);
  const between = (matrix: Square, k: number, l: number): number => {
    let sum = 0;
    for (let i = 0; i < matrix.length; i++) sum += loadings[k].slopes[i] * dot(matrix[i], loadings[l].slopes);
    return sum;
  };
  const sizes = loadings.map((_, k) => Math.sqrt(between(changes, k, k)));
  return {
    means: loadings.map(({ intercept, slopes }) => intercept + dot(slopes, means)),
    volatilities: sizes.map((size) => size / Math.sqrt(step)),
    correlation: (k, l) => between(changes, k, l) / (sizes[k] * sizes[l]),
    covariance: (k, l) => between(levels, k, l),
  };
}
