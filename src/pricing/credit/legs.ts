// The two legs of a credit default swap, for independent rates and credit.

import { findRoot } from "../../numerics/roots.js";
import { sortedUnique } from "../../numerics/sorted.js";
import type { Payment } from "../../trades/contract.js";
import type { CdsContract } from "../../trades/credit/contract.js";
import { discountTo, type Market } from "../market.js";
import { cellsBetween, densityOf, type Node, nodesOn, splitsFor } from "./default-nodes.js";
import { chanceOf, flatSurvival, knotsOf, type Survival } from "./survival.js";

/** At time 0, per unit of notional. */
export interface Legs {
  /** ∫ P·(−dQ): the worth of 1 paid at a default. */
  readonly protection: number;
  /** The worth of a coupon of 1 a year, with what has accrued at a default, and with the whole of the first period. */
  readonly annuity: number;
}

interface SwapNode extends Node {
  readonly discount: number;
  /** What a coupon of 1 pays on a default then. */
  readonly accrued: number;
}

/** A year's intensity. An upfront that needs more is within a few hours' interest of the loss itself. */
const HIGHEST_INTENSITY = 2048;

/** One swap on one curve of rates. It keeps its discounts, so it is quick to value for many survival curves. */
export class CdsLegs {
  /** To the day on which the upfront is paid. */
  readonly settlementDiscount: number;
  private readonly cells: readonly (readonly number[])[];
  private readonly edges: readonly number[];
  private readonly coupons: readonly number[];
  private readonly nodesBySplits = new Map<number, readonly SwapNode[]>();

  /** `knots` must hold those of every survival curve that is used. */
  constructor(
    private readonly market: Market,
    readonly contract: CdsContract,
    knots: readonly number[] = [],
  ) {
    const { periods, maturity, settlement } = contract;
    const all = sortedUnique([...knots, ...knotsOf(market.factors, maturity.time)]);
    this.cells = periods.map(({ from, to }) => cellsBetween(from, to, all));
    this.edges = sortedUnique(this.cells.flat());
    this.coupons = periods.map(({ accrual, paid }) => accrual * discountTo(market, paid.time).price);
    this.settlementDiscount = discountTo(market, settlement).price;
  }

  private nodesFor(survival: Survival): readonly SwapNode[] {
    const splits = splitsFor(this.edges, survival);
    const { periods, accrualRate } = this.contract;
    const nodes =
      this.nodesBySplits.get(splits) ??
      periods.flatMap(({ accruesFrom }, n) =>
        nodesOn(this.cells[n], splits).map(({ time, weight }) => ({
          time,
          weight,
          discount: discountTo(this.market, time).price,
          accrued: accrualRate * (time - accruesFrom),
        })),
      );
    this.nodesBySplits.set(splits, nodes);
    return nodes;
  }

  /** With `after` and `until`, which are knots, the part that rests on survival to times between them. */
  on(survival: Survival, after = -Infinity, until = Infinity): Legs {
    let protection = 0;
    let annuity = 0;
    for (const { time, weight, discount, accrued } of this.nodesFor(survival)) {
      if (time <= after || time > until) continue;
      const worth = weight * discount * densityOf(survival, time);
      protection += worth;
      annuity += worth * accrued;
    }
    const { periods } = this.contract;
    for (let n = 0; n < periods.length; n++)
      if (periods[n].to > after && periods[n].to <= until)
        annuity += this.coupons[n] * chanceOf(survival, periods[n].to);
    return { protection, annuity };
  }

  /** The same legs as expected payments, which the curve of rates then discounts. */
  payments(survival: Survival): Record<"protection" | "accrued" | "coupons", Payment[]> {
    const nodes = this.nodesFor(survival);
    const protection = nodes.map(({ time, weight }) => ({ time, amount: weight * densityOf(survival, time) }));
    return {
      protection,
      accrued: protection.map(({ time, amount }, n) => ({ time, amount: amount * nodes[n].accrued })),
      coupons: this.contract.periods.map(({ paid, accrual, to }) => ({
        ...paid,
        amount: accrual * chanceOf(survival, to),
      })),
    };
  }

  /** Clean, paid by the buyer at settlement. */
  upfront({ protection, annuity }: Legs, coupon: number, recovery: number): number {
    return ((1 - recovery) * protection - coupon * annuity) / this.settlementDiscount + coupon * this.contract.accrued;
  }

  /** The coupon at which the upfront is 0. */
  parSpread({ protection, annuity }: Legs, recovery: number): number {
    return ((1 - recovery) * protection) / (annuity - this.contract.accrued * this.settlementDiscount);
  }

  /** The one intensity that gives an upfront; NaN if none does. A quoted spread is a coupon with an upfront of 0. */
  flatIntensity(upfront: number, coupon: number, recovery: number): number {
    const excess = (intensity: number): number =>
      this.upfront(this.on(flatSurvival([0], [intensity])), coupon, recovery) - upfront;
    if (!(excess(0) <= 0)) return Number.NaN;
    for (let [low, high] = [0, 1 / 32]; high <= HIGHEST_INTENSITY; [low, high] = [high, 4 * high])
      if (excess(high) >= 0) return findRoot(excess, low, high, 1e-16);
    return Number.NaN;
  }
}
