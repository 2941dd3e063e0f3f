import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { between, expectNear, steps } from "../support.js";
import { exactTwoFactor } from "./exact-two-factor.js";

describe("the error estimate", () => {
  it("covers the daily steps of a bond with calls and puts on any day", () => {
    const model = createModel({
      r0: -0.00524,
      kappa: 1.25,
      theta: { times: [0, 1.17, 3.96], values: [0.00678, 0.0372, 0.0115], interpolation: "linear" },
      sigma: steps([0, 0.76, 2.17], [0.106, 0.163, 0.0809]),
      shift: -0.01,
    });
    const bond = {
      type: "bond",
      maturity: "2027-07-21",
      frequency: 2,
      coupon: 0.0058,
      exercise: "american",
      calls: [
        { date: "2026-01-07", price: 1.01 },
        { date: "2027-03-09", price: 1 },
      ],
      puts: [
        { date: "2026-09-07", price: 0.99 },
        { date: "2027-03-05", price: 0.995 },
      ],
      redemptions: [
        { date: "2025-07-21", amount: 0.25 },
        { date: "2026-07-21", amount: 0.25 },
      ],
    };
    const { value, errorEstimate } = valueTrade(model, bond, { date: "2025-07-03" });
    // An independent reference, good to 5e-9. One step a day falls 5.5e-8 short of it.
    expectNear(value, 1.0039148593, 5e-9);
    expect(errorEstimate).toBeGreaterThan(5e-9);
    expect(errorEstimate).toBeLessThan(1e-7);
  });

  it("covers exercise that lies beyond the grid's end", () => {
    const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.03, sigma: 0.05 });
    const european = { type: "swaption", right: "payer", expiry: 1, maturity: 3, strike: 0.14, frequency: 1 };
    const least = valueTrade(model, { ...european, expiry: 2 }).value;
    const { value, errorEstimate } = valueTrade(model, { ...european, exercise: "bermudan" });
    expect(least).toBeGreaterThan(0);
    expect(value + errorEstimate).toBeGreaterThan(least);
    expect(errorEstimate).toBeLessThan(1e-9);
  });

  it("covers the gain from curvature where one factor is narrow and the other piles up at 0", () => {
    const narrow = { x0: 0.0575, kappa: 0.0279, theta: 0.0394, sigma: 0.0342 };
    const spec = { factors: [narrow, { x0: 0.0136, kappa: 0.0358, theta: 0.0101, sigma: 0.212 }], shift: -0.03 };
    const trade = { type: "swaption", right: "receiver", expiry: 2, maturity: 12, strike: 0.03594, frequency: 1 };
    const { value, errorEstimate } = valueTrade(createModel(spec), trade);
    expectNear(value, exactTwoFactor(spec, trade), errorEstimate / 20);
    expect(errorEstimate).toBeLessThan(1e-9);
  });

  it("covers a floor whose boundary lies just above an atom, beside an idle factor", () => {
    const idle = { x0: 0, kappa: 0.5, drift: 0, sigma: 0.1 };
    const agrees = (x0, sigma, strike) => {
      const live = { x0, kappa: 0, drift: 0, sigma };
      const floor = { type: "floor", start: 1, maturity: 3, strike, frequency: 2 };
      // One factor alone is priced by χ² tails, with no contour.
      const [alone, beside] = [[live], [live, idle]].map((factors) => valueTrade(createModel({ factors }), floor));
      expectNear(beside.value, alone.value, beside.errorEstimate + alone.errorEstimate);
      expect(beside.errorEstimate).toBeLessThan(1e-11);
    };
    const small = between(-8, -2).map((power) => 10 ** power);
    fc.assert(fc.property(small, between(0.05, 0.6), small, agrees), { numRuns: 20, examples: [[1e-4, 0.4, 1e-4]] });
  });
});
