import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  bondPrice,
  createModel,
  discountCurve,
  dysonSeries,
  fitCurve,
  fitVolatility,
  laplaceTransform,
  tradeGradient,
  valueTrade,
} from "../../src/index.js";
import { formatModel, readCurve, readModel, readVolatilities } from "../../src/io/index.js";
import { long } from "../long.js";
import { BASE, between, expectNear, expectRelative, failure, reference, steps } from "../support.js";
import { exactTwoFactor } from "./exact-two-factor.js";

const SLOW = { x0: 0.03, kappa: 0.03, theta: 0.06, sigma: 0.05 };
const FAST = { x0: 0.03, kappa: 0.5, theta: 0.03, sigma: 0.1 };
const TWO = { factors: [SLOW, FAST], shift: -0.02 };
const SWAPTION = { type: "swaption", right: "payer", expiry: 2, maturity: 8, strike: 0.04, frequency: 1 };
const BERMUDAN = { ...SWAPTION, maturity: 5, exercise: "bermudan" };
const CAP = { type: "cap", start: 0.5, maturity: 3, strike: 0.035, frequency: 2 };
const CURVE = await readCurve(readFileSync("examples/treasury.csv"));

/** Factors that share κ and σ add up to one. */
const SHARED = { kappa: "0.3 - 0.005*t", sigma: steps([0, 1.5], [0.08, 0.12]) };
const WHOLE = createModel({ ...SHARED, r0: 0.03, theta: 0.05, shift: -0.01 });
const split = (shares) =>
  createModel({
    factors: shares.map((share, j) => ({ ...SHARED, x0: 0.04 * shares.at(-1 - j), theta: 0.05 * share })),
    shift: -0.01,
  });

describe("a model of factors", () => {
  it("is saved as version 2, unless version 1 can express it", async () => {
    const model = await readModel(formatModel(createModel(TWO)));
    expect(JSON.parse(formatModel(model))).toEqual({ version: 2, ...TWO });
    expectNear(model.r0, 0.04, 1e-16);
    expect(createModel({ ...model, shift: 0 }).r0).toBe(0.06);
    const { x0, ...process } = FAST;
    expect({ ...createModel({ version: 2, factors: [FAST] }) }).toEqual({ version: 1, r0: x0, ...process });
    expect(createModel({ factors: [FAST], shift: { forwards: 0.05 } })).toMatchObject({ r0: 0.05, shift: { x0 } });
    expect(createModel({ factors: [{ ...FAST, realWorld: { kappa: 1 } }] }).version).toBe(2);
  });

  it.each([
    [{ factors: [] }, "factors", /1 to 10/],
    [{ factors: [SLOW, { ...FAST, x0: -1 }] }, "factors[1].x0", /0 or more/],
    [{ factors: [SLOW, { ...FAST, drift: 0 }] }, "factors[1].drift", /exactly one/],
    [{ factors: [SLOW, { ...FAST, realWorld: { theta: -1 } }] }, "factors[1].realWorld.theta", /negative/],
    [{ ...TWO, sigma: 0.1 }, "model", /unknown key "sigma"/],
    [{ ...BASE, version: 2 }, "version", /beside factors/],
  ])("is refused by name: %j", (spec, field, message) => {
    expect(failure(() => createModel(spec))).toMatchObject({ field, message: expect.stringMatching(message) });
  });

  it("takes a state, and refuses what needs fewer factors", () => {
    const model = createModel(TWO);
    const bond = bondPrice(model, { at: 2, maturity: 9, state: [0.01, 0.07] });
    expectRelative(bond.price, bond.A * Math.exp(0.14 - 0.01 * bond.B1 - 0.07 * bond.B2), 1e-14);
    expectRelative(
      discountCurve(model, { at: 2, horizon: 9, state: [0.01, 0.07] }).prices(Float64Array.of(9))[0],
      bond.price,
      1e-13,
    );
    expect(failure(() => bondPrice(model, { maturity: 1, rate: 0.03 })).options).toMatchObject([{ name: "state" }]);
    expect(failure(() => bondPrice(model, { maturity: 1, state: [0.03] })).field).toBe("state");
    expect(failure(() => dysonSeries(model, { maturity: 1 })).code).toBe("unsupported");
    expect(failure(() => valueTrade(split([0.1, 0.2, 0.3, 0.4]), BERMUDAN)).message).toMatch(/up to 3 factors/);
  });
});

describe("prices", () => {
  it.each(reference("factors"))("match the reference: $name", ({ model, expected }) => {
    for (const { trade, value } of expected) {
      const result = valueTrade(createModel(model), trade);
      const tolerance = trade.exercise ? 5e-7 : trade.type === "swaption" ? 1e-8 : 2e-12;
      expectNear(result.value, value, tolerance, JSON.stringify(trade));
      if (!trade.exercise) expectNear(result.value, value, result.errorEstimate + 2e-12);
    }
  });

  it("of swaptions lie within their estimate of those on the true boundary", () => {
    const factor = (low, high) =>
      fc.record({
        x0: between(0.005, 0.05),
        kappa: between(low, high),
        theta: between(0.02, 0.06),
        sigma: between(0.02, 0.08),
      });
    const cases = fc.tuple(
      factor(0.1, 0.2),
      factor(0.3, 2),
      between(0.5, 12),
      fc.integer({ min: 2, max: 25 }),
      between(0.03, 0.08),
    );
    const agrees = ([slow, fast, expiry, tenor, strike]) => {
      const spec = { factors: [slow, { ...fast, sigma: 3 * fast.sigma }], shift: -0.01 };
      const trade = { ...SWAPTION, expiry, maturity: expiry + tenor, strike };
      const { value, errorEstimate } = valueTrade(createModel(spec), trade);
      expectNear(value, exactTwoFactor(spec, trade), Math.min(1e-8, errorEstimate / 2 + 2e-12));
    };
    fc.assert(fc.property(cases, agrees), { numRuns: 12, endOnFailure: true });
  });

  function expectAsWhole(shares, trade, tolerance) {
    const [parts, whole] = [split(shares), WHOLE].map((model) =>
      valueTrade(model, trade, { risk: true, keyRates: [2, 5] }),
    );
    expectNear(parts.value, whole.value, tolerance);
    for (const figure of ["delta", "gamma", "dv01", "convexity", "vega", "keyRate5Y"]) {
      if (!parts.warnings.join().includes(figure))
        expectRelative(parts[figure], whole[figure], trade.exercise ? 1e-2 : 1e-8, figure);
    }
    expectRelative(parts.delta2, whole.delta, trade.exercise ? 1e-2 : 1e-8);
  }

  it.each([
    [[0.1, 0.15, 0.2, 0.25, 0.3], { type: "zero", maturity: 30 }, 1e-14],
    [[0.1, 0.15, 0.2, 0.25, 0.3], CAP, 1e-13],
    [[0.1, 0.15, 0.2, 0.25, 0.3], SWAPTION, 1e-13],
  ])("of a factor split as %j are its own, and so is the risk: %j", expectAsWhole);

  long.each([
    [[0.4, 0.6], BERMUDAN, 2e-7],
    [[0.2, 0.3, 0.5], BERMUDAN, 2e-6],
    [
      [0.4, 0.6],
      { type: "bond", maturity: 2, coupon: 0.034, frequency: 2, firstCall: 1.5, callPrice: 1, exercise: "american" },
      1e-6,
    ],
  ])("of a factor split as %j are its own, and so is the risk: %j", expectAsWhole);

  it("of the transform multiply", () => {
    const options = { maturity: 7, lambda: 0.5, u: 20 };
    expectRelative(laplaceTransform(split([0.3, 0.7]), options).value, laplaceTransform(WHOLE, options).value, 1e-14);
  });

  it("allow a factor with no volatility", () => {
    const certain = { x0: 0.01, kappa: 1, theta: 0.01, sigma: 0 };
    const { x0, ...process } = FAST;
    for (const trade of [SWAPTION, BERMUDAN]) {
      const expected = valueTrade(createModel({ ...process, r0: x0 + 0.01, shift: 0.01 }), trade).value;
      expectNear(
        valueTrade(createModel({ factors: [certain, FAST] }), trade).value,
        expected,
        trade.exercise ? 2e-7 : 1e-13,
      );
    }
  });
});

it.each([-0.02, { forwards: "0.03 + 0.001*t" }])(
  "has a swaption's gradient in each factor, under the shift %j",
  (shift) => {
    const factors = [SLOW, FAST].map(({ theta, ...factor }) => ({ ...factor, drift: factor.kappa * theta }));
    const value = (j, name, move) => {
      const moved = factors.with(j, { ...factors[j], [name]: factors[j][name] + move });
      return valueTrade(createModel({ factors: moved, shift }), SWAPTION).value;
    };
    const model = createModel({ factors, shift });
    for (const row of tradeGradient(model, SWAPTION).rows) {
      for (const name of ["kappa", "drift", "sigma"]) {
        const slope = (value(row.factor - 1, name, 1e-5) - value(row.factor - 1, name, -1e-5)) / 2e-5;
        // Derivatives are taken on the plane, and so miss the sliver between it and the boundary.
        expectNear(row[name], slope, 2e-5 + 1e-3 * Math.abs(slope), name);
      }
    }
    if (typeof shift !== "number") return;
    const moved = (move) => valueTrade(createModel({ factors, shift: shift + move }), SWAPTION).value;
    const risk = valueTrade(model, SWAPTION, { risk: true });
    expectRelative(risk.convexity * risk.value, (moved(1e-4) - 2 * risk.value + moved(-1e-4)) / 1e-8, 2e-3);
    expectRelative(risk.delta2, (value(1, "x0", 1e-5) - value(1, "x0", -1e-5)) / 2e-5, 1e-4);
  },
);

describe("a fit", () => {
  it("keeps a base of factors whole, and returns the curve", () => {
    const base = createModel({ ...TWO, factors: [{ ...SLOW, realWorld: { theta: 0.02 } }, FAST] });
    const { model, rows } = fitCurve(CURVE, { base });
    expect(model.factors).toEqual(base.factors);
    for (const { missBp } of rows) expectNear(missBp, 0, 1e-7);
  });

  long("meets a grid with two factors that one cannot", async () => {
    const grid = await readVolatilities(readFileSync("bench/swaptions.csv"));
    const quotes = grid.quotes.filter(({ expiry }) => [1, 5, 10].includes(expiry));
    const [one, two] = [1, 2].map((factors) => fitVolatility(CURVE, { ...grid, quotes }, { factors }));
    expect(two.rmseBp).toBeLessThan(Math.min(1, one.rmseBp / 2));
    const { expiry, maturity, strike, fitted } = two.volatilityRows[20];
    const saved = await readModel(formatModel(two.model));
    expectNear(
      valueTrade(saved, { ...SWAPTION, expiry, maturity, strike }, { risk: true }).normalVolatility,
      fitted,
      1e-12,
    );
    expect(fitVolatility(CURVE, { ...grid, quotes }, { base: two.model }).rmseBp).toBeLessThan(two.rmseBp + 0.1);
  });
});
