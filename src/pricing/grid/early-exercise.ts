import { perOwner } from "../../numerics/cache.js";
import { total } from "../../numerics/sums.js";
import type { Contract, Payment } from "../../trades/contract.js";
import { paymentsAtSpread } from "../../trades/spread.js";
import { type Market, type Priced, presentValue } from "../market.js";
import { type Flow, type Schedule, scheduleOf } from "./events.js";
import { CHANCE_OFF_GRID } from "./mesh.js";
import { type Resolution, resolutionOf } from "./resolution.js";
import { Solver } from "./solver.js";
import { LAST_THINNED_LEVEL, type Thinned, thinningOf } from "./thinning.js";

/** Four levels give two estimates of the error, and three give one. Each costs at least four times the last, so seven are the most. */
const LEVELS = { fewest: 3, least: 4, most: 7 };
/** The error of daily steps hardly depends on the cells, so it is measured this many levels below the finest. */
const LEVELS_SPARED = 2;
/** Nodes times steps: about a second. No further level is started beyond it. */
export const WORK_LIMIT = 1e8;

/** Richardson's rule, for an error of second order. */
export const extrapolate = (coarse: number, fine: number): number => (4 * fine - coarse) / 3;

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

const paymentsOf = (flows: readonly Flow[], spread: number): readonly Payment[] =>
  paymentsAtSpread(
    flows.map(({ payment }) => payment),
    spread,
  );

/** What the holder has once any right of time 0 is settled. */
export interface Outcome {
  readonly value: number;
  readonly payments: readonly Payment[];
  /** Whether the later rights are still there. */
  readonly isAlive: boolean;
}

export interface PricedRights extends Priced {
  /** What the rights after time 0 are worth. */
  readonly held: number;
}

/** A contract's rights of early exercise, and the payments that they can end. */
export class EarlyExercise {
  readonly resolution: Resolution;
  /** Where daily rights are thinned, that of level 0. Its sure payments and its first two dates are those of the whole. */
  readonly schedule: Schedule;
  private readonly thinning: ((level: number) => Thinned) | undefined;
  private readonly thinnedSolvers: Solver[] = [];
  private wholeSolver: Solver | undefined;
  /** What daily steps left out of the last price. It is small, and hardly depends on the spread. */
  private lastDaily: Priced | undefined;
  private lastSettled: { readonly spread: number; readonly held: number; readonly error: number } | undefined;

  constructor(
    private readonly market: Market,
    private readonly contract: Contract,
  ) {
    this.resolution = resolutionOf(market);
    this.thinning = market.factors.length === 1 ? thinningOf(contract) : undefined;
    this.schedule = scheduleOf(market, this.thinning?.(0).contract ?? contract);
  }

  get isThinned(): boolean {
    return this.thinning !== undefined;
  }

  /** With every right. It is made when first needed, since setting up thousands of days costs more than a thinned solve. */
  get solver(): Solver {
    const { market, contract } = this;
    this.wholeSolver ??= new Solver(market, (this.thinning ? scheduleOf(market, contract) : this.schedule).dates);
    return this.wholeSolver;
  }

  /** With just the rights that this level needs. */
  thinnedSolver(level: number): Solver {
    if (!this.thinning) return this.solver;
    if (!this.thinnedSolvers[level]) {
      const { contract, inner } = this.thinning(level);
      const { dates } = level === 0 ? this.schedule : scheduleOf(this.market, contract);
      this.thinnedSolvers[level] = new Solver(this.market, dates, inner);
    }
    return this.thinnedSolvers[level];
  }

  /** Thinned dates get cells of the next level, since a solve costs less than setting its dates up. */
  private thinnedValue(level: number, spread: number): number {
    return this.thinnedSolver(level).value(this.thinning ? level + 1 : level, spread);
  }

  /** `held` is what the later rights are worth. */
  settleToday(held: number, spread: number): Outcome {
    const [{ time, kept, choices }] = this.schedule.dates;
    if (time > 0) return { value: held, payments: [], isAlive: true };
    const outcome = (flows: readonly Flow[], isAlive: boolean): Outcome => {
      const payments = paymentsOf(flows, spread);
      return { value: presentValue(this.market, payments).value + (isAlive ? held : 0), payments, isAlive };
    };
    return choices.reduce(
      (best, { flows, side }) => {
        const used = outcome(flows, false);
        return side * (used.value - best.value) > 0 ? used : best;
      },
      outcome(kept, true),
    );
  }

  /** From the two coarsest grids: good to about 1e-5, at a twentieth of the work. */
  roughValue(spread: number): number {
    return this.settleToday(extrapolate(this.thinnedValue(0, spread), this.thinnedValue(1, spread)), spread).value;
  }

  /** From this level of thinning and the one before. The error is that before extrapolation, which takes most of it away. */
  private heldWithSomeRights(level: number, spread: number): Priced {
    const [coarse, fine] = [this.thinnedValue(level - 1, spread), this.thinnedValue(level, spread)];
    // The errors in the cells and in the spacing can cancel in one change, so each is measured alone.
    const between = this.thinnedSolver(level - 1).value(level + 1, spread);
    return { value: extrapolate(coarse, fine), error: (Math.abs(between - coarse) + Math.abs(fine - between)) / 3 };
  }

  /** What the later rights are worth by thinned dates alone, if a screening tolerance allows that and they meet it. */
  private screened(spread: number): Priced | undefined {
    if (!this.thinning || !this.resolution.isScreening) return undefined;
    for (let level = 1; level <= LAST_THINNED_LEVEL; level++) {
      const held = this.heldWithSomeRights(level, spread);
      if (held.error <= this.resolution.tolerance) return held;
    }
    return undefined;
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

  /** The value, with an estimate of its error that is safe. */
  price(spread: number): PricedRights {
    const { value: held, error } = this.screened(spread) ?? this.heldWithEveryRight(spread);
    return { value: this.settleToday(held, spread).value, error: error + this.edgeError(spread), held };
  }

  private heldWithEveryRight(spread: number): Priced {
    const { resolution } = this;
    const firstLevel = resolution.isLoose ? 0 : this.solver.firstLevel;
    const isFine = firstLevel > 0;
    const least = isFine || resolution.isLoose ? LEVELS.fewest : LEVELS.least;
    const { value, error, level } = this.refine(spread, firstLevel, least, isFine ? errorOnFineGrids : safeError);
    const daily = this.dailyCorrection(level - LEVELS_SPARED, spread);
    this.lastDaily = daily;
    return { value: value + daily.value, error: error + daily.error };
  }

  /** The coarsest level of a settled value. */
  private get searchLevel(): number {
    return this.resolution.isLoose ? 0 : Math.max(0, this.solver.firstLevel - 1);
  }

  /** The value to about the tolerance. A search for a spread needs no margin on the error, which saves a level. */
  settledValue(spread: number): number {
    const { value: held, error } = this.screened(spread) ?? this.settledWithEveryRight(spread);
    this.lastSettled = { spread, held, error };
    return this.settleToday(held, spread).value;
  }

  private settledWithEveryRight(spread: number): Priced {
    const { value, error, level } = this.refine(spread, this.searchLevel, LEVELS.fewest, likelyError);
    this.lastDaily ??= this.dailyCorrection(level - LEVELS_SPARED, spread);
    return { value: value + this.lastDaily.value, error };
  }

  /** The price at the spread that a search has found. A coarse grid gives the change from its last trial. */
  priceAtRoot(spread: number): PricedRights {
    const last = this.lastSettled;
    if (!last) return this.priceForRisk(spread);
    const level = this.thinning ? 1 : this.searchLevel;
    const held = last.held + this.thinnedValue(level, spread) - this.thinnedValue(level, last.spread);
    return { value: this.settleToday(held, spread).value, error: last.error, held };
  }

  /** Where the search was on a buyer's part of the contract. Risk needs no fine value, unless today's choice hangs on it. */
  private priceForRisk(spread: number): PricedRights {
    if (!this.thinning) return this.price(spread);
    const { value: held, error } = this.heldWithSomeRights(1, spread);
    const [low, high] = [held - error, held + error].map((bound) => this.settleToday(bound, spread).isAlive);
    return low === high ? { value: this.settleToday(held, spread).value, error, held } : this.price(spread);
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

  /** The grid ends at the same x on every level, so refining does not show that error. A path that goes beyond can at worst lose the payments at stake. */
  private edgeError(spread: number): number {
    const sizeOf = (flows: readonly Flow[]): number =>
      total(paymentsOf(flows, spread).map((payment) => Math.abs(presentValue(this.market, [payment]).value)));
    let [kept, chosen] = [0, 0];
    for (const date of this.schedule.dates) {
      kept += sizeOf(date.kept);
      for (const { flows } of date.choices) chosen = Math.max(chosen, sizeOf(flows));
    }
    return CHANCE_OFF_GRID * this.market.factors.length * (kept + chosen);
  }
}

const rightsByMarket = perOwner((contract: Contract) =>
  perOwner((market: Market) => new EarlyExercise(market, contract)),
);

/** One for each contract, so that its value, its spread and its risk share a mesh, steps and solves. */
export const rightsOf = (market: Market, contract: Contract): EarlyExercise => rightsByMarket(contract)(market);
