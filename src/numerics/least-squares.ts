import { levenbergMarquardt } from "ml-levenberg-marquardt";

export interface LeastSquares {
  /** Of order 1 for a move of order 1 in a parameter. */
  residuals(parameters: readonly number[]): number[];
  readonly lowest: number[];
  readonly highest: number[];
  onIteration?(): void;
}

const MAX_ITERATIONS = 60;

/**
 * The parameters with the least sum of squared residuals. The library also takes steps that go uphill, and cannot tell
 * that it has stalled, so it is run one step at a time.
 */
export function minimiseSquares(problem: LeastSquares, start: readonly number[]): number[] {
  const known = new Map<string, number[]>();
  const residuals = (parameters: readonly number[]): number[] => {
    // The library wants two points at least.
    const values = known.get(String(parameters)) ?? [...problem.residuals(parameters), 0];
    known.set(String(parameters), values);
    return values;
  };
  const model = (parameters: number[]): ((index: number) => number) => {
    const values = residuals(parameters);
    return (index) => values[index];
  };
  const data = { x: [...residuals(start).keys()], y: residuals(start).map(() => 0) };
  const fixed = {
    minValues: problem.lowest,
    maxValues: problem.highest,
    gradientDifference: 1e-5,
    maxIterations: 1,
    errorTolerance: 0,
  };
  let best = [...start];
  let error = residuals(start).reduce((sum, value) => sum + value * value, 0);
  for (let iteration = 0, damping = 1e-2; iteration < MAX_ITERATIONS && error > 1e-20 && damping < 1e4; iteration++) {
    const { parameterValues, parameterError } = levenbergMarquardt(data, model, {
      ...fixed,
      initialValues: best,
      damping,
    });
    const gain = 1 - parameterError / error;
    [best, error] = [parameterValues, parameterError];
    problem.onIteration?.();
    if (gain > 0 && gain < 1e-6) break;
    damping = gain > 0 ? Math.max(1e-12, damping / 10) : damping * 30;
  }
  return best;
}
