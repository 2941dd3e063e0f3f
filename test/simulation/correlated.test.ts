import { describe, expect, it } from "vitest";
import { checkScenarios, createModel, fitCurve, simulate } from "../../src/index.js";
import { formatModel, readModel } from "../../src/io/index.js";
import { runBlock } from "../../src/simulation/block.js";
import { realWorldCovariance } from "../../src/simulation/correlated/covariance.js";
import { FACTORS, firstSlot } from "../../src/simulation/lanes.js";
import { runPlainBlock } from "../../src/simulation/plain-block.js";
import { planSimulation } from "../../src/simulation/plan.js";
import { summarise } from "../../src/simulation/summary.js";
import { histogramLength, SUMS_PER_STOP, tallyBlock } from "../../src/simulation/tally.js";
import { withoutFactor } from "../../src/web/correlation-draft.js";
import { draftOf, specOf } from "../../src/web/draft.js";
import { fragmentOf, modelOfFragment } from "../../src/web/link.js";

const factor = (x0, kappa, theta, sigma) => ({ x0, kappa, theta, sigma, realWorld: { kappa, theta } });
const pair = (rho) => [
  [1, rho],
  [rho, 1],
];
const SMOOTH = [factor(0.1, 0.1, 0.1, 0.04), factor(0.1, 0.5, 0.1, 0.03)];
const NEAR_ZERO = [factor(0.01, 0.2, 0.02, 0.25), factor(0.02, 0.5, 0.02, 0.3)];
const TRIO = [
  [1, -0.6, 0.2],
  [-0.6, 1, -0.5],
  [0.2, -0.5, 1],
];
const modelOf = (factors, realWorldCorrelation) => createModel({ factors, realWorldCorrelation });
const THREE = modelOf([...NEAR_ZERO, SMOOTH[0]], TRIO);
const REAL = { measure: "real-world", horizon: 2, steps: 24, every: 24 };

/** Each factor's x at the horizon. */
function ends(model, options, run = runBlock, block = { first: 0, lanes: 1000 }) {
  run(planSimulation(model, { ...REAL, ...options }), block, () => {});
  return model.factors.map((_, j) => [...FACTORS.subarray(firstSlot(j), firstSlot(j) + block.lanes)]);
}
const mean = (xs) => xs.reduce((a, b) => a + b) / xs.length;
const covariance = (xs, ys) => mean(xs.map((x, i) => x * ys[i])) - mean(xs) * mean(ys);
const correlation = (xs, ys) => covariance(xs, ys) / Math.sqrt(covariance(xs, xs) * covariance(ys, ys));

describe("the model's correlation", () => {
  it("is saved as version 3, and survives reading, spreading, links, the editor and a fit", async () => {
    expect([THREE.version, JSON.parse(formatModel(THREE)).version]).toEqual([2, 3]);
    const edited = specOf({ ...draftOf(THREE), original: undefined });
    const copies = [await readModel(formatModel(THREE)), createModel({ ...THREE }), createModel(edited)];
    for (const copy of [...copies, modelOfFragment(fragmentOf(THREE))]) expect(copy.toJSON()).toEqual(THREE.toJSON());
    const curve = { quoteType: "par", quotes: [{ maturity: 5, quote: 0.03 }] };
    expect(fitCurve(curve, { base: THREE }).model.realWorldCorrelation).toEqual(TRIO);
    expect(withoutFactor(draftOf(THREE).correlation, 1)).toEqual([[], ["0.2"]]);
  });

  it("leaves an identity to the earlier versions", () => {
    expect(formatModel(modelOf(SMOOTH, pair(0)))).toBe(formatModel(createModel({ factors: SMOOTH })));
    expect(modelOf([{ x0: 0.03, kappa: 1, theta: 0.03, sigma: 0.1 }], [[1]]).toJSON().version).toBe(1);
  });

  it.each([
    [pair(-70), /\[0\]\[1\]: expected a correlation/],
    [
      [
        [1, 0.5],
        [0.4, 1],
      ],
      /symmetric/,
    ],
    [
      [
        [0.04, 0],
        [0, 1],
      ],
      /with itself/,
    ],
    [[[1], [0.5, 1]], /a number for each factor/],
    [TRIO, /a row for each factor/],
    [-0.7, /a list of rows/],
  ])("refuses %j", (matrix, message) => expect(() => modelOf(SMOOTH, matrix)).toThrow(message));

  it("refuses correlations that contradict each other", () => {
    for (const rho of [-0.6, -1]) {
      const matrix = TRIO.map((row, i) => row.map((_, j) => (i === j ? 1 : rho)));
      expect(() => modelOf(THREE.factors, matrix)).toThrow(/cannot all hold/);
    }
  });
});

describe("correlated draws", () => {
  it.each(["qe", "euler"])("have the given correlation under %s", (scheme) => {
    const [xs, ys] = ends(modelOf(SMOOTH, pair(-0.7)), { scheme, horizon: 0.1, steps: 1, every: 1 });
    expect(Math.abs(correlation(xs, ys) + 0.7)).toBeLessThan((4 * (1 - 0.49)) / Math.sqrt(1000));
  });

  it("move twins as one at a correlation of 1, through both branches", () => {
    const [xs, ys] = ends(modelOf([NEAR_ZERO[0], NEAR_ZERO[0]], pair(1)));
    expect(xs).toContain(0);
    expect(ys).toEqual(xs);
  });

  it("keep the exponential branch's law, and its direction", () => {
    const model = modelOf([SMOOTH[0], factor(0.001, 0.2, 0.02, 0.25)], pair(0.9));
    const options = { horizon: 0.5, steps: 1, every: 1 };
    const [[move]] = planSimulation(model, { ...REAL, ...options }).factors[1].moves;
    const [m, v] = [move.meanSlope * 0.001 + move.meanIntercept, move.varianceSlope * 0.001 + move.varianceIntercept];
    const [xs, ys] = ends(model, options);
    expect(Math.abs(mean(ys) - m)).toBeLessThan(4 * Math.sqrt(v / 1000));
    expect(Math.abs(mean(ys.map((y) => +(y > 0))) - (2 * m * m) / (v + m * m))).toBeLessThan(2 / Math.sqrt(1000));
    expect(correlation(xs, ys)).toBeGreaterThan(0.5);
  });

  it.each([false, true])("agree in both loops and in slices, with antithetic %s", (antithetic) => {
    const whole = ends(THREE, { antithetic });
    const plain = ends(THREE, { antithetic }, runPlainBlock).flat();
    expect(Math.max(...whole.flat().map((x, i) => Math.abs(x - plain[i])))).toBeLessThan(1e-10);
    expect(ends(THREE, { antithetic }, runBlock, { first: 7, lanes: 5 })).toEqual(whole.map((xs) => xs.slice(7, 12)));
    const sides = [0, 1].map((side) => whole[2].filter((_, i) => i % 2 === side));
    expect(correlation(...sides) < -0.9).toBe(antithetic);
  });

  it("leave risk-neutral paths alone, and refuse other schemes by name", () => {
    const options = { measure: "pricing" };
    expect(ends(THREE, options)).toEqual(ends(createModel({ factors: THREE.factors }), options));
    for (const scheme of ["exact", "ou"])
      expect(() => ends(THREE, { scheme })).toThrow(new RegExp(`the ${scheme} scheme.*realWorldCorrelation`));
  });
});

describe("the targets of correlated paths", () => {
  it("reach the Gaussian covariance and discount far from 0", () => {
    // With x near 100, σ√x is a fixed 1%.
    const factors = [0.2, 0.2].map((kappa) => factor(100, kappa, 100, 0.001));
    const model = createModel({ factors, shift: -200, realWorldCorrelation: pair(-0.7) });
    const decayed = (rate, t) => (1 - Math.exp(-rate * t)) / rate;
    expect(realWorldCovariance(model, 3).values[0][1] / (-0.7e-4 * decayed(0.4, 3))).toBeCloseTo(1, 5);
    const areaVariance = (1e-4 / 0.04) * (3 - 2 * decayed(0.2, 3) + decayed(0.4, 3));
    const { stops } = planSimulation(model, { ...REAL, horizon: 3, steps: 36, every: 36 });
    expect(Math.log(stops[1].expectedDiscount) / (0.3 * areaVariance)).toBeCloseTo(1, 2);
  });

  it.each([
    [SMOOTH, -0.7],
    [NEAR_ZERO, -0.8],
    [NEAR_ZERO, 0.9],
  ])("raise no false alarm (%#)", (factors, rho) => {
    const options = { ...REAL, horizon: 5, steps: 30, every: 6, paths: 10_000 };
    const model = modelOf(factors, pair(rho));
    expect(simulate(model, options).warnings).toEqual([]);
    expect(checkScenarios(model, { ...options, tenors: [10] }).verdict).not.toBe("fail");
  });

  it("catch paths that were drawn with the wrong correlation", () => {
    const model = modelOf(SMOOTH, pair(-0.9));
    const options = { ...REAL, horizon: 20, steps: 40, every: 40, paths: 1024, antithetic: true };
    const plan = planSimulation(model, options);
    const warningsOf = (drawn) => {
      const tallies = { sums: new Float64Array(2 * SUMS_PER_STOP), counts: new Uint32Array(histogramLength(plan)) };
      tallies.sums.set(tallyBlock(drawn, { first: 0, lanes: 1024 }, tallies.counts));
      return summarise(model, plan, tallies, options).warnings;
    };
    expect(warningsOf(plan)).toEqual([]);
    expect(warningsOf({ ...plan, mixture: [[1], [0.9, Math.sqrt(0.19)]] })).toEqual([
      expect.stringMatching(/more than chance/),
    ]);
  });
});
