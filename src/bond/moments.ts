// The exact conditional moments of y = x(T) and I = ∫x over a step, given x at its start. With E(u) = exp(−∫ᵤᵀκ) and
// N(u) = ∫ᵤᵀ exp(−∫ᵤᵛκ) dv, the noise σ√x dW at time u moves y by E(u) times as much, and I by N(u) times. So
//
//     Var y = ∫σ²·E[x]·E²        Cov(y, I) = ∫σ²·E[x]·EN        Var I = ∫σ²·E[x]·N²
//
// and each is affine in x, as E[x] is. All are found in one pass from the step's end to its start.

import { EcirError } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import type { Dynamics } from "../model/model.js";
import { partition } from "../model/partition.js";
import { NODES, newSamples, placeNodes, quadratureWeights, type Samples } from "../numerics/chebyshev.js";
import { sampleDecay, solveBack } from "../numerics/linear-equation.js";
import { evenlySpaced } from "../numerics/sorted.js";

/** slope·x + intercept. */
export interface Affine {
  slope: number;
  intercept: number;
}

export const affineAt = ({ slope, intercept }: Affine, x: number): number => slope * x + intercept;

export interface StepMoments {
  readonly mean: Affine;
  readonly variance: Affine;
  readonly areaMean: Affine;
  readonly areaVariance: Affine;
  readonly covariance: Affine;
  /** ¼∫σ²E. For a constant dimension, y is this times a noncentral χ². */
  scale: number;
}

/** The most that |∫κ| may be over a panel. The second moments hold exp(−2∫κ), so it is half that of a bond. */
const MAX_DECAY = 2;
/** Bounds the time that a huge κ may take before it is refused. */
const MAX_PANELS = 500_000;

/** The values on one panel. Each pass has its own, since a coefficient may be a function that simulates too. */
type Workspace = Readonly<Record<"times" | "decay" | "halfVariances" | "drifts" | "E" | "N" | "work", Samples>>;

function newWorkspace(): Workspace {
  const [times, decay, halfVariances, drifts, E, N, work] = Array.from({ length: 7 }, newSamples);
  return { times, decay, halfVariances, drifts, E, N, work };
}

function integral(f: Samples, g: Samples, width: number): number {
  let sum = 0;
  for (let i = 0; i < NODES; i++) sum += quadratureWeights[i] * f[i] * g[i];
  return (sum * width) / 2;
}

/** Adds one panel to a moment whose slope y solves −y′ = source − κy. `values` holds the source, and then y. */
function extend(moment: Affine, values: Samples, width: number, { decay, drifts }: Workspace): void {
  moment.slope = solveBack(values, decay, moment.slope, width);
  moment.intercept += integral(drifts, values, width);
}

function extendSecondMoment(moment: Affine, f: Samples, g: Samples, width: number, space: Workspace): void {
  const { halfVariances, work } = space;
  for (let i = 0; i < NODES; i++) work[i] = 2 * halfVariances[i] * f[i] * g[i];
  extend(moment, work, width, space);
}

function addPanel(moments: StepMoments, dynamics: Dynamics, from: number, to: number, space: Workspace): void {
  const { kappa, halfVariance, drift } = dynamics;
  const { times, decay, halfVariances, drifts, E, N } = space;
  const width = to - from;
  placeNodes(from, to, times);
  kappa.sample(times, decay);
  halfVariance.sample(times, halfVariances);
  drift.sample(times, drifts);
  sampleDecay(decay, width, decay);
  extend(moments.mean, E.fill(0), width, space);
  extend(moments.areaMean, N.fill(1), width, space);
  extendSecondMoment(moments.variance, E, E, width, space);
  extendSecondMoment(moments.covariance, E, N, width, space);
  extendSecondMoment(moments.areaVariance, N, N, width, space);
  moments.scale += integral(halfVariances, E, width) / 2;
}

function overNoTime(): StepMoments {
  const zero = (): Affine => ({ slope: 0, intercept: 0 });
  const mean = { slope: 1, intercept: 0 };
  return { mean, variance: zero(), areaMean: zero(), areaVariance: zero(), covariance: zero(), scale: 0 };
}

/** The moments over each step between the given ascending times. */
export function stepMoments(dynamics: Dynamics, edges: readonly number[]): StepMoments[] {
  const { kappa, halfVariance, drift } = dynamics;
  const cells = partition([kappa, halfVariance, drift], edges[0], edges[edges.length - 1], edges);
  // Two panels at least, as products of the coefficients are less smooth than each alone.
  const counts = cells.map(({ from, to, peaks }) => Math.max(2, Math.ceil(((to - from) * peaks[0]) / MAX_DECAY)));
  if (counts.reduce((sum, count) => sum + count - 2, 0) > MAX_PANELS) {
    throw new EcirError("unresolved", phrase`${fieldName(kappa.name)} is too large to simulate over this horizon`, {
      field: kappa.name,
    });
  }
  const steps = edges.slice(1).map(overNoTime);
  const space = newWorkspace();
  for (let n = cells.length - 1, step = steps.length - 1; n >= 0; n--) {
    while (cells[n].from < edges[step]) step--;
    const cuts = evenlySpaced(cells[n].from, cells[n].to, counts[n]);
    for (let i = counts[n]; i > 0; i--) addPanel(steps[step], dynamics, cuts[i - 1], cuts[i], space);
  }
  return steps;
}
