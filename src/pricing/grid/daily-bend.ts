// With rights on every day, no cheap cell is as narrow as the move of a day. The value on such a
// grid is good, but it ripples as the boundary passes the nodes, and its own second derivative is that of the ripples.
// Differences over a few cells see through them.

import type { Priced } from "../market.js";
import type { EarlyExercise } from "./early-exercise.js";
import type { Grid } from "./explicit/solver.js";
import { extrapolate } from "./resolution.js";

/** The move as a share of the short rate's deviation: about two cells of the finest grid on two factors. */
const MOVE_PER_DEVIATION = 1 / 16;
/** Below a tenth of a basis point, second differences would be rounding. */
const LEAST_MOVE = 1e-5;

/** By central differences over each of the `moves`, around a spread at which the value is `centre`. */
function secondDifferences(
  valueAt: (spread: number) => number,
  spread: number,
  centre: number,
  moves: readonly number[],
): number[] {
  return moves.map((by) => (valueAt(spread + by) + valueAt(spread - by) - 2 * centre) / by ** 2);
}

/** Whether some rights are daily, and a spread is a parallel move of the curve, as it is unless a payment floats. */
export function hasDailyBend({ solver, schedule }: EarlyExercise): boolean {
  const flows = schedule.dates.flatMap(({ kept, choices }) => [...kept, ...choices.flatMap(({ flows }) => flows)]);
  return solver.mesh.some(({ isDaily }) => isDaily) && flows.every(({ payment }) => !payment.growth);
}

/** The second derivative in a parallel move of what the rights after time 0 are worth, from this level of the implicit grid and the one before. */
export function dailyBend({ solver }: EarlyExercise, level: number, spread = 0): Priced {
  // One factor can afford finer levels, on which the move shrinks with the cells. A move of one cell would feel the ripples.
  const shrink = solver.market.factors.length === 1 ? 2 ** (solver.firstLevel + 1 - level) : 1;
  const deviations = solver.mesh.map(({ ranges }) => Math.hypot(...ranges.map(({ deviation }) => deviation)));
  const move = Math.max(LEAST_MOVE, shrink * MOVE_PER_DEVIATION * Math.max(...deviations));
  const differencesOn = (level: number, moves: readonly number[]): number[] =>
    secondDifferences((at) => solver.value(level, at), spread, solver.value(level, spread), moves);
  const [narrow, wide] = differencesOn(level, [move, 2 * move]);
  const [coarse] = differencesOn(level - 1, [2 * move]);
  // The errors in the move and in the cell are both of second order, so each is about a third of its change.
  const [inMove, inCell] = [narrow - wide, wide - coarse];
  return { value: narrow + (inMove + inCell) / 3, error: Math.abs(inMove) + Math.abs(inCell) / 2 };
}

/**
 * The same from one explicit grid, on which the rights are worth `value`. Two moves take out the error of second order, and
 * shrink with each `step` so that what is left falls as the error of thinning does. They are a share of the short rate's
 * deviation at the bond's `duration`, since a bond that ends soon bends over a narrow range of rates.
 */
export function explicitBend(
  { solver, stages }: Grid,
  step: number,
  spread: number,
  value: number,
  duration: number,
): number {
  const { deviation, legs } = solver.course.findLast(({ from }) => from <= duration) ?? solver.course[0];
  const ofRate = 2 * Math.sqrt(legs[legs.length - 1].centre) * deviation;
  const move = Math.max(LEAST_MOVE, (MOVE_PER_DEVIATION * ofRate) / Math.SQRT2 ** step);
  const [narrow, wide] = secondDifferences((at) => solver.solve(stages, at), spread, value, [move, 2 * move]);
  return extrapolate(wide, narrow);
}
