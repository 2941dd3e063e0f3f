import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bondPrice, createModel, simulatePaths, valueTrade } from "../../src/index.js";
import { sampled } from "../long.js";
import { expectMean } from "../statistics.js";
import { anySpec, BASE, between, expectNear, expectRelative, reference, SMOOTH, steps } from "../support.js";

const option = (right, expiry, maturity, strike) => ({ type: "bond-option", right, expiry, maturity, strike });
const price = (model, maturity) => bondPrice(model, { maturity }).price;

describe("European options", () => {
  it.each([...reference("options"), ...reference("reported")])("match the reference: $name", ({ model, expected }) => {
    for (const { trade, value } of expected) {
      for (const risk of [false, true]) {
        const result = valueTrade(createModel(model), trade, { risk });
        expectNear(result.value, value, result.errorEstimate, JSON.stringify(trade));
        expect(result.errorEstimate).toBeLessThan(1e-12);
      }
    }
  });

  it("match the known CIR++ values", () => {
    const model = createModel({ r0: 0.05, kappa: 0.3, theta: 0.05, sigma: 0.08, shift: { forwards: 0.05, x0: 0.01 } });
    expectNear(valueTrade(model, option("call", 1, 5, 0.82)).value, 0.00552991209149, 1e-14);
    const swaption = { type: "swaption", right: "payer", expiry: 5, maturity: 10, strike: 0.05, frequency: 1 };
    expectNear(valueTrade(model, swaption).value, 0.0154326374986, 1e-13);
  });

  it("are the same by the closed form, the χ² on panels and the contour", () => {
    const scale = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);
    const cases = fc.tuple(
      fc.oneof(fc.constant(0), scale(1e-5, 0.2)),
      scale(0.01, 10),
      scale(1e-5, 0.05),
      scale(1e-5, 2),
      scale(1e-3, 20),
      between(-6, 6),
    );
    fc.assert(
      fc.property(cases, fc.constantFrom("call", "put"), ([r0, kappa, drift, sigma, expiry, z], right) => {
        const model = createModel({ r0, kappa, drift, sigma });
        const onPanels = createModel({ ...model, kappa: `${kappa} + 0*t` });
        // A change in the last digits is enough to make the dimension vary.
        const varying = createModel({ ...model, drift: steps([0, expiry / 100], [drift * (1 + 1e-12), drift]) });
        const strike =
          (price(model, expiry + 4) / price(model, expiry)) *
          Math.exp(z * sigma * Math.sqrt(0.03 * Math.min(1, expiry)));
        const trade = option(right, expiry, expiry + 4, strike);
        const contour = valueTrade(varying, trade);
        for (const other of [valueTrade(model, trade), valueTrade(onPanels, trade)]) {
          expectNear(other.value, contour.value, other.errorEstimate + contour.errorEstimate + 1e-14);
          expect(other.errorEstimate).toBeLessThan(1e-12);
        }
        expect(contour.errorEstimate).toBeLessThan(1e-12);
      }),
      { numRuns: 400 },
    );
  });

  it("obey parity and their bounds on any model", () => {
    fc.assert(
      fc.property(anySpec, between(0, 10), between(-0.02, 0.1), (spec, start, strike) => {
        const model = createModel(spec);
        const value = (terms) => valueTrade(model, { maturity: start + 3, strike, frequency: 1, ...terms }).value;
        const swap =
          price(model, start) -
          price(model, start + 3) -
          strike * (price(model, start + 1) + price(model, start + 2) + price(model, start + 3));
        const [payer, receiver] = ["payer", "receiver"].map((right) =>
          value({ type: "swaption", right, expiry: start }),
        );
        const [cap, floor] = ["cap", "floor"].map((type) => value({ type, start }));
        expectNear(payer - receiver, swap, 1e-13);
        expectNear(cap - floor, swap, 1e-13);
        expect(Math.min(payer, receiver, cap - payer + 1e-13)).toBeGreaterThanOrEqual(0);
      }),
    );
  });

  sampled([-0.004, 0.03])("match Monte Carlo with a shift, a varying dimension and a strike of %d", (strike) => {
    const model = createModel({ ...SMOOTH, r0: 0, shift: "-0.04 + 0.002*t" });
    const paths = simulatePaths(model, { horizon: 2, steps: 48, paths: 30_000, tenors: [1, 2] });
    const payoffs = Array.from(paths, ({ discounts, zeroRates }) => {
      const [near, far] = zeroRates.map((rates, i) => Math.exp(-(i + 1) * rates.at(-1)));
      return discounts.at(-1) * Math.max(0, 1 - far - strike * (near + far));
    });
    expectMean(
      payoffs,
      valueTrade(model, { type: "swaption", right: "payer", expiry: 2, maturity: 4, strike, frequency: 1 }).value,
    );
  });

  it.each([
    ["σ = 0", { ...BASE, sigma: 0 }, 1, 0.85],
    ["σ = 0 until the expiry", { ...BASE, sigma: steps([0, 1], [0, 0.1]) }, 1, 0.88],
    ["expiry 0", BASE, 0, 0.8],
    ["a rate that stays at 0", { ...BASE, r0: 0, theta: 0 }, 1, 0.9],
    ["a strike out of reach", SMOOTH, 1, 1.2],
    ["a strike of 0", BASE, 1, 0],
    ["an expiry at the maturity", BASE, 5, 0.9],
  ])("are worth their intrinsic value at %s", (_, spec, expiry, strike) => {
    const model = createModel(spec);
    const forward = price(model, 5) - strike * price(model, expiry);
    expectNear(valueTrade(model, option("call", expiry, 5, strike)).value, Math.max(0, forward), 1e-15);
    expectNear(valueTrade(model, option("put", expiry, 5, strike)).value, Math.max(0, -forward), 1e-15);
  });

  it("feel a small change in the dimension", () => {
    const value = (change) => {
      const theta = steps([0, 0.5], [0.04, 0.04 * (1 + change)]);
      return valueTrade(createModel({ ...BASE, theta }), option("call", 1, 5, 0.87)).value;
    };
    const slope = (value(1e-3) - value(-1e-3)) / 2e-3;
    for (const change of [1e-7, 1e-9]) expectNear(value(change), value(0) + slope * change, 1e-14);
  });

  it("keep their digits far out of the money", () => {
    const calm = { r0: 0.05, kappa: 0.2, drift: 0.01, sigma: 0.02 };
    const varying = createModel({ ...calm, drift: steps([0, 0.01], [0.01 + 1e-14, 0.01]) });
    for (const trade of [option("call", 1, 5, 0.88), option("put", 1, 5, 0.72)]) {
      const { value } = valueTrade(createModel(calm), trade);
      expect(value > 0 && value < 1e-12).toBe(true);
      expectRelative(valueTrade(varying, trade).value, value, 1e-9);
    }
  });
});
