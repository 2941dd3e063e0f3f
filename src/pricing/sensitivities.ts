import { Gradient } from "../bond/gradient.js";
import { BondHoldings } from "../bond/holdings.js";
import type { Payment } from "../trades/contract.js";
import { bondsOf, durationOf, loadingOf, type Market, worthAt } from "./market.js";

/** Gathers the derivatives of a value from its parts. */
export class Sensitivities {
  /** By time: what the value gains if the logarithm of the discount factor to that time rises by 1. */
  readonly exposures = new Map<number, number>();
  /** The second derivative in a parallel move: that of the payments, and what moving the exercise boundaries adds. */
  paymentBend = 0;
  boundaryBend = 0;
  /** By factor, in its x. */
  readonly delta: number[];
  readonly gamma: number[];
  /** By factor. Undefined if no buckets are given: then only `exposures` and the bends are complete. */
  readonly gradients: readonly Gradient[] | undefined;
  private readonly holdings: readonly BondHoldings[];

  /** `buckets` are the times at which the gradient's buckets start. */
  constructor(
    readonly market: Market,
    buckets: readonly number[] | undefined,
  ) {
    this.delta = market.factors.map(() => 0);
    this.gamma = market.factors.map(() => 0);
    this.gradients = buckets && market.factors.map(() => new Gradient(buckets));
    this.holdings = market.factors.map(({ dynamics }) => new BondHoldings(dynamics));
  }

  /**
   * A payment that is decided on at time `at`. `worth` is its value today, weighted by the chance that it is made, and
   * `moments` the same times each factor's x at that time.
   */
  addExposure(at: number, payment: Payment, worth: number, moments: readonly number[]): void {
    this.paymentBend += worth * durationOf(payment) ** 2;
    for (const [maturity, power] of bondsOf(payment)) {
      if (this.gradients)
        for (const [j, holdings] of this.holdings.entries())
          holdings.add(at, maturity, power * worth, power * moments[j]);
      this.addCurveExposure(maturity, power * worth);
    }
  }

  /** The value gains `worth` times any rise of −∫φ up to `maturity`. */
  addCurveExposure(maturity: number, worth: number): void {
    this.exposures.set(maturity, (this.exposures.get(maturity) ?? 0) + worth);
    if (!this.gradients) return;
    this.market.factors.forEach(({ dynamics }, j) => {
      // A fitted shift divides by the factor's own bond, and so keeps the curve.
      if (dynamics.x0 !== undefined) this.holdings[j].add(0, maturity, -worth, -worth * dynamics.x0);
    });
  }

  /** The same for the logarithm of today's whole bond. It leaves the bends, `delta` and `gamma` to the caller. */
  addBondExposure(maturity: number, worth: number): void {
    if (this.gradients)
      for (const [j, { x0 }] of this.market.factors.entries()) this.holdings[j].add(0, maturity, worth, worth * x0);
    this.addCurveExposure(maturity, worth);
  }

  /** Payments that are sure. */
  addPayments(payments: readonly Payment[], sign: number): void {
    const today = this.market.factors.map(({ x0 }) => x0);
    for (const payment of payments) {
      const loading = loadingOf(this.market, 0, payment);
      const worth = sign * worthAt(loading, today);
      loading.B.forEach((B, j) => {
        this.delta[j] -= B * worth;
        this.gamma[j] += B * B * worth;
      });
      this.addExposure(
        0,
        payment,
        worth,
        today.map((x0) => worth * x0),
      );
    }
  }

  /** Completes the gradients with the bonds that are held. Call it once, last. */
  finish(): this {
    for (const [j, gradient] of this.gradients?.entries() ?? []) this.holdings[j].addTo(gradient);
    return this;
  }
}
