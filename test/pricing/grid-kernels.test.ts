import { expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { Axis, stepBack } from "../../src/pricing/grid/axis.js";
import { fillDecays } from "../../src/pricing/grid/decays.js";
import { EarlyExercise } from "../../src/pricing/grid/early-exercise.js";
import { lineOf } from "../../src/pricing/grid/simd/line.js";
import { marketOf } from "../../src/pricing/market.js";
import { contractOf } from "../../src/trades/contract-of.js";

const FROM_ZERO = { reachesZero: true, scale: 0.05, low: 0, high: 3 };
const AROUND_MEAN = { reachesZero: false, scale: 0.02, low: -2, high: 2 };

it.each([
  [FROM_ZERO, 80, 0],
  [FROM_ZERO, 5120, 0],
  [AROUND_MEAN, 320, 0.05],
])("steps alike in WebAssembly and in JavaScript, to the last bit: %#", (range, cells, origin) => {
  const axis = new Axis(range, cells, 1);
  const step = { from: 1, to: 1.1, push: origin ? 0 : 1e-3, pull: 0.02, spread: 5e-4, origin };
  const plain = axis.offsets.map((x) => Math.max(0, 0.04 - x));
  const [quick, stage, system, line] = [plain.slice(), plain.slice(), axis.newSystem(), lineOf(cells + 1)];
  axis.factor(step, system);
  stepBack(system, plain, stage);
  line.factor(axis, step);
  line.stepBack(quick);
  expect(plain.every(Number.isFinite)).toBe(true);
  expect(quick).toEqual(plain);
  expect(line.stage.slice()).toEqual(stage);
});

it.each([0, 0.08, -3, 200, 500])("tables exp(−B·x) to rounding, for B = %f", (B) => {
  const { offsets } = new Axis(AROUND_MEAN, 320, 1);
  const decays = fillDecays(B, offsets, offsets.slice());
  expect(Math.max(...decays.map((decay, i) => Math.abs(decay / Math.exp(-B * offsets[i]) - 1)))).toBeLessThan(2e-15);
});

const model = createModel({ r0: 0.04, kappa: 0.1, theta: 0.04, sigma: 0.12 });
const BOND = { type: "bond", maturity: 3, coupon: 0.05, frequency: 2, firstCall: 1, callPrice: 1, marketPrice: 0.99 };

it.each(["bermudan", "american"])("meets a loose tolerance with an honest estimate: %s", (exercise) => {
  const bond = { ...BOND, exercise, maturity: exercise === "american" ? 1.5 : 3 };
  const usual = valueTrade(model, bond, { risk: true });
  const loose = valueTrade(model, bond, { risk: true, tolerance: 1e-4 });
  expect(loose.errorEstimate).toBeLessThan(1e-4);
  expect(loose.errorEstimate).toBeGreaterThan(usual.errorEstimate);
  expect(Math.abs(loose.value - usual.value)).toBeLessThan(loose.errorEstimate);
  expect(Math.abs(loose.oas - usual.oas) * usual.duration).toBeLessThan(1e-4);
  for (const name of ["duration", "convexity", "vega"])
    expect(Math.abs(loose[name] / usual[name] - 1)).toBeLessThan(0.01);
  expect(loose.warnings).toEqual(usual.warnings);
});

it.each(["bermudan", "american"])("exercises alike in WebAssembly and in JavaScript: %s", (exercise) => {
  const bond = { ...BOND, exercise, notice: 0.1, firstPut: 2, putPrice: 0.98 };
  const { solver } = new EarlyExercise(marketOf(model), contractOf(bond, undefined));
  // A solve that keeps a record exercises in JavaScript.
  expect(solver.solve(0, 0.01).values).toEqual(solver.solve(0, 0.01, false, () => []).values);
});

it("gives the same figures whatever was valued before", () => {
  const first = valueTrade(model, BOND, { risk: true });
  valueTrade(model, { ...BOND, maturity: 2, coupon: 0.07 }, { risk: true });
  expect(valueTrade(model, BOND, { risk: true })).toEqual(first);
});

it.each([0, 1e-9, 1, Number.NaN, "1e-4"])("refuses a tolerance of %s", (tolerance) => {
  expect(() => valueTrade(model, BOND, { tolerance })).toThrow(/tolerance: expected a share of the notional/);
});
