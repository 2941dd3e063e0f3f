import { describe, expect, it } from "vitest";
import { createModel, estimateModel, simulatePaths } from "../../src/index.js";
import { readHistory } from "../../src/io/index.js";
import { logScaledBesselI } from "../../src/numerics/bessel.js";
import cephes from "../cephes.js";
import { long, sampled } from "../long.js";
import { describeWithData, marketFile } from "../market-data.js";
import { expectMean } from "../statistics.js";
import { BASE, expectNear, expectRelative, failure, simpson } from "../support.js";

function histories(spec, horizon, steps, paths = 1) {
  const drawn = simulatePaths(createModel(spec), { horizon, steps, paths, scheme: "exact" });
  return Array.from(drawn, ({ times, shortRates }) => ({ times, rates: shortRates }));
}

/** The transition density as a Poisson mixture of gamma densities, which needs no Bessel function. */
function mixtureLogLikelihood({ times, rates }, [kappa, drift, sigma]) {
  let total = 0;
  for (let i = 1; i < times.length; i++) {
    const decay = Math.exp(-kappa * (times[i] - times[i - 1]));
    const scale = (sigma ** 2 * (1 - decay)) / (2 * kappa);
    const [mean, y, shape] = [(decay * rates[i - 1]) / scale, rates[i] / scale, (2 * drift) / sigma ** 2];
    let logTerm = (shape - 1) * Math.log(y) - y - mean - cephes.lgam(shape);
    let density = 0;
    for (let k = 1; k < 2 * mean + 100; k++) {
      density += Math.exp(logTerm);
      logTerm += Math.log((mean * y) / (k * (shape + k - 1)));
    }
    total += Math.log(density / scale);
  }
  return total;
}

/** The roots of the diagonal of −H⁻¹, for the Hessian H of f in three variables. */
function informationErrors(f, point, steps) {
  const moved = (i, a, j, b) => f(point.map((x, k) => x + steps[k] * (a * Number(k === i) + b * Number(k === j))));
  const entry = (i, j) =>
    (moved(i, 1, j, -1) + moved(i, -1, j, 1) - moved(i, 1, j, 1) - moved(i, -1, j, -1)) / (4 * steps[i] * steps[j]);
  const [[a, b, c], [, d, e], [, , g]] = [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i, j)));
  const minors = [d * g - e * e, a * g - c * c, a * d - b * b];
  const determinant = a * minors[0] - b * (b * g - c * e) + c * (b * e - c * d);
  return minors.map((minor) => Math.sqrt(minor / determinant));
}

describe("the scaled Bessel function", () => {
  it("has the known values", () => {
    expectRelative(Math.exp(logScaledBesselI(11, 5539.947191)), 0.00530180603357, 1e-11);
    for (const x of [1e-3, 2, 11, 15, 25, 39, 41, 1e5]) {
      expectNear(logScaledBesselI(0.5, x), Math.log(-Math.expm1(-2 * x) / Math.sqrt(2 * Math.PI * x)), 2e-14);
      expectNear(logScaledBesselI(-0.5, x), Math.log((1 + Math.exp(-2 * x)) / Math.sqrt(2 * Math.PI * x)), 2e-14);
    }
  });

  it.each([
    [0, 45],
    [12, 38],
    [12, 39],
    [30, 200],
  ])("matches its integral at order %d and x = %d", (n, x) => {
    const integral =
      simpson((angle) => Math.exp(x * (Math.cos(angle) - 1)) * Math.cos(n * angle), 0, Math.PI) / Math.PI;
    expectRelative(Math.exp(logScaledBesselI(n, x)), integral, 1e-12);
  });
});

describe("estimateModel", () => {
  it.each([
    [BASE, 200, 2400],
    [BASE, 40, 10_000],
    [{ ...BASE, sigma: 0.3 }, 300, 3600],
    [{ ...BASE, sigma: 0.001, r0: 0.1 }, 30, 360],
  ])("recovers known parameters %#", (spec, horizon, steps) => {
    for (const { parameter, value, standardError } of estimateModel(histories(spec, horizon, steps)[0]).rows) {
      expectNear(value, spec[parameter], 4 * standardError, parameter);
    }
  });

  long("states the errors that it has across samples", () => {
    const estimates = histories({ ...BASE, kappa: 1 }, 200, 400, 100).map((history) => estimateModel(history).rows);
    for (const [i, truth] of [1, 0.04, 0.1].entries()) {
      expectMean(
        estimates.map((rows) => ((rows[i].value - truth) / rows[i].standardError) ** 2),
        1,
      );
    }
  });

  it.each([
    ["theta", BASE],
    ["drift", { r0: 0.01, kappa: -0.1, drift: 0.004, sigma: 0.06 }],
  ])("gives the likelihood and its observed information, with %s", (level, spec) => {
    const [history] = histories(spec, 30, 40);
    const { rows, logLikelihood } = estimateModel(history);
    expect(rows.map((row) => row.parameter)).toEqual(["kappa", level, "sigma"]);
    const f = ([kappa, value, sigma]) =>
      mixtureLogLikelihood(history, [kappa, level === "theta" ? kappa * value : value, sigma]);
    const point = rows.map((row) => row.value);
    expectNear(logLikelihood, f(point), 1e-8);
    const steps = rows.map((row) => row.standardError / 100);
    for (const [i, error] of informationErrors(f, point, steps).entries())
      expectRelative(rows[i].standardError, error, 0.005, rows[i].parameter);
  });

  it("spans the gap that a zero leaves", () => {
    const [{ times, rates }] = histories(BASE, 50, 100);
    const without = (values) => Array.from(values).toSpliced(9, 1);
    expect(estimateModel({ times, rates: rates.with(9, 0) }).rows).toEqual(
      estimateModel({ times: without(times), rates: without(rates) }).rows,
    );
  });

  it("leaves out a few zeros, and shifts a negative history, and says so", () => {
    const [{ times, rates }] = histories(BASE, 50, 600);
    expect(estimateModel({ times, rates: rates.with(9, 0) })).toMatchObject({
      observations: 600,
      warnings: [expect.stringMatching(/left out 1 /)],
    });
    const lowered = { times, rates: rates.map((rate) => rate - 0.04) };
    expect(estimateModel(lowered).warnings[0]).toMatch(/shift of -0.0/);
    expectRelative(
      estimateModel(lowered, { shift: -0.04 }).model.sigma,
      estimateModel({ times, rates }).model.sigma,
      1e-7,
    );
  });

  it("gives the mean and spread of rates with no memory, and says that kappa is not determined", () => {
    const rates = Array.from({ length: 60 }, (_, i) => 0.03 + 0.004 * Math.sin(2 * i));
    const { model, rows, warnings } = estimateModel({ times: rates.map((_, i) => i / 12), rates });
    expect(warnings).toEqual([expect.stringContaining("kappa and sigma are not determined")]);
    expect(rows.map(({ standardError }) => Number.isNaN(standardError))).toEqual([true, false, true]);
    expectNear(model.theta, 0.03, rows[1].standardError);
    // The stationary variance is θσ²/2κ, and that of a sine is half its amplitude squared.
    expectRelative(model.sigma * Math.sqrt(model.theta / (2 * model.kappa)), 0.004 / Math.SQRT2, 0.1);
  });

  it("refuses a history that says nothing", () => {
    const times = Array.from({ length: 50 }, (_, i) => i);
    expect(failure(() => estimateModel({ times, rates: times.map(() => 0.02) })).code).toBe("unresolved");
    expect(failure(() => estimateModel({ times: [0, 1], rates: [0.1, 0.2] })).field).toBe("rates");
  });
});

describeWithData("estimates from publishers' histories", () => {
  it("agree with SciPy on monthly bill rates", async () => {
    const { model } = estimateModel(await readHistory(marketFile("TB3MS_old.csv")));
    expectNear(model.kappa, 0.191117, 1e-6);
    expectNear(model.theta, 0.0079012, 1e-7);
    expectNear(model.sigma, 0.053873, 1e-6);
    expect(model).toMatchObject({ date: "2016-12-01", r0: 0.0051 });
  });

  sampled(["DGS3MO_new.csv", "DTB3_old.csv", "ecb_portal_SR_3M.csv"])(
    "say what became of zero rates in %s",
    async (name) => {
      expect(estimateModel(await readHistory(marketFile(name))).warnings[0]).toMatch(/zero or negative/);
    },
  );

  long(
    "exist for every window of five years",
    async () => {
      const { times, rates } = await readHistory(marketFile("DTB3_old.csv"));
      for (let start = 0; start < times.length - 1250; start += 500) {
        const { model } = estimateModel({
          times: times.slice(start, start + 1250),
          rates: rates.slice(start, start + 1250),
        });
        expect(model.sigma).toBeGreaterThan(0.01);
      }
    },
    60_000,
  );
});
