// The risk of rights of early exercise. A grid is refined until each figure that is wanted settles.

import { dailyBend, explicitBend, hasDailyBend } from "./grid/daily-bend.js";
import type { EarlyExercise } from "./grid/early-exercise.js";
import { extrapolateLevels, lastChange } from "./grid/explicit/levels.js";
import { addExplicitRisk, hasRoomForRisk } from "./grid/explicit/risk.js";
import type { Grid } from "./grid/explicit/solver.js";
import { addGridRisk } from "./grid/grid-risk.js";
import { WORK_LIMIT } from "./grid/implicit-rights.js";
import { extrapolate } from "./grid/resolution.js";
import type { Priced } from "./market.js";
import { allowedIn, DOUBTS, FIGURES, type Figure, type Figures } from "./risk-figures.js";
import type { Sensitivities } from "./sensitivities.js";

interface Task {
  /** The figures of all that needs no grid. */
  readonly exact: Figures;
  /** The figures of what `add` adds to a new sum. */
  measure(add: (sum: Sensitivities) => void): Figures;
  readonly rights: EarlyExercise;
  readonly spread: number;
  readonly wanted: readonly Figure[];
}

/** The extrapolated figure is off by well under the last change: a third of it if the error is of second order. */
const ERROR_PER_CHANGE = 0.5;
/** Second derivatives also have an error of first order, which two levels can hide: about this share at level 0. */
const ROUGHNESS = 0.004;
/** Each level halves the steps of the grid, so a sixth would cost more than its accuracy is worth. */
const LAST_LEVEL = 5;
/** A kink that is too near x = 0 to be placed may have this state price beside it. */
const NEGLIGIBLE_CHANCE = 1e-4;

function combined(exact: Figures, coarse: Figures, fine: Figures, rule = extrapolate): Figures {
  const figures = { ...exact };
  for (const name of FIGURES) figures[name] = exact[name].map((part, i) => part + rule(coarse[name][i], fine[name][i]));
  return figures;
}

/** The size of the change in each part of a figure. */
const changesIn = (name: Figure, coarse: Figures, fine: Figures): number[] =>
  fine[name].map((part, i) => Math.abs(part - coarse[name][i]));

const isWithin = (figures: Figures, name: Figure, errors: readonly number[]): boolean =>
  errors.every((error) => error <= allowedIn(figures, name));

/** One pass over an explicit grid, after `step` coarser ones. */
function passOver(grid: Grid, step: number, task: Task): { figures: Figures; chanceAtZero: number } {
  const { measure, rights, spread, wanted } = task;
  const hasBend = wanted.includes("bend");
  let found = { value: 0, chanceAtZero: 0 };
  const figures = measure((sum) => {
    found = addExplicitRisk(sum, grid, spread, hasBend && !rights.isDaily);
  });
  const { value, chanceAtZero } = found;
  if (hasBend && rights.isDaily) figures.bend = [explicitBend(grid, step, spread, value, figures.slope[0] / value)];
  return { figures, chanceAtZero };
}

/**
 * From some of the daily rights, extrapolated to every day. Undefined if the figures do not settle that way. A boundary may
 * pass x = 0 here: the next date makes up for a kink that one date misses, and the dates differ from grid to grid.
 */
function onThinnedGrid(task: Task): Figures | undefined {
  const { exact, rights, spread, wanted } = task;
  const passes: Figures[] = [];
  for (const grid of rights.explicit?.thinnedGrids(spread) ?? []) {
    if (!hasRoomForRisk(grid)) break;
    passes.unshift(passOver(grid, passes.length, task).figures);
    const [fine, coarse, coarser] = passes;
    if (!coarse) continue;
    const figures = combined(exact, coarse, fine);
    // Which days are kept adds noise. Convexity feels that most, so its whole change counts, and a third grid shows more of it.
    const errorsOf = (name: Figure): number[] => [
      ...changesIn(name, coarse, fine).map((change) => (name === "bend" ? change : ERROR_PER_CHANGE * change)),
      ...(coarser ? changesIn(name, combined(exact, coarser, coarse), figures) : []),
    ];
    if (wanted.every((name) => isWithin(figures, name, errorsOf(name)))) return figures;
  }
  return undefined;
}

/** With every right. Undefined if the figures do not settle there. */
function onExplicitGrid(task: Task): Figures | undefined {
  const { exact, rights, spread, wanted } = task;
  const passes: Figures[] = [];
  for (const grid of rights.explicit?.grids(spread) ?? []) {
    if (!hasRoomForRisk(grid)) break;
    const { figures: fine, chanceAtZero } = passOver(grid, passes.length, task);
    const [coarse, coarser] = passes;
    passes.unshift(fine);
    const isKinkAtZero = chanceAtZero > NEGLIGIBLE_CHANCE;
    // A daily boundary that passes x = 0 does so on every level.
    if (isKinkAtZero && rights.isDaily) break;
    // Daily convexity comes from differences, in which two levels can agree by chance.
    if (!(rights.isDaily ? coarser : coarse) || isKinkAtZero) continue;
    const figures = combined(exact, coarse, fine, extrapolateLevels);
    const errorsOf = (name: Figure): number[] => {
      const before = coarser ? changesIn(name, coarser, coarse) : [];
      return changesIn(name, coarse, fine).map((last, i) => lastChange(last, before[i] ?? 0));
    };
    if (wanted.every((name) => isWithin(figures, name, errorsOf(name)))) return figures;
  }
  return undefined;
}

/** Names the figures that do not settle. */
function onImplicitGrid({ exact, measure, rights, spread, wanted }: Task): [Figures, string[]] {
  const { solver } = rights;
  const onGrid = (level: number): Figures => measure((sum) => addGridRisk(sum, solver, level, spread));
  const hasOneFactor = solver.market.factors.length === 1;
  const isByDifferences = wanted.includes("bend") && hasDailyBend(rights);
  let differenced: Priced | undefined;
  // Differences cost several valuations, so they are not redone once they have settled.
  let isBendOpen = true;
  const first = Math.max(1, solver.firstLevel);
  let coarse = onGrid(first);
  let coarser: Figures | undefined;
  for (let level = first + 1; ; level++) {
    const fine = onGrid(level);
    const figures = combined(exact, coarse, fine);
    const errorsOf = (name: Figure): number[] => {
      const roughness = name === "gamma" || name === "bend" ? ROUGHNESS / 2 ** level : 0;
      return fine[name].map((part, i) => {
        // A third level shows what two can hide, if the boundary is resolved, as it is with one factor.
        const before = coarser && hasOneFactor ? coarse[name][i] - coarser[name][i] : Infinity;
        const hidden = Math.min(roughness * Math.abs(part), Math.abs(before));
        return Math.max(ERROR_PER_CHANGE * Math.abs(part - coarse[name][i]), hidden);
      });
    };
    if (isByDifferences && isBendOpen)
      differenced = dailyBend(rights, hasOneFactor ? Math.max(solver.firstLevel, level - 1) : level, spread);
    // With one factor, a fine grid resolves the move of a day, and its own figure may then be the better.
    if (differenced && hasOneFactor && level > solver.firstLevel + 1 && errorsOf("bend")[0] < differenced.error)
      differenced = undefined;
    if (differenced) figures.bend = [exact.bend[0] + differenced.value];
    const unsettled = wanted.filter((name) => {
      const errors = name === "bend" && differenced ? [differenced.error] : errorsOf(name);
      return !isWithin(figures, name, errors);
    });
    const isLast = level === LAST_LEVEL || solver.work(level + 1) > WORK_LIMIT / 2;
    if (unsettled.length === 0 || isLast) return [figures, unsettled.map((name) => DOUBTS[name][0])];
    isBendOpen = unsettled.includes("bend");
    [coarser, coarse] = [coarse, fine];
  }
}

/** The whole figures, and the names of those that did not settle. */
export function withEarlyRisk(task: Task): [Figures, string[]] {
  const figures = onThinnedGrid(task) ?? onExplicitGrid(task);
  return figures ? [figures, []] : onImplicitGrid(task);
}
