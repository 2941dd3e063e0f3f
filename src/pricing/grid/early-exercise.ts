import { perOwner } from "../../numerics/cache.js";
import { total } from "../../numerics/sums.js";
import type { Contract, Payment } from "../../trades/contract.js";
import { paymentsAtSpread } from "../../trades/spread.js";
import { type Market, type Priced, presentValue } from "../market.js";
import { type Flow, type Schedule, scheduleOf } from "./events.js";
import { CHANCE_OFF_GRID } from "./mesh.js";
import { Solver } from "./solver.js";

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
  readonly schedule: Schedule;
  readonly solver: Solver;
  /** What daily steps left out of the last price. It is small, and hardly depends on the spread. */
  private lastDaily: Priced | undefined;
  private lastSettled: { readonly spread: number; readonly held: number; readonly error: number } | undefined;

  constructor(
    private readonly market: Market,
    contract: Contract,
  ) {
    this.schedule = scheduleOf(market, contract);
    this.solver = new Solver(market, this.schedule.dates);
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
    return this.settleToday(extrapolate(this.solver.value(0, spread), this.solver.value(1, spread)), spread).value;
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
    const { resolution } = this.solver;
    const firstLevel = resolution.isLoose ? 0 : this.solver.firstLevel;
    const isFine = firstLevel > 0;
    const least = isFine || resolution.isLoose ? LEVELS.fewest : LEVELS.least;
    const { value, error, level } = this.refine(spread, firstLevel, least, isFine ? errorOnFineGrids : safeError);
    const daily = this.dailyCorrection(level - LEVELS_SPARED, spread);
    this.lastDaily = daily;
    const held = value + daily.value;
    return { value: this.settleToday(held, spread).value, error: error + daily.error + this.edgeError(spread), held };
  }

  /** The coarsest level of a settled value. */
  private get searchLevel(): number {
    return this.solver.resolution.isLoose ? 0 : Math.max(0, this.solver.firstLevel - 1);
  }

  /** The value to about the tolerance. A search for a spread needs no margin on the error, which saves a level. */
  settledValue(spread: number): number {
    const { value, error, level } = this.refine(spread, this.searchLevel, LEVELS.fewest, likelyError);
    this.lastDaily ??= this.dailyCorrection(level - LEVELS_SPARED, spread);
    const held = value + this.lastDaily.value;
    this.lastSettled = { spread, held, error };
    return this.settleToday(held, spread).value;
  }

  /** The price at the spread that a search has found. The coarsest grid gives the change from its last trial. */
  priceAtRoot(spread: number): PricedRights {
    const { lastSettled: last, solver } = this;
    if (!last) return this.price(spread);
    const first = this.searchLevel;
    const held = last.held + solver.value(first, spread) - solver.value(first, last.spread);
    return { value: this.settleToday(held, spread).value, error: last.error, held };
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
