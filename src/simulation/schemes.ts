import { normalTail } from "../numerics/gamma.js";
import { nextWord, normal, normalFrom, uniformFrom } from "../numerics/random.js";
import { noncentralChiSquareVariate } from "../numerics/variates.js";
import { drawShocks, SHOCKS } from "./correlated/copula.js";
import { X, Y } from "./lanes.js";
import type { Move } from "./moves.js";
import type { Scheme } from "./options.js";

/** Makes one move of one factor on every lane: reads X and writes Y, neither ever negative. */
export type Advance = (move: Move, lanes: number) => void;

/** The least uniform that a word gives. */
const LEAST_UNIFORM = 2 ** -33;

/** y = (√r + √a·z)², with a and r set by the two moments. */
function quadratic(mean: number, variance: number, z: number): number {
  const square = mean * mean;
  const r = Math.sqrt(square - variance * 0.5);
  // The same number both ways: the first is faster, and the second does not cancel.
  const a = variance > 1e-4 * square ? mean - r : (variance * 0.5) / (mean + r);
  return Math.abs(r + z * (2 * Math.sqrt(r * a) + a * z));
}

/** y is 0 or exponential, and falls as the uniform u rises. */
function exponential(mean: number, variance: number, u: number): number {
  const square = mean * mean;
  const chance = (2 * square) / (variance + square);
  return u < chance ? (mean / chance) * Math.log(chance / u) : 0;
}

/** Andersen (2008). The step is quadratic where the variance is below 1.5 mean², and exponential above that. */
function quadraticExponential(move: Move, lanes: number): void {
  const { meanSlope, meanIntercept, varianceSlope, varianceIntercept } = move;
  for (let lane = 0; lane < lanes; lane++) {
    // Drawn in either case, so that an antithetic pair stays in step.
    const word = nextWord(lane);
    const z = normalFrom(word, lane);
    const mean = meanSlope * X[lane] + meanIntercept;
    const variance = varianceSlope * X[lane] + varianceIntercept;
    if (variance < 1.5 * (mean * mean)) Y[lane] = quadratic(mean, variance, z);
    else Y[lane] = exponential(mean, variance, uniformFrom(word, lane));
  }
}

/** The same from a mixture of the factors' draws. Its upper tail is the uniform, so that both branches rise with it. */
function correlatedQuadraticExponential(weights: readonly number[]): Advance {
  return ({ meanSlope, meanIntercept, varianceSlope, varianceIntercept }, lanes) => {
    drawShocks(weights, lanes);
    for (let lane = 0; lane < lanes; lane++) {
      const mean = meanSlope * X[lane] + meanIntercept;
      const variance = varianceSlope * X[lane] + varianceIntercept;
      if (variance < 1.5 * (mean * mean)) Y[lane] = quadratic(mean, variance, SHOCKS[lane]);
      else Y[lane] = exponential(mean, variance, Math.max(LEAST_UNIFORM, normalTail(SHOCKS[lane])));
    }
  };
}

function exact(move: Move, lanes: number): void {
  const { meanSlope, meanIntercept, scale, dimension } = move;
  for (let lane = 0; lane < lanes; lane++) {
    const noncentrality = (meanSlope * X[lane]) / scale;
    // Beyond this the noise is below rounding; σ = 0 gives Infinity or NaN.
    const isRandom = noncentrality + dimension < 1e32;
    Y[lane] = isRandom
      ? scale * noncentralChiSquareVariate(dimension, noncentrality, lane)
      : meanSlope * X[lane] + meanIntercept;
  }
}

/** Full truncation (Lord, Koekkoek and van Dijk, 2010): the state may go negative, and only its positive part acts. */
function euler(lanes: number, start: number, weights?: readonly number[]): Advance {
  const state = new Float64Array(lanes).fill(start);
  return ({ meanSlope, meanIntercept, varianceSlope }) => {
    if (weights) drawShocks(weights, lanes);
    for (let lane = 0; lane < lanes; lane++) {
      const z = weights ? SHOCKS[lane] : normal(lane);
      state[lane] += (meanSlope - 1) * X[lane] + meanIntercept + Math.sqrt(varianceSlope * X[lane]) * z;
      Y[lane] = Math.max(state[lane], 0);
    }
  };
}

/** Each Ornstein-Uhlenbeck process makes its exact Gaussian transition. */
function ornsteinUhlenbeck(lanes: number, start: number): Advance {
  let roots: Float64Array | undefined;
  return ({ meanSlope, scale, dimension }) => {
    roots ??= new Float64Array(lanes * dimension).fill(Math.sqrt(start / dimension));
    const decay = Math.sqrt(meanSlope);
    const deviation = Math.sqrt(scale);
    for (let lane = 0; lane < lanes; lane++) {
      let sum = 0;
      for (let i = lane * dimension; i < (lane + 1) * dimension; i++) {
        roots[i] = decay * roots[i] + deviation * normal(lane);
        sum += roots[i] * roots[i];
      }
      Y[lane] = sum;
    }
  };
}

/** `weights` are the factor's row of the plan's `mixture`, which only qe and euler take. */
export function startScheme(scheme: Scheme, lanes: number, start: number, weights?: readonly number[]): Advance {
  if (scheme === "euler") return euler(lanes, start, weights);
  if (weights) return correlatedQuadraticExponential(weights);
  if (scheme === "ou") return ornsteinUhlenbeck(lanes, start);
  return scheme === "qe" ? quadraticExponential : exact;
}
