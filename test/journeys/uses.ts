// Every function that takes a model, with an identity that it must meet. A new function is one more entry in USES.

import { expect } from "vitest";
import { convergenceChart, curveChart, fanChart, fitChart, scenarioReport } from "../../src/charts/index.js";
import {
  bondPrice,
  bondQuote,
  cashFlows,
  checkScenarios,
  discountCurve,
  dysonSeries,
  fitCredit,
  fitCurve,
  laplaceTransform,
  monteCarloPrice,
  simulate,
  simulatePaths,
  tradeGradient,
  valueTrade,
} from "../../src/index.js";
import { formatModel, priceBondFile, readModel, valueTradeFile } from "../../src/io/index.js";
import { expectNear, expectRelative, failure } from "../support.js";

const price = (model, maturity, state = {}) => bondPrice(model, { maturity, ...state }).price;
const value = (model, trade) => valueTrade(model, trade).value;
const annuity = (model, times) => times.reduce((sum, time) => sum + price(model, time), 0);

const hasSeveral = (model) => model.factors?.length > 1;

function expectChart(svg) {
  expect(svg).toMatch(/<path/);
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
}

export function expectQuotesReturned(model, { quotes }) {
  for (const { maturity, quote } of quotes.filter(({ maturity }) => maturity >= 1)) {
    const times = Array.from({ length: 2 * maturity }, (_, i) => (i + 1) / 2);
    expectNear((2 * (1 - price(model, maturity))) / annuity(model, times), quote, 1e-12, `par yield at ${maturity}`);
  }
}

export const USES = {
  "bondPrice agrees with Runge-Kutta"(model) {
    for (const at of [0, 4])
      expectRelative(price(model, 12, { at }), price(model, 12, { at, method: "riccati" }), 1e-10);
  },

  "every function assumes the same rate at a later time"(model) {
    for (const at of [0.7, 9]) {
      const [maturity, horizon] = [at + 2, at + 2];
      const prices = [
        discountCurve(model, { at, horizon }).price(maturity),
        laplaceTransform(model, { at, maturity }).value,
        ...(hasSeveral(model) ? [] : [dysonSeries(model, { at, maturity, order: 8 }).rows[8].resummedPrice]),
        simulate(model, { at, horizon, steps: 2, paths: 2 }).rows[2].bondPrice,
      ];
      for (const other of prices) expectRelative(other, price(model, maturity, { at }), 1e-12);
    }
  },

  "key rates, vega buckets and the gradient add up"(model) {
    const trade = { type: "swaption", right: "payer", expiry: 2, maturity: 7, strike: "ATM", frequency: 1 };
    const risk = valueTrade(model, trade, { risk: true, keyRates: [2, 10], vegaBuckets: [1, 5] });
    const { rows } = tradeGradient(model, trade, { times: [3] });
    expectNear(risk.keyRate2Y + risk.keyRate10Y, risk.dv01, 1e-15);
    expectNear(
      risk.vegaTo1Y + risk.vegaTo5Y,
      rows.reduce((sum, { sigma }) => sum + sigma, 0),
      1e-12,
    );
  },

  "discountCurve holds the bond prices"(model) {
    const curve = discountCurve(model, { horizon: 40 });
    for (const maturity of [0.01, 7.3, 40]) expectRelative(curve.price(maturity), price(model, maturity), 1e-12);
    expectNear(curve.forwardRate(0), model.r0, 1e-14);
    expectChart(curveChart(curve));
  },

  "dysonSeries converges in both forms"(model) {
    if (hasSeveral(model)) {
      expect(failure(() => dysonSeries(model, { maturity: 10 })).message).toMatch(/series is for one factor/);
      return;
    }
    const series = dysonSeries(model, { maturity: 10, order: 14 });
    expectRelative(series.rows[14].price, price(model, 10), 1e-11);
    expectRelative(series.rows[14].resummedPrice, price(model, 10), 1e-12);
    expectChart(convergenceChart(series));
  },

  "simulate and monteCarloPrice discount to the bond price"(model) {
    const sampling = { steps: 20, paths: 1000 };
    const simulation = simulate(model, { horizon: 5, ...sampling });
    const { meanDiscount, standardError } = simulation.rows[20];
    expectNear(meanDiscount, price(model, 5), 4 * standardError + 1e-12);
    expect(monteCarloPrice(model, { maturity: 5, ...sampling }).price).toBe(meanDiscount);
    expectChart(fanChart(simulation));
  },

  "simulatePaths gives the zero rates that bondPrice does from each state"(model) {
    const tenors = [0.25, 10];
    for (const { times, shortRates, zeroRates, factors } of simulatePaths(model, {
      horizon: 30,
      steps: 20,
      paths: 3,
      factorColumns: true,
      tenors,
    })) {
      for (const [n, at] of times.entries()) {
        for (const [i, tenor] of tenors.entries()) {
          const start = hasSeveral(model) ? { state: factors.map((x) => x[n]) } : { rate: shortRates[n] };
          const { zeroRate } = bondPrice(model, { at, maturity: at + tenor, ...start });
          expectNear(zeroRates[i][n], zeroRate, 1e-13);
        }
      }
    }
  },

  "real-world paths have their own mean discount, and the model's par yields"(model) {
    const options = { horizon: 4, steps: 16, every: 8, paths: 500, measure: "real-world" };
    if (!model.factors?.some((factor) => factor.realWorld)) {
      expect(failure(() => simulate(model, options)).message).toMatch(/no real-world parameters/);
      if (hasSeveral(model)) return;
      Object.assign(options, { realWorldKappa: 0.5, realWorldTheta: 0.02 });
    }
    const { rows, diagnostics } = simulate(model, options);
    // On a deep shift or a curve far from its history, the mean heads below 0, which is rightly doubted.
    const isExpected = ({ code, message }) => code === "unrealistic" && / to -\d/.test(message);
    expect(diagnostics.filter((one) => one.severity === "warning" && !isExpected(one))).toEqual([]);
    expectNear(rows[2].meanDiscount, rows[2].expectedDiscount, 4 * rows[2].standardError + 1e-12);
    const [{ yields, factors }] = simulatePaths(model, {
      ...options,
      paths: 1,
      factorColumns: true,
      tenors: [2],
      yields: "par",
      compounding: "annual",
    });
    const [first, second] = [5, 6].map((time) => price(model, time, { at: 4, state: factors.map((x) => x[2]) }));
    expectNear(yields[0][2], (1 - second) / (first + second), 1e-13);
  },

  "its scenarios pass their checks, which make a page"(model) {
    // Weekly steps: from a rate of 0, monthly ones overprice the one-year receivers by 6%, and rightly fail.
    const checks = checkScenarios(model, { horizon: 1, steps: 52, every: 26, paths: 6000, tenors: [5] });
    expect(checks.verdict).toBe("pass");
    expectChart(scenarioReport(model, checks));
  },

  "valueTrade meets put-call parity"(model) {
    const terms = { maturity: 5, frequency: 1, strike: (price(model, 2) - price(model, 5)) / 3 + 0.001 };
    const swap = price(model, 2) - price(model, 5) - terms.strike * annuity(model, [3, 4, 5]);
    const swaption = (right) => value(model, { type: "swaption", right, expiry: 2, ...terms });
    const strip = (type) => value(model, { type, start: 2, ...terms });
    expectNear(swaption("payer") - swaption("receiver"), swap, 1e-11);
    expectNear(strip("cap") - strip("floor"), swap, 1e-11);
  },

  "a swap at its par rate is worth 0, and a floater par"(model) {
    const valued = (trade) => valueTrade(model, trade, { date: model.date ?? "2024-01-02" });
    const terms = { convention: "usd-sofr", right: "payer", maturity: "5Y" };
    const { parRate } = valued({ ...terms, type: "swap", start: "2Y", strike: "ATM" });
    expectNear(valued({ ...terms, type: "swap", start: "2Y", strike: parRate }).value, 0, 1e-14);
    const swaption = (right) => valued({ ...terms, type: "swaption", right, expiry: "2Y", strike: "ATM" }).value;
    expectNear(swaption("payer"), swaption("receiver"), 1e-11);
    expectNear(value(model, { type: "floater", start: 0, maturity: 5, frequency: 4 }), 1, 1e-13);
  },

  "it is the base of a fit to swap rates"(model, curve) {
    const fitted = fitCurve({ ...curve, convention: "eur-estr" }, { base: model }).model;
    for (const { maturity, quote } of curve.quotes) {
      const swap = { type: "swap", right: "payer", start: 0, maturity, strike: quote, convention: "eur-estr" };
      expectNear(value(fitted, swap), 0, 1e-12);
    }
  },

  "a Bermudan lies between its best European and their sum"(model) {
    const terms = { type: "swaption", right: "payer", maturity: 3, frequency: 1, strike: 1 / price(model, 1) - 1 };
    const [first, second] = [1, 2].map((expiry) => value(model, { ...terms, expiry }));
    const bermudan = value(model, { ...terms, expiry: 1, exercise: "bermudan" });
    expect(bermudan).toBeGreaterThanOrEqual(Math.max(first, second) - 1e-7);
    expect(bermudan).toBeLessThanOrEqual(first + second + 1e-7);
  },

  "a callable bond's price gives back its spread, and its yield the price"(model) {
    const bond = { type: "bond", maturity: 3, coupon: 0.04, frequency: 1, calls: [{ date: 2, price: 1 }], notice: 0.1 };
    const { cleanPrice, yield: marketYield } = valueTrade(model, { ...bond, spread: 0.01 });
    expectNear(bondQuote({ ...bond, marketYield }).marketPrice, cleanPrice, 1e-13);
    expectNear(valueTrade(model, { ...bond, marketYield }).oas, 0.01, 1e-7);
  },

  async "files of bonds and trades get the same prices, and risk"(model) {
    const bonds = [];
    for await (const rows of priceBondFile(model, "maturity,at\n7,0\n12,9")) bonds.push(...rows);
    expect(bonds.map((row) => row.price)).toEqual([price(model, 7), price(model, 12, { at: 9 })]);
    const { rows } = await valueTradeFile(model, "type,maturity\nzero,7", { risk: true });
    expectRelative(rows[0].value, price(model, 7), 1e-13);
    expectRelative(Math.abs(rows[0].dv01), 7e-4 * price(model, 7), 1e-6);
  },

  "a swap's cash flows add up to its value"(model) {
    const swap = { type: "swap", right: "payer", start: 1, maturity: 6, strike: 0.03, frequency: 1 };
    const sum = cashFlows(model, swap).rows.reduce((total, row) => total + row.presentValue, 0);
    expectNear(sum, value(model, swap), 1e-13);
  },

  async "it is saved whole, or not at all"(model) {
    if (typeof model.kappa === "function") expect(failure(() => formatModel(model)).message).toMatch(/cannot be saved/);
    else expect(price(await readModel(formatModel(model)), 17)).toBe(price(model, 17));
  },

  "it discounts credit default swaps, whose fit returns their quotes"(model) {
    const fit = fitCredit(model, {
      quotes: [1, 5].map((maturity) => ({ issuer: "A", maturity, parSpread: 0.01 + maturity / 1000 })),
    });
    const swap = { type: "cds", right: "buyer", issuer: "A", maturity: 5, coupon: 0.015 };
    expectNear(valueTrade(model, swap, { credit: fit.credit }).value, 0, 1e-11);
  },

  "it is the base of a fit"(model, curve) {
    for (const mode of ["full", "shift-only"]) {
      const fit = fitCurve(curve, { base: model, mode });
      expectQuotesReturned(fit.model, curve);
      if (mode === "full") expectChart(fitChart(curve, fit));
    }
  },
};
