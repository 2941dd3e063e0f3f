import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bondPrice, createModel, valueTrade } from "../../src/index.js";
import { EarlyExercise } from "../../src/pricing/grid/early-exercise.js";
import { marketOf } from "../../src/pricing/market.js";
import { contractOf } from "../../src/trades/contract-of.js";
import { sampled, sweep } from "../long.js";
import { anySpec, BASE, between, expectNear, reference, SMOOTH } from "../support.js";

const SWAPTION = { type: "swaption", right: "payer", expiry: 1, maturity: 6, strike: 0.035, frequency: 1 };
const BERMUDAN = { ...SWAPTION, exercise: "bermudan" };
const BOND = { type: "bond", maturity: 6, coupon: 0.035, frequency: 1 };

/** Within the stated error, which must itself be small. */
function expectValue({ value, errorEstimate }, expected) {
  expectNear(value, expected, errorEstimate);
  expect(errorEstimate).toBeLessThan(4e-7);
}

function expectGridMatchesEuropean(model, trade) {
  const contract = { payments: [], europeans: [], early: contractOf(trade, undefined).europeans };
  const [usual, implicit] = [0, 1].map(() => new EarlyExercise(marketOf(model), contract));
  implicit.explicit = undefined;
  for (const { value, error } of [usual.price(0), implicit.price(0)]) {
    expectNear(value, valueTrade(model, trade).value, error);
    expect(error).toBeLessThan(1e-6);
  }
}

describe("early exercise", () => {
  sampled(reference("bermudans"), 2)("matches the reference: $name", ({ model, expected }) => {
    for (const { trade, value } of expected) expectNear(valueTrade(createModel(model), trade).value, value, 2e-7);
  });

  sweep("gives the European price on one date, within its stated error", () => {
    fc.assert(
      fc.property(anySpec, between(0.02, 10), between(0, 0.07), (spec, expiry, strike) => {
        expectGridMatchesEuropean(createModel(spec), { ...SWAPTION, expiry, maturity: expiry + 4, strike });
      }),
    );
  });

  it.each([
    { r0: 0, kappa: 0.1, theta: 0.02, sigma: 0.6 },
    { r0: 0.04, kappa: 0.1, theta: 0, sigma: 0.3 },
    { r0: 0.1, kappa: 2, drift: "0.07 + 0.05*sin(9*t)", sigma: 1e-3 },
  ])("does so at the edges %#", (spec) => {
    for (const right of ["payer", "receiver"])
      expectGridMatchesEuropean(createModel(spec), { ...SWAPTION, right, expiry: 3 });
  });

  it("takes the best date at σ = 0", () => {
    const model = createModel({ ...BASE, r0: 0.01, theta: 0.06, sigma: 0 });
    const europeans = [1, 2, 3, 4, 5].map((expiry) => valueTrade(model, { ...SWAPTION, expiry }).value);
    expectNear(valueTrade(model, BERMUDAN).value, Math.max(...europeans), 1e-12);
  });

  it("makes a callable bond a bond less a receiver, and a puttable one a bond plus a payer", () => {
    const value = (trade) => valueTrade(createModel(SMOOTH), trade).value;
    const [callable, puttable] = [
      value({ ...BOND, firstCall: 1, callPrice: 1 }),
      value({ ...BOND, firstPut: 1, putPrice: 1 }),
    ];
    expectNear(callable, value(BOND) - value({ ...BERMUDAN, right: "receiver" }), 1e-10);
    expectNear(puttable, value(BOND) + value(BERMUDAN), 1e-10);
  });

  it("redeems at once a bond that both sides can end at par", () => {
    const model = createModel(SMOOTH);
    const result = valueTrade(model, {
      ...BOND,
      firstCall: 1,
      callPrice: 1,
      firstPut: 1,
      putPrice: 1,
    });
    expectValue(result, 1.035 * bondPrice(model, { maturity: 1 }).price);
  });

  it.each([1, 1.02])("pays a call price of %d and accrued interest between coupons", (callPrice) => {
    const model = createModel(BASE);
    const result = valueTrade(model, { ...BOND, coupon: 0.9, firstCall: 0.5, callPrice });
    expectValue(result, (callPrice + 0.45) * bondPrice(model, { maturity: 0.5 }).price);
  });

  it.each([
    [{ coupon: 0.3, firstCall: 0, callPrice: 1.02 }, 1.02],
    [{ coupon: 0, firstPut: 0, putPrice: 0.98 }, 0.98],
  ])("ends a bond today where that is best: %j", (terms, price) => {
    expectNear(valueTrade(createModel(BASE), { ...BOND, ...terms }).value, price, 1e-14);
  });
});
