import { describe, it } from "vitest";
import { bondPrice, createModel, valueTrade } from "../../src/index.js";
import cephes from "../cephes.js";
import { BASE, expectRelative } from "../support.js";

const FLAT = createModel({ ...BASE, date: "2025-09-26", r0: 0.05, shift: { forwards: 0.05, x0: 0.03 } });
const SWAPTION = { type: "swaption", right: "payer", expiry: 2, maturity: 7, strike: 0.04, frequency: 2 };
const CAP = { type: "cap", start: 0.25, maturity: 2, strike: 0.03, frequency: 4 };
const BOND = { type: "bond", maturity: 7.3, coupon: 0.04, frequency: 2 };

describe("a notional", () => {
  const option = { type: "bond-option", right: "call", expiry: 1, maturity: 5, strike: 0.87 };

  it.each([BOND, CAP, SWAPTION, option])("scales the value by itself and the error by its size: $type", (trade) => {
    const [unit, short] = [1, -250].map((notional) => valueTrade(createModel(BASE), { ...trade, notional }));
    expectRelative(short.value, -250 * unit.value, 1e-15);
    expectRelative(short.errorEstimate, 250 * unit.errorEstimate, 1e-15);
  });
});

describe("risk", () => {
  const trades = [
    BOND,
    CAP,
    SWAPTION,
    { ...SWAPTION, exercise: "bermudan" },
    { ...BOND, firstCall: 1, callPrice: 1, notional: -100 },
  ];

  it.each(trades)("matches bumped prices: $type $exercise $firstCall", (trade) => {
    const value = (r0, shift, sigma) =>
      valueTrade(createModel({ ...BASE, r0: 0.03 + r0, shift, sigma: `0.1*exp(-0.05*t) + ${sigma}` }), trade).value;
    const risk = valueTrade(createModel({ ...BASE, sigma: "0.1*exp(-0.05*t)" }), trade, { risk: true });
    const h = 3e-4;
    const differences = (f) => [(f(h) - f(-h)) / (2 * h), (f(h) - 2 * f(0) + f(-h)) / h ** 2];
    const [delta, gamma] = differences((move) => value(move, 0, 0));
    const [slope, bend] = differences((move) => value(move, move, 0));
    const expected = {
      delta,
      gamma,
      dv01: -1e-4 * slope,
      duration: -slope / risk.value,
      convexity: bend / risk.value,
      vega: differences((move) => value(0, 0, move))[0],
    };
    for (const [figure, bumped] of Object.entries(expected))
      expectRelative(risk[figure], bumped, /gamma|convexity/.test(figure) ? 3e-3 : 3e-4, figure);
  });

  it.each([0, 0.03])("is exact for a zero at r0 = %d", (r0) => {
    const model = createModel({ ...BASE, r0 });
    const { price, B } = bondPrice(model, { maturity: 10 });
    const { delta, gamma, duration, convexity } = valueTrade(model, { type: "zero", maturity: 10 }, { risk: true });
    for (const [actual, exact] of [
      [delta, -B * price],
      [gamma, B * B * price],
      [duration, 10],
      [convexity, 100],
    ])
      expectRelative(actual, exact, 1e-14);
  });

  it("is one-sided for an option at r0 = 0", () => {
    // A call struck at 0 is the bond itself, but is differenced as an option.
    const model = createModel({ ...BASE, r0: 0 });
    const { price, B } = bondPrice(model, { maturity: 10 });
    const call = { type: "bond-option", right: "call", expiry: 2, maturity: 10, strike: 0 };
    const { delta, gamma } = valueTrade(model, call, { risk: true });
    expectRelative(delta, -B * price, 1e-9);
    expectRelative(gamma, B * B * price, 1e-6);
  });

  it("gives a duration to a trade of negative value", () => {
    const bond = { type: "bond", maturity: 3, coupon: -0.6, frequency: 1 };
    const worths = [-0.6, -0.6, 0.4].map((amount, n) => amount * Math.exp(-0.05 * (n + 1)));
    const duration = (worths[0] + 2 * worths[1] + 3 * worths[2]) / (worths[0] + worths[1] + worths[2]);
    expectRelative(valueTrade(FLAT, bond, { risk: true }).duration, duration, 1e-13);
  });

  it("has one vega however the model is written", () => {
    const vega = (spec) => valueTrade(createModel({ ...BASE, ...spec }), SWAPTION, { risk: true }).vega;
    expectRelative(vega({ theta: undefined, dimension: 4.8, sigma: -0.1 }), vega({}), 1e-8);
    expectRelative(vega({ sigma: "0.1*sin(3*t)" }), vega({ sigma: "abs(0.1*sin(3*t))" }), 1e-8);
  });

  it("implies the normal volatility that returns the price", () => {
    const { value, normalVolatility } = valueTrade(FLAT, { ...SWAPTION, maturity: 3, frequency: 1 }, { risk: true });
    const deviation = normalVolatility * Math.SQRT2;
    const z = (Math.expm1(0.05) - 0.04) / deviation;
    expectRelative(
      Math.exp(-0.15) * deviation * (z * cephes.ndtr(z) + Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)),
      value,
      1e-11,
    );
  });
});
