import { afterEach, expect, it, vi } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { ExplicitSolver } from "../../src/pricing/grid/explicit/solver.js";
import { thinningOf } from "../../src/pricing/grid/thinning.js";
import { contractOf } from "../../src/trades/contract-of.js";
import { long } from "../long.js";
import { expectRelative } from "../support.js";

const model = createModel({ r0: 0.04, kappa: 0.1, theta: 0.04, sigma: 0.08 });
const BOND = { type: "bond", maturity: 2, coupon: 0.045, frequency: 2, exercise: "american" };
const CALLS = [
  { date: 0.4, price: 1.01 },
  { date: 1.2, price: 1 },
];

afterEach(() => vi.restoreAllMocks());

/** A valuation, and the nodes times steps of all its solves. */
function counted(trade, options) {
  const solve = vi.spyOn(ExplicitSolver.prototype, "solve");
  const valuation = valueTrade(model, trade, options);
  const work = solve.mock.calls.flatMap(([stages]) => stages).reduce((sum, stage) => sum + stage.work, 0);
  solve.mockRestore();
  return { ...valuation, work };
}

it.each([
  ["on coupon dates", { exercise: "bermudan", maturity: 6, firstCall: 1 }, 1.5],
  ["on any day, with notice and a step", { calls: CALLS, notice: 30 / 365 }, 20],
  ["on any day, with puts", { firstCall: 0.5, firstPut: 0.8, putPrice: 0.99 }, 20],
])("does far less work at a loose tolerance, within its estimate: %s", (_, terms, saving) => {
  const usual = counted({ ...BOND, ...terms });
  const loose = counted({ ...BOND, ...terms }, { tolerance: 1e-4 });
  expect(loose.errorEstimate).toBeLessThan(1e-4);
  expect(Math.abs(loose.value - usual.value)).toBeLessThan(loose.errorEstimate);
  expect(loose.work).toBeLessThan(usual.work / saving);
});

it("keeps the days at the ends of the window, at a step in the price and at a coupon", () => {
  const contract = contractOf({ ...BOND, calls: CALLS, notice: 30 / 365 }, undefined);
  const days = thinningOf(contract)(0).terminations.map(({ expiry }) => Math.round(365 * expiry) + 30);
  expect(days).toEqual(expect.arrayContaining([146, 147, 365, 437, 438, 439, 729]));
  expect(days.length).toBeLessThan(45);
});

long("has the duration of values with every daily right", () => {
  const bond = { ...BOND, calls: CALLS, notice: 30 / 365 };
  const { value, duration } = valueTrade(model, bond, { risk: true });
  const [down, up] = [-2e-4, 2e-4].map((spread) => valueTrade(model, { ...bond, spread }).value);
  expectRelative(duration, (down - up) / (4e-4 * value), 5e-4);
});
