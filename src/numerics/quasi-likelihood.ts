// The peak of a sum of log-likelihood terms, and its covariance. Both work along axes in which the outer product of
// the terms' scores is the identity (Berndt, Hall, Hall and Hausman, 1974), so that a unit is about a standard error.

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot } from "./chebyshev.js";
import { differentiate } from "./maximise.js";

export interface Likelihood {
  readonly termCount: number;
  /** Fills `terms`, if given. Parameters are of order 1. Not finite where the point is not allowed. */
  at(point: readonly number[], terms?: Float64Array): number;
}

export interface Peak {
  readonly point: readonly number[];
  readonly value: number;
  /** Whether a fresh round of the search gained next to nothing. */
  readonly isSettled: boolean;
}

type Vector = readonly number[];

/** For forward differences in parameters of order 1: small, but well above the rounding of a long filter. */
const SCORE_STEP = 1e-6;
/** In standard errors. It is larger than SCORE_STEP, since a whole sum has more rounding than one term. */
const GRADIENT_STEP = 1e-5;
/** After this many steps the axes are taken afresh, as they suit only the point where they were made. */
const STEPS_PER_ROUND = 40;
/** In log-likelihood. A gain of 0.005 is a move of a tenth of a standard error. */
const SETTLED = 0.005;
/** The curvature that a flat direction is given, which makes its standard error 100 units. */
const FLAT = 1e-4;

const along = (point: Vector, direction: Vector, length: number): number[] =>
  point.map((x, i) => x + length * direction[i]);

const combine = (origin: Vector, axes: readonly Vector[], shares: Vector): Vector =>
  axes.reduce((point, axis, i) => along(point, axis, shares[i]), origin);

/** The derivative of every term along each axis, or 0 where there is none. */
function scoresOf(likelihood: Likelihood, point: Vector, axes: readonly Vector[], step: number): Float64Array[] {
  const here = new Float64Array(likelihood.termCount);
  likelihood.at(point, here);
  return axes.map((axis) => {
    const there = new Float64Array(here.length);
    if (!Number.isFinite(likelihood.at(along(point, axis, step), there))) return there.fill(0);
    for (let t = 0; t < here.length; t++) there[t] = (there[t] - here[t]) / step;
    return there;
  });
}

function outerProduct(scores: readonly Float64Array[]): number[][] {
  const product = scores.map(() => scores.map(() => 0));
  scores.forEach((left, i) => {
    for (let j = 0; j <= i; j++) {
      const right = scores[j];
      let sum = 0;
      for (let t = 0; t < left.length; t++) sum += left[t] * right[t];
      product[i][j] = product[j][i] = sum;
    }
  });
  return product;
}

/** Whether its entries can be multiplied together without overflow. */
const isTame = (matrix: number[][]): boolean => matrix.flat().every((x) => Math.abs(x) < 1e100);

/** Vectors v/√λ, whose outer products add up to the inverse of a symmetric matrix. */
function inverseRoot(matrix: number[][], guard: (eigenvalue: number) => number): number[][] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues.map((value, i) => eigenvectorMatrix.getColumn(i).map((x) => x / Math.sqrt(guard(value))));
}

/** No axis is longer than 1, however little the terms say about it. */
function naturalAxes(likelihood: Likelihood, point: Vector): number[][] {
  const plain = Matrix.eye(point.length).to2DArray();
  const product = outerProduct(scoresOf(likelihood, point, plain, SCORE_STEP));
  return isTame(product) ? inverseRoot(product, (value) => Math.abs(value) + 1) : plain;
}

/** A length along which the gain is a fair share of what the slope promises, and the value there. */
function searchLine(f: (length: number) => number, value: number, slope: number): [number, number] | undefined {
  for (let length = 1; length > 1e-7; length /= 3) {
    let reached = f(length);
    // Armijo's condition, with its usual constant (Nocedal and Wright, section 3.1).
    if (!(reached > value + 1e-4 * length * slope)) continue;
    // A gain that is still nearly linear means that the step was too short.
    while (length >= 1 && length < 100 && reached > value + 0.7 * length * slope) {
      const further = f(3 * length);
      if (!(further > reached)) break;
      [length, reached] = [3 * length, further];
    }
    return [length, reached];
  }
  return undefined;
}

/** Quasi-Newton steps from 0, by the update of Broyden, Fletcher, Goldfarb and Shanno. */
function ascend(f: (point: Vector) => number, size: number, steps: number): [point: Vector, value: number] {
  let point: Vector = new Array(size).fill(0);
  let value = f(point);
  const gradientHere = (): Vector =>
    point
      .map((x, i) => (f(point.with(i, x + GRADIENT_STEP)) - value) / GRADIENT_STEP)
      .map((g) => (Number.isFinite(g) ? g : 0));
  let inverse = Matrix.eye(size).to2DArray();
  let gradient = gradientHere();
  for (let step = 0; step < steps; step++) {
    const direction = inverse.map((row) => dot(row, gradient));
    const slope = dot(direction, gradient);
    const found = slope > SETTLED / 100 && searchLine((length) => f(along(point, direction, length)), value, slope);
    if (!found) break;
    [point, value] = [along(point, direction, found[0]), found[1]];
    const before = gradient;
    gradient = gradientHere();
    const [s, y] = [direction.map((x) => x * found[0]), along(before, gradient, -1)];
    const bend = dot(s, y);
    if (!(bend > 0)) continue;
    const image = inverse.map((row) => dot(row, y));
    const stretch = 1 + dot(y, image) / bend;
    inverse = inverse.map((row, i) =>
      row.map((x, j) => x + (stretch * s[i] * s[j] - image[i] * s[j] - s[i] * image[j]) / bend),
    );
  }
  return [point, value];
}

/** Climbs for at most `rounds`, each along fresh axes. The first is short, since the axes of a poor start soon mislead. */
export function climb(likelihood: Likelihood, start: Vector, rounds: number, onRound?: () => void): Peak {
  let [point, value] = [start, likelihood.at(start)];
  if (!Number.isFinite(value)) return { point, value: -Infinity, isSettled: false };
  for (let round = 0; round < rounds; round++) {
    const axes = naturalAxes(likelihood, point);
    const steps = round === 0 ? STEPS_PER_ROUND / 4 : STEPS_PER_ROUND;
    const [shares, reached] = ascend((shares) => likelihood.at(combine(point, axes, shares)), point.length, steps);
    const gain = reached - value;
    [point, value] = [combine(point, axes, shares), reached];
    onRound?.();
    if (round > 0 && gain < SETTLED) return { point, value, isSettled: true };
  }
  return { point, value, isSettled: false };
}

/** Sums over every window of `width` terms. Their outer product is the estimate of Newey and West (1987). */
function windowSums(scores: Float64Array, width: number): Float64Array {
  let sum = 0;
  return Float64Array.from({ length: scores.length + width - 1 }, (_, t) => {
    sum += (scores[t] ?? 0) - (scores[t - width] ?? 0);
    return sum / Math.sqrt(width);
  });
}

/**
 * Gives the standard error of any smooth function of the point: the larger of those from the curvature H and from the
 * sandwich H⁻¹SH⁻¹, where S allows scores up to `width` terms apart to be correlated.
 */
export function standardErrors(
  likelihood: Likelihood,
  { point, value }: Peak,
  width: number,
): (quantity: (point: Vector) => number) => number {
  const axes = naturalAxes(likelihood, point);
  const [zeros, ones] = [point.map(() => 0), point.map(() => 1)];
  const [, curvature] = differentiate((shares) => likelihood.at(combine(point, axes, shares)), zeros, value, ones);
  if (!isTame(curvature)) return () => Number.NaN;
  const root = inverseRoot(curvature, (eigenvalue) => Math.max(FLAT, Math.abs(eigenvalue)));
  const spread = outerProduct(scoresOf(likelihood, point, axes, GRADIENT_STEP).map((one) => windowSums(one, width)));
  return (quantity) => {
    const slopes = axes.map((axis) => (quantity(along(point, axis, SCORE_STEP)) - quantity(point)) / SCORE_STEP);
    const weights = combine(
      zeros,
      root,
      root.map((vector) => dot(vector, slopes)),
    );
    return Math.sqrt(
      Math.max(
        dot(weights, slopes),
        dot(
          weights,
          spread.map((row) => dot(row, weights)),
        ),
      ),
    );
  };
}
