import { expect, test } from "vitest";
import { modelMoments } from "../../src/calibration/history/dynamics.js";
import { historyMoments } from "../../src/calibration/history/moments.js";
import { panelOf } from "../../src/calibration/history/panel.js";
import { estimateFactors, simulatePaths } from "../../src/index.js";
import { long } from "../long.js";

const TENORS = [0.25, 1, 2, 5, 10, 20];
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const covariance = (a, b) => mean(a.map((x, i) => x * b[i])) - mean(a) * mean(b);
const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
const changesOf = (rates) => Array.from(rates.slice(1), (rate, t) => rate - rates[t]);
const ratesAt = ({ curves }, k) => curves.map(({ quotes }) => quotes[k].quote);

/** Nelson-Siegel curves whose level, slope and curvature are Gaussian, which no model of ours gives. */
function nelsonSiegel({ perYear = 12, years = 20, tenors = TENORS } = {}) {
  let seed = 7919;
  const uniform = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const [means, speeds, sizes] = [
    [0.05, -0.015, -0.005],
    [0.08, 0.35, 0.8],
    [0.008, 0.012, 0.02],
  ];
  let state = means;
  const times = Array.from({ length: perYear * years }, (_, t) => t / perYear);
  const curves = times.map(() => {
    const first = normal();
    const shocks = [first, 0.8 * normal() - 0.6 * first, normal()];
    state = state.map((x, j) => x + (speeds[j] * (means[j] - x)) / perYear + (sizes[j] * shocks[j]) / perYear ** 0.5);
    const quotes = tenors.map((maturity) => {
      const decay = Math.exp(-0.6 * maturity);
      const slope = (1 - decay) / (0.6 * maturity);
      return { maturity, quote: state[0] + state[1] * slope + state[2] * (slope - decay) };
    });
    return { quoteType: "zero", compounding: "continuous", quotes };
  });
  return { times, curves };
}

test("a daily history is judged by its monthly changes, which noise hardly touches", () => {
  const clean = nelsonSiegel({ perYear: 250, years: 4, tenors: [1, 10] });
  const curves = clean.curves.map((curve, t) => ({
    ...curve,
    quotes: curve.quotes.map(({ maturity, quote }) => ({ maturity, quote: quote + 4e-4 * Math.sin(t * t) })),
  }));
  const [plain, noisy] = [clean, { ...clean, curves }].map((history) => historyMoments(panelOf(history, [], () => {})));
  expect(plain.step).toBeCloseTo(1 / 12, 2);
  expect(noisy.tenors[1].volatility / plain.tenors[1].volatility).toBeCloseTo(1, 1);
});

test("the formulas give a lone factor's stationary moments, and the Gaussian limit of two", () => {
  const factor = { x0: 0.01, kappa: 0.5, theta: 0.04, sigma: 0.2 };
  const lone = modelMoments({ factors: [factor], correlation: [[1]] }, [{ intercept: -0.01, slopes: [1] }], 100, 1e-6);
  expect(lone.means[0]).toBeCloseTo(0.03, 12);
  expect(lone.covariance(0, 0)).toBeCloseTo((0.04 * 0.2 ** 2) / (2 * 0.5), 12);
  expect(lone.volatilities[0]).toBeCloseTo(0.2 * Math.sqrt(0.04), 6);
  const factors = [0.2, 1].map((kappa) => ({ x0: 100, kappa, theta: 100, sigma: 0.001 }));
  const rho = [
    [1, -0.7],
    [-0.7, 1],
  ];
  const pair = modelMoments({ factors, correlation: rho }, [{ intercept: 0, slopes: [1, 1] }], 100, 1e-6);
  expect(pair.volatilities[0]).toBeCloseTo(0.01 * Math.sqrt(2 - 1.4), 6);
  expect(pair.covariance(0, 0)).toBeCloseTo(1e-4 * (1 / 0.4 + 1 / 2 - 1.4 / 1.2), 8);
});

long("simulated scenarios move like a history that the model did not make", () => {
  const history = nelsonSiegel();
  const { model, comparison, warnings } = estimateFactors(history, { factors: 3 });
  expect(warnings.join()).not.toMatch(/in real-world scenarios/);
  const options = { measure: "real-world", horizon: 30, steps: 360, paths: 300, seed: 1, tenors: TENORS };
  const paths = [...simulatePaths(model, options)];
  const past = TENORS.map((_, k) => changesOf(ratesAt(history, k)));
  for (const from of [0, 348]) {
    const drawn = TENORS.map((_, k) =>
      paths.flatMap(({ zeroRates }) => changesOf(zeroRates[k].slice(from, from + 13))),
    );
    for (const k of TENORS.keys()) {
      const ratio = Math.sqrt(covariance(drawn[k], drawn[k]) / covariance(past[k], past[k]));
      expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.15));
      expect(Math.abs(correlation(drawn[k], drawn[5]) - correlation(past[k], past[5]))).toBeLessThan(0.1);
    }
  }
  comparison.forEach((row, k) => {
    const last = paths.map(({ zeroRates }) => zeroRates[k][360]);
    expect(Math.abs(mean(last) - row.modelMean)).toBeLessThan(4 * Math.sqrt(covariance(last, last) / last.length));
    expect(Math.abs(row.modelMean - mean(ratesAt(history, k)))).toBeLessThan(0.003);
    expect(row.historyVolatility).toBeCloseTo(Math.sqrt(12 * covariance(past[k], past[k])), 10);
  });
});

test("interpolated maturities add no evidence, and one factor says what it cannot match", { timeout: 60_000 }, () => {
  const estimate = (tenors) => estimateFactors(nelsonSiegel({ years: 5, tenors }), { factors: 1, shift: -0.1 });
  const dense = estimate(Array.from({ length: 40 }, (_, k) => (k + 1) / 4));
  const sparse = estimate([0.25, 0.5, 1, 2, 3, 5, 7, 10]);
  // The two bootstraps round differently, and the search stops within a small share of a standard error.
  sparse.rows.slice(0, 6).forEach(({ value, standardError }, i) => {
    expect(Math.abs(dense.rows[i].value - value)).toBeLessThan(0.02 * standardError);
    expect(dense.rows[i].standardError / standardError).toBeCloseTo(1, 1);
  });
  expect(dense.misses).toHaveLength(40);
  expect(dense.warnings.join()).toMatch(/3M and 10Y rates correlate at 1.00/);
});
