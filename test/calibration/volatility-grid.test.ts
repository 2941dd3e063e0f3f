import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fitCurve, fitVolatility, valueTrade } from "../../src/index.js";
import { readCurve, readVolatilities } from "../../src/io/index.js";
import { minimiseSquares } from "../../src/numerics/least-squares.js";
import { CURVES } from "../journeys/sources.js";
import { long, sweep } from "../long.js";
import { between, expectNear, steps } from "../support.js";

const CURVE = await readCurve(readFileSync("bench/curve.csv"));
const GRID = await readVolatilities(readFileSync("bench/swaptions.csv"));
const SMALL = { ...GRID, quotes: GRID.quotes.filter((_, n) => n % 5 === 0) };

function priceQuote(model, { expiry, maturity, strike = "ATM" }) {
  const trade = { type: "swaption", right: "payer", frequency: 1, expiry, maturity, strike };
  return valueTrade(model, trade, { risk: true }).normalVolatility;
}

describe("a full grid", () => {
  const fit = fitVolatility(CURVE, GRID);

  it("is fitted with no options, by a σ that keeps together", () => {
    expect(fit.rmseBp).toBeLessThan(3);
    expect(fit.fitted).toEqual(["kappa", "shiftTarget"]);
    expect(fit.volatilityRows.filter(({ status }) => status === "unreachable")).toEqual([]);
    expect(Math.max(...fit.model.sigma.values) / Math.min(...fit.model.sigma.values)).toBeLessThan(1.5);
    for (const row of fit.volatilityRows.filter((_, n) => n % 37 === 0))
      expectNear(priceQuote(fit.model, row), row.fitted, 1e-12);
  });

  long("takes a shift that is near the best, and no deeper than it needs", () => {
    const missAt = (shiftTarget) => fitVolatility(CURVE, GRID, { shiftTarget }).rmseBp;
    const best = missAt(-0.3);
    expect(fit.model.shift.target).toBe(fit.shiftTarget);
    expect(fit.rmseBp).toBeLessThan(best + 0.55);
    expect(missAt(fit.shiftTarget / 2)).toBeGreaterThan(best + 0.5);
  });

  it.each([
    [{ base: { kappa: 0.3 } }, /the given kappa is the obstacle/],
    [{ base: { kappa: 0.01 }, shiftTarget: 0.025 }, /the given shift target is the obstacle/],
  ])("keeps what is given, and says that it is in the way: %j", (options, warning) => {
    const { model, warnings } = fitVolatility(CURVE, SMALL, options);
    expect(model.kappa).toBe(options.base.kappa);
    expect(warnings.join()).toMatch(warning);
  });

  it("names a typing error, and fits the rest as without it", () => {
    const withQuote = (changes) =>
      fitVolatility(CURVE, { ...SMALL, quotes: SMALL.quotes.with(20, { ...SMALL.quotes[20], ...changes }) });
    const [typed, absent] = [withQuote({ volatility: 10 * SMALL.quotes[20].volatility }), withQuote({ weight: 0 })];
    expect(typed.warnings.join()).toMatch(/typing errors/);
    expectNear(typed.model.kappa, absent.model.kappa, 1e-3);
  });
});

sweep("returns the quotes that a model made, on any curve", (share) => {
  const truths = fc.record({
    curve: fc.constantFrom(...Object.values(CURVES)),
    kappa: between(-0.08, 0.4),
    shiftTarget: fc.constantFrom(-0.02, -0.05),
    sigmas: fc.tuple(between(0.02, 0.06), between(0.02, 0.06), between(0.02, 0.06)),
  });
  const recovers = ({ curve, kappa, shiftTarget, sigmas }) => {
    const { model } = fitCurve(curve, { base: { kappa, sigma: steps([0, 1, 5], sigmas) }, shiftTarget });
    const terms = [1, 5, 10].flatMap((expiry) => [2, 5, 15].map((tenor) => ({ expiry, maturity: expiry + tenor })));
    const quotes = terms.map((quote) => ({ ...quote, volatility: priceQuote(model, quote) }));
    const given = fitVolatility(curve, { volatilityType: "normal", quotes }, { shiftTarget });
    expect(given.rmseBp).toBeLessThan(1e-3);
    expectNear(given.model.kappa, kappa, 1e-5);
    expect(fitVolatility(curve, { volatilityType: "normal", quotes }).rmseBp).toBeLessThan(0.55);
  };
  fc.assert(fc.property(truths, recovers), { numRuns: share(12), endOnFailure: true });
});

it("weighs one quote against another", () => {
  const quotes = [0.008, 0.009].map((volatility, n) => ({ expiry: 2, maturity: 7, volatility, weight: 1 + 2 * n }));
  expectNear(fitVolatility(CURVE, { volatilityType: "normal", quotes }).volatilityRows[0].fitted, 0.00875, 2e-6);
});

it("keeps σ from collapsing under a quote that earlier ones nearly fill", () => {
  const quotes = [0.01, 0.006, 0.008].map((volatility, n) => ({ expiry: 4 + n, maturity: 9 + n, volatility }));
  const { values } = fitVolatility(CURVE, { volatilityType: "normal", quotes }, { base: { kappa: 0.02 } }).model.sigma;
  expect(Math.min(...values) / Math.max(...values)).toBeGreaterThan(0.05);
});

it("finds a least-squares line with its slope on a bound", () => {
  const residuals = ([a, b]) => Float64Array.from([0, 1, 2, 3, 4, 5], (t) => a + b * t - (2 + 3 * t));
  const [a, b] = minimiseSquares({ residuals, lowest: [-9, -9], highest: [9, 2], tolerance: 1e-14 }, [0, 0]);
  expect(b).toBe(2);
  expectNear(a, 4.5, 1e-6);
});

it("finds κ from a grid of caps, and sets aside one with no time value", () => {
  const { model } = fitCurve(CURVE, { base: { kappa: 0.02, sigma: 0.05 } });
  const quotes = [2, 5, 10].flatMap((maturity) =>
    [0.02, 0.04, 0.06].map((strike) => {
      const cap = { type: "cap", maturity, strike, frequency: 1 };
      return {
        ...cap,
        expiry: 1,
        volatility: valueTrade(model, { ...cap, start: 1 }, { risk: true }).normalVolatility,
      };
    }),
  );
  const far = { ...quotes[0], strike: 0.2 };
  const fit = fitVolatility(CURVE, { volatilityType: "normal", quotes: [...quotes, far] }, { shiftTarget: 0 });
  expectNear(fit.model.kappa, 0.02, 1e-4);
  expect(fit.warnings).toEqual([expect.stringMatching(/no time value: the cap to 2 years at 20.00%/)]);
});

it("warns of a κ under which rates run away", () => {
  const quotes = [2, 10].map((tenor) => ({ expiry: 1, maturity: 1 + tenor, volatility: 0.002 + 2e-4 * tenor }));
  expect(fitVolatility(CURVE, { volatilityType: "normal", quotes }).warnings.join()).toMatch(/rates run away/);
});
