import { describe, expect, it } from "vitest";
import { createModel, estimateModel, simulatePaths } from "../../src/index.js";
import { readHistory } from "../../src/io/index.js";
import { logScaledBesselI } from "../../src/numerics/bessel.js";
import { describeWithData, marketFile } from "../market-data.js";
import { expectMean } from "../statistics.js";
import { BASE, expectNear, expectRelative, failure, simpson } from "../support.js";

function histories(spec, horizon, steps, paths = 1) {
  const drawn = simulatePaths(createModel(spec), { horizon, steps, paths, scheme: "exact" });
  return Array.from(drawn, ({ times, shortRates }) => ({ times, rates: shortRates }));
}

describe("the scaled Bessel function", () => {
  it("has the known values", () => {
    expectRelative(Math.exp(logScaledBesselI(11, 5539.947191)), 0.00530180603357, 1e-11);
    for (const x of [1e-3, 2, 39, 41, 1e5]) {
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

  it("states the errors that it has across samples", () => {
    const estimates = histories({ ...BASE, kappa: 1 }, 200, 400, 100).map((history) => estimateModel(history).rows);
    for (const [i, truth] of [1, 0.04, 0.1].entries()) {
      expectMean(
        estimates.map((rows) => ((rows[i].value - truth) / rows[i].standardError) ** 2),
        1,
      );
    }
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

  it.each(["DTB3_old.csv", "DGS3MO_new.csv", "ecb_portal_SR_3M.csv"])(
    "say what became of zero rates in %s",
    async (name) => {
      expect(estimateModel(await readHistory(marketFile(name))).warnings[0]).toMatch(/zero or negative/);
    },
  );

  it("exist for every window of five years", async () => {
    const { times, rates } = await readHistory(marketFile("DTB3_old.csv"));
    for (let start = 0; start < times.length - 1250; start += 500) {
      const { model } = estimateModel({
        times: times.slice(start, start + 1250),
        rates: rates.slice(start, start + 1250),
      });
      expect(model.sigma).toBeGreaterThan(0.01);
    }
  }, 60_000);
});
