// The level θ(t) ≥ 0 and the start x₀ ≥ 0 that bring the unshifted model closest to a curve.

import { fcnnlsVector } from "ml-fcnnls";
import { bondSystem } from "../bond/span.js";
import { constantFunction, type TimeFunction } from "../model/coefficient.js";
import type { Dynamics } from "../model/model.js";
import { partition } from "../model/partition.js";
import type { CoefficientTable } from "../model/spec.js";
import { dot, newSamples, placeNodes } from "../numerics/chebyshev.js";
import { levelLoadings } from "./loadings.js";
import { annuity, type CurveQuote, type Exponent, type MarketCurve, parBond, parYield } from "./quotes.js";

export interface LevelTarget {
  readonly curve: MarketCurve;
  readonly quotes: readonly CurveQuote[];
  /** The bootstrapped curve. */
  readonly exponent: Exponent;
  /** A constant shift, which x need not cover. */
  readonly floor: number;
  /** The weight of θ's slope and bend against the misses. */
  readonly smoothing: number;
}

export interface Level {
  readonly x0: number;
  readonly level: { readonly theta: CoefficientTable } | { readonly drift: CoefficientTable };
}

const KNOTS = [
  0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8.5, 10, 12, 14, 17, 20, 25, 30, 35, 40, 50, 60, 80, 100, 125, 150,
];
/** Below this mean reversion θ is all but undefined, and the drift is fitted instead. */
const LEAST_KAPPA = 1e-3;
/** Par yields are nearly linear in log P, so few Gauss-Newton steps are needed. */
const PAR_STEPS = 3;
const BASIS_POINTS = 1e4;

function isMeanReverting(kappa: TimeFunction, horizon: number): boolean {
  const [times, values] = [newSamples(), newSamples()];
  return partition([kappa], 0, horizon).every(({ from, to }) => {
    placeNodes(from, to, times);
    kappa.sample(times, values);
    return Math.min(...values) >= LEAST_KAPPA;
  });
}

/** Rows that penalise the slope and the bend in log(1 + t), so that θ may move faster where quotes are dense. */
function roughness(knots: readonly number[], weight: number): number[][] {
  const gaps = knots.slice(1).map((knot, i) => Math.log1p(knot) - Math.log1p(knots[i]));
  const slopes = gaps.map((gap, i) => [...knots, 0].map((_, j) => (j === i ? -1 / gap : j === i + 1 ? 1 / gap : 0)));
  const bends = slopes
    .slice(1)
    .map((slope, i) => slope.map((value, j) => (value - slopes[i][j]) / Math.sqrt((gaps[i] + gaps[i + 1]) / 2)));
  const rows = [
    ...slopes.map((slope, i) => slope.map((value) => value * Math.sqrt(gaps[i]))),
    ...bends.map((bend) => bend.map((value) => value / 3)),
  ];
  return rows.map((row) => row.map((value) => weight * value));
}

/** A quote as a linear function of −log P at some times, near the curve `around`: Σ weights·exponent = value. */
function linearise(
  { curve, exponent }: LevelTarget,
  quote: CurveQuote,
  around: Exponent,
): { times: readonly number[]; weights: number[]; value: number } {
  const { maturity } = quote;
  if (curve.quoteType !== "par")
    return { times: [maturity], weights: [1 / maturity], value: exponent(maturity) / maturity };
  const bond = parBond(curve, quote);
  const [rate, level] = [parYield(bond, around), annuity(bond, around)];
  const weights = bond.times.map(
    (time, n) => ((rate * bond.accruals[n] + Number(n === 0)) * Math.exp(-around(time))) / level,
  );
  return { times: bond.times, weights, value: quote.quote - rate + dot(weights, bond.times.map(around)) };
}

export function fitLevel(dynamics: Dynamics, target: LevelTarget): Level {
  const { quotes, floor } = target;
  const horizon = quotes[quotes.length - 1].maturity;
  const knots = [...KNOTS.filter((knot) => knot < 0.95 * horizon), horizon];
  const hasTheta = isMeanReverting(dynamics.kappa, horizon);
  // A drift is fitted as the θ of this κ, so that the same smoothing suits both.
  const factor = hasTheta ? dynamics.kappa : constantFunction("kappa", 0.3);
  const loadingsAt = levelLoadings({ ...bondSystem(dynamics), a: factor }, knots);
  const known = new Map<number, number[]>();
  const loadings = (time: number): number[] => known.get(time) ?? known.set(time, loadingsAt(time)).get(time) ?? [];

  const strength = Math.min(1, factor.at(0) / 0.3);
  const penalties = roughness(knots, BASIS_POINTS * target.smoothing * strength);
  // Where no quote tells x₀ from θ(0), they stay together.
  penalties.push(
    [...knots, 0].map((_, j) => 1e3 * target.smoothing * strength * (j === 0 ? 1 : j === knots.length ? -1 : 0)),
  );
  const weight = BASIS_POINTS / Math.sqrt(quotes.length);
  let solution: number[] = [];
  for (let step = 0; step < (target.curve.quoteType === "par" ? PAR_STEPS : 1); step++) {
    const around =
      step === 0 ? target.exponent : (time: number): number => floor * time + dot(loadings(time), solution);
    const lines = quotes.map((quote) => linearise(target, quote, around));
    const rows = lines.map(({ times, weights }) => {
      const row = penalties[0].map(() => 0);
      for (const [n, time] of times.entries())
        for (const [j, value] of loadings(time).entries()) row[j] += weight * weights[n] * value;
      return row;
    });
    const values = lines.map(({ times, weights, value }) => weight * (value - floor * dot(weights, times)));
    const options = { maxIterations: 50 * knots.length, gradientTolerance: 1e-7 };
    solution = fcnnlsVector([...rows, ...penalties], [...values, ...penalties.map(() => 0)], options).K.to1DArray();
  }
  const rounded = (value: number): number => Number(Math.max(0, value).toPrecision(10));
  const values = knots.map((_, j) => rounded(hasTheta ? solution[j] : solution[j] * factor.at(0)));
  const table = { times: knots, values, interpolation: "linear" } as const;
  return { x0: rounded(solution[knots.length]), level: hasTheta ? { theta: table } : { drift: table } };
}
