// An option on a credit default swap, which lapses on an earlier default. With rates at their forwards, the swap is a
// sum of survival probabilities at the expiry. So the option is one on a coupon bond of the intensity's model (Brigo
// and Alfonsi, 2005).

import type { Issuer } from "../../model/credit.js";
import { partition } from "../../model/partition.js";
import { evenlySpaced, sortedUnique } from "../../numerics/sorted.js";
import type { Right } from "../../trades/contract.js";
import type { CdsContract } from "../../trades/credit/contract.js";
import type { ForwardContract } from "../../trades/credit/forward-contract.js";
import { type PricedEuropean, priceEuropean } from "../european/european.js";
import { impliedVolatility } from "../implied.js";
import { discountTo, type Market, marketOf, type Priced, presentValue } from "../market.js";
import { cellsBetween } from "./default-nodes.js";
import { eighthOrder, type RiskyPayment } from "./default-rules.js";
import { CdsLegs } from "./legs.js";
import { knotsOf, type Survival, survivalOf } from "./survival.js";

/** The rule is good to 1e-12 on a cell whose width, times the fastest rate of change, is at most this. */
const STEEPEST = 0.4;
/** Enough for an intensity or a κ of 50. Beyond, the error estimate grows. */
const MAX_SPLITS = 32;

export interface PricedCdsOption extends Priced {
  /** The option on the intensity's bonds that it is, with the amounts in today's money. */
  readonly right: Right;
  readonly pair: PricedEuropean;
}

/** The fastest rate at which a chance of survival changes, or forgets the state. */
function fastestRate({ intensity }: Issuer, edges: readonly number[]): number {
  const [{ dynamics }] = marketOf(intensity).factors;
  const { hazard } = survivalOf(intensity);
  const cells = partition([dynamics.kappa, dynamics.halfVariance], edges[0], edges[edges.length - 1]);
  const gammas = cells.map(({ peaks: [kappa, halfVariance] }) => Math.sqrt(kappa ** 2 + 4 * halfVariance));
  const intensities = edges.slice(1).map((to, n) => (hazard(to) - hazard(edges[n])) / (to - edges[n]));
  return [...gammas, ...intensities].reduce((most, rate) => Math.max(most, rate), 0);
}

/** A swap that starts at `expiry` if the issuer is alive then. Its times are from time 0, and it has a period at least. */
export class ForwardSwap {
  /** The coupon at which it is worth 0 today. */
  readonly parSpread: number;
  /** Today's worth of a coupon of 1, less what is paid back for the time before the expiry. */
  readonly annuity: number;
  private readonly intensity: Market;
  /** By period, the edges of the cells on which all is smooth. */
  private readonly cells: readonly (readonly number[])[];

  constructor(
    private readonly rates: Market,
    private readonly issuer: Issuer,
    private readonly expiry: number,
    private readonly contract: CdsContract,
  ) {
    const { maturity, periods, accrued } = contract;
    const survival = survivalOf(issuer.intensity);
    const knots = survival.knots(maturity.time);
    const legs = new CdsLegs(rates, contract, knots);
    const { protection, annuity } = legs.on(survival);
    this.intensity = marketOf(issuer.intensity);
    this.annuity = annuity - accrued * legs.settlementDiscount * discountTo(this.intensity, expiry).price;
    this.parSpread = ((1 - issuer.recovery) * protection) / this.annuity;

    const all = sortedUnique([...knots, ...knotsOf(rates.factors, maturity.time)]);
    const cells = periods.map(({ from, to }) => cellsBetween(from, to, all));
    const fastest = fastestRate(issuer, sortedUnique(cells.flat()));
    const split = (from: number, to: number): number[] =>
      evenlySpaced(from, to, Math.min(MAX_SPLITS, Math.ceil(((to - from) * fastest) / STEEPEST) || 1)).slice(1);
    this.cells = cells.map((edges) => [edges[0], ...edges.slice(1).flatMap((to, n) => split(edges[n], to))]);
  }

  /** What the buyer of protection gets, at this coupon. */
  payments(coupon: number): RiskyPayment[] {
    const { periods, accrualRate, accrued, settlement } = this.contract;
    const loss = 1 - this.issuer.recovery;
    const legs = periods.flatMap(({ to, paid, accrual, accruesFrom }, n) => {
      const edges = this.cells[n];
      const defaults = edges.slice(1).flatMap((end, k) => eighthOrder(edges[k], end));
      const netAt = (time: number): number => loss - coupon * accrualRate * (time - accruesFrom);
      return [
        ...defaults.map(({ time, survival, amount }) => ({ time, survival, amount: amount * netAt(time) })),
        { time: paid.time, survival: to, amount: -coupon * accrual },
      ];
    });
    return [...legs, { time: settlement, survival: this.expiry, amount: coupon * accrued }];
  }

  /** A payer is a put on the intensity's bonds. `move` is a certain intensity that is added to the issuer's. */
  option(strike: number, isPayer: boolean, move?: Survival): PricedCdsOption {
    const { expiry, rates, intensity } = this;
    const bySurvival = new Map<number, number>();
    for (const { time, survival, amount } of this.payments(strike)) {
      const worth = amount * discountTo(rates, time).price * (move ? Math.exp(-move.hazard(survival)) : 1);
      bySurvival.set(survival, (bySurvival.get(survival) ?? 0) + worth);
    }
    const payments = [...bySurvival]
      .filter(([time, amount]) => time > expiry && amount !== 0)
      .map(([time, amount]) => ({ time, amount: -amount }))
      .sort((a, b) => a.time - b.time);
    const right = { expiry, payments, strike: bySurvival.get(expiry) ?? 0, isCall: !isPayer };
    const pair = priceEuropean(intensity, right);
    // The legs come from a finer rule, so their miss on the forward swap shows this one's error. States far from today's may have more.
    const forward = right.strike * discountTo(intensity, expiry).price - presentValue(intensity, payments).value;
    const ruleError = move ? 0 : 10 * Math.abs(forward - this.annuity * (this.parSpread - strike));
    return { value: isPayer ? pair.put : pair.call, error: pair.error + ruleError, right, pair };
  }

  /** Of the forward spread. NaN if the time value is lost in rounding, or is more than Black's model can give. */
  blackVolatility(strike: number, { pair, error }: PricedCdsOption = this.option(strike, true)): number {
    const timeValue = Math.min(pair.call, pair.put);
    const isCertain = this.intensity.factors.every(({ dynamics }) => dynamics.halfVariance.constant === 0);
    // Below 100 times its error, the time value is not known to 1%.
    if (timeValue < 100 * error) return isCertain ? 0 : Number.NaN;
    const { expiry, parSpread: forward, annuity } = this;
    return impliedVolatility([{ expiry, forward, strike, annuity }], "lognormal", timeValue);
  }
}

/** The Black volatility that an issuer's model gives an option, for a fit to quoted ones. The strike is the forward spread by default. */
export function cdsBlackVolatility(
  rates: Market,
  issuer: Issuer,
  { expiry, contract }: ForwardContract,
  strike?: number,
): number {
  const swap = new ForwardSwap(rates, issuer, expiry, contract);
  return swap.blackVolatility(strike ?? swap.parSpread);
}
