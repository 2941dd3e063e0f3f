import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bondPrice, fitCurve, fitVolatility, valueTrade } from "../../src/index.js";
import { readCurve } from "../../src/io/index.js";
import cephes from "../cephes.js";
import { expectNear, expectRelative, failure, steps } from "../support.js";

const CURVE = await readCurve(readFileSync("examples/treasury.csv"));
const SIGMAS = [0.09, 0.06, 0.11];
const truth = (times, kappa = 0.3) => fitCurve(CURVE, { base: { kappa, sigma: steps(times, SIGMAS) } }).model;
const normal = (quotes) => ({ volatilityType: "normal", quotes });

function swaptionQuote(model, expiry, tenor) {
  const terms = { expiry, maturity: expiry + tenor, strike: 0.042 };
  const trade = { type: "swaption", right: "payer", frequency: 1, ...terms };
  return { ...terms, volatility: valueTrade(model, trade, { risk: true }).normalVolatility };
}

function expectRecovered({ model, rows, volatilityRows, warnings }) {
  for (const [i, sigma] of SIGMAS.entries()) expectRelative(model.sigma.values[i], sigma, 1e-6);
  for (const { missBp } of [...rows, ...volatilityRows]) expectNear(missBp, 0, 1e-4);
  expect(warnings).toEqual([]);
}

describe("fitVolatility", () => {
  it("recovers σ(t) and κ from swaptions", () => {
    const model = truth([0, 1, 3], 0.12);
    const quotes = [1, 3, 7].flatMap((expiry) => [2, 10].map((tenor) => swaptionQuote(model, expiry, tenor)));
    const fit = fitVolatility(CURVE, normal(quotes), { fitKappa: true });
    expectRecovered(fit);
    expectRelative(fit.model.kappa, 0.12, 1e-6);
  });

  it("recovers σ(t) from caps", () => {
    const quotes = [1, 3, 5].map((maturity) => {
      const cap = { type: "cap", maturity, strike: 0.04, frequency: 2 };
      return {
        ...cap,
        expiry: 0.5,
        volatility: valueTrade(truth([0, 1, 3]), { ...cap, start: 0.5 }, { risk: true }).normalVolatility,
      };
    });
    expectRecovered(fitVolatility(CURVE, normal(quotes)));
  });

  it("gives Black's price to a lognormal quote at the money", () => {
    const { model, volatilityRows } = fitVolatility(CURVE, {
      volatilityType: "lognormal",
      quotes: [{ expiry: 4, maturity: 6, volatility: 0.2 }],
    });
    const trade = {
      type: "swaption",
      right: "payer",
      expiry: 4,
      maturity: 6,
      strike: volatilityRows[0].strike,
      frequency: 1,
    };
    const floatingLeg = bondPrice(model, { maturity: 4 }).price - bondPrice(model, { maturity: 6 }).price;
    expectRelative(valueTrade(model, trade).value, floatingLeg * (2 * cephes.ndtr(0.2) - 1), 1e-8);
  });

  it.each([0.035, 0.05])("gives Black's price to a lognormal quote struck at %d", (strike) => {
    const terms = { expiry: 4, maturity: 6, strike };
    const { model } = fitVolatility(CURVE, { volatilityType: "lognormal", quotes: [{ ...terms, volatility: 0.2 }] });
    const [P4, P5, P6] = [4, 5, 6].map((maturity) => bondPrice(model, { maturity }).price);
    const [floating, fixed] = [P4 - P6, strike * (P5 + P6)];
    const d1 = Math.log(floating / fixed) / 0.4 + 0.2;
    const { value } = valueTrade(model, { type: "swaption", right: "payer", frequency: 1, ...terms });
    expectRelative(value, floating * cephes.ndtr(d1) - fixed * cephes.ndtr(d1 - 0.4), 1e-8);
  });

  it.each([0.0005, 0.08])(
    "reports %d as out of reach, and still fits the rest",
    (volatility) => {
      const quotes = [1, 2, 2.5].map((expiry) => ({
        expiry,
        maturity: expiry + 5,
        volatility: expiry > 2 ? volatility : 0.008,
      }));
      const { volatilityRows, warnings } = fitVolatility(CURVE, normal(quotes));
      expect(volatilityRows.map((row) => row.status)).toEqual(["fitted", "fitted", "unreachable"]);
      const { fitted, missBp } = volatilityRows[2];
      expectRelative(missBp, 1e4 * (fitted - volatility), 1e-12);
      expect(warnings[0]).toMatch(/out of the model's reach.*2.5 into 5/);
    },
    30_000,
  );

  it("sets a typing error aside, even beside a sound quote of its expiry", () => {
    const quotes = [
      [1, 6, 0.09],
      [1, 11, 0.004],
      [2, 7, 0.007],
    ].map(([expiry, maturity, volatility]) => ({ expiry, maturity, volatility }));
    expect(fitVolatility(CURVE, normal(quotes)).volatilityRows.map((row) => row.status)).toEqual([
      "unreachable",
      "fitted",
      "fitted",
    ]);
  });

  it("reaches ordinary volatilities at low rates with a lower shift", () => {
    const low = { quoteType: "zero", quotes: [{ maturity: 10, quote: 0.002 }] };
    const status = (options) =>
      fitVolatility(low, normal([{ expiry: 2, maturity: 7, volatility: 0.006 }]), options).volatilityRows[0].status;
    expect([{ shiftTarget: 0 }, {}, { shiftTarget: -0.03 }, { base: { shift: -0.03 } }].map(status)).toEqual([
      "unreachable",
      "fitted",
      "fitted",
      "fitted",
    ]);
  });

  it("refuses a κ that the quotes do not determine", () => {
    const quotes = [{ expiry: 1, maturity: 2, volatility: 0.01 }];
    expect(failure(() => fitVolatility(CURVE, normal(quotes), { fitKappa: true })).message).toMatch(/any kappa/);
  });
});
