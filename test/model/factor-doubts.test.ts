import { expect, test } from "vitest";
import { createModel, estimateFactors } from "../../src/index.js";
import { simulatedCurves } from "../calibration/simulated-curves.js";

const FACTOR = { x0: 0.02, kappa: 0.3, drift: 0.01, sigma: 0.08 };
const withSecond = (change) => ({ factors: [FACTOR, { ...FACTOR, ...change }] });

test.each([
  [{ kappa: -0.2 }, /^rates run away under the pricing measure/],
  [{ realWorld: { kappa: -0.1 } }, /^rates run away under the real-world measure/],
  [{ realWorld: {} }, /realWorld is empty/],
  [{ realWorld: { kappa: 0, theta: 0.05 } }, /realWorld.theta has no effect/],
  [{ kappa: 0, realWorld: { theta: 0.05 } }, /realWorld.theta has no effect/],
  [{ realWorld: { theta: 5 } }, /realWorld.theta = 5 means 500%/],
  [{ kappa: -0.01, drift: 0, realWorld: { kappa: 0.1 } }, /^$/],
])("the warnings of a factor with %j", (change, expected) => {
  expect(createModel(withSecond(change)).warnings.join()).toMatch(expected);
});

test.each([
  [
    withSecond({ realworld: {} }),
    /"realworld"; the keys are x0, kappa, theta, drift, dimension, sigma, realWorld, defaults$/,
  ],
  [withSecond({ realWorld: { sigma: 0.1 } }), /"sigma"; the keys are kappa, theta, drift, dimension$/],
  [{ r0: 0.02, kappa: 0.3, theta: 0.03, sigma: 0.1, realWorld: {} }, /belongs to a factor/],
  [{ version: 2, Factors: [FACTOR] }, /the list of factors is "factors"/],
])("a misplaced key is told where it belongs: %#", (spec, expected) => {
  expect(() => createModel(spec as never)).toThrow(expected);
});

test("an estimate says when its curves have no long rates", () => {
  const { times, curves } = simulatedCurves({ years: 3, steps: 36 });
  const warningsUpTo = (longest: number): string => {
    const cut = curves.map((curve) => ({ ...curve, quotes: curve.quotes.filter((q) => q.maturity <= longest) }));
    return estimateFactors({ times, curves: cut }, { factors: 1, shift: -0.05 }).warnings.join();
  };
  expect(warningsUpTo(2)).toMatch(/the curves end at 2Y/);
  expect(warningsUpTo(10)).not.toMatch(/the curves end/);
});
