import { total } from "../../numerics/sums.js";
import type { Contract, Payment } from "../../trades/contract.js";
import { paymentsAtSpread } from "../../trades/spread.js";
import { type Market, type Priced, presentValue } from "../market.js";
import { type Flow, type Schedule, scheduleOf } from "./events.js";
import { CHANCE_OFF_GRID } from "./mesh.js";
import { Solver } from "./solver.js";

/** Four levels give two estimates of the error. Each costs at least four times the last, so seven are the most. */
const LEVELS = { least: 4, most: 7 };
/** The error of daily steps hardly depends on the cells, so it is measured this many levels below the finest. */
const LEVELS_SPARED = 2;
/** Nodes times steps: about a second. No further level is started beyond it. */
export const WORK_LIMIT = 1e8;

/** Richardson's rule, for an error of second order. */
export const extrapolate = (coarse: number, fine: number): number => (4 * fine - coarse) / 3;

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

/** A contract's rights of early exercise, and the payments that they can end. */
export class EarlyExercise {
  readonly schedule: Schedule;
  readonly solver: Solver;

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

  /** Refines until the value settles. `held` leaves out the rights of time 0. */
  price(spread: number): Priced & { readonly held: number } {
    const { solver } = this;
    const { firstLevel } = solver;
    const plain = [solver.value(firstLevel, spread)];
    const values: number[] = [];
    let error = Infinity;
    const mayRefine = (): boolean => plain.length < LEVELS.most && solver.work(firstLevel + plain.length) < WORK_LIMIT;
    const { tolerance, isLoose } = solver.resolution;
    while (plain.length < LEVELS.least - (isLoose ? 1 : 0) || (error > tolerance && mayRefine())) {
      plain.push(solver.value(firstLevel + plain.length, spread));
      values.unshift(extrapolate(plain[plain.length - 2], plain[plain.length - 1]));
      // Outside the Feller condition the changes fall unevenly, and two levels can agree by chance. So the last change
      // gets a margin of 8, and the one before it counts too. With three levels, that is the first extrapolation itself.
      error = Math.max(8 * Math.abs(values[0] - values[1]), Math.abs(values[1] - (values[2] ?? plain[1])));
    }
    const spared = plain.length - 1 - LEVELS_SPARED;
    const daily = this.dailyCorrection(firstLevel + spared, spread, plain[spared]);
    const held = values[0] + daily.value;
    return { value: this.settleToday(held, spread).value, error: error + daily.error + this.edgeError(spread), held };
  }

  /**
   * Every level crosses a day in one step, so their changes do not show that step's error. Two and four steps a day do.
   * Each halving leaves a quarter or less, but a call's error and a put's can cancel in one change, so both count.
   */
  private dailyCorrection(level: number, spread: number, inOneStep: number): Priced {
    if (!this.solver.mesh.some(({ isDaily }) => isDaily)) return { value: 0, error: 0 };
    const [inTwo, inFour] = [2, 4].map((steps) =>
      new Solver(this.market, this.schedule.dates, steps).value(level, spread),
    );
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
