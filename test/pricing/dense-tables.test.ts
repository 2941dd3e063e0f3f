import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { sampled } from "../long.js";
import { BASE, between, expectNear } from "../support.js";

/** A straight line, as a table of many points. */
function line(start, slope, points) {
  const times = Array.from({ length: points }, (_, i) => (12 * i) / (points - 1));
  return { times, values: times.map((t) => start + slope * t), interpolation: "linear" };
}

describe("a table of many points", () => {
  sampled([
    [0.3, 0.1, 3000],
    [0.02, 0.4, 700],
    [4, 0.005, 1500],
    [-0.05, 0.03, 300],
  ])("prices options as its formula does, at κ = %f and σ = %f", (kappa, sigma, points) => {
    const spec = { r0: 0.03, kappa, sigma: `${sigma}*(1 + 0.02*t)` };
    const table = createModel({ ...spec, drift: line(0.01 * Math.abs(kappa), 0.0005, points) });
    const formula = createModel({ ...spec, drift: `${0.01 * Math.abs(kappa)} + 0.0005*t` });
    const option = fc.property(between(0.05, 10), between(0.002, 0.12), (expiry, strike) => {
      const trade = { type: "swaption", right: "payer", expiry, maturity: expiry + 2, strike, frequency: 2 };
      const { value, errorEstimate } = valueTrade(table, trade);
      expectNear(value, valueTrade(formula, trade).value, Math.min(errorEstimate, 2e-13));
    });
    fc.assert(option, { numRuns: 25 });
  });

  it("prices a Bermudan as its formula does", () => {
    const trade = { type: "swaption", exercise: "bermudan", right: "payer", expiry: 1, maturity: 6 };
    const value = (theta) => valueTrade(createModel({ ...BASE, theta }), { ...trade, strike: 0.035, frequency: 1 });
    expectNear(value(line(0.03, 0.001, 4000)).value, value("0.03 + 0.001*t").value, 2e-8);
  });
});

describe("normalVolatility", () => {
  const trade = { type: "swaption", expiry: "1D", maturity: 5, frequency: 1 };

  it.each([
    ["payer", 0.2],
    ["receiver", 0.2],
    ["receiver", 0.001],
  ])("is NaN where a %s at %f has no time value left", (right, strike) => {
    expect(valueTrade(createModel(BASE), { ...trade, right, strike }, { risk: true }).normalVolatility).toBeNaN();
  });

  it("is 0 at σ = 0", () => {
    const model = createModel({ ...BASE, sigma: 0 });
    expect(valueTrade(model, { ...trade, right: "payer", strike: 0.03 }, { risk: true }).normalVolatility).toBe(0);
  });
});
