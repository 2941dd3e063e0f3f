import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { scenarioReport } from "../../src/charts/index.js";
import { checkScenarios, createModel, simulatePaths } from "../../src/index.js";
import { readCriteria } from "../../src/io/index.js";
import { criticalScore, judge, Sample } from "../../src/simulation/checks/verdict.js";
import { expectNear, expectRelative, failure } from "../support.js";

const modelOf = (sigma, shift = -0.03) =>
  createModel({
    factors: [{ x0: 0.06, kappa: 0.3, theta: 0.06, sigma, realWorld: { kappa: 0.3, theta: 0.06 } }],
    shift,
  });
const model = modelOf(0.05);
const SET = { measure: "real-world", horizon: 10, steps: 40, paths: 1000, tenors: [1, 10] };
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const rowOf = ({ figures }, tenor, horizon) => figures.find((row) => row.tenor === tenor && row.horizon === horizon);

/** One long path of the model, as a history of zero curves. */
function historyOf(source) {
  const [{ times, yields }] = simulatePaths(source, { ...SET, horizon: 200, steps: 800, paths: 1, seed: 7 });
  const curves = Array.from(times, (_, n) => ({
    quoteType: "zero",
    quotes: SET.tenors.map((maturity, i) => ({ maturity, quote: yields[i][n] })),
  }));
  return { times, curves };
}

describe("a real-world set's figures", () => {
  it("are those of its paths, and need evidence to pass", () => {
    const { realism, warnings } = checkScenarios(model, SET);
    const paths = [...simulatePaths(model, SET)].map(({ yields }) => yields);
    const ends = paths.map(([short]) => short[40]).sort((a, b) => a - b);
    const changes = paths.map(([short]) => short[40] - short[39]);
    const drift = mean(changes);
    const row = rowOf(realism, 1, 10);
    expectNear(row.mean, mean(ends), 1e-12);
    expectNear(row.p1, ends[9], 1e-4);
    expectNear(row.p99, ends[989], 1e-4);
    expectRelative(row.volatility, Math.sqrt((4000 / 999) * mean(changes.map((x) => (x - drift) ** 2))), 1e-9);
    expect(row.invertedShare).toBe(mean(paths.map(([short, long]) => +(short[40] > long[40]))));
    expect(row.lowForLongShare).toBe(mean(paths.map(([short]) => +(mean([...short.slice(21)]) < 0.01))));
    expect(rowOf(realism, 1, 1).lowForLongShare).toBeNaN();
    expect([realism.verdict, warnings]).toEqual(["inconclusive", []]);
    expect(checkScenarios(model, { horizon: 1, paths: 10 }).realism).toBeUndefined();
  });

  it("warn of an absurd set that follows its model", () => {
    const checks = checkScenarios(modelOf(0.05, -0.09), { ...SET, realWorldTheta: 0.03 });
    expect([checks.verdict, checks.realism.verdict]).toEqual(["pass", "fail"]);
    expect(checks.realism.warnings[0]).toMatch(/not believable: the short rate at 10Y has a mean of -5/);
  });

  it("show what a floor would do, which is what it then does", () => {
    const low = modelOf(0.05, -0.055);
    const tried = checkScenarios(low, SET);
    const floored = checkScenarios(low, { ...SET, yieldFloor: { threshold: 0.004, fraction: 0.2 } });
    expect(tried.warnings).toEqual([expect.stringMatching(/yieldFloor/)]);
    expect(floored.realism.floor).toEqual({ ...tried.realism.floor, isApplied: true });
    expect(tried.realism.floor.rows[0].after.negativeShare).toBe(rowOf(floored.realism, 1, 10).negativeShare);
  });
});

describe("a history", () => {
  const history = historyOf(model);

  it("passes its own model, and fails one of twice the volatility", () => {
    const own = checkScenarios(model, { ...SET, history });
    expect([own.realism.verdict, own.warnings]).toEqual(["pass", []]);
    expectRelative(own.realism.history[0].volatility, rowOf(own.realism, 1, 10).volatility, 0.1);
    expect(scenarioReport(model, own)).not.toMatch(/NaN|undefined/);
    expect(checkScenarios(modelOf(0.1), { ...SET, history }).warnings[0]).toMatch(
      /far from its history: the volatility/,
    );
  });

  it("catches wild months that a yearly set hides", () => {
    // Reversion at κ = 9 leaves this model's yearly changes the size of the calm one's, and its quarterly ones twice that.
    const wild = createModel({
      factors: [{ x0: 0.06, kappa: 0.3, theta: 0.06, sigma: 0.15, realWorld: { kappa: 9, theta: 0.06 } }],
      shift: -0.03,
    });
    const yearly = { ...SET, every: 4, history };
    const { realism } = checkScenarios(wild, yearly);
    expectRelative(rowOf(realism, 1, 10).volatility, realism.history[0].volatility, 0.2);
    expect(realism.warnings).toEqual([expect.stringMatching(/far from its history: the volatility over 3M steps/)]);
    expect(checkScenarios(model, yearly).realism.verdict).toBe("pass");
  });

  it("fails a set whose rates stay in a far narrower band", () => {
    const tight = createModel({
      factors: [{ x0: 0.06, kappa: 0.3, theta: 0.06, sigma: 0.06, realWorld: { kappa: 6, theta: 0.06 } }],
      shift: -0.03,
    });
    expect(checkScenarios(tight, { ...SET, history }).warnings).toEqual([expect.stringMatching(/the width from/)]);
  });

  it("fails a set that rushes from today's curve to its mean", () => {
    const rushed = createModel({
      factors: [{ x0: 0.11, kappa: 0.3, theta: 0.06, sigma: 0.05, realWorld: { kappa: 1.5, theta: 0.06 } }],
      shift: -0.03,
    });
    expect(checkScenarios(rushed, { ...SET, history }).warnings).toEqual([expect.stringMatching(/at 1Y is already/)]);
  });

  it("judges a volatility even if it holds few of the set's steps", () => {
    const short = { times: history.times.slice(0, 45), curves: history.curves.slice(0, 45) };
    const verdict = (source) => checkScenarios(source, { ...SET, every: 4, history: short }).realism;
    expect(verdict(model).warnings.join()).not.toMatch(/volatility/);
    expect(verdict(modelOf(0.15)).warnings.join()).toMatch(/volatility over 3M steps/);
  });

  it("is measured over the set's step, and quoted as the set is", () => {
    const yearly = checkScenarios(model, { ...SET, every: 4, history }).realism;
    expectRelative(yearly.history[0].volatility, rowOf(yearly, 1, 10).volatility, 0.12);
    const quotes = SET.tenors.map((maturity) => ({ maturity, quote: 0.05 }));
    const flat = { times: [0, 1], curves: [0, 1].map(() => ({ quoteType: "zero", quotes })) };
    const { realism } = checkScenarios(model, { ...SET, yields: "par", history: flat });
    expectNear(realism.history[1].mean, 2 * Math.expm1(0.025), 1e-12);
    expect([realism.verdict, ...realism.warnings]).toEqual(["inconclusive", expect.stringMatching(/too short/)]);
  });
});

describe("criteria", () => {
  it("are judged with their sampling error", () => {
    const limit = { figure: "mean", tenor: 0, horizon: 7 };
    const criteria = [{ least: 0.02 }, { most: 0.02 }, { most: 0.03 }, { horizon: 11, most: 1 }].map((one) => ({
      ...limit,
      ...one,
    }));
    const { realism, warnings } = checkScenarios(model, { ...SET, criteria });
    expect(realism.criteria.map(({ verdict }) => verdict)).toEqual(["pass", "fail", "inconclusive", "inconclusive"]);
    expect(warnings).toEqual(
      [/fails 1 of the 4/, /sampling error/, /no figure/].map((words) => expect.stringMatching(words)),
    );
    expect(checkScenarios(model, { ...SET, criteria: criteria.slice(0, 1) }).realism.verdict).toBe("pass");
    expect(failure(() => checkScenarios(model, { ...SET, criteria: [limit] })).message).toMatch(/criterion 1/);
  });

  it("are read as people write them", async () => {
    expect(await readCriteria(readFileSync("examples/criteria.csv"))).toHaveLength(7);
    expect(
      await readCriteria("Limits\nFigure;Tenor;Horizon;Min (%);Max (%)\n99th percentile;short rate;30;2,5;\n"),
    ).toEqual([{ figure: "p99", tenor: 0, horizon: 30, least: 0.025 }]);
    const read = (row) => readCriteria(`figure,tenor,horizon,least,most\n${row}`);
    await expect(read("mean,1Y,5Y,,0.5")).rejects.toThrow(/line 2.*no unit/);
    await expect(read("mode,1Y,5Y,,5%")).rejects.toThrow(/no figure "mode"/);
    await expect(read("mean,1Y,5Y,6%,5%")).rejects.toThrow(/least/);
  });
});

describe("a test too wide to catch a gross error", () => {
  it("does not pass", () => {
    const verdict = (centre, error, limits) => {
      const sample = new Sample();
      for (let n = 0; n < 100; n++) sample.add(centre + (n % 2 ? 10 : -10) * error);
      return judge(sample, { exact: 1, tolerance: 0, widestError: 0.1, ...limits }, criticalScore(72)).verdict;
    };
    expect(verdict(1, 0.03, { widestRange: 0.2 })).toBe("pass");
    expect([verdict(0.69, 0.09), verdict(1, 0.06, { widestRange: 0.2 }), verdict(1, 0.3, { widestError: 1 })]).toEqual(
      Array(3).fill("inconclusive"),
    );
  });

  it("keeps a set from passing when it is at the horizon", () => {
    const wide = createModel({ r0: 0.06, kappa: 0.01, theta: 0.3, sigma: 0.03 });
    const { verdict, warnings } = checkScenarios(wide, { horizon: 120, steps: 120, paths: 1000, tenors: [] });
    expect([verdict, warnings[0]]).toEqual(["inconclusive", expect.stringMatching(/and not the horizon/)]);
  });
});
