import { CholeskyDecomposition, Matrix } from "ml-matrix";

export interface Maximum {
  readonly point: readonly number[];
  readonly value: number;
  /** The inverse of minus the Hessian. */
  readonly covariance: number[][];
}

/** Newton's method needs far fewer near a maximum, so a search that uses them all has none. */
const MAX_ITERATIONS = 200;
/**
 * Differences are taken over this share of a standard error. The likelihood then moves by 2e-6, well above rounding.
 */
const PROBE = 2e-3;

type Objective = (point: readonly number[]) => number;

/** The gradient and minus the Hessian, by central differences, in units of `scales`. */
export function differentiate(
  f: Objective,
  point: readonly number[],
  value: number,
  scales: readonly number[],
): [number[], number[][]] {
  const moved = (sign: number, ...axes: number[]): number =>
    f(point.map((x, i) => (axes.includes(i) ? x + sign * PROBE * scales[i] : x)));
  const sides = point.map((_, i) => [moved(1, i), moved(-1, i)]);
  const bends = sides.map(([up, down]) => (2 * value - up - down) / PROBE ** 2);
  const curvature = bends.map((bend, i) => bends.map((_, j) => (i === j ? bend : 0)));
  for (let i = 0; i < point.length; i++) {
    for (let j = 0; j < i; j++) {
      const diagonal = (2 * value - moved(1, i, j) - moved(-1, i, j)) / PROBE ** 2;
      curvature[i][j] = curvature[j][i] = (diagonal - bends[i] - bends[j]) / 2;
    }
  }
  return [sides.map(([up, down]) => (up - down) / (2 * PROBE)), curvature];
}

/**
 * The maximum of a log-likelihood by damped Newton steps, or undefined if there is none nearby. `guesses` are rough
 * standard errors. Curvature then sets the scales, so the covariance at the end is as accurate as the point.
 */
export function maximise(f: Objective, start: readonly number[], guesses: readonly number[]): Maximum | undefined {
  let [point, scales, value] = [start, guesses, f(start)];
  for (let iteration = 0; iteration < MAX_ITERATIONS && Number.isFinite(value); iteration++) {
    const [gradient, curvature] = differentiate(f, point, value, scales);
    // Each scale must be within a factor of 10 of its standard error for PROBE to suit it.
    const isScaled = curvature.every((row, i) => row[i] > 0.01 && row[i] < 100);
    for (let damping = 0; damping < 1e12; damping = 4 * damping + 1e-3) {
      const factors = new CholeskyDecomposition(Matrix.eye(point.length).mul(damping).add(curvature));
      if (!factors.isPositiveDefinite()) continue;
      const step = factors.solve(Matrix.columnVector(gradient)).to1DArray();
      const next = point.map((x, i) => x + step[i] * scales[i]);
      // A gain of 1e-8 is a move of 1e-4 standard errors.
      if (damping === 0 && isScaled && step.every((move, i) => Math.abs(move * gradient[i]) < 1e-8)) {
        const inverse = factors.solve(Matrix.eye(point.length)).to2DArray();
        return {
          point: next,
          value: f(next),
          covariance: inverse.map((row, i) => row.map((x, j) => x * scales[i] * scales[j])),
        };
      }
      const reached = f(next);
      if (!(reached >= value)) continue;
      [point, value] = [next, reached];
      break;
    }
    // Far from the maximum the curvature misleads, so a scale grows at most 10 times, or shrinks 30 times.
    scales = scales.map((scale, i) => scale / Math.min(30, Math.max(0.1, Math.sqrt(Math.abs(curvature[i][i])) || 30)));
  }
  return undefined;
}
