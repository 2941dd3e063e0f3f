import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { filterOf } from "../../src/calibration/history/filter.js";
import { panelOf } from "../../src/calibration/history/panel.js";
import { discountCurve, estimateFactors } from "../../src/index.js";
import { readCurveHistory } from "../../src/io/index.js";
import { long, sampled } from "../long.js";
import { describeWithData, marketFile } from "../market-data.js";
import { simulatedCurves, TRUTH, textbookRate } from "./simulated-curves.js";

const byName = ({ rows }) => Object.fromEntries(rows.map((row) => [row.parameter, row]));
const rms = (values) => Math.sqrt(values.reduce((sum, x) => sum + x * x, 0) / values.length);
const SLOW = 120_000;

/** The filter as textbooks give it, with a full matrix of innovations. */
function textbookLikelihood({ times, curves }, { factors, shift, noise }) {
  let x = factors.map((f) => f.drift / f.realWorldKappa);
  let P = Matrix.diag(factors.map((f, j) => (x[j] * f.sigma ** 2) / (2 * f.realWorldKappa)));
  let total = 0;
  curves.forEach(({ quotes }, t) => {
    if (t > 0) {
      const decays = factors.map((f) => Math.exp(-f.realWorldKappa * (times[t] - times[t - 1])));
      const added = factors.map(({ sigma, drift, realWorldKappa: k }, j) => {
        const e = decays[j];
        return (sigma ** 2 / k) * (x[j] * (e - e * e) + (drift / (2 * k)) * (1 - e) ** 2);
      });
      P = Matrix.diag(decays).mmul(P).mmul(Matrix.diag(decays)).add(Matrix.diag(added));
      x = factors.map((f, j) => decays[j] * x[j] + (f.drift / f.realWorldKappa) * (1 - decays[j]));
    }
    const H = new Matrix(
      quotes.map(({ maturity }) => factors.map((f) => textbookRate({ ...f, drift: 0 }, 1, maturity))),
    );
    const v = Matrix.columnVector(
      quotes.map(({ maturity, quote }) =>
        factors.reduce((rest, f, j) => rest - textbookRate(f, x[j], maturity), quote - shift),
      ),
    );
    const F = H.mmul(P)
      .mmul(H.transpose())
      .add(Matrix.eye(quotes.length).mul(noise ** 2));
    const K = P.mmul(H.transpose()).mmul(inverse(F));
    const squares = v.transpose().mmul(inverse(F)).mmul(v).get(0, 0);
    total -= (quotes.length * Math.log(2 * Math.PI) + Math.log(determinant(F)) + squares) / 2;
    x = x.map((value, j) => Math.max(0, value + K.mmul(v).get(j, 0)));
    P = Matrix.sub(P, K.mmul(H).mmul(P));
  });
  return total;
}

test("the filter is the textbook's, with uneven steps, gaps, equal factors and factors at zero", () => {
  const whole = simulatedCurves({ years: 5, steps: 60 });
  const kept = [...whole.times.keys()].filter((t) => t % 7 !== 3);
  const history = {
    times: kept.map((t) => whole.times[t]),
    curves: kept.map((t) => ({ quoteType: "zero", quotes: whole.curves[t].quotes.slice(t % 6) })),
  };
  const filter = filterOf(panelOf(history, [], () => {}));
  const [slow, fast] = TRUTH.factors;
  for (const change of [{}, { shift: 0.03 }, { factors: [slow, slow, { ...fast, kappa: -0.1 }] }]) {
    const parameters = { ...TRUTH, ...change };
    expect(filter(parameters) / textbookLikelihood(history, parameters)).toBeCloseTo(1, 7);
  }
});

describe("known parameters", () => {
  const known = TRUTH.factors.flatMap(({ kappa, realWorldKappa, drift, sigma }, j) =>
    Object.entries({ kappa, theta: drift / kappa, sigma, realWorldKappa, realWorldTheta: drift / realWorldKappa }).map(
      ([name, value]) => [`${name}${j + 1}`, value],
    ),
  );
  const deviations = (persistence) =>
    [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => {
      const history = simulatedCurves({ seed, persistence });
      const rows = byName(estimateFactors(history, { factors: 2, shift: TRUTH.shift }));
      const wanted = [...known, ["x1", history.states.at(-1)[0]], ["noiseBp", 1e4 * TRUTH.noise]];
      return Object.fromEntries(
        wanted.map(([name, value]) => [name, (rows[name].value - value) / rows[name].standardError]),
      );
    });

  long("come back within their standard errors, which are not too wide", () => {
    const all = deviations(0).flatMap(Object.values);
    expect(Math.max(...all.map(Math.abs))).toBeLessThan(4);
    expect(rms(all)).toBeGreaterThan(0.6);
    expect(rms(all)).toBeLessThan(1.4);
  });

  long("and so do the pricing speeds when the misses persist", () => {
    expect(rms(deviations(0.8).flatMap(({ kappa1, kappa2 }) => [kappa1, kappa2]))).toBeLessThan(1.6);
  });
});

test("the model gives the last curve, from its state and date", { timeout: SLOW }, () => {
  const history = simulatedCurves();
  history.curves.at(-1).date = "2024-01-31";
  const shares = [];
  const { model, shift, states, rmseBp } = estimateFactors(history, {
    factors: 2,
    onProgress: (share) => shares.push(share),
  });
  expect(model).toMatchObject({ version: 2, date: "2024-01-31", shift });
  expect(model.factors.map(({ x0 }) => x0)).toEqual(states.at(-1).state);
  const { zeroRate } = discountCurve(model, { horizon: 20 });
  for (const { maturity, quote } of history.curves.at(-1).quotes)
    expect(Math.abs(zeroRate(maturity) - quote)).toBeLessThan(3 * TRUTH.noise);
  expect(rmseBp).toBeLessThan(1e4 * TRUTH.noise);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

long("doubts are voiced", () => {
  const doubts = (history, options) => estimateFactors(history, { factors: 2, ...options }).warnings.join("\n");
  expect(doubts(simulatedCurves(), { factors: 1, shift: 0.03 })).toMatch(/factor 1 sits at zero on \d+%/);
  const short = doubts(simulatedCurves({ years: 1, steps: 50 }), { shift: -0.2 });
  expect(short).toMatch(/too few for the real-world/);
  const withSlowKappa = (kappa) => {
    const truth = { ...TRUTH, factors: TRUTH.factors.with(0, { ...TRUTH.factors[0], kappa }) };
    return doubts(simulatedCurves({ steps: 60, truth }), { shift: TRUTH.shift });
  };
  expect(withSlowKappa(0)).toMatch(/does not determine kappa1/);
  expect(withSlowKappa(-0.05)).toMatch(/kappa1 is not positive.*drift1/);
  const mistyped = simulatedCurves();
  mistyped.curves[120].quotes[2].quote += 0.03;
  expect(doubts(mistyped, { shift: -0.05 })).toMatch(/the 2Y rate of time 10 is missed/);
});

test("bad input is refused by name", () => {
  const { times, curves } = simulatedCurves({ steps: 20 });
  const run =
    (change, options = {}) =>
    () =>
      estimateFactors({ times, curves, ...change }, { factors: 2, ...options });
  expect(run({}, { factors: 6 })).toThrow(/factors: expected a whole number from 1 to 5/);
  expect(run({}, { shift: -20 })).toThrow(/shift: expected a rate/);
  expect(run({ curves: curves.slice(0, 5) })).toThrow(/10 to 50000 curves/);
  expect(run({ times: times.toReversed() })).toThrow(/increasing/);
  expect(run({ curves: curves.map(() => curves[0]) })).toThrow(/never move/);
  expect(run({ curves: curves.map((one) => ({ ...one, quotes: one.quotes.slice(0, 2) })) })).toThrow(
    /fewer than the maturities/,
  );
  expect(run({ curves: curves.with(2, { quoteType: "zero", quotes: [] }) })).toThrow(/time 3: quotes/);
});

describeWithData("the monthly Treasury curves", () => {
  const read = () => readCurveHistory(marketFile("ust_zero_monthly_1990-2023.csv"));

  sampled([
    [1, 12471, 48.0, [0.043], [0.017]],
    [2, 15445, 13.7, [0.029, 0.313], [0.069, 0.034]],
    [3, 16953, 6.1, [0.024, 0.344, 1.362], [0.058, 0.055, 0.067]],
  ])("give an independent filter's peak for %i factors", async (factors, logLikelihood, miss, kappa, sigma) => {
    const estimate = estimateFactors(await read(), { factors, shift: -0.2 });
    expect(estimate.logLikelihood).toBeCloseTo(logLikelihood, 0);
    expect(estimate.rmseBp).toBeCloseTo(miss, 1);
    for (const [name, values] of Object.entries({ kappa, sigma }))
      for (const [j, value] of values.entries())
        expect(Math.abs(byName(estimate)[`${name}${j + 1}`].value - value)).toBeLessThan(1e-3);
  });

  long("are met to 7 bp by three factors at the default shift", async () => {
    const { rmseBp, warnings } = estimateFactors(await read(), { factors: 3 });
    expect(rmseBp).toBeLessThan(7);
    expect(warnings.join()).not.toMatch(/at zero|not positive/);
  });
});
