// A Kalman filter on the exact conditional mean and variance of each factor. Zero rates are y = c + Hx + noise, with
// one variance s² for all. With H = QR, a date's rates come down to at most N independent readings Qᵀy of Rx, and a
// remainder that is noise alone. So no matrix is inverted, and the work is linear in the number of maturities.

import { solveConstant } from "../../bond/closed-form.js";
import type { Panel } from "./panel.js";

/** dx = (drift − κx) dt + σ√x dW, with one κ for pricing and one for the real world. */
export interface FactorParameters {
  readonly kappa: number;
  /** Positive. */
  readonly realWorldKappa: number;
  readonly drift: number;
  readonly sigma: number;
}

export interface Parameters {
  readonly factors: readonly FactorParameters[];
  readonly shift: number;
  /** The standard deviation s of a zero rate about the model's. */
  readonly noise: number;
}

/** What a run of the filter is to keep. */
export interface Trace {
  /** Each date's log-likelihood. */
  readonly terms?: Float64Array;
  /** The factors on each date, once its curve is seen. */
  readonly states?: Float64Array;
  /** Their variances on the last. */
  readonly variances?: Float64Array;
}

/** A zero rate is intercept + Σ slopes·x. */
export interface Loading {
  readonly intercept: number;
  readonly slopes: readonly number[];
}

/** The loadings of one pattern of maturities. Matrices are flat, with a row for each factor or reading. */
interface Design {
  readonly intercepts: Float64Array;
  readonly slopes: Float64Array;
  readonly basis: Float64Array;
  readonly readings: Float64Array;
  readonly rank: number;
}

/** A factor whose slopes lie this near the span of the others' gives no reading of its own. */
const DEPENDENT = 1e-9;

export function loadingsOf({ factors, shift }: Parameters, maturities: readonly number[]): Loading[] {
  return maturities.map((tau) => {
    const bonds = factors.map(({ kappa, sigma, drift }) => solveConstant(kappa, (sigma * sigma) / 2, drift, tau));
    return {
      intercept: bonds.reduce((sum, { area }) => sum + area / tau, shift),
      slopes: bonds.map(({ B }) => B / tau),
    };
  });
}

/** H = QR by the modified Gram-Schmidt method, twice over to keep Q orthogonal. */
function designOf(loadings: readonly Loading[], pattern: readonly number[], n: number): Design {
  const m = pattern.length;
  const [intercepts, slopes] = [new Float64Array(m), new Float64Array(n * m)];
  const [basis, readings] = [new Float64Array(n * m), new Float64Array(n * n)];
  for (let k = 0; k < m; k++) intercepts[k] = loadings[pattern[k]].intercept;
  let rank = 0;
  for (let j = 0; j < n; j++) {
    const row = rank * m;
    for (let k = 0; k < m; k++) basis[row + k] = slopes[j * m + k] = loadings[pattern[k]].slopes[j];
    for (let pass = 0; pass < 2 * rank; pass++) {
      const i = pass % rank;
      let share = 0;
      for (let k = 0; k < m; k++) share += basis[i * m + k] * basis[row + k];
      for (let k = 0; k < m; k++) basis[row + k] -= share * basis[i * m + k];
      readings[i * n + j] += share;
    }
    let squares = 0;
    for (let k = 0; k < m; k++) squares += basis[row + k] ** 2;
    const length = Math.sqrt(squares);
    if (length < DEPENDENT || rank === m) continue;
    for (let k = 0; k < m; k++) basis[row + k] /= length;
    readings[rank++ * n + j] = length;
  }
  return { intercepts, slopes, basis, readings, rank };
}

/** For each factor: the decay e^(−κΔ) and the growth of the mean, and the variance's slope in x and its intercept. */
function transitionOf(factors: readonly FactorParameters[], step: number): Float64Array {
  const transition = new Float64Array(4 * factors.length);
  factors.forEach(({ realWorldKappa: kappa, drift, sigma }, j) => {
    const decay = Math.exp(-kappa * step);
    const span = -Math.expm1(-kappa * step) / kappa;
    transition[4 * j] = decay;
    transition[4 * j + 1] = drift * span;
    transition[4 * j + 2] = sigma * sigma * decay * span;
    transition[4 * j + 3] = (sigma * sigma * drift * span * span) / 2;
  });
  return transition;
}

export type Filter = (parameters: Parameters, trace?: Trace) => number;

/** The quasi-log-likelihood of a panel. The factors start from their stationary moments, and are floored at 0. */
export function filterOf({ maturities, patterns, dates }: Panel): Filter {
  // Steps that differ only by rounding share a transition. The first, from the infinite past, gives the start.
  const keys = dates.map(({ time }, t) => (t === 0 ? Infinity : Number((time - dates[t - 1].time).toPrecision(10))));
  const steps = [...new Set(keys)];
  const stepIndex = new Map(steps.map((step, i) => [step, i]));
  const stepOf = Int32Array.from(keys, (step) => stepIndex.get(step) ?? 0);
  const surprise = new Float64Array(maturities.length);

  return (parameters, { terms, states, variances } = {}) => {
    const n = parameters.factors.length;
    const loadings = loadingsOf(parameters, maturities);
    const designs = patterns.map((pattern) => designOf(loadings, pattern, n));
    const transitions = steps.map((step) => transitionOf(parameters.factors, step));
    const noise = parameters.noise ** 2;
    const logNoise = Math.log(2 * Math.PI * noise);
    const [x, move, gain] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
    const covariance = new Float64Array(n * n);
    let total = 0;
    for (let t = 0; t < dates.length; t++) {
      const transition = transitions[stepOf[t]];
      for (let i = 0; i < n; i++) {
        const decay = transition[4 * i];
        for (let j = 0; j < n; j++) covariance[i * n + j] *= decay * transition[4 * j];
        covariance[i * n + i] += transition[4 * i + 2] * x[i] + transition[4 * i + 3];
        x[i] = decay * x[i] + transition[4 * i + 1];
        move[i] = 0;
      }

      const { rates, pattern } = dates[t];
      const { intercepts, slopes, basis, readings, rank } = designs[pattern];
      const m = rates.length;
      let remainder = 0;
      for (let k = 0; k < m; k++) {
        let miss = rates[k] - intercepts[k];
        for (let j = 0; j < n; j++) miss -= slopes[j * m + k] * x[j];
        surprise[k] = miss;
        remainder += miss * miss;
      }

      let squares = 0;
      let determinant = 1;
      for (let r = 0; r < rank; r++) {
        let reading = 0;
        for (let k = 0; k < m; k++) reading += basis[r * m + k] * surprise[k];
        remainder -= reading * reading;
        let variance = noise;
        for (let i = 0; i < n; i++) {
          let sum = 0;
          for (let j = r; j < n; j++) sum += covariance[i * n + j] * readings[r * n + j];
          gain[i] = sum;
          variance += readings[r * n + i] * sum;
          reading -= readings[r * n + i] * move[i];
        }
        // Rounding has swamped the covariance, and what followed could pass for a peak.
        if (!(variance > noise / 2)) return Number.NaN;
        const precision = 1 / variance;
        for (let i = 0; i < n; i++) {
          move[i] += gain[i] * reading * precision;
          for (let j = 0; j < n; j++) covariance[i * n + j] -= gain[i] * gain[j] * precision;
        }
        squares += reading * reading * precision;
        determinant *= variance / noise;
      }
      const term = -(m * logNoise + Math.log(determinant) + squares + Math.max(0, remainder) / noise) / 2;
      total += term;
      for (let i = 0; i < n; i++) x[i] = Math.max(0, x[i] + move[i]);
      if (terms) terms[t] = term;
      states?.set(x, t * n);
    }
    if (variances) for (let i = 0; i < n; i++) variances[i] = covariance[i * n + i];
    return total;
  };
}
