import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bondPrice, bootstrapCurve, createModel, fitCurve } from "../../src/index.js";
import { formatModel, readCurve, readModel } from "../../src/io/index.js";
import { openCurveFile } from "../../src/io/market/curve.js";
import { long, sweep } from "../long.js";
import { describeWithData, marketFile } from "../market-data.js";
import { BASE, between, expectNear, expectRelative, failure, SMOOTH, steps } from "../support.js";

const TENORS = [1 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30];
const TREASURY = await readCurve(readFileSync("examples/treasury.csv"));
const curveOf = (quoteType, rate, tenors = TENORS, compounding = undefined) => ({
  quoteType,
  compounding,
  quotes: tenors.map((maturity, i) => ({ maturity, quote: rate(maturity, i) })),
});
const worstMiss = ({ rows }) => Math.max(...rows.map((row) => Math.abs(row.missBp)));

/** From the model's prices alone. */
function parYield(model, T) {
  const price = (maturity) => bondPrice(model, { maturity }).price;
  let annuity = 0;
  for (let time = T; time > 1e-9; time -= 0.5) annuity += Math.min(time, 0.5) * price(time);
  return (1 - price(T)) / annuity;
}

const anyParCurve = fc
  .tuple(between(-0.01, 0.12), between(-0.04, 0.04), fc.array(between(-0.001, 0.001), { minLength: 12, maxLength: 12 }))
  .map(([level, slope, noise]) =>
    curveOf("par", (T, i) => level + slope * Math.exp(-T / 3) + noise[i], [...TENORS, 0.8]),
  );

describe("bootstrapCurve", () => {
  it.each([
    ["par", undefined, [1, 5, 30], 2 * Math.log(1.025)],
    ["par", "annual", [1, 5, 30], Math.log(1.05)],
    ["par", undefined, [0.25], 4 * Math.log(1.0125)],
    ["zero", undefined, TENORS, 0.05],
    ["zero", "quarterly", TENORS, 4 * Math.log(1.0125)],
    ["zero", "simple", [2], Math.log(1.1) / 2],
  ])("gives a flat forward from flat %s quotes (%s)", (quoteType, compounding, tenors, forward) => {
    for (const value of bootstrapCurve(curveOf(quoteType, () => 0.05, tenors, compounding)).forwards.values) {
      expectNear(value, forward, 1e-12);
    }
  });

  it("has forwards that rise wherever their means do", () => {
    const { values } = bootstrapCurve(
      curveOf("zero", (T) => 0.01 + 0.03 * Math.tanh(T / 30) + T / 1e4, TENORS.slice(0, 10)),
    ).forwards;
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  });

  it("keeps a bump in one quote near that quote", () => {
    const { times, values } = bootstrapCurve(curveOf("zero", (T) => (T === 2 ? 0.031 : 0.03))).forwards;
    for (const [i, time] of times.entries()) if (time <= 0.5 || time >= 5) expectNear(values[i], 0.03, 1e-14);
  });

  it("refuses impossible quotes, and doubts unlikely ones", () => {
    expect(failure(() => bootstrapCurve(curveOf("par", (T) => (T < 30 ? 0.01 : 0.3)))).message).toMatch(/maturity 30/);
    expect(failure(() => bootstrapCurve(curveOf("discount", () => -1))).code).toBe("invalid-argument");
    expect(failure(() => bootstrapCurve(curveOf("zero", () => 0.01, [1, 1]))).message).toMatch(/once/);
    expect(bootstrapCurve(curveOf("zero", (T) => (T === 5 ? 0.42 : 0.042))).warnings).toHaveLength(1);
  });
});

describe("fitCurve", () => {
  sweep("returns every par yield, inverted and negative curves included", () => {
    fc.assert(
      fc.property(anyParCurve, between(0, 1.5), between(0, 0.3), (curve, kappa, sigma) => {
        const { model, lowestShift } = fitCurve(curve, { base: { kappa, sigma } });
        for (const { maturity, quote } of curve.quotes) expectNear(parYield(model, maturity), quote, 1e-12);
        expect(Math.min(...(model.theta ?? model.drift).values)).toBeGreaterThanOrEqual(0);
        expect(lowestShift).toBeLessThanOrEqual(model.r0);
      }),
    );
  });

  it("saves a model that reads back whole, with its date", async () => {
    const { model } = fitCurve(TREASURY);
    const read = await readModel(formatModel(model));
    expect(read.date).toBe("2025-09-26");
    expect(bondPrice(read, { maturity: 17 })).toEqual(bondPrice(model, { maturity: 17 }));
  });

  it("extrapolates at the last forward rate", () => {
    const { model } = fitCurve(TREASURY);
    expectNear(bondPrice(model, { maturity: 80 }).forwardRate, bootstrapCurve(TREASURY).rows.at(-1).forwardRate, 1e-14);
  });

  it("recovers a pure model with no shift", () => {
    const truth = createModel(BASE);
    const { model } = fitCurve(
      curveOf("par", (T) => parYield(truth, T)),
      { base: BASE, mode: "no-shift" },
    );
    expect(model.shift).toBeUndefined();
    expectNear(model.r0, 0.03, 1e-6);
    for (const theta of model.theta.values) expectNear(theta, 0.04, 1e-4);
  });

  it("leaves the least squares of the par yields' misses where it cannot reach them", () => {
    // The curve falls faster than κ allows, so θ stays at 0 and r0 alone is free.
    const curve = curveOf("par", (T) => 0.15 * Math.exp(-T / 2), [0.25, 0.5, 1, 2, 3, 5, 7, 10]);
    const { model } = fitCurve(curve, { mode: "no-shift" });
    expect(Math.max(...model.theta.values)).toBe(0);
    const squares = (move) => {
      const moved = createModel({ ...model, r0: model.r0 + move });
      return curve.quotes.reduce((sum, { maturity, quote }) => sum + (parYield(moved, maturity) - quote) ** 2, 0);
    };
    // r0 is within half of this move of the best.
    for (const move of [-1e-6, 1e-6]) expect(squares(move)).toBeGreaterThan(squares(0));
  });

  it("recovers a drift where there is no mean reversion", () => {
    const truth = createModel({ r0: 0.02, kappa: 0, drift: 0.002, sigma: 0.05 });
    const { model } = fitCurve(
      curveOf("par", (T) => parYield(truth, T)),
      { base: { kappa: 0, sigma: 0.05 }, mode: "no-shift" },
    );
    expectNear(model.r0, 0.02, 1e-6);
    for (const drift of model.drift.values) expectNear(drift, 0.002, 1e-5);
  });

  it.each([
    ["continuous", (T) => Math.exp(-0.05 * T)],
    ["simple", (T) => 1 / (1 + 0.05 * T)],
    ["annual", (T) => 1.05 ** -T],
    ["monthly", (T) => (1 + 0.05 / 12) ** (-12 * T)],
  ])("prices and reports zero rates with %s compounding", (compounding, price) => {
    const { model, rows } = fitCurve(curveOf("zero", () => 0.05, TENORS, compounding));
    for (const { maturity, fitted } of rows) {
      expectRelative(bondPrice(model, { maturity }).price, price(maturity), 1e-12);
      expectNear(fitted, 0.05, 1e-12);
    }
  });

  it("reports what a pure model cannot reach", () => {
    const fit = fitCurve(
      curveOf("zero", () => -0.005),
      { mode: "no-shift" },
    );
    expectNear(worstMiss(fit), 50, 1e-6);
    expect(fit.warnings[0]).toMatch(/misses/);
  });

  it("leaves x room to move under a negative curve", () => {
    expectNear(fitCurve(curveOf("zero", () => -0.005)).model.shift.x0, 0.005, 1e-4);
  });

  it("gives the same model when it is fitted again", () => {
    for (const options of [{}, { shiftTarget: -0.03 }, { base: { shift: -0.015 } }]) {
      const { model } = fitCurve(TREASURY, options);
      expect(fitCurve(TREASURY, { base: model }).model).toEqual(model);
      expect(createModel({ ...model, r0: 0.06 }).warnings[0]).toMatch(/no longer returns/);
    }
  });

  it.each([
    ["a formula", "0.1 + 0.01*t"],
    ["a function", (t) => 0.1 + 0.01 * t],
    ["a table", { times: [0, 30], values: [0.1, 0.4], interpolation: "linear" }],
  ])("keeps the κ and σ of a base in the paper's form, with k as %s", (_, k) => {
    const base = { r0: 0.03, ou: { k, sigma: 0.04, dimension: 2 } };
    // B depends on κ and σ alone.
    const B = (model) => bondPrice(model, { maturity: 10 }).B;
    const doubled = createModel({ r0: 0.03, kappa: "0.2 + 0.02*t", sigma: 0.08, drift: 0 });
    expectRelative(B(fitCurve(TREASURY, { base }).model), B(doubled), 1e-13);
  });

  it("is CIR++ with the shift alone", () => {
    const base = { r0: 0.01, kappa: 0.3, theta: 0.05, sigma: 0.08 };
    const { model, highestShift } = fitCurve(
      curveOf("zero", () => 0.05),
      { base, mode: "shift-only" },
    );
    expect(model).toMatchObject({ kappa: 0.3, theta: 0.05, sigma: 0.08, shift: { x0: 0.01 } });
    expectRelative(bondPrice(model, { maturity: 12.3 }).price, Math.exp(-0.615), 1e-14);
    expectNear(highestShift, 0.04, 1e-14);
  });

  it.each([
    SMOOTH,
    { r0: 0.5, ou: { k: steps([0, 1], [0.1, 0.2]), sigma: "0.05*exp(-t)", dimension: 2 } },
    { r0: 0, kappa: -0.05, drift: 0.002, sigma: 0.05, shift: -0.01 },
    fitCurve(TREASURY).model,
    { shift: 0.01 },
  ])("takes any base model %#", (base) => {
    for (const mode of ["full", "shift-only"]) expect(worstMiss(fitCurve(TREASURY, { base, mode }))).toBeLessThan(1e-7);
  });
});

describeWithData("the archives", () => {
  const stride = Number(process.env.ECIR_ARCHIVE_STRIDE ?? 25);

  long.each(["ust_par_1990-2023_archive.csv", "jgbcme_all_2000-2026_slice.csv"])(
    "fit on any day: %s",
    async (name) => {
      const file = await openCurveFile(marketFile(name), {});
      const dates = file.dates({});
      expect(dates.length).toBeGreaterThan(6000);
      for (const date of dates.filter((_, i) => i % stride === 0)) {
        const fit = fitCurve(file.curve({ date }));
        expect(worstMiss(fit), date).toBeLessThan(1e-6);
        expect(fit.warnings, date).toEqual([]);
      }
    },
    600_000,
  );
});

describe("a base with real-world parameters", () => {
  // x stays at its level, so the base's zero rates are all within a few basis points of 4%.
  const factor = { x0: 0.04, kappa: 0.5, theta: 0.04, sigma: 0.02 };
  const base = { factors: [{ ...factor, realWorld: { theta: 0.03 } }] };
  const flat = (rate) => curveOf("zero", () => rate, TENORS, "continuous");

  it("is fitted to a nearby curve in silence", () => {
    expect(fitCurve(flat(0.046), { base }).warnings).toEqual([]);
  });

  it.each([
    [0.01, /the curve is 300 bp below/],
    [0.06, /the curve is 200 bp above/],
  ])("warns that a curve at %d moves the real-world level", (rate, message) => {
    expect(fitCurve(flat(rate), { base }).warnings).toEqual([expect.stringMatching(message)]);
  });

  it("keeps its level if a long-run rate sets one", () => {
    expect(fitCurve(flat(0.06), { base, longRunRate: 0.05 }).warnings).toEqual([]);
  });

  it("warns of forward rates that plunge beyond the last quote", () => {
    const slow = { x0: 0.5, kappa: 0, drift: 0, sigma: 0.01, realWorld: { kappa: 0.2, theta: 0.5 } };
    const { warnings } = fitCurve(flat(0.04), { base: { factors: [slow], shift: -0.46 } });
    expect(warnings).toContainEqual(expect.stringMatching(/the forward rate falls below -1% at year \d+/));
  });

  it("has no level to lose without them", () => {
    expect(fitCurve(flat(0.01), { base: { factors: [factor] } }).warnings).toEqual([]);
  });
});
