// Levenberg and Marquardt's method inside bounds. ml-levenberg-marquardt clips each step to the bounds and stalls there:
// a + bt on 2 + 3t with b ≤ 2 gives a = 2.87 for 4.5. Here a parameter that presses on its bound leaves the step.

import { CholeskyDecomposition, Matrix } from "ml-matrix";

export interface LeastSquares {
  /** Smooth on the scale of 1e-6 in each parameter. */
  residuals(parameters: readonly number[]): Float64Array;
  readonly lowest: readonly number[];
  readonly highest: readonly number[];
  /** A step that gains less than this share of the sum of squares is the last. */
  readonly tolerance: number;
}

/** Bounds the time of a fit that crawls along a valley. The best point so far is returned. */
const MAX_ITERATIONS = 80;
/** Near √ε, which balances the rounding of a forward difference against its truncation. */
const DIFFERENCE = 1e-7;
/** As shares of JᵀJ's diagonal. At `least` the step is Gauss and Newton's, and at `most` it is too short to gain. */
const DAMPING = { first: 1e-4, least: 1e-12, most: 1e8, down: 8, up: 5 };

function inner(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

/** The derivatives of the residuals in each parameter. */
function jacobianColumns(problem: LeastSquares, point: readonly number[], residuals: Float64Array): Float64Array[] {
  return point.map((value, j) => {
    const step = value + DIFFERENCE > problem.highest[j] ? -DIFFERENCE : DIFFERENCE;
    const column = problem.residuals(point.with(j, value + step));
    for (let i = 0; i < column.length; i++) column[i] = (column[i] - residuals[i]) / step;
    return column;
  });
}

/** JᵀJ. */
function normalMatrix(columns: readonly Float64Array[]): number[][] {
  const rows = columns.map(() => columns.map(() => 0));
  for (let j = 0; j < columns.length; j++) {
    for (let k = 0; k <= j; k++) rows[j][k] = rows[k][j] = inner(columns[j], columns[k]);
  }
  return rows;
}

/** The damped step. A parameter that it would take past a bound stops there, and the others are solved for again. */
function boundedStep(
  problem: LeastSquares,
  point: readonly number[],
  normal: number[][],
  gradient: number[],
  damping: number,
): number[] {
  const { lowest, highest } = problem;
  const next = [...point];
  const presses = (j: number): boolean => (gradient[j] > 0 ? point[j] <= lowest[j] : point[j] >= highest[j]);
  let free = [...point.keys()].filter((j) => normal[j][j] > 0 && !presses(j));
  while (free.length > 0) {
    const moves = next.map((value, j) => (free.includes(j) ? 0 : value - point[j]));
    const matrix = free.map((j) => free.map((k) => normal[j][k] * (j === k ? 1 + damping : 1)));
    const goals = free.map((j) => moves.reduce((sum, move, k) => sum - normal[j][k] * move, -gradient[j]));
    const factored = new CholeskyDecomposition(matrix);
    if (!factored.isPositiveDefinite()) return [...point];
    const step = factored.solve(Matrix.columnVector(goals)).to1DArray();
    for (const [n, j] of free.entries()) next[j] = Math.min(highest[j], Math.max(lowest[j], point[j] + step[n]));
    const inside = free.filter((j, n) => next[j] === point[j] + step[n]);
    if (inside.length === free.length) break;
    free = inside;
  }
  return next;
}

/** The parameters with the least sum of squared residuals. */
export function minimiseSquares(problem: LeastSquares, start: readonly number[]): number[] {
  let point = start.map((value, j) => Math.min(problem.highest[j], Math.max(problem.lowest[j], value)));
  let residuals = problem.residuals(point);
  let damping = DAMPING.first;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const error = inner(residuals, residuals);
    const columns = jacobianColumns(problem, point, residuals);
    const normal = normalMatrix(columns);
    const gradient = columns.map((column) => inner(column, residuals));
    let gain = 0;
    while (!(gain > 0) && damping < DAMPING.most) {
      const trial = boundedStep(problem, point, normal, gradient, damping);
      const trialResiduals = problem.residuals(trial);
      gain = error - inner(trialResiduals, trialResiduals);
      if (gain > 0) [point, residuals] = [trial, trialResiduals];
      damping = gain > 0 ? Math.max(DAMPING.least, damping / DAMPING.down) : damping * DAMPING.up;
    }
    if (!(gain > problem.tolerance * error)) break;
  }
  return point;
}
