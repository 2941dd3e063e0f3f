import { minimiseSquares } from "../../numerics/least-squares.js";
import { type Found, type Guess, missOf, type Problem, type Shape, sketched } from "./problem.js";

/** At a level of 4%, these are normal volatilities of 0.2 bp and 6,000 bp: far outside any market on both sides. */
const SIGMA_RANGE = [1e-4, 3];
/**
 * A step in log σ of this size costs as much as one quote that is missed by the typical miss. So σ keeps together where
 * the quotes conflict, and is free where they can all be met.
 */
const TYPICAL_STEP = 0.2;
/** A thousandth of a basis point: enough for a step of σ that no quote sees to follow its neighbours. */
export const LEAST_NOISE = 1e-7;
/** No step of σ is let far below this share of the others, whatever the quotes. */
const LEAST_SHARE = 0.1;
/** What each factor of e below that share costs: as much as a miss of 1%. */
const COLLAPSE_COST = 0.01;
/** With fewer quotes than this for each parameter, keeping σ together can itself be the cause of a miss. */
const FEW_QUOTES = 4;
/** How far one round may move any parameter, at first. */
export const FIRST_RADIUS = 2;
/** The search moves log σ and asinh(κ/unit), so κ moves evenly below this size and by ratios above it. */
const KAPPA_UNIT = 0.1;

export const toParameters = (shapes: readonly Shape[]): number[] =>
  shapes.flatMap(({ sigmas, kappa }) => [
    ...sigmas.map(Math.log),
    ...(kappa === undefined ? [] : [Math.asinh(kappa / KAPPA_UNIT)]),
  ]);

function toShapes(parameters: readonly number[], like: readonly Shape[]): Shape[] {
  let next = 0;
  return like.map(({ sigmas, kappa }) => ({
    sigmas: sigmas.map(() => Math.exp(parameters[next++])),
    kappa: kappa === undefined ? undefined : KAPPA_UNIT * Math.sinh(parameters[next++]),
  }));
}

/** The scaled sketch around a point, with what has been learnt about its error. */
export class LocalModel {
  /** Broyden's rank-one updates. Each adds its `errors` to the quotes, in proportion to the move along its `direction`. */
  private readonly lessons: { errors: Float64Array; direction: number[] }[] = [];
  /** √weight, with the weights scaled to a mean of 1. */
  private readonly roots: Float64Array;
  private readonly normals: Float64Array;

  constructor(private readonly problem: Problem) {
    const used = problem.weights.filter((weight) => weight > 0);
    const mean = used.reduce((sum, weight) => sum + weight) / used.length;
    this.roots = Float64Array.from(problem.weights, (weight) => Math.sqrt(weight / mean));
    this.normals = Float64Array.from(problem.targets, ({ normal }) => normal);
  }

  volatilities(centre: Guess, origin: readonly number[], parameters: readonly number[]): Float64Array {
    const shapes = toShapes(parameters, centre.shapes);
    const volatilities = this.problem.sketch.volatilities(sketched(this.problem, { shapes, levels: centre.levels }));
    for (let n = 0; n < volatilities.length; n++) volatilities[n] *= centre.scales[n];
    for (const { errors, direction } of this.lessons) {
      const move = direction.reduce((sum, part, j) => sum + part * (parameters[j] - origin[j]), 0);
      for (let n = 0; n < volatilities.length; n++) volatilities[n] += errors[n] * move;
    }
    return volatilities;
  }

  learn(centre: Guess, tried: Found): void {
    const [origin, parameters] = [toParameters(centre.shapes), toParameters(tried.shapes)];
    const move = parameters.map((value, j) => value - origin[j]);
    const square = move.reduce((sum, part) => sum + part * part, 0);
    const errors = this.volatilities(centre, origin, parameters).map((expected, n) => tried.volatilities[n] - expected);
    if (square > 0) this.lessons.push({ errors, direction: move.map((part) => part / square) });
  }

  /** The misses, and then the steps of log σ and its collapse. */
  residuals(volatilities: ArrayLike<number>, shapes: readonly Shape[], noise: number): Float64Array {
    const { targets, starts } = this.problem;
    const residuals = new Float64Array(targets.length + shapes.length * (2 * starts.length - 1));
    let n = 0;
    for (; n < targets.length; n++) residuals[n] = this.roots[n] * (volatilities[n] - this.normals[n]);
    for (const { sigmas } of shapes) {
      for (let k = 1; k < sigmas.length; k++)
        residuals[n++] = (noise / TYPICAL_STEP) * Math.log(sigmas[k] / sigmas[k - 1]);
      const least = LEAST_SHARE * Math.sqrt(sigmas.reduce((sum, sigma) => sum + sigma * sigma, 0) / sigmas.length);
      for (const sigma of sigmas) residuals[n++] = sigma < least ? COLLAPSE_COST * Math.log(least / sigma) : 0;
    }
    return residuals;
  }

  /** The miss and the roughness together, on the scale of the miss. */
  cost(volatilities: ArrayLike<number>, shapes: readonly Shape[], noise: number): number {
    const squares = this.residuals(volatilities, shapes, noise).reduce((sum, residual) => sum + residual * residual, 0);
    return Math.sqrt(squares / this.roots.reduce((sum, root) => sum + root * root, 0));
  }

  /** The miss that would stay if σ were free. */
  noiseAt(centre: Guess, miss: number): number {
    const hasFew = this.roots.filter((root) => root > 0).length < FEW_QUOTES * toParameters(centre.shapes).length;
    const free = hasFew ? missOf(this.problem, this.propose(centre, LEAST_NOISE, FIRST_RADIUS)[1]) : miss;
    return Math.max(LEAST_NOISE, Math.min(miss, free));
  }

  /** The best point within `radius`, and the volatilities expected there. */
  propose(centre: Guess, noise: number, radius: number): [Shape[], Float64Array] {
    const origin = toParameters(centre.shapes);
    const [lowest, highest] = [0, 1].map((side) => {
      const kappa = this.problem.kappaRange[side];
      const ends = centre.shapes.map((shape) => ({
        sigmas: shape.sigmas.map(() => SIGMA_RANGE[side]),
        kappa: shape.kappa === undefined ? undefined : kappa,
      }));
      return toParameters(ends).map((end, j) =>
        side ? Math.min(end, origin[j] + radius) : Math.max(end, origin[j] - radius),
      );
    });
    const residuals = (parameters: readonly number[]): Float64Array =>
      this.residuals(this.volatilities(centre, origin, parameters), toShapes(parameters, centre.shapes), noise);
    const best = minimiseSquares({ residuals, lowest, highest, tolerance: 1e-4 }, origin);
    return [toShapes(best, centre.shapes), this.volatilities(centre, origin, best)];
  }
}
