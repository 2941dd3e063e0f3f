import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { dailyBend } from "../../src/pricing/grid/daily-bend.js";
import { EarlyExercise } from "../../src/pricing/grid/early-exercise.js";
import { addGridRisk } from "../../src/pricing/grid/grid-risk.js";
import { marketOf } from "../../src/pricing/market.js";
import { Sensitivities } from "../../src/pricing/sensitivities.js";
import { contractOf } from "../../src/trades/contract-of.js";
import { long, sweep } from "../long.js";
import { between, expectRelative } from "../support.js";

const RECEIVER = { type: "swaption", right: "receiver", expiry: 1, maturity: 4, frequency: 1, exercise: "bermudan" };
const FACTOR = { x0: 0.03, kappa: 0.2, theta: 0.04, sigma: 0.15 };
const OPTIONS = { date: "2025-07-03", risk: true };

/** Factors with one κ and σ add up to one factor, whose x and θ are their sums. */
const split = (factor, shares) =>
  createModel({ factors: shares.map((share) => ({ ...factor, x0: share * factor.x0, theta: share * factor.theta })) });
const rightsOf = (model, trade) => new EarlyExercise(marketOf(model), contractOf(trade, undefined));

/** The second derivatives on one level of the grid, without the cost of a valuation. */
function onLevel(model, trade, level) {
  const sum = new Sensitivities(marketOf(model), [0]);
  addGridRisk(sum, rightsOf(model, trade).solver, level);
  return { bend: sum.paymentBend + sum.boundaryBend, gamma: sum.gamma[0] };
}

describe("convexity on a grid", () => {
  long("counts the chance at x = 0 of a factor that breaks the Feller condition", () => {
    const factors = [
      { x0: 0.04, kappa: 0.2, theta: 0.04, sigma: 0.1 },
      { x0: 0.02, kappa: 0.08, theta: 0.02, sigma: 0.2 },
    ];
    const { convexity, warnings } = valueTrade(createModel({ factors }), { ...RECEIVER, strike: 0.048 }, OPTIONS);
    expectRelative(convexity, 2618, 0.01);
    expect(warnings).toEqual([]);
  });

  it("holds where calls and puts all but cancel", () => {
    const shift = { forwards: 0.0177, x0: 0.0333 };
    const model = createModel({ kappa: 0.0478, theta: 0.0216, sigma: 0.0719, r0: 0.0177, shift });
    const calls = [
      { date: "2026-10-03", price: 1.02 },
      { date: "2027-08-29", price: 1.01 },
      { date: "2028-10-20", price: 1 },
    ];
    const puts = [{ date: "2026-02-05", price: 0.97 }];
    const bond = { type: "bond", maturity: "2032-08-14", frequency: 4, coupon: 0.0168, calls, puts };
    const { convexity, warnings } = valueTrade(model, bond, OPTIONS);
    expectRelative(convexity, 21.45, 0.005);
    expect(warnings).toEqual([]);
  });

  sweep("is left alone, as gamma is, when one factor is split into two like ones", (share) => {
    const factors = fc.record({
      x0: between(0.02, 0.05),
      kappa: between(0.1, 0.5),
      theta: between(0.02, 0.05),
      sigma: between(0.1, 0.2),
    });
    fc.assert(
      fc.property(factors, between(0.2, 0.5), between(0.03, 0.045), (factor, share, strike) => {
        const trade = { ...RECEIVER, maturity: 3, strike };
        const whole = onLevel(split(factor, [1]), trade, 2);
        const parts = onLevel(split(factor, [share, 1 - share]), trade, 2);
        expectRelative(parts.bend, whole.bend, 0.01);
        expectRelative(parts.gamma, whole.gamma, 0.01);
      }),
      { seed: 20, numRuns: share(8), endOnFailure: true },
    );
  });

  long("is left alone by a split into three", () => {
    const trade = { ...RECEIVER, maturity: 3, strike: 0.03 };
    const { bend } = onLevel(split(FACTOR, [1]), trade, 2);
    expectRelative(onLevel(split(FACTOR, [0.4, 0.3, 0.3]), trade, 2).bend, bend, 0.01);
  });

  long("is left alone by a split with calls on any day", () => {
    const bond = { type: "bond", maturity: 1.25, coupon: 0.03, frequency: 4, firstCall: 1, callPrice: 1 };
    const trade = { ...bond, exercise: "american" };
    const { bend } = onLevel(split(FACTOR, [1]), trade, 4);
    expectRelative(dailyBend(rightsOf(split(FACTOR, [0.5, 0.5]), trade), 2).value, bend, 0.01);
  });
});
