import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bondPrice, fitCurve, fitVolatility, valueTrade } from "../../src/index.js";
import { readCurve } from "../../src/io/index.js";
import cephes from "../cephes.js";
import { long } from "../long.js";
import { expectNear } from "../support.js";

const CURVE = await readCurve(readFileSync("examples/treasury.csv"));
const OFFSETS = [-0.02, -0.01, 0, 0.01, 0.02];
const fitOf = (quotes, options = {}) => fitVolatility(CURVE, { volatilityType: "normal", quotes }, options);
const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join("\n");
const truth = (shiftTarget) =>
  fitCurve(CURVE, { shiftTarget, base: { kappa: 0.05, sigma: 0.009 / Math.sqrt(0.04 - shiftTarget) } }).model;

/** The par rate comes from bonds, and the volatility from the trade's own valuation. */
function priced(model, expiry, tenor, offset) {
  const bond = (years) => bondPrice(model, { maturity: expiry + years }).price;
  const annuity = Array.from({ length: tenor }, (_, n) => bond(n + 1)).reduce((sum, one) => sum + one);
  const terms = { expiry, maturity: expiry + tenor, strike: (bond(0) - bond(tenor)) / annuity + offset };
  const trade = { type: "swaption", right: offset < 0 ? "receiver" : "payer", frequency: 1, ...terms };
  return { ...terms, offset, volatility: valueTrade(model, trade, { risk: true }).normalVolatility };
}
const cube = (model, offsets = OFFSETS, expiries = [1, 5], tenors = [2, 5]) =>
  expiries.flatMap((expiry) =>
    tenors.flatMap((tenor) => offsets.map((offset) => priced(model, expiry, tenor, offset))),
  );
const byOffset = (quotes) => quotes.map(({ strike, ...rest }) => rest);
const byStrike = (quotes) => quotes.map(({ offset, ...rest }) => rest);

describe("a smile", () => {
  it.each([0, -0.004, -0.025, -0.07, -0.25])("comes back from a model with a shift of %d", (shift) => {
    const quotes = cube(truth(shift));
    for (const form of [byOffset, byStrike]) {
      const fit = fitOf(form(quotes));
      expectNear(fit.shiftTarget, shift, 1e-3);
      expect(fit.warnings).toEqual([]);
      expect(fit.missByOffset.map(({ offset, count }) => [offset, count])).toEqual(OFFSETS.map((one) => [one, 4]));
      for (const [n, row] of fit.volatilityRows.entries()) {
        expectNear(row.missBp, 0, 0.02);
        expectNear(row.strike, quotes[n].strike, 1e-9);
        expectNear(row.offset, quotes[n].offset, 1e-9);
      }
      expect(said(fit)).not.toMatch(/skew/);
    }
  });

  long("comes back whole from a cube that is searched on a sample", () => {
    const offsets = [-0.02, -0.015, -0.01, -0.005, 0, 0.005, 0.01, 0.015, 0.02];
    const fit = fitOf(byOffset(cube(truth(-0.033), offsets, [1, 2, 3, 5, 7, 10], [1, 2, 3, 4, 5, 6, 7, 8, 9])));
    expectNear(fit.shiftTarget, -0.033, 1e-4);
    expect(fit.volatilityRows.filter(({ status }) => status === "fitted")).toHaveLength(486);
  });

  it("that curves is held at the money, with a warning, and loses no wing", () => {
    const bent = byOffset(cube(truth(-0.04))).map((one) => ({
      ...one,
      volatility: one.volatility + 5 * one.offset ** 2,
    }));
    const fit = fitOf(bent);
    // The wings are 20, 5, 5 and 20 bp too high. With 8 on the middle, the weighted mean is 50/12.
    expectNear(fit.missByOffset[2].meanBp, 50 / 12, 0.2);
    expect(fit.warnings.join("\n")).toMatch(/smile curves/);
    expect(said(fit)).not.toMatch(/typing|out of the model's reach/);
    const even = bent.map((one) => ({ ...one, weight: 2 }));
    const plain = fitOf(even);
    expectNear(plain.missByOffset[2].meanBp, 10, 0.2);
    for (const shiftTarget of [-0.02, -0.3]) expect(plain.rmseBp).toBeLessThan(fitOf(even, { shiftTarget }).rmseBp);
  });

  it("that slopes down gets the deepest shift", () => {
    const fit = fitOf(
      [-0.01, 0, 0.01].map((offset) => ({ expiry: 2, maturity: 7, offset, volatility: 0.009 - offset / 50 })),
    );
    expect(fit.shiftTarget).toBe(-0.3);
    expect(said(fit)).toMatch(/the deepest that is tried/);
  });

  it("refuses an offset in the wrong unit, or beside a strike", () => {
    const quote = { expiry: 1, maturity: 3, volatility: 0.009 };
    expect(() => fitOf([{ ...quote, offset: 100 }])).toThrow(/offset/);
    expect(() => fitOf([{ ...quote, offset: 0.01, strike: 0.04 }])).toThrow(/offset/);
  });
});

it("says how far the skew is open without a smile", () => {
  const quotes = byOffset(cube(truth(0), [0]));
  const fit = fitOf(quotes);
  const [, from, to] = said(fit).match(
    /skew is not determined.*-30% .* 5 into 5 swaption from (\d+) to (\d+) bp at 200 bp below/,
  );
  expectNear(Number(from), 1e4 * priced(fit.model, 5, 5, -0.02).volatility, 0.5);
  expectNear(Number(to), 1e4 * priced(fitOf(quotes, { shiftTarget: -0.3 }).model, 5, 5, -0.02).volatility, 1);
  expect(fit.missByOffset).toBeUndefined();
});

it("fits caps in arrears, whose volatility counts for a third of each period", () => {
  const caps = [0.5, 1, 2].map((maturity) => ({
    type: "cap",
    maturity,
    strike: 0.038,
    frequency: 2,
    fixing: "arrears",
  }));
  const { model, volatilityRows } = fitOf(
    caps.map((cap) => ({ ...cap, expiry: 0, volatility: 0.009 })),
    { shiftTarget: -0.02 },
  );
  const bond = (maturity) => bondPrice(model, { maturity }).price;
  for (const [n, cap] of caps.entries()) {
    let bachelier = 0;
    for (let start = 0; start < cap.maturity; start += 0.5) {
      const deviation = 0.009 * Math.sqrt(start + 0.5 / 3);
      const z = (2 * (bond(start) / bond(start + 0.5) - 1) - cap.strike) / deviation;
      bachelier +=
        0.5 * bond(start + 0.5) * deviation * (z * cephes.ndtr(z) + Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI));
    }
    expectNear(valueTrade(model, { ...cap, start: 0 }).value, bachelier, 1e-8);
    expect(volatilityRows[n].status).toBe("fitted");
  }
});

it("gives a lognormal fit's miss in normal volatility too, and the strike of its worst quote", () => {
  const smile = [
    [0.03, 0.36],
    [0.04, 0.25],
    [0.05, 0.26],
  ];
  const quotes = smile.map(([strike, volatility]) => ({ expiry: 1, maturity: 3, strike, volatility }));
  const fit = fitVolatility(CURVE, { volatilityType: "lognormal", quotes });
  const [, normal] = /in normal volatility the root mean square miss is ([\d.]+) bp/.exec(said(fit));
  // A normal volatility is about the lognormal one times the rate, which is from 3% to 4.5% here.
  expectNear(normal / fit.rmseBp, 0.0375, 0.0075);
  expect(said(fit)).toMatch(/The worst is the 1 into 2 swaption struck at [34].00%/);
});
