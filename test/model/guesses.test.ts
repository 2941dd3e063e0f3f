import { describe, expect, it } from "vitest";
import { affineAt, stepMoments } from "../../src/bond/moments.js";
import { wholeShift } from "../../src/bond/span.js";
import { overlay } from "../../src/cli/model-flags.js";
import { createModel, fitCurve, fitVolatility, valueTrade } from "../../src/index.js";
import { valueTradeFile } from "../../src/io/index.js";
import { factorsOf } from "../../src/model/model.js";
import { rateAt } from "../../src/model/runaway.js";
import { draftOf, specOf } from "../../src/web/draft.js";

const CURVE = {
  quoteType: "zero",
  quotes: [
    { maturity: 1, quote: 0.035 },
    { maturity: 10, quote: 0.04 },
  ],
} as const;
const BOTH = { kappa: 0.3, sigma: 0.08 };
const CAP = { type: "cap", start: 1, maturity: 3, strike: 0.04, frequency: 1 } as const;

describe("default kappa and sigma", () => {
  const { model } = fitCurve(CURVE);

  it.each(["full", "no-shift", "shift-only"] as const)("are remembered through %s fits", (mode) => {
    const first = fitCurve(CURVE, { mode }).model;
    expect(fitCurve(CURVE, { mode, base: first }).model).toMatchObject({ version: 1, defaults: BOTH });
    expect(fitCurve(CURVE, { mode, base: BOTH }).model).not.toHaveProperty("defaults");
  });

  it("are forgotten one by one", () => {
    expect(createModel({ ...model, sigma: 0.05 }).defaults).toEqual({ kappa: 0.3 });
    expect(createModel(overlay({ ...model }, { kappa: 0.3 })).defaults).toEqual({ sigma: 0.08 });
    const quotes = [{ expiry: 1, maturity: 6, volatility: 0.007 }];
    const fitted = fitVolatility(CURVE, { volatilityType: "normal", quotes }, { base: model }).model;
    expect(fitted.defaults).toEqual({ kappa: 0.3 });
    const draft = draftOf({ ...model });
    const [edited] = draftOf({ ...model, sigma: 0.1 }).factors;
    expect(createModel(specOf({ ...draft, factors: [edited], original: undefined })).defaults).toEqual({ kappa: 0.3 });
  });

  it("put options in doubt, and not bonds", () => {
    const listed = fitCurve(CURVE, { longRunRate: 0.04 }).model;
    for (const one of [model, listed]) expect(valueTrade(one, CAP).warnings.join()).toMatch(/0.08 are defaults/);
    expect(valueTrade(model, { ...CAP, fixing: "arrears" }).warnings.join()).toMatch(/are defaults/);
    expect(valueTrade(model, { type: "zero", maturity: 5 }).warnings).toEqual([]);
    expect(valueTrade(createModel({ ...model, defaults: undefined }), CAP).warnings).toEqual([]);
  });

  it("get one warning for a book", async () => {
    const { warnings } = await valueTradeFile(model, JSON.stringify([CAP, CAP, CAP]));
    expect(warnings).toEqual([expect.stringMatching(/^the model's kappa/)]);
  });
});

describe("runaway rates", () => {
  const steps = { times: [0, 10], values: [0.3, -0.08], interpolation: "step" } as const;
  const slow = { x0: 0.02, kappa: -0.036, drift: 0.0002, sigma: 0.03 };
  const pair = { factors: [slow, { x0: 0.02, kappa: 0.5, theta: 0.02, sigma: 0.08 }], shift: { forwards: 0.04 } };
  const late = { r0: 0.03, kappa: steps, drift: 0.005, sigma: "0.05 + 0.02*exp(-t)" };

  it.each([pair, late, { r0: 0.03, kappa: 0, drift: 0, sigma: 0.2 }])("are found: %#", (spec) =>
    expect(createModel(spec).warnings.join()).toMatch(/^rates run away/),
  );

  it.each([
    { r0: 0.03, kappa: 0.3, theta: 0.2, sigma: 0.3 },
    { r0: 0.02, kappa: -0.01, drift: 0, sigma: 0.03 },
    { r0: 0.14, kappa: 0.05, theta: 0.14, sigma: 0.04, shift: { forwards: 0.14, x0: 0.14 } },
    { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "sqrt(5 - t)" },
  ])("are not found in an ordinary model: %#", (spec) => expect(createModel(spec).warnings).toEqual([]));

  it.each([pair, late])("are judged on figures that agree with the exact ones: %#", (spec) => {
    const factors = factorsOf(createModel(spec));
    const sum = (figure) =>
      factors.reduce((all, { dynamics, x0 }) => all + affineAt(stepMoments(dynamics, [0, 50])[0][figure], x0), 0);
    const { mean, deviation } = rateAt(factors, 50);
    expect(mean / (sum("mean") + wholeShift(factors, 0, 50).at(50))).toBeCloseTo(1, 3);
    expect(deviation / Math.sqrt(sum("variance"))).toBeCloseTo(1, 3);
  });
});
