import { badArgument, checkOptions, checkTime } from "../diagnostics/checks.js";
import { tell, WARNING_OPTIONS, type WarningOptions } from "../diagnostics/diagnostic.js";
import { factorsOf, type Model } from "../model/model.js";
import { type BondPrice, bondPrice } from "./price.js";
import { PriceTable } from "./price-table.js";
import { buildSpan } from "./span.js";
import { type ModelState, STATE_OPTIONS, startOf, stateDoubts } from "./state.js";

export interface CurveOptions extends ModelState, WarningOptions {
  /** The longest maturity, in years from time 0. */
  readonly horizon: number;
}

/** Bond prices for every maturity from `at` to `horizon`. A maturity outside that span throws. */
export interface DiscountCurve {
  readonly at: number;
  readonly horizon: number;
  /** P(at, maturity), for a face of 1. */
  price(maturity: number): number;
  /** Many prices at once, in any order: the fastest way to get them. */
  prices(maturities: ArrayLike<number>): Float64Array;
  /** Continuously compounded, from `at` to the maturity. */
  zeroRate(maturity: number): number;
  /** The instantaneous forward rate. */
  forwardRate(maturity: number): number;
  /** Absolute, on `price(maturity)`. */
  errorEstimate(maturity: number): number;
}

/**
 * The whole discount curve from one state. Build it once; each price is then a short polynomial.
 *
 * @throws {@link EcirError} as {@link bondPrice} does, for the span from `at` to `horizon`.
 * @example
 * ```ts
 * import { createModel, discountCurve } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1*exp(-0.02*t)" });
 * const curve = discountCurve(model, { horizon: 30 });
 * console.log(curve.price(7.5), curve.zeroRate(7.5), curve.prices(Float64Array.of(1, 2, 5)));
 * ```
 */
export function discountCurve(model: Model, options: CurveOptions): DiscountCurve {
  const factors = factorsOf(model);
  checkOptions(options, ["horizon", ...STATE_OPTIONS, ...WARNING_OPTIONS]);
  const { horizon, at = 0 } = options;
  checkTime("at", at);
  checkTime("horizon", horizon, at);
  const spans = factors.map(({ dynamics }) => buildSpan(dynamics, at, horizon, true));
  const { state, rate } = startOf(
    model,
    options,
    spans.reduce((sum, { shift }) => sum + shift.at(at), 0),
  );
  const tables = spans.map((span, j) => new PriceTable(factors[j].dynamics, span, at, state[j]));
  const start = factors.length === 1 && options.state === undefined ? { rate } : { state };
  tell(options, ...stateDoubts(model, options));

  const price = (maturity: number): number => {
    if (typeof maturity !== "number") throw badArgument("maturity", "a number", maturity);
    let product = 1;
    for (const table of tables) product *= table.price(maturity);
    return product;
  };
  const bond = (maturity: number): BondPrice => {
    checkTime("maturity", maturity, at, horizon);
    return bondPrice(model, { maturity, at, ...start });
  };
  return Object.freeze({
    at,
    horizon,
    price,
    prices(maturities: ArrayLike<number>): Float64Array {
      if (typeof maturities?.length !== "number") throw badArgument("maturities", "a list of numbers", maturities);
      if (!(maturities instanceof Float64Array)) return Float64Array.from(maturities, price);
      const [prices, ...others] = tables.map((table) => table.prices(maturities));
      for (const other of others) for (let i = 0; i < prices.length; i++) prices[i] *= other[i];
      return prices;
    },
    zeroRate: (maturity: number): number => bond(maturity).zeroRate,
    forwardRate: (maturity: number): number => bond(maturity).forwardRate,
    errorEstimate(maturity: number): number {
      const direct = bond(maturity);
      return direct.errorEstimate + Math.abs(price(maturity) - direct.price);
    },
  });
}
