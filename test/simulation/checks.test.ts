import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { scenarioReport } from "../../src/charts/index.js";
import { bondPrice, checkScenarios, createModel, simulatePaths } from "../../src/index.js";
import { criticalScore, judge, Sample } from "../../src/simulation/checks/verdict.js";
import { long } from "../long.js";
import { BASE, expectNear, expectRelative, failure } from "../support.js";

const model = createModel(BASE);
/** Like a fit to the summer of 2020: x starts near 0, and stays there. */
const nearZero = createModel({ r0: 0.001, kappa: 0.3, theta: 0.0015, sigma: 0.08 });
const factors = createModel({
  factors: [
    { x0: 0.02, kappa: 0.05, theta: 0.04, sigma: 0.04, realWorld: { kappa: 0.1, theta: 0.02 } },
    { x0: 0.015, kappa: 0.5, theta: 0.02, sigma: "0.1*exp(-0.02*t)", realWorld: { theta: 0.01 } },
    { x0: 0.01, kappa: 2, theta: 0.01, sigma: 0.15 },
  ],
  shift: -0.025,
});

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const centred = (values, centre = mean(values)) => values.map((value) => value - centre);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const failures = ({ rows }) => rows.filter(({ verdict }) => verdict === "fail");

describe("the paths that are checked", () => {
  const options = { horizon: 2, steps: 24, every: 6, paths: 1200, firstPath: 40, seed: 9, tenors: [1, 5] };

  it.each([false, true])("are those of simulatePaths (antithetic: %s)", (antithetic) => {
    const paths = [...simulatePaths(factors, { ...options, antithetic })];
    const { rows } = checkScenarios(factors, { ...options, antithetic });
    const bondAt = (path) => Math.exp(-5 * path.zeroRates[1][2]);
    const find = (kind) => rows.find((row) => row.kind === kind && row.tenor === 5 && row.time === 1);
    const put = find("bond-option");
    for (const [row, values] of [
      [find("bond"), paths.map((path) => path.discounts[2] * bondAt(path))],
      [put, paths.map((path) => path.discounts[2] * Math.max(0, put.strike - bondAt(path)))],
    ]) {
      const samples = antithetic ? values.flatMap((value, i) => (i % 2 ? [(value + values[i - 1]) / 2] : [])) : values;
      const [gaps, n] = [centred(samples), samples.length];
      expectRelative(row.simulated, mean(values), 1e-12);
      expectRelative(row.standardError, Math.sqrt(dot(gaps, gaps) / n / (n - 1)), 1e-9);
    }
    expectRelative(find("bond").exact, bondPrice(factors, { maturity: 6 }).price, 1e-14);
  });

  it("give the fans, correlations and shares, of yields as quoted and floored", () => {
    const yieldFloor = { threshold: 0.012, fraction: 0.9 };
    const quoted = { ...options, measure: "real-world", yields: "par", yieldFloor };
    const paths = [...simulatePaths(factors, quoted)];
    const { fans, yields, settings } = checkScenarios(factors, quoted);
    const last = paths.map((path) => path.yields[0][4]).sort((a, b) => a - b);
    const fan = fans.find(({ tenor, time }) => tenor === 1 && time === 2);
    expectNear(fan.mean, mean(last), 1e-15);
    for (const level of [5, 25, 50, 75, 95])
      expectNear(mean(last.map((y) => +(y <= fan[`p${level}`]))), level / 100, 0.003);

    const all = paths.flatMap((path) => [...path.yields[0].slice(1)]);
    expect(yields[1].negativeShare).toBeGreaterThan(0);
    expect(yields[1].negativeShare).toBe(mean(all.map((y) => +(y < 0))));
    expect(yields[1].flooredShare).toBe(mean(all.map((y) => +(y < 0.012))));
    expect(yields[0].flooredShare).toBe(0);
    const [short, long] = [0, 1].map((i) =>
      [1, 2, 3, 4].flatMap((n) => centred(paths.map((path) => path.yields[i][n] - path.yields[i][n - 1]))),
    );
    expectNear(yields[1].correlations[2], dot(short, long) / Math.sqrt(dot(short, short) * dot(long, long)), 1e-12);
    expect(checkScenarios(factors, settings).fans).toEqual(fans);
  });
});

describe("the verdict", () => {
  long("passes sound sets, whatever the seed", () => {
    for (let seed = 1; seed <= 10; seed++) {
      for (const each of [model, nearZero]) {
        const checks = checkScenarios(each, { horizon: 2, paths: 2000, seed, antithetic: seed % 2 === 0 });
        expect([checks.verdict, checks.warnings]).toEqual(["pass", []]);
      }
    }
    expect(checkScenarios(factors, { horizon: 5, paths: 4000 }).verdict).toBe("pass");
  });

  it("fails yearly qe steps near 0 on their options, though their martingales hold", () => {
    const spoiled = checkScenarios(nearZero, { horizon: 5, steps: 5 });
    expect(spoiled.verdict).toBe("fail");
    expect(failures(spoiled).every(({ kind }) => kind === "swaption" || kind === "bond-option")).toBe(true);
    expect(spoiled.warnings).toEqual([expect.stringMatching(/set fails/), expect.stringMatching(/too long/)]);
    const exact = checkScenarios(nearZero, { horizon: 5, steps: 5, scheme: "exact" });
    expect([exact.verdict, exact.warnings]).toEqual(["pass", []]);
  });

  it("tests real-world moments, and no prices", () => {
    const options = { horizon: 4, measure: "real-world", realWorldKappa: 0.8, realWorldTheta: 0.02 };
    const { verdict, rows } = checkScenarios(model, options);
    expect([verdict, ...new Set(rows.map(({ kind }) => kind))]).toEqual(["pass", "mean", "variance"]);
    const [first, second] = rows.filter(({ tenor, time }) => tenor === 0 && time === 4);
    const decay = Math.exp(-0.8 * 4);
    expectRelative(first.exact, 0.02 + 0.01 * decay, 1e-12);
    expectRelative(second.exact, (0.01 / 0.8) * (1 - decay) * (0.03 * decay + 0.01 * (1 - decay)), 1e-12);
    expect(checkScenarios(model, { ...options, scheme: "euler", steps: 4 }).verdict).toBe("fail");
  });

  it.each([1, 2, 60])("is inconclusive on %i paths", (paths) => {
    const checks = checkScenarios(model, { horizon: 2, paths });
    expect([checks.verdict, ...checks.warnings]).toEqual(["inconclusive", expect.stringMatching(/too few paths/)]);
    expect(scenarioReport(model, checks)).not.toMatch(/NaN|Infinity|undefined/);
  });

  it("passes a model with no volatility, and says when options are left out", () => {
    expect(checkScenarios(createModel({ ...BASE, sigma: 0 }), { horizon: 2, paths: 200 }).verdict).toBe("pass");
    const later = checkScenarios(model, { at: 1, rate: 0.05, horizon: 3, paths: 500 });
    expect([later.verdict, ...later.warnings]).toEqual(["pass", expect.stringMatching(/no option is repriced/)]);
  });

  it("judges an option that few paths exercise by its bound alone", () => {
    const verdict = (exercised, exact) => {
      const sample = new Sample();
      for (let n = 0; n < 10_000; n++) sample.add(n < exercised ? 1 : 0);
      return judge(sample, { exact, tolerance: 0, bound: 1 }, criticalScore(100)).verdict;
    };
    expect([verdict(0, 5e-4), verdict(3, 1e-3), verdict(0, 0.01), verdict(9, 1e-6)]).toEqual([
      "inconclusive",
      "inconclusive",
      "fail",
      "fail",
    ]);
    expectNear(criticalScore(1), 3.2905267, 1e-6);
    expectNear(criticalScore(100), 4.4171734, 1e-6);
  });
});

describe("the page", () => {
  const checks = checkScenarios(factors, { horizon: 2, paths: 1000, seed: 4242 });

  it("stands alone, and holds every test, a fan for each rate, the seed and the version", () => {
    const page = scenarioReport(factors, checks);
    expect(page.replaceAll("http://www.w3.org/2000/svg", "")).not.toMatch(/<script|<link|src=|url\(|http:|https:|NaN/);
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    for (const text of [`ecir ${version}`, "4242", "0.1*exp(-0.02*t)", ...checks.rows.map(({ name }) => name)])
      expect(page).toContain(text);
    expect(page.match(/role="img"/g)).toHaveLength(4);
  });

  it("keeps text as text", () => {
    const page = scenarioReport(factors, { ...checks, warnings: ["a <script>&"], version: "</dd><b>" });
    expect(page).not.toMatch(/<script|<b>/);
    expect(page).toContain("&#60;script&#62;&#38;");
    expect(failure(() => scenarioReport(factors, {})).message).toMatch(/checkScenarios/);
  });
});
