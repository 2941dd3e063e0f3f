import { total } from "../../../numerics/sums.js";
import type { Market, Priced } from "../../market.js";
import { type Schedule, scheduleOf } from "../events.js";
import { extrapolate, type Resolution, resolutionOf } from "../resolution.js";
import { LAST_THINNED_LEVEL, type Thinning, thinnedGap } from "../thinning.js";
import { aimFor, extrapolateLevels, firstLevel, LIKELY_DAILY, type Rule, SAFE } from "./levels.js";
import { solveNearZero } from "./near-zero.js";
import type { Kernel } from "./simd/kernel.js";
import { ExplicitSolver, type Grid } from "./solver.js";
import { type Survey, surveyOf } from "./survey.js";

/** The level of a rough value of thinned rights, which is good to about 1e-5. */
const ROUGH_LEVEL = -1;
/** By level of thinning: the level of the nodes for risk. On level 0 their own error would show in convexity. */
const THINNED_NODES = [0.5, 1.25, 2];
/** A basis point of spread moves the boundary by a fraction of a day's move, so a survey serves that far. */
const SAME_BOUNDARY = 1e-4;

/** What one factor's rights after time 0 are worth on the explicit grid. A figure is undefined where that cannot give it. */
export class ExplicitRights {
  private readonly resolution: Resolution;
  private readonly thinnedSolvers: ExplicitSolver[] = [];
  private wholeSolver: ExplicitSolver | undefined;
  /** By spread. */
  private readonly surveys = new Map<number, Survey | undefined>();

  /** Where daily rights are thinned, `schedule` is that of level 0. */
  constructor(
    private readonly kernel: Kernel,
    private readonly market: Market,
    private readonly schedule: Schedule,
    private readonly wholeSchedule: () => Schedule,
    private readonly thinning: Thinning | undefined,
  ) {
    this.resolution = resolutionOf(market);
  }

  private get whole(): ExplicitSolver {
    this.wholeSolver ??= new ExplicitSolver(this.kernel, this.market, this.wholeSchedule().dates);
    return this.wholeSolver;
  }

  private thinned(level: number): ExplicitSolver {
    const { kernel, market, thinning } = this;
    if (!thinning) return this.whole;
    if (!this.thinnedSolvers[level]) {
      const { dates } = level === 0 ? this.schedule : scheduleOf(market, thinning(level));
      this.thinnedSolvers[level] = new ExplicitSolver(kernel, market, dates, thinnedGap(level));
    }
    return this.thinnedSolvers[level];
  }

  /** On the second level of thinning. */
  private survey(spread: number): Survey | undefined {
    if (!this.surveys.has(spread)) {
      const grid = this.thinned(1).gridAt(ROUGH_LEVEL);
      this.surveys.set(spread, grid && surveyOf(grid, spread));
    }
    return this.surveys.get(spread);
  }

  /** Daily rights need fine nodes, which are affordable only around the boundary. */
  private gridOf(solver: ExplicitSolver, level: number, spread: number): Grid | undefined {
    if (!this.thinning) return solver.gridAt(level);
    const surveyed = [...this.surveys.keys()].findLast((other) => Math.abs(other - spread) < SAME_BOUNDARY);
    const survey = this.survey(surveyed ?? spread);
    return survey && solver.gridAt(level, survey.boundary);
  }

  /** Finer and finer grids with every right, for as long as they are affordable. */
  *grids(spread: number, first = 0): Generator<Grid> {
    for (let level = first; ; level++) {
      const grid = this.gridOf(this.whole, level, spread);
      if (!grid) return;
      yield grid;
    }
  }

  /** Grids with some of the daily rights, each finer and with four times as many. None if they are not thinned. */
  *thinnedGrids(spread: number): Generator<Grid> {
    for (let level = 0; this.thinning && level <= LAST_THINNED_LEVEL; level++) {
      const grid = this.gridOf(this.thinned(level), THINNED_NODES[level], spread);
      if (!grid) return;
      yield grid;
    }
  }

  rough(spread: number): number | undefined {
    const grid = this.thinned(0).gridAt(this.thinning ? ROUGH_LEVEL : firstLevel(this.resolution.tolerance, false));
    const survey = this.thinning && this.survey(spread);
    if (!grid || (this.thinning && !survey)) return undefined;
    const coarse = grid.solver.solve(grid.stages, spread);
    return survey ? extrapolate(coarse, survey.value) : coarse;
  }

  /** From thinned dates alone. The error is that of the nodes, and half the change, where extrapolation adds a third. */
  withSomeRights(level: number, spread: number): Priced | undefined {
    if (!this.thinning) return undefined;
    const valueOn = (thinning: number, nodes: number): number => {
      const grid = this.gridOf(this.thinned(thinning), nodes, spread);
      return grid ? grid.solver.solve(grid.stages, spread) : Number.NaN;
    };
    const [rough, coarse, fine] = [valueOn(level - 1, ROUGH_LEVEL), valueOn(level - 1, 0), valueOn(level, 0)];
    const error = Math.abs(fine - coarse) / 2 + Math.abs(coarse - rough);
    return Number.isFinite(error) ? { value: extrapolate(coarse, fine), error } : undefined;
  }

  private screened(spread: number): Priced | undefined {
    for (let level = 1; this.resolution.isScreening && level <= LAST_THINNED_LEVEL; level++) {
      const held = this.withSomeRights(level, spread);
      if (held && held.error <= this.resolution.tolerance) return held;
    }
    return undefined;
  }

  /** With an estimate of the error that is safe. */
  held(spread: number): Priced | undefined {
    return this.screened(spread) ?? this.refined(spread, SAFE);
  }

  /** To about the tolerance, for a search for a spread. */
  settled(spread: number): Priced | undefined {
    return this.screened(spread) ?? this.refined(spread, this.thinning ? LIKELY_DAILY : SAFE);
  }

  private refined(spread: number, rule: Rule): Priced | undefined {
    const { tolerance } = this.resolution;
    const changes: number[] = [];
    let coarse = Number.NaN;
    for (const grid of this.grids(spread, firstLevel(tolerance, this.thinning !== undefined))) {
      const { value, doubt } = solveNearZero(grid, spread);
      if (!Number.isNaN(coarse)) changes.unshift(Math.abs(value - coarse));
      const seen = rule.errorOf(changes) + total(grid.stages.map(({ steps }) => steps.error));
      const aim = aimFor(value, tolerance);
      const error = seen <= aim ? seen + doubt() : seen;
      if (error <= aim) return { value: extrapolateLevels(coarse, value, rule.gain), error };
      coarse = value;
    }
    return undefined;
  }
}
