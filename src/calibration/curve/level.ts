// The level θ(t) ≥ 0 and the start x₀ ≥ 0 that bring the unshifted model closest to a curve.

import { fcnnlsVector } from "ml-fcnnls";
import { bondSystem } from "../../bond/span.js";
import { constantFunction, type TimeFunction } from "../../model/coefficient.js";
import type { Dynamics } from "../../model/model.js";
import { partition } from "../../model/partition.js";
import type { CoefficientTable } from "../../model/spec.js";
import { dot, newSamples, placeNodes } from "../../numerics/chebyshev.js";
import { levelLoadings } from "./loadings.js";
import { annuity, type CurveQuote, type Exponent, lastTimeOf, type MarketCurve, parBond, parYield } from "./quotes.js";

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

/** Of θ, in years: dense at the short end, as quotes are. */
const KNOTS = [
  0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8.5, 10, 12, 14, 17, 20, 25, 30, 35, 40, 50, 60, 80, 100, 125, 150,
];
/** Below this mean reversion θ is all but undefined, and the drift is fitted instead. */
const LEAST_KAPPA = 1e-3;
/** Par yields are nearly linear in log P, so few Gauss-Newton steps are needed. */
const PAR_STEPS = 3;
const BASIS_POINTS = 1e4;
/** The κ for which the smoothing is scaled. A drift is fitted as the θ of this κ, so that one smoothing suits both. */
const TYPICAL_KAPPA = 0.3;
/** A knot past this share of the horizon would leave a sliver of a last segment, and is dropped. */
const LAST_KNOT_SHARE = 0.95;
/** In log(1 + t), the bend's penalty is the slope's divided by this. */
const BEND_DIVISOR = 3;
/** The weight of θ(0) − x₀, a tenth of the slope's. */
const START_WEIGHT = 1e3;
const ITERATIONS_PER_KNOT = 50;
const GRADIENT_TOLERANCE = 1e-7;
/** Keeps the model file readable, and moves no rate by a millionth of a basis point. */
const SAVED_DIGITS = 10;

/** The factor of each unknown: θ at each knot, then x₀. */
type Row = number[];

/** Σ weights·E(times) = value, where E = −log P. */
interface LinearQuote {
  readonly times: readonly number[];
  readonly weights: readonly number[];
  readonly value: number;
}

const zeroRow = (knots: readonly number[]): Row => new Array(knots.length + 1).fill(0);
const scaled = (row: Row, factor: number): Row => row.map((value) => factor * value);

/** The row for weight·(one unknown − another). */
function difference(knots: readonly number[], plus: number, minus: number, weight: number): Row {
  const row = zeroRow(knots);
  row[plus] = weight;
  row[minus] = -weight;
  return row;
}

function isMeanReverting(kappa: TimeFunction, horizon: number): boolean {
  const [times, values] = [newSamples(), newSamples()];
  return partition([kappa], 0, horizon).every(({ from, to }) => {
    placeNodes(from, to, times);
    kappa.sample(times, values);
    return Math.min(...values) >= LEAST_KAPPA;
  });
}

/**
 * Rows that penalise θ's slope and bend in s = log(1 + t), so that θ may move faster where quotes are dense.
 *
 * On a gap h the slope is Δθ/h, so the squares of slope·√h sum to ∫θ′² ds. Across a knot, with m the mean of its two
 * gaps, θ″ ≈ Δslope/m, so the squares of Δslope/√m sum to about ∫θ″² ds.
 */
function roughness(knots: readonly number[], weight: number): Row[] {
  const gaps = knots.slice(1).map((knot, i) => Math.log1p(knot) - Math.log1p(knots[i]));
  const slopes = gaps.map((gap, i) => difference(knots, i + 1, i, 1 / gap));
  const slopeRows = slopes.map((slope, i) => scaled(slope, Math.sqrt(gaps[i])));
  const bendRows = slopes.slice(1).map((after, i) => {
    const before = slopes[i];
    const meanGap = (gaps[i] + gaps[i + 1]) / 2;
    return after.map((value, j) => (value - before[j]) / Math.sqrt(meanGap) / BEND_DIVISOR);
  });
  return [...slopeRows, ...bendRows].map((row) => scaled(row, weight));
}

/** The rows whose target is 0: θ's roughness, and θ(0) − x₀, which stay together where no quote tells them apart. */
function penaltyRows(knots: readonly number[], smoothing: number, kappa: number): Row[] {
  // θ acts through κθ. A small κ needs a larger move in θ for the same curve, so that move is penalised less.
  const strength = Math.min(1, kappa / TYPICAL_KAPPA);
  const start = difference(knots, 0, knots.length, START_WEIGHT * smoothing * strength);
  return [...roughness(knots, BASIS_POINTS * smoothing * strength), start];
}

/**
 * A quote as a linear function of E = −log P, near the curve `around`.
 *
 * A zero rate is E(T)/T exactly. A par yield is y = F/A, with the floating leg F and the annuity A = Σ accrualₙ·Pₙ. As dPₙ = −Pₙ dEₙ,
 * ∂y/∂Eₙ = (y·accrualₙ·Pₙ + ∂F/∂Eₙ)/A. With these weights, y + Σ weights·(E − around) = quote.
 */
function linearise({ curve, exponent }: LevelTarget, quote: CurveQuote, around: Exponent): LinearQuote {
  const { maturity } = quote;
  if (curve.quoteType !== "par")
    return { times: [maturity], weights: [1 / maturity], value: exponent(maturity) / maturity };
  const bond = parBond(curve, quote);
  const rate = parYield(bond, around);
  const annuityValue = annuity(bond, around);
  const exponents = bond.times.map(around);
  const weights = bond
    .slopes(exponents)
    .map((slope, n) => (rate * (bond.accruals[n] ?? 0) * Math.exp(-exponents[n]) + slope) / annuityValue);
  return { times: bond.times, weights, value: quote.quote - rate + dot(weights, exponents) };
}

/** Coupon dates recur from quote to quote and from step to step. */
function remembered(loadingsAt: (time: number) => Row): (time: number) => Row {
  const known = new Map<number, Row>();
  return (time) => {
    const row = known.get(time) ?? loadingsAt(time);
    known.set(time, row);
    return row;
  };
}

/**
 * E(T) = floor·T + loadings(T)·unknowns, so each linear quote is one row of a non-negative least-squares problem. It
 * minimises the mean squared miss, in basis points, plus the penalties.
 */
export function fitLevel(dynamics: Dynamics, target: LevelTarget): Level {
  const { quotes, floor } = target;
  const horizon = lastTimeOf(target.curve, quotes[quotes.length - 1]);
  const knots = [...KNOTS.filter((knot) => knot < LAST_KNOT_SHARE * horizon), horizon];
  const hasTheta = isMeanReverting(dynamics.kappa, horizon);
  const kappa = hasTheta ? dynamics.kappa : constantFunction("kappa", TYPICAL_KAPPA);
  const loadings = remembered(levelLoadings({ ...bondSystem(dynamics), a: kappa }, knots));
  const penalties = penaltyRows(knots, target.smoothing, kappa.at(0));
  const missWeight = BASIS_POINTS / Math.sqrt(quotes.length);

  const rowOf = ({ times, weights }: LinearQuote): Row => {
    const row = zeroRow(knots);
    for (const [n, time] of times.entries())
      for (const [j, loading] of loadings(time).entries()) row[j] += missWeight * weights[n] * loading;
    return row;
  };
  const goalOf = ({ times, weights, value }: LinearQuote): number => missWeight * (value - floor * dot(weights, times));
  const solveNear = (around: Exponent): number[] => {
    const linear = quotes.map((quote) => linearise(target, quote, around));
    const rows = [...linear.map(rowOf), ...penalties];
    const goals = [...linear.map(goalOf), ...penalties.map(() => 0)];
    const options = { maxIterations: ITERATIONS_PER_KNOT * knots.length, gradientTolerance: GRADIENT_TOLERANCE };
    return fcnnlsVector(rows, goals, options).K.to1DArray();
  };

  const steps = target.curve.quoteType === "par" ? PAR_STEPS : 1;
  let solution = solveNear(target.exponent);
  for (let step = 1; step < steps; step++) {
    const previous = solution;
    solution = solveNear((time) => floor * time + dot(loadings(time), previous));
  }

  const rounded = (value: number): number => Number(Math.max(0, value).toPrecision(SAVED_DIGITS));
  const values = knots.map((_, j) => rounded(hasTheta ? solution[j] : solution[j] * TYPICAL_KAPPA));
  const table = { times: knots, values, interpolation: "linear" } as const;
  return { x0: rounded(solution[knots.length]), level: hasTheta ? { theta: table } : { drift: table } };
}
