import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bondPrice, createModel, monteCarloPrice, simulate, simulatePaths } from "../../src/index.js";
import cephes from "../cephes.js";
import { long, sweep } from "../long.js";
import { expectLaw, expectMean, mean, standardError } from "../statistics.js";
import { anySpec, BASE, expectNear, expectRelative, failure, reference, SMOOTH, steps } from "../support.js";

const WHOLE = { r0: 0.03, kappa: 0.3, dimension: 3, sigma: 0.15 };
const OUTSIDE_FELLER = { r0: 0.001, kappa: 0.1, theta: 0.02, sigma: 0.4 };
const finalRates = (spec, options) => Array.from(simulatePaths(createModel(spec), options), (p) => p.shortRates.at(-1));

const closedForm = (spec, maturity) => bondPrice(createModel(spec), { maturity, method: "closed-form" }).price;

/** The mean square of the discount is the bond price for 2r, which has twice the start, the drift and σ². */
function exactError(spec, maturity, paths) {
  const { r0, kappa, theta, drift = kappa * theta, sigma } = spec;
  const square = closedForm({ r0: 2 * r0, kappa, drift: 2 * drift, sigma: Math.SQRT2 * sigma }, maturity);
  return Math.sqrt((square - closedForm(spec, maturity) ** 2) / paths);
}

/** x_T = scale·χ²(degrees, noncentrality), for constant coefficients. */
function law({ r0, kappa, theta, sigma, dimension }, T) {
  const scale = (sigma ** 2 * -Math.expm1(-kappa * T)) / (4 * kappa);
  const degrees = dimension ?? (4 * kappa * theta) / sigma ** 2;
  const noncentrality = (r0 * Math.exp(-kappa * T)) / scale;
  const distribution = (x) => {
    let sum = 0;
    for (
      let k = 0, weight = Math.exp(-noncentrality / 2);
      weight > 1e-9 || k < noncentrality;
      weight *= noncentrality / 2 / ++k
    ) {
      sum += weight * cephes.igam(degrees / 2 + k, x / scale / 2);
    }
    return sum;
  };
  return {
    distribution,
    mean: scale * (degrees + noncentrality),
    variance: 2 * scale ** 2 * (degrees + 2 * noncentrality),
  };
}

describe("the law of the rate", () => {
  const cases = [1, 7, 60].flatMap((count) => [
    ["qe", count, BASE],
    ["qe", count, OUTSIDE_FELLER],
    ["exact", count, BASE],
    ["exact", count, OUTSIDE_FELLER],
    ["ou", count, WHOLE],
  ]);

  it.each([...cases, ["euler", 200, BASE]])(
    "has the exact mean and variance by %s in %d steps",
    (scheme, count, spec) => {
      const rates = finalRates(spec, { horizon: 2, steps: count, paths: 20_000, scheme });
      const exact = law(spec, 2);
      expectMean(rates, exact.mean);
      expectMean(
        rates.map((rate) => (rate - exact.mean) ** 2),
        exact.variance,
        "variance",
      );
    },
  );

  it.each(cases.filter(([scheme]) => scheme !== "qe"))("is noncentral χ² by %s in %d steps", (scheme, count, spec) => {
    expectLaw(finalRates(spec, { horizon: 2, steps: count, paths: 20_000, scheme }), law(spec, 2).distribution);
  });

  it.each(["qe", "exact"])("is right by %s when knots fall inside a step", (scheme) => {
    const spec = { r0: 0.02, kappa: 0, drift: steps([0, 0.3], [0.05, 0.01]), sigma: steps([0, 0.7], [0.05, 0.3]) };
    const rates = finalRates(spec, { horizon: 1, steps: 1, paths: 50_000, scheme });
    // With κ = 0 the mean is r0 + ∫a, and the variance is ∫σ²·mean.
    const variance = 0.05 ** 2 * (0.3 * 0.0275 + 0.4 * 0.037) + 0.3 ** 2 * 0.3 * 0.0405;
    expectMean(rates, 0.042);
    expectMean(
      rates.map((rate) => (rate - 0.042) ** 2),
      variance,
      "variance",
    );
  });

  it("climbs from below 0 by the drift alone under Euler's full truncation", () => {
    // With κΔ = 3 the state goes from 0.1 to −0.17, and then rises by κθΔ = 0.03 a step.
    const model = createModel({ r0: 0.1, kappa: 3, theta: 0.01, sigma: 0 });
    const [{ shortRates }] = simulatePaths(model, { horizon: 7, steps: 7, paths: 1, scheme: "euler" });
    for (const [n, rate] of [0.1, 0, 0, 0, 0, 0, 0, 0.01].entries()) expectNear(shortRates[n], rate, 1e-15);
  });

  it("is never below the shift, nor NaN", () => {
    const edges = [
      { ...BASE, r0: 0 },
      { ...BASE, sigma: 0 },
      { ...BASE, r0: 0, theta: 0 },
      { ...BASE, sigma: 3 },
    ];
    for (const spec of edges) {
      for (const scheme of ["qe", "exact", "euler"]) {
        for (const { shortRates, discounts } of simulatePaths(createModel(spec), { horizon: 5, paths: 50, scheme })) {
          expect(shortRates.every((rate) => rate >= 0) && discounts.every((d) => d >= 0 && d <= 1)).toBe(true);
        }
      }
    }
  });

  it("refuses a scheme that does not apply, and says why", () => {
    const run = (spec, scheme) => failure(() => simulate(createModel(spec), { horizon: 1, scheme }));
    expect(run(SMOOTH, "exact")).toMatchObject({
      code: "unsupported",
      message: expect.stringMatching(/dimension.*qe/),
    });
    expect(run(BASE, "ou").message).toMatch(/whole dimension.*4\.8/);
  });
});

describe("the discount over one step", () => {
  /** −log(discount) = constant + weight·y, for the rate y at the step's end. */
  function discountLine(horizon) {
    const paths = simulatePaths(createModel(BASE), { horizon, steps: 1, paths: 200, scheme: "exact" });
    const points = Array.from(paths, ({ shortRates, discounts }) => [shortRates[1], -Math.log(discounts[1])]);
    points.sort(([a], [b]) => a - b);
    const [low, high] = [points[0], points.at(-1)];
    const weight = (high[1] - low[1]) / (high[0] - low[0]);
    return { points, weight, constant: low[1] - weight * low[0] };
  }

  it.each([0.5, 1, 2])("has the bond price as its mean, to second order in σ², over %d years", (T) => {
    const { r0, kappa, theta, sigma } = BASE;
    const { weight, constant } = discountLine(T);
    // The mean over y is the Laplace transform of the noncentral χ², so there is no sampling error.
    const damping = 1 + (weight * sigma ** 2 * -Math.expm1(-kappa * T)) / (2 * kappa);
    const transform =
      damping ** ((-2 * kappa * theta) / sigma ** 2) * Math.exp((-weight * r0 * Math.exp(-kappa * T)) / damping);
    // The variance correction is about σ²·r·T³/24, and what it leaves is of the order of σ⁴·r·T⁵.
    expectRelative(Math.exp(-constant) * transform, closedForm(BASE, T), (sigma ** 4 * r0 * T ** 5) / 100);
  });

  it.each([0.5, 1])("is exponential in the rate, for small and large areas alike, over %d years", (T) => {
    const { points, weight, constant } = discountLine(T);
    for (const [rate, area] of points) expectNear(area, constant + weight * rate, 1e-15);
  });
});

describe("Monte Carlo prices", () => {
  it.each(reference("simulation"))("match the reference: $name", ({ model, expected: [{ maturity, price }] }) => {
    const result = monteCarloPrice(createModel(model), { maturity, paths: 40_000 });
    expectNear(result.price, price, 4 * result.standardError);
    expect(result.warnings).toEqual([]);
  });

  sweep("match the series on any model", () => {
    fc.assert(
      fc.property(anySpec, (spec) => {
        const { rows, warnings } = simulate(createModel(spec), { horizon: 8, paths: 2000 });
        const last = rows.at(-1);
        expectNear(last.meanDiscount, last.bondPrice, 4.5 * last.standardError + 1e-12);
        expect(warnings).toEqual([]);
      }),
    );
  });

  it("are exact at σ = 0, in a single step", () => {
    const model = createModel({ ...SMOOTH, sigma: 0 });
    const state = { maturity: 10, at: 1, rate: 0.05 };
    expectRelative(
      monteCarloPrice(model, { ...state, steps: 1, paths: 2 }).price,
      bondPrice(model, state).price,
      1e-13,
    );
  });

  long.each([false, true])("state the error that they have across seeds (antithetic: %s)", (antithetic) => {
    const model = createModel(BASE);
    const { price } = bondPrice(model, { maturity: 3 });
    const runs = Array.from({ length: 300 }, (_, seed) =>
      monteCarloPrice(model, { maturity: 3, paths: 400, seed, antithetic }),
    );
    expectMean(
      runs.map((run) => ((run.price - price) / run.standardError) ** 2),
      1,
    );
  });

  it("gain from antithetic paths", () => {
    const error = (antithetic) => monteCarloPrice(createModel(BASE), { maturity: 3, antithetic }).standardError;
    expect(error(true)).toBeLessThan(error(false) / 2);
  });

  it("match the closed form over 60 years, with an error that is small beside the price", () => {
    const { price, standardError, warnings } = monteCarloPrice(createModel(BASE), { maturity: 60 });
    const exact = closedForm(BASE, 60);
    expectRelative(standardError, exactError(BASE, 60, 10_000), 0.05);
    expect(standardError).toBeLessThan(0.01 * exact);
    expectNear(price, exact, 4 * standardError);
    expect(warnings).toEqual([]);
  });

  // No sample of this size comes near these prices, so what must be right is the error and the warning.
  it.each([35, 60])("state their true error, and warn, where rare paths carry the price at %d years", (maturity) => {
    const spec = { r0: 0.03, kappa: -0.1, drift: 0.01, sigma: 0.05 };
    const { price, standardError, zeroRate, warnings } = monteCarloPrice(createModel(spec), { maturity });
    expectRelative(standardError, exactError(spec, maturity, 10_000), 1e-10);
    expectRelative(Math.exp(-zeroRate * maturity), price, 1e-12);
    expect(warnings).toEqual([expect.stringMatching(/too rare to be drawn.*the series/)]);
  });

  it("give the rates and the error of a later, shifted, short bond", () => {
    const model = createModel({ ...BASE, shift: "-0.02 + 0.001*t" });
    const state = { at: 2, rate: 0.04, maturity: 5 };
    const exact = bondPrice(model, state);
    const run = (seed, face) => monteCarloPrice(model, { ...state, paths: 500, seed, face });
    const runs = Array.from({ length: 40 }, (_, seed) => run(seed, 1));
    for (const figure of ["price", "zeroRate", "forwardRate"]) {
      const values = runs.map((result) => result[figure]);
      expectMean(values, exact[figure], figure);
      expect(standardError(values)).toBeLessThan(0.01 * exact[figure]);
    }
    const [unit] = runs;
    expect(run(0, -100)).toEqual({ ...unit, price: -100 * unit.price, standardError: 100 * unit.standardError });
  });

  it("do not take a skewed sample of pairs for a bias", () => {
    const model = createModel({ r0: 0, kappa: 0.1, theta: 1e-4, sigma: 0.5 });
    for (let seed = 0; seed < 20; seed++) {
      expect(simulate(model, { horizon: 1, scheme: "exact", antithetic: true, paths: 2000, seed }).warnings).toEqual(
        [],
      );
    }
  });

  it("warn of a biased scheme", () => {
    const { warnings } = simulate(createModel(OUTSIDE_FELLER), {
      horizon: 10,
      steps: 3,
      paths: 50_000,
      scheme: "euler",
    });
    expect(warnings[0]).toMatch(/more than chance allows/);
  });
});

describe("paths", () => {
  const model = createModel({ ...SMOOTH, shift: "-0.01*exp(-t)" });
  const options = { horizon: 2, steps: 8, seed: 9 };

  it.each([false, true])("join up from slices (antithetic: %s)", (antithetic) => {
    const slice = (firstPath, paths) => [...simulatePaths(model, { ...options, firstPath, paths, antithetic })];
    expect([...slice(0, 6), ...slice(6, 1094)]).toEqual(slice(0, 1100));
  });

  it("are what the summary describes", () => {
    const paths = [...simulatePaths(model, { ...options, paths: 5000 })];
    const row = simulate(model, { ...options, paths: 5000 }).rows[5];
    const rates = paths.map((path) => path.shortRates[5]).sort((a, b) => a - b);
    const discounts = paths.map((path) => path.discounts[5]);
    expectRelative(row.meanRate, mean(rates), 1e-12);
    expectRelative(row.rateVariance, 5000 * standardError(rates) ** 2, 1e-10);
    expectRelative(row.meanDiscount, mean(discounts), 1e-12);
    expectRelative(row.standardError, standardError(discounts), 1e-10);
    for (const level of [5, 25, 50, 75, 95]) {
      expectNear(row[`rateP${level}`], rates[50 * level], 0.02 * Math.sqrt(row.rateVariance));
    }
  });

  it.each([
    [{ r0: 0.03, kappa: 0.1, theta: 0.04, sigma: 0.5 }, "qe"],
    [{ r0: 0.1, kappa: 1, theta: 0.02, sigma: 0.01 }, "euler"],
  ])("give the summary's quantiles at an atom and under a biased scheme %#", (spec, scheme) => {
    const job = { horizon: 1, steps: 1, paths: 5000, scheme };
    const rates = finalRates(spec, job).sort((a, b) => a - b);
    expectRelative(simulate(createModel(spec), job).rows[1].rateP25, rates[1250], 0.005);
  });

  it("carry the model's zero rates", () => {
    const [{ times, shortRates, zeroRates }] = simulatePaths(model, { ...options, paths: 1, tenors: [0.5, 10] });
    const direct = bondPrice(model, { at: times[3], maturity: times[3] + 10, rate: shortRates[3] });
    expectRelative(zeroRates[1][3], direct.zeroRate, 1e-13);
  });
});
