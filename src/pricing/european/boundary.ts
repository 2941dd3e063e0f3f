// With several factors the exercise boundary is a surface, but barely curved. It is replaced by its tangent plane at its
// likeliest point, so that exercise depends on one sum y = Σ direction·x (Singleton and Umantsev, 2002). That is exact
// for one factor and for one payment.

import type { Factor } from "../../model/model.js";
import { dot } from "../../numerics/chebyshev.js";
import { findRoot } from "../../numerics/roots.js";
import { total } from "../../numerics/sums.js";
import { flatRate } from "../../trades/flat-rate.js";
import { type Loading, worthAt } from "../market.js";
import { forwardLaw } from "./forward-law.js";

/** Where some payments are worth a strike. The call pays below it. */
export interface Boundary {
  /** Each factor's x there. */
  readonly point: readonly number[];
  /** The plane's normal, with 1 as its largest part. */
  readonly direction: readonly number[];
  /** Each payment's worth at that point. */
  readonly worths: readonly number[];
  /** Each payment's B is pole·direction + rest, with no part of the rest negative. */
  readonly poles: readonly number[];
  /** Undefined where they are all 0, and the plane is exact. */
  readonly rests?: readonly (readonly number[])[];
}

/** Beyond any x that matters. */
const FAR = 1e12;
/** Each round turns the plane toward the boundary's own normal, which hardly changes along it. */
const ROUNDS = 2;
/** A rest this small beside its B is rounding. */
const NEGLIGIBLE = 1e-13;

/** Where the payments meet the strike on a path that rises from step 0. */
function meet(
  loadings: readonly Loading[],
  strike: number,
  path: (step: number) => number[],
  tolerance: number,
): number[] | undefined {
  const excess = (step: number): number => {
    const x = path(step);
    let sum = -strike;
    for (const loading of loadings) sum += worthAt(loading, x);
    return sum;
  };
  if (excess(0) <= 0) return undefined;
  // Rates seldom exceed 25%, so the first bracket nearly always holds the root.
  let high = 0.25;
  while (excess(high) >= 0 && high < FAR) high *= 4;
  return excess(high) < 0 ? path(findRoot(excess, 0, high, tolerance)) : undefined;
}

/** x at the expiry, roughly: a gamma law above a floor. */
interface Marginal {
  readonly floor: number;
  readonly mean: number;
  /** The variance over the mean. */
  readonly scale: number;
}

function marginalOf({ dynamics, x0 }: Factor, expiry: number): Marginal {
  const { masses, dampings, floor, gain, damping } = forwardLaw(dynamics, expiry, 0);
  if (damping === 0) return { floor: floor + gain * x0, mean: 0, scale: 0 };
  const mean = total(masses) + gain * x0;
  return { floor, mean, scale: mean > 0 ? (2 * (dot(masses, dampings) + gain * x0 * damping)) / mean : 0 };
}

/**
 * Given y, a gamma factor is likeliest near mean/(1 + tilt·direction·scale), with one tilt for all. The step is the
 * share of its mean that the widest factor then has.
 */
function likeliestPath(marginals: readonly Marginal[], direction: readonly number[]): (step: number) => number[] {
  const widths = marginals.map(({ scale }, j) => scale * direction[j]);
  const widest = Math.max(...widths);
  return (step) =>
    marginals.map(({ floor, mean }, j) => {
      if (widths[j] === 0) return floor + mean;
      return floor + (mean * step) / (step + (widths[j] / widest) * (1 - step));
    });
}

function normalAt(loadings: readonly Loading[], worths: readonly number[]): number[] {
  const slopes = loadings[0].B.map((_, j) => total(loadings.map(({ B }, i) => worths[i] * B[j])));
  const steepest = Math.max(...slopes);
  return slopes.map((slope) => slope / steepest);
}

function onOneFactor(loadings: readonly Loading[], strike: number): Boundary | undefined {
  const [weights, poles] = [loadings.map(({ weight }) => weight), loadings.map(({ B }) => B[0])];
  // Σ weight·exp(−B·x) = strike is the equation of a yield, with each B for a time.
  let x =
    poles.length === 1
      ? Math.log(weights[0] / strike) / poles[0]
      : flatRate({ times: poles, amounts: weights }, strike);
  if (Number.isNaN(x)) x = meet(loadings, strike, (step) => [step], 1e-19)?.[0] ?? Number.NaN;
  if (!(x > 0 && x < FAR)) return undefined;
  return { point: [x], direction: [1], worths: poles.map((B, i) => weights[i] * Math.exp(-B * x)), poles };
}

/** Undefined if the payments are always worth more than the strike, or always less. */
export function exerciseBoundary(
  factors: readonly Factor[],
  expiry: number,
  loadings: readonly Loading[],
  strike: number,
): Boundary | undefined {
  if (expiry === 0) return undefined;
  if (factors.length === 1) return onOneFactor(loadings, strike);
  const marginals = factors.map((factor) => marginalOf(factor, expiry));
  let direction = normalAt(loadings.slice(-1), [1]);
  let point: number[] | undefined;
  let worths: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const met = meet(loadings, strike, likeliestPath(marginals, direction), 0);
    if (!met) return undefined;
    point = met;
    worths = loadings.map((loading) => worthAt(loading, met));
    direction = normalAt(loadings, worths);
  }
  const poles = loadings.map(({ B }) => Math.min(...B.map((part, j) => part / direction[j])));
  const rests = loadings.map(({ B }, i) => B.map((part, j) => Math.max(0, part - poles[i] * direction[j])));
  const isPlane = rests.every((rest, i) => rest.every((part, j) => part <= NEGLIGIBLE * loadings[i].B[j]));
  return point && { point, direction, worths, poles, rests: isPlane ? undefined : rests };
}
