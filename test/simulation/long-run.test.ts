import { describe, expect, it } from "vitest";
import { bondPrice, createModel, fitCurve, simulate, simulatePaths } from "../../src/index.js";
import { planSimulation } from "../../src/simulation/plan.js";

const slow = { x0: 0.04, kappa: 0.02, theta: 0.2, sigma: 0.025, realWorld: { kappa: 0.08, theta: 0.05 } };
const fast = { x0: 0.02, kappa: 0.6, theta: 0.02, sigma: 0.05, realWorld: { kappa: 0.5, theta: 0.025 } };
const base = createModel({ factors: [slow], shift: -0.02 });
const priceOf = (model, maturity) => bondPrice(model, { maturity }).price;
const quotes = [0.25, 1, 2, 3, 5, 7, 10].map((maturity) => ({ maturity, quote: priceOf(base, maturity) }));
const curve = { quoteType: "discount", quotes };
const drifting = createModel({ factors: [slow], shift: { forwards: 0.03 } });
const realWorld = { measure: "real-world", horizon: 100, steps: 100 };
const planOf = (model, options = {}) => planSimulation(model, { ...realWorld, ...options });
const lastMean = ({ stops }) => stops.at(-1).mean + stops.at(-1).shift;

describe("the shift beyond the last quote", () => {
  it("returns a base that is fitted to its own curve", () => {
    const { model, rows, diagnostics } = fitCurve(curve, { base });
    for (const { missBp } of rows) expect(Math.abs(missBp)).toBeLessThan(1e-6);
    for (const { shift } of planOf(model).stops.slice(11)) expect(Math.abs(shift + 0.02)).toBeLessThan(2e-5);
    expect(priceOf(model, 60) / priceOf(base, 60)).toBeCloseTo(1, 2);
    expect(diagnostics.map(({ message }) => message).join()).toContain("settles at 3%");
  });

  it("follows a flat forward rate for a base with no real-world parameters", () => {
    const { model } = fitCurve(curve, { base: { factors: [slow, fast].map(({ realWorld: _, ...factor }) => factor) } });
    expect(model.shift.forwards.times.at(-1)).toBe(10);
  });

  it("is doubted where it drifts", () => {
    const { warnings } = simulate(drifting, { ...realWorld, paths: 100 });
    expect(warnings.join()).toMatch(/hard to believe.*the shift.*falls by/);
  });
});

describe("a long-run rate", () => {
  const sluggish = createModel({ factors: [{ ...slow, realWorld: { kappa: 0.005, theta: 0.01 } }, fast] });
  it.each([
    ["one factor", base],
    ["a drifting shift", drifting],
    ["a very slow factor", sluggish],
    ["no real-world parameters", createModel({ r0: 0.01, kappa: "0.2+0.1*exp(-t)", theta: 0.02, sigma: 0.05 })],
  ])("is reached with %s", (_, model) => {
    const plan = planOf(model, { longRunRate: 0.08 });
    expect(Math.abs(lastMean(plan) - 0.08)).toBeLessThan(5e-4);
    expect(plan.stops.at(-1).bondPrice).toBeCloseTo(priceOf(model, 100), 12);
  });

  it("scales the levels alike, and is saved without moving a price", () => {
    const options = { base: { factors: [slow, fast] } };
    const [plain, steered] = [options, { ...options, longRunRate: 0.045 }].map((one) => fitCurve(curve, one).model);
    const [first, second] = steered.factors.map(({ realWorld: { kappa, drift } }) => drift / kappa);
    expect(first / second).toBeCloseTo(2, 3);
    expect(priceOf(steered, 40)).toBe(priceOf(plain, 40));
    expect(lastMean(planOf(createModel(JSON.parse(JSON.stringify(steered)))))).toBeCloseTo(0.045, 4);
  });

  it("gives real-world parameters to a fit that had none", () => {
    const { model } = fitCurve(curve, { longRunRate: 0.035 });
    expect(priceOf(model, 40)).toBeCloseTo(priceOf(fitCurve(curve).model, 40), 14);
    expect(lastMean(planOf(model))).toBeCloseTo(0.035, 4);
  });

  it("says why it cannot be reached", () => {
    expect(() => planOf(base, { longRunRate: -0.03 })).toThrow(/below the shift, which ends at -2%/);
    expect(() => planOf(base, { longRunRate: 0.03, realWorldKappa: 0 })).toThrow(/no real-world mean reversion/);
    expect(() => planOf(base, { longRunRate: 3.5 })).toThrow(/such as 0.035/);
    expect(() => planOf(base, { longRunRate: 0.03, measure: "pricing" })).toThrow(/needs/);
  });
});

describe("picked paths", () => {
  const model = createModel({
    factors: [slow, fast],
    realWorldCorrelation: [
      [1, -0.6],
      [-0.6, 1],
    ],
  });
  it.each([
    { measure: "real-world" },
    { measure: "real-world", antithetic: true, firstPath: 1000 },
    { scheme: "exact", firstPath: 7 },
  ])("are the middles of the strata, with %o", (sampling) => {
    const options = { horizon: 32, paths: 30, tenors: [20], yields: "par", ...sampling };
    const all = [...simulatePaths(model, options)];
    const significance = ({ yields: [rates] }) => {
      let discount = 1;
      const discounts = rates.slice(1, 361).map((rate) => {
        discount /= (1 + rate / 2) ** (1 / 6);
        return discount;
      });
      return Math.hypot(...discounts);
    };
    const ranked = all.toSorted((a, b) => significance(a) - significance(b));
    const expected = ranked.filter((_, rank) => rank % 5 === 2).sort((a, b) => a.path - b.path);
    expect([...simulatePaths(model, { ...options, pick: 6 })]).toEqual(expected);
    const sparse = [...simulatePaths(model, { ...options, tenors: [1], every: 48, pick: 6 })];
    expect(sparse.map(({ path }) => path)).toEqual(expected.map(({ path }) => path));
  });

  it("are no more than the run has", () => {
    expect(() => simulatePaths(model, { horizon: 1, paths: 10, pick: 11 })).toThrow(/pick/);
    expect(() => simulatePaths(model, { horizon: 1, pickTenor: 5 })).toThrow(/needs/);
  });
});
