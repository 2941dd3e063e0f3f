import type { Priced } from "../market.js";
import { extrapolate } from "./resolution.js";
import type { Solver } from "./solver.js";

/** Four levels give two estimates of the error, and three give one. Each costs at least four times the last, so seven are the most. */
const LEVELS = { fewest: 3, least: 4, most: 7 };
/** The error of daily steps hardly depends on the cells, so it is measured this many levels below the finest. */
const LEVELS_SPARED = 2;
/** Nodes times steps: about a second. No further level is started beyond it. */
export const WORK_LIMIT = 1e8;

/** The error of the first of the extrapolated `values`, which come from the `plain` ones. Both lists start with the finest. */
type ErrorRule = (values: readonly number[], plain: readonly number[]) => number;

const lastChange: ErrorRule = (values) => Math.abs(values[0] - values[1]);

/** The last change is the error of the coarser value, and the finer one has a quarter of it or less. */
const likelyError: ErrorRule = (values, plain) => lastChange(values, plain) / 4;

/**
 * Outside the Feller condition the changes fall unevenly, and two levels can agree by chance. So the last change gets a
 * margin of 8, and the one before it counts too. With three levels, that is the first extrapolation itself.
 */
const safeError: ErrorRule = (values, plain) =>
  Math.max(8 * lastChange(values, plain), Math.abs(values[1] - (values[2] ?? plain[1])));

/** Daily rights start on grids so fine that the last extrapolation itself, a third of the plain change, may be within the tolerance. */
const errorOnFineGrids: ErrorRule = (values, plain) =>
  Math.min(safeError(values, plain), Math.max(2 * lastChange(values, plain), Math.abs(values[0] - plain[0])));

/** What the rights after time 0 are worth on the implicit grid, which serves any model. */
export class ImplicitRights {
  /** What daily steps left out of the last price. It is small, and hardly depends on the spread. */
  private lastDaily: Priced | undefined;

  constructor(readonly solver: Solver) {}

  /** From the two coarsest grids: good to about 1e-5, at a twentieth of the work. */
  rough(spread: number): number {
    return extrapolate(this.solver.value(0, spread), this.solver.value(1, spread));
  }

  /** Refines from the level `first` until the error is within the tolerance. */
  private refine(
    spread: number,
    first: number,
    least: number,
    errorOf: ErrorRule,
  ): Priced & { readonly level: number } {
    const { solver } = this;
    const plain = [solver.value(first, spread)];
    const values: number[] = [];
    for (let level = first + 1; ; level++) {
      plain.unshift(solver.value(level, spread));
      values.unshift(extrapolate(plain[1], plain[0]));
      if (plain.length < least) continue;
      const error = errorOf(values, plain);
      const isLast = level + 1 === solver.firstLevel + LEVELS.most || solver.work(level + 1) >= WORK_LIMIT;
      if (!(error > solver.resolution.tolerance) || isLast) return { value: values[0], error, level };
    }
  }

  /** With an estimate of the error that is safe. */
  held(spread: number): Priced {
    const { resolution } = this.solver;
    const firstLevel = resolution.isLoose ? 0 : this.solver.firstLevel;
    const isFine = firstLevel > 0;
    const least = isFine || resolution.isLoose ? LEVELS.fewest : LEVELS.least;
    const { value, error, level } = this.refine(spread, firstLevel, least, isFine ? errorOnFineGrids : safeError);
    const daily = this.dailyCorrection(level - LEVELS_SPARED, spread);
    this.lastDaily = daily;
    return { value: value + daily.value, error: error + daily.error };
  }

  /** To about the tolerance. A search for a spread needs no margin on the error, which saves a level. */
  settled(spread: number): Priced {
    const first = this.solver.resolution.isLoose ? 0 : Math.max(0, this.solver.firstLevel - 1);
    const { value, error, level } = this.refine(spread, first, LEVELS.fewest, likelyError);
    this.lastDaily ??= this.dailyCorrection(level - LEVELS_SPARED, spread);
    return { value: value + this.lastDaily.value, error };
  }

  /**
   * Every level crosses a day in one step, so their changes do not show that step's error. Two and four steps a day do.
   * Each halving leaves a quarter or less, but a call's error and a put's can cancel in one change, so both count.
   */
  private dailyCorrection(level: number, spread: number): Priced {
    if (!this.solver.mesh.some(({ isDaily }) => isDaily)) return { value: 0, error: 0 };
    const [inOneStep, inTwo, inFour] = [1, 2, 4].map((steps) => this.solver.value(level, spread, steps));
    return {
      value: extrapolate(inTwo, inFour) - inOneStep,
      error: Math.max(Math.abs(inTwo - inOneStep), 4 * Math.abs(inFour - inTwo)),
    };
  }
}
