// With rights on every day, no cheap cell is as narrow as the move of a day. The value on such a
// grid is good, but it ripples as the boundary passes the nodes, and its own second derivative is that of the ripples.
// Differences over a few cells see through them.

import type { Priced } from "../market.js";
import type { EarlyExercise } from "./early-exercise.js";
import type { Solver } from "./solver.js";

/** The move as a share of the short rate's deviation: about two cells of the finest grid on two factors. */
const MOVE_PER_DEVIATION = 1 / 16;
/** Below a tenth of a basis point, second differences would be rounding. */
const LEAST_MOVE = 1e-5;

/** Whether some rights are daily, and a spread is a parallel move of the curve, as it is unless a payment floats. */
export function hasDailyBend(rights: EarlyExercise): boolean {
  const [solver, { schedule }] = [rights.thinnedSolver(0), rights];
  const flows = schedule.dates.flatMap(({ kept, choices }) => [...kept, ...choices.flatMap(({ flows }) => flows)]);
  return solver.mesh.some(({ isDaily }) => isDaily) && flows.every(({ payment }) => !payment.growth);
}

/** A solver, and a level of its cells. */
export type Grid = readonly [solver: Solver, level: number];

/** The second derivative in a parallel move of what the rights after time 0 are worth, from this level and the one before. */
export function dailyBend({ solver }: EarlyExercise, level: number, spread = 0): Priced {
  // One factor can afford finer levels, on which the move shrinks with the cells. A move of one cell would feel the ripples.
  const shrink = solver.market.factors.length === 1 ? 2 ** (solver.firstLevel + 1 - level) : 1;
  return bendByDifferences([solver, level - 1], [solver, level], shrink, spread);
}

/** The same from any two grids, the second with a quarter of the error. `shrink` scales the usual move. */
export function bendByDifferences(coarser: Grid, finer: Grid, shrink: number, spread: number): Priced {
  const deviations = finer[0].mesh.map(({ ranges }) => Math.hypot(...ranges.map(({ deviation }) => deviation)));
  const move = Math.max(LEAST_MOVE, shrink * MOVE_PER_DEVIATION * Math.max(...deviations));
  const differencesOn = ([solver, level]: Grid, moves: readonly number[]): number[] => {
    const centre = solver.value(level, spread);
    return moves.map(
      (by) => (solver.value(level, spread + by) + solver.value(level, spread - by) - 2 * centre) / by ** 2,
    );
  };
  const [narrow, wide] = differencesOn(finer, [move, 2 * move]);
  const [coarse] = differencesOn(coarser, [2 * move]);
  // The errors in the move and in the cell are both of second order, so each is about a third of its change.
  const [inMove, inCell] = [narrow - wide, wide - coarse];
  return { value: narrow + (inMove + inCell) / 3, error: Math.abs(inMove) + Math.abs(inCell) / 2 };
}
