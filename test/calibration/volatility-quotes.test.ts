import { expect, test } from "vitest";
import { modelVolatility, targetsOf } from "../../src/calibration/volatility/quotes.js";
import { figure } from "../../src/charts/figure.js";
import { missMaps } from "../../src/charts/volatility.js";
import { createModel, valueTrade } from "../../src/index.js";
import { impliedVolatility, timeValueAt } from "../../src/pricing/implied.js";
import { marketOf } from "../../src/pricing/market.js";

const date = "2025-09-26";
const model = createModel({ date, r0: 0.03, kappa: 0.1, theta: 0.04, sigma: 0.05 });
const market = marketOf(model);

test.each(["usd-sofr", "gbp-sonia"] as const)("a %s quote is the trade that valueTrade builds", (convention) => {
  const quotes = [
    { expiry: 0.25, maturity: 5.25, volatility: 0.01 },
    { type: "cap", expiry: 0.25, maturity: 5, volatility: 0.01 },
  ] as const;
  const targets = targetsOf(market, { volatilityType: "normal", convention, quotes }, date);
  const trades = [
    { type: "swaption", right: "payer", expiry: "3M", maturity: "5Y3M", strike: "ATM", convention },
    { type: "cap", start: "3M", maturity: "5Y", strike: "ATM", frequency: 4, convention },
  ] as const;
  trades.forEach((trade, n) => {
    const { normalVolatility = Number.NaN } = valueTrade(model, trade, { risk: true });
    expect(modelVolatility(market, targets[n], "normal")).toBeCloseTo(normalVolatility, 12);
  });
  expect(targets[0].knot).toBe(targets[0].contract.europeans[0].expiry);
  expect(() => targetsOf(market, { volatilityType: "normal", convention, quotes }, undefined)).toThrow(/date/);
});

test("a displaced quote has the normal volatility of Hagan's expansion", () => {
  const quotes = [{ expiry: 1, maturity: 3, volatility: 0.1 }];
  const [target] = targetsOf(market, { volatilityType: "lognormal", displacement: 0.03, quotes }, date);
  expect(target.normal).toBeCloseTo(0.1 * (target.strike + 0.03) * (1 - 0.01 / 24), 8);
  const own = [{ ...quotes[0], displacement: 0.03, volatility: modelVolatility(market, target, "lognormal") }];
  const [fitted] = targetsOf(market, { volatilityType: "lognormal", quotes: own }, date);
  expect(fitted.normal).toBeCloseTo(modelVolatility(market, target, "normal"), 13);
});

test.each(["normal", "lognormal"] as const)("a %s volatility comes back from its time value", (type) => {
  for (const strike of [0.001, 0.02, 0.03, 0.03 + 1e-12, 0.030001, 0.05, 0.3]) {
    for (const expiries of [[0.01], [30], [0, 0.25, 1, 10]]) {
      for (const size of [0.01, 0.1, 0.3, 1]) {
        const legs = expiries.map((expiry) => ({ expiry, forward: 0.03, strike, annuity: 2 }));
        const volatility = type === "normal" ? 0.03 * size : size;
        const value = timeValueAt(legs, type, volatility);
        if (value > 1e-200) expect(impliedVolatility(legs, type, value) / volatility).toBeCloseTo(1, 9);
      }
    }
  }
  expect(impliedVolatility([{ expiry: 1, forward: 0.03, strike: 0.03, annuity: 1 }], "lognormal", 0.04)).toBeNaN();
});

test("the heat map shows the worst miss of a cell", () => {
  const row = {
    type: "swaption",
    expiry: 0.5,
    maturity: 10.5,
    strike: 0.03,
    quote: 0.01,
    fitted: 0.01,
    status: "missed",
  } as const;
  const panel = { title: "", xLabel: "", yLabel: "", series: [] };
  const svg = figure([panel], {}, missMaps([1.2, -3.4, 2.1].map((missBp) => ({ ...row, missBp }))));
  for (const text of ["−3.4", "6M", "10Y"]) expect(svg).toContain(`>${text}<`);
  expect(svg).not.toContain(">2.1<");
});
