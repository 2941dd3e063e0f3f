import { perOwner } from "../../numerics/cache.js";
import { total } from "../../numerics/sums.js";
import type { Contract, Payment } from "../../trades/contract.js";
import { paymentsAtSpread } from "../../trades/spread.js";
import { terminationsOf } from "../../trades/terminations.js";
import { type Market, type Priced, presentValue } from "../market.js";
import { type Flow, type Schedule, scheduleOf } from "./events.js";
import { ExplicitRights } from "./explicit/rights.js";
import { explicitKernel } from "./explicit/simd/kernel.js";
import { ImplicitRights } from "./implicit-rights.js";
import { CHANCE_OFF_GRID } from "./mesh.js";
import { type Resolution, resolutionOf } from "./resolution.js";
import { Solver } from "./solver.js";
import { thinningOf } from "./thinning.js";

const paymentsOf = (flows: readonly Flow[], spread: number): readonly Payment[] =>
  paymentsAtSpread(
    flows.map(({ payment }) => payment),
    spread,
  );

/** From this many dates, listing a bond's later payments for each of them costs more than all the steps between. */
const MANY_DATES = 12;

const isWorthNetting = ({ payments, early }: Contract): boolean =>
  early.length >= MANY_DATES && payments.length > 0 && payments.every(({ growth }) => !growth);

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

interface Trial {
  readonly spread: number;
  readonly held: number;
}

/**
 * A contract's rights of early exercise, and the payments that they can end. One factor tries the explicit grid, which is
 * far the quicker. What that cannot settle goes to the implicit one.
 */
export class EarlyExercise {
  readonly resolution: Resolution;
  /** Where daily rights are thinned, that of level 0. Its sure payments and its first two dates are those of the whole. */
  readonly schedule: Schedule;
  readonly explicit: ExplicitRights | undefined;
  /** With every right. It is made when first needed, since setting up thousands of days costs more than a thinned solve. */
  private readonly wholeSchedule: () => Schedule;
  private madeImplicit: ImplicitRights | undefined;
  /** Of a search for a spread: the last rough trial, the last settled one, and the slope of `held` between the last two of a kind. */
  private lastRough: Trial | undefined;
  private lastSettled: (Trial & { readonly error: number }) | undefined;
  private heldSlope = 0;

  constructor(
    private readonly market: Market,
    private readonly given: Contract,
  ) {
    this.resolution = resolutionOf(market);
    const kernel = market.factors.length === 1 ? explicitKernel() : undefined;
    const contract =
      kernel && isWorthNetting(given) ? { ...given, early: [], terminations: terminationsOf(given) } : given;
    const thinning = kernel && thinningOf(contract);
    this.schedule = scheduleOf(market, thinning?.(0) ?? contract);
    let whole = thinning ? undefined : this.schedule;
    this.wholeSchedule = () => {
      whole ??= scheduleOf(market, contract);
      return whole;
    };
    const hasLaterRights = this.schedule.dates.some(({ time }) => time > 0);
    if (kernel && hasLaterRights)
      this.explicit = new ExplicitRights(kernel, market, this.schedule, this.wholeSchedule, thinning);
  }

  private get implicit(): ImplicitRights {
    this.madeImplicit ??= new ImplicitRights(new Solver(this.market, this.wholeSchedule().dates));
    return this.madeImplicit;
  }

  /** Whether rights hold on any day. Only a fixed-rate bond's do, so a spread is then a parallel move of the curve. */
  get isDaily(): boolean {
    return (this.given.terminations?.length ?? 0) > 0;
  }

  /** The part of the contract that does not depend on these rights. */
  get rest(): Contract {
    const { europeans, growthOptions } = this.given;
    return { payments: this.schedule.sure, europeans, growthOptions, early: [] };
  }

  /** That of the implicit grid. */
  get solver(): Solver {
    return this.implicit.solver;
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

  /** Good to about 1e-5. */
  roughValue(spread: number): number {
    const held = this.explicit?.rough(spread) ?? this.implicit.rough(spread);
    this.updateSlope(this.lastRough, { spread, held });
    this.lastRough = { spread, held };
    return this.settleToday(held, spread).value;
  }

  private updateSlope(before: Trial | undefined, { spread, held }: Trial): void {
    if (before && before.spread !== spread) this.heldSlope = (held - before.held) / (spread - before.spread);
  }

  /** The value, with an estimate of its error that is safe. */
  price(spread: number): PricedRights {
    const { value: held, error } = this.explicit?.held(spread) ?? this.implicit.held(spread);
    return {
      value: this.bounded(this.settleToday(held, spread).value, spread),
      error: error + this.edgeError(spread),
      held,
    };
  }

  /** Rights on one side alone cannot be worth less than nothing to that side. */
  private bounded(value: number, spread: number): number {
    const { early } = this.given;
    if (early.length === 0) return value;
    const kept = this.schedule.dates.flatMap((date) => date.kept);
    const unused = presentValue(this.market, paymentsOf(kept, spread)).value;
    const least = early.some((right) => right.isShort) ? -Infinity : unused;
    const most = early.every((right) => right.isShort) ? unused : Infinity;
    return Math.min(most, Math.max(least, value));
  }

  /** Values the later rights to about the tolerance, for `priceAtRoot`. */
  settleAt(spread: number): void {
    const { value: held, error } = this.explicit?.settled(spread) ?? this.implicit.settled(spread);
    this.updateSlope(this.lastSettled, { spread, held });
    this.lastSettled = { spread, held, error };
  }

  /** The price near the spread that was last settled. The later rights follow their slope, and today's choice is made anew. */
  priceAtRoot(spread: number): PricedRights {
    const last = this.lastSettled;
    if (!last) return this.priceForRisk(spread);
    const held = last.held + this.heldSlope * (spread - last.spread);
    return { value: this.settleToday(held, spread).value, error: last.error, held };
  }

  /** Where the search was on a buyer's part of the contract. Risk needs no fine value, unless today's choice hangs on it. */
  private priceForRisk(spread: number): PricedRights {
    const thinned = this.explicit?.withSomeRights(1, spread);
    if (!thinned) return this.price(spread);
    const { value: held, error } = thinned;
    const [low, high] = [held - error, held + error].map((bound) => this.settleToday(bound, spread).isAlive);
    return low === high ? { value: this.settleToday(held, spread).value, error, held } : this.price(spread);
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

/** One for each contract, so that its value, its spread and its risk share their dates, steps and solves. */
export const rightsOf = (market: Market, contract: Contract): EarlyExercise => rightsByMarket(contract)(market);
