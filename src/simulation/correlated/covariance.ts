// The covariance of factors whose draws are correlated. A step adds ρ·E[sᵢsⱼ] to it, where s is the step's standard
// deviation. That is a root of x, so unlike each factor's own moments it has no closed form, and comes with a doubt.

import { stepMoments } from "../../bond/moments.js";
import type { Matrix } from "../../model/correlation.js";
import { type Dynamics, factorsOf, type Model } from "../../model/model.js";
import { evenlySpaced } from "../../numerics/sorted.js";
import { type Move, planMoves } from "../moves.js";

export interface Covariance {
  /** Exact on the diagonal. */
  readonly values: Matrix;
  /** How far each value may be out. */
  readonly doubts: Matrix;
}

export interface JointStep {
  /** Each factor's. */
  readonly moves: readonly Move[];
  /** The covariance of the step's shocks, over the roots of their mean variances. */
  readonly correlation: Matrix;
  /** For each factor, the share of its shock that is not a fixed multiple of its normal draw. */
  readonly roughness: readonly number[];
  /** Of the factors at the step's end. */
  readonly covariance: Covariance;
}

/** One factor's shock over a step. */
interface Shock {
  /** √E[s²]. */
  readonly size: number;
  /** Var s / E[s²]. */
  readonly spread: number;
  /** The share of the variance that comes from the square of the draw. */
  readonly bend: number;
}

/** The doubt on a step's covariance, for each unit of its factors' roughness. See docs/factors.md for its test. */
const DOUBT_PER_ROUGHNESS = 0.25;

function shockOf(move: Move, mean: number, variance: number): Shock {
  const square = move.varianceSlope * mean + move.varianceIntercept;
  if (!(square > 0)) return { size: 0, spread: 0, bend: 0 };
  // For s² of a gamma law with shape k, E[s]²/E[s²] = Γ(k + ½)²/(k·Γ(k)²), which this gives to 1%.
  const inverseShape = (move.varianceSlope ** 2 * variance) / square / square;
  const spread = 1 - 1 / Math.sqrt(1 + inverseShape / 2 + inverseShape ** 2 / (8 + inverseShape / 8));
  // qe's y = (√r + √a·Z)² has the variance 4ra + 2a², and ψ is that over the squared mean. Above 1, the
  // ratio stands in for both branches; at 1 it is the share of an exponential variable.
  const psi = square / (move.meanSlope * mean + move.meanIntercept) ** 2;
  const bend = psi > 1 ? 1 / (1 + 4.8 / psi) : psi / 2 / (1 + Math.sqrt(1 - psi / 2)) ** 2;
  return { size: Math.sqrt(square), spread, bend };
}

/** `rho` is the correlation of the draws, and `levels` that of the factors themselves. */
function shockCorrelation(a: Shock, b: Shock, rho: number, levels: number): number {
  const sizes = Math.sqrt((1 - a.spread) * (1 - b.spread)) + levels * Math.sqrt(a.spread * b.spread);
  const shapes = rho * Math.sqrt((1 - a.bend) * (1 - b.bend)) + rho * rho * Math.sqrt(a.bend * b.bend);
  return Math.max(0, sizes) * shapes;
}

/** The steps between `times`, for factors that start from `state`. */
export function jointSteps(
  motions: readonly Dynamics[],
  state: readonly number[],
  times: number[],
  drawn: Matrix,
): JointStep[] {
  const planned = motions.map((motion, j) => planMoves(motion, "qe", times, stepMoments(motion, times), state[j]));
  const matrixOf = (entry: (i: number, j: number) => number): Matrix =>
    state.map((_, i) => state.map((_, j) => entry(i, j)));
  let means = state;
  let covariance: Covariance = { values: matrixOf(() => 0), doubts: matrixOf(() => 0) };
  return times.slice(1).map((_, n): JointStep => {
    const { values, doubts } = covariance;
    const moves = planned.map((steps) => steps[n][0]);
    const shocks = moves.map((move, j) => shockOf(move, means[j], values[j][j]));
    const roughness = shocks.map(({ spread, bend }) => spread + bend);
    const levels = (i: number, j: number): number => values[i][j] / Math.sqrt(values[i][i] * values[j][j]) || 0;
    const correlation = matrixOf((i, j) =>
      i === j ? 1 : shockCorrelation(shocks[i], shocks[j], drawn[i][j], levels(i, j)),
    );
    const doubt = (i: number, j: number): number =>
      i === j ? 0 : DOUBT_PER_ROUGHNESS * Math.abs(drawn[i][j]) * (roughness[i] + roughness[j]);
    const carried = (earlier: Matrix, share: (i: number, j: number) => number): Matrix =>
      matrixOf(
        (i, j) =>
          moves[i].meanSlope * moves[j].meanSlope * earlier[i][j] + share(i, j) * shocks[i].size * shocks[j].size,
      );
    covariance = { values: carried(values, (i, j) => correlation[i][j]), doubts: carried(doubts, doubt) };
    means = moves.map((move, j) => move.meanSlope * means[j] + move.meanIntercept);
    return { moves, correlation, roughness, covariance };
  });
}

/** What the correlation adds to the variance of Σ loading·x, and how far that may be out. */
export function crossVariance(
  { values, doubts }: Covariance,
  loadings: readonly number[],
): { value: number; doubt: number } {
  let [value, doubt] = [0, 0];
  for (let i = 0; i < loadings.length; i++) {
    for (let j = 0; j < i; j++) {
      value += 2 * loadings[i] * loadings[j] * values[i][j];
      doubt += 2 * Math.abs(loadings[i] * loadings[j]) * doubts[i][j];
    }
  }
  return { value, doubt };
}

/** The real-world covariance of the factors at a time after 0, from their `x0` by monthly steps. */
export function realWorldCovariance(model: Model, time: number): Covariance {
  const factors = factorsOf(model);
  const steps = jointSteps(
    factors.map(({ dynamics, realWorld }) => ({ ...dynamics, ...realWorld })),
    factors.map(({ x0 }) => x0),
    evenlySpaced(0, time, Math.max(1, Math.round(12 * time))),
    model.realWorldCorrelation ?? factors.map(() => factors.map(() => 0)),
  );
  return steps[steps.length - 1].covariance;
}
