// The option on a zero-coupon bond under constant coefficients (Cox, Ingersoll and Ross, 1985, equation 32), with no
// schedule or panels on the way. The notation is that of bond/closed-form.ts.

import { dynamicsOf, type Model } from "../model/model.js";
import { above, below, LARGEST_CHI_SQUARE, NoncentralChiSquare } from "../numerics/chi-square.js";
import { chiSquareError } from "./european.js";
import type { Priced } from "./market.js";

/** Below this p, ∫B cancels, and the general route is taken. */
const LEAST_P = 0.01;

export class ConstantOptions {
  private readonly gamma: number;
  private readonly p: number;
  private readonly m: number;
  private readonly family: NoncentralChiSquare;

  constructor(
    kappa: number,
    private readonly q: number,
    private readonly a: number,
    private readonly shift: number,
    private readonly x0: number,
  ) {
    this.gamma = Math.sqrt(kappa * kappa + 4 * q);
    this.p = (this.gamma + kappa) / 2;
    this.m = q / this.p;
    this.family = new NoncentralChiSquare((2 * a) / q);
  }

  static of(model: Model): ConstantOptions | null {
    const { kappa, halfVariance, drift, shift, x0 } = dynamicsOf(model);
    const [k = -1, q = 0, a = -1, floor] = [kappa.constant, halfVariance.constant, drift.constant, shift.constant];
    if (k < 0 || q === 0 || a < 0 || floor === undefined || x0 !== undefined || (2 * a) / q > LARGEST_CHI_SQUARE)
      return null;
    const options = new ConstantOptions(k, q, a, floor, Math.max(0, model.r0 - floor));
    return options.p >= LEAST_P ? options : null;
  }

  /** Undefined where the general route is needed. */
  price(isCall: boolean, expiry: number, maturity: number, strike: number): Priced | undefined {
    const { gamma, p, m, q, a, shift, x0, family } = this;
    const term = maturity - expiry;
    const lossToExpiry = -Math.expm1(-gamma * expiry);
    const g = lossToExpiry / gamma;
    const gLater = -Math.expm1(-gamma * term) / gamma;
    const inverse = 1 / (1 - m * g);
    const damping = q * g * inverse;
    const start = (1 - lossToExpiry) * inverse * inverse * x0;
    const B = gLater / (1 - m * gLater);
    const stretch = 1 + damping * B;
    const power = family.degrees / 2;
    const exponent = (shift + a / p) * expiry + power * Math.log1p(-m * g) + g * inverse * x0;
    const laterExponent = (shift + a / p) * term + power * Math.log1p(-m * gLater);
    const boundary = -(Math.log(strike) + laterExponent) / B;
    const noncentrality = (2 * start) / damping;
    if (!(boundary > 0 && boundary < 1e6 && noncentrality < LARGEST_CHI_SQUARE)) return undefined;

    const paid = strike * Math.exp(-exponent);
    const bond = Math.exp(-exponent - laterExponent - power * Math.log1p(damping * B) - (start * B) / stretch);
    const atExpiry = family.tail(noncentrality, (2 * boundary) / damping);
    const atMaturity = family.tail(noncentrality / stretch, (2 * boundary * stretch) / damping);
    const value = isCall
      ? bond * below(atMaturity) - paid * below(atExpiry)
      : paid * above(atExpiry) - bond * above(atMaturity);
    const rounding = 8 * Number.EPSILON * ((Math.abs(shift) + a / p + x0) * maturity);
    const error = (bond + paid) * (chiSquareError(family.degrees + noncentrality) + rounding);
    return error < Infinity ? { value: Math.max(0, value), error } : undefined;
  }
}
