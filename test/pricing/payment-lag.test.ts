import { describe, expect, it } from "vitest";
import { parseIsoDate } from "../../src/dates/day.js";
import { createModel, valueTrade } from "../../src/index.js";
import { findRoot } from "../../src/numerics/roots.js";
import { periodsOf } from "../../src/trades/swaps/periods.js";
import { expectNear, expectRelative, simpson, steps } from "../support.js";

const date = "2026-03-18";
// From 0 and with a dimension of 8, x has a gamma law of shape 4.
const CONSTANT = { r0: 0, kappa: 0.1, theta: 0.05, sigma: 0.05, date };
// A change in the last digits is enough to make the dimension vary, and so to use the contour.
const varying = (spec) => ({ ...spec, theta: steps([0, 0.05], [spec.theta * (1 + 1e-12), spec.theta]) });
const TWO_FACTORS = {
  date,
  factors: [
    { x0: 0.02, kappa: 0.1, theta: 0.03, sigma: 0.05 },
    { x0: 0.01, kappa: 0.6, theta: 0.01, sigma: 0.08 },
  ],
};
const SWAPTION = { type: "swaption", convention: "usd-sofr", right: "payer", expiry: 10, maturity: 20, strike: 0.04 };
const valued = (spec, trade, options?) => valueTrade(createModel(spec), trade, options);

/** Cox, Ingersoll and Ross (1985), equation 23. */
function bond(years) {
  const { kappa, sigma } = CONSTANT;
  const gamma = Math.hypot(kappa, Math.SQRT2 * sigma);
  const divisor = (gamma + kappa) * Math.expm1(gamma * years) + 2 * gamma;
  const A = ((2 * gamma * Math.exp(((gamma + kappa) * years) / 2)) / divisor) ** 4;
  const B = (2 * Math.expm1(gamma * years)) / divisor;
  return { B, at: (x) => A * Math.exp(-B * x) };
}

/** The payer's value, by Simpson's rule over the density of x under the expiry's forward measure. */
function byQuadrature(trade) {
  const periods = periodsOf(trade, parseIsoDate(date));
  const [{ expiry }] = periods;
  const scale = (bond(expiry).B * CONSTANT.sigma ** 2) / 2;
  const density = (x) => ((x / scale) ** 3 * Math.exp(-x / scale)) / (6 * scale);
  const worthAbove = (least, f) => bond(expiry).at(0) * simpson((x) => density(x) * f(x), least, 45 * scale, 20_000);
  const coupons = periods.map(({ start, end, paid, length }) => {
    const forward = (t) => {
      const [from, to, payment] = [start, end, paid].map(({ time }) => bond(time - t));
      return (x) => (from.at(x) * payment.at(x)) / to.at(x);
    };
    const [floating, fixed] = [forward(expiry), bond(paid.time - expiry)];
    const withoutConvexity = forward(0)(0) / worthAbove(0, floating);
    return (x) => withoutConvexity * floating(x) - (1 + trade.strike * length) * fixed.at(x);
  });
  const swap = (x) => coupons.reduce((sum, coupon) => sum + coupon(x), 0);
  return worthAbove(findRoot(swap, 0, 1), swap);
}

describe("an option with a payment lag", () => {
  it.each([0.025, 0.04, 0.07])("has one value by the χ², the contour and quadrature, at a strike of %s", (strike) => {
    for (const paymentLag of [2, 20]) {
      const trade = { ...SWAPTION, strike, paymentLag };
      const expected = byQuadrature(trade);
      for (const spec of [CONSTANT, varying(CONSTANT)]) {
        const { value, errorEstimate } = valued(spec, trade);
        expectNear(value, expected, errorEstimate + 1e-12);
        expect(errorEstimate).toBeLessThan(1e-12);
      }
    }
  });

  it("is the same by the χ² and the contour as a cap", () => {
    const spec = { ...CONSTANT, r0: 0.03 };
    const cap = { type: "cap", convention: "usd-sofr", fixing: "advance", start: 1, maturity: 10, strike: 0.04 };
    expectNear(valued(spec, cap).value, valued(varying(spec), cap).value, 1e-13);
  });

  it("does not jump at the money, where the side that is inverted changes", () => {
    const { parRate } = valued(TWO_FACTORS, SWAPTION);
    const values = [-3, -1, 1, 3].map((n) => valued(TWO_FACTORS, { ...SWAPTION, strike: parRate + 1e-5 * n }).value);
    expectNear(values[3] - 3 * values[2] + 3 * values[1] - values[0], 0, 1e-8);
  });

  it.each([
    ["the χ²", CONSTANT],
    ["the contour", varying(CONSTANT)],
    ["a fitted shift", { ...varying(CONSTANT), shift: { forwards: 0.03, x0: 0.03 } }],
  ])("has the risk of bumped values, with %s", (_, base) => {
    const [spec, h] = [{ ...base, r0: 0.03 }, 2e-5];
    for (const right of ["payer", "receiver"]) {
      const trade = { ...SWAPTION, right };
      const bumped = (key) => [h, -h].map((move) => valued({ ...spec, [key]: spec[key] + move }, trade).value);
      const { value, delta, gamma, vega } = valued(spec, trade, { risk: true });
      const [[up, down], [wilder, calmer]] = [bumped("r0"), bumped("sigma")];
      expectRelative(delta, (up - down) / (2 * h), 1e-6, "delta");
      expectRelative(gamma, (up - 2 * value + down) / h ** 2, 2e-5, "gamma");
      expectRelative(vega, (wilder - calmer) / (2 * h), 1e-6, "vega");
    }
  });
});
