import { describe, expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { long } from "../long.js";
import { BASE, expectNear } from "../support.js";

const MODEL = createModel(BASE);
const CERTAIN = createModel({ r0: 0.03, kappa: 1, theta: 0.03, sigma: 0 });
const BOND = { type: "bond", maturity: 4, coupon: 0.04, frequency: 1 };
const value = (terms, model = MODEL) => valueTrade(model, { ...BOND, ...terms }).value;
const discounted = (...flows) => flows.reduce((sum, [time, amount]) => sum + amount * Math.exp(-0.03 * time), 0);

describe("calls and puts", () => {
  const calls = [{ date: 1, price: 1 }];

  it("of one price are those of firstCall", () => {
    expect(value({ calls })).toBe(value({ firstCall: 1, callPrice: 1 }));
  });

  it("on one date are a bond option", () => {
    const option = value({ type: "bond-option", right: "call", expiry: 1, strike: 1 });
    expectNear(value({ calls, exercise: "european" }), value({}) - option, 1e-13);
  });

  it("with notice meet put-call parity on one date", () => {
    const terms = { exercise: "european", notice: 0.25 };
    const sum = value({ ...terms, calls }) + value({ ...terms, puts: calls });
    expectNear(sum, value({}) + value({ maturity: 1 }), 1e-12);
  });

  long("are worth more on every day, and less with notice", () => {
    const [american, bermudan] = ["american", "bermudan"].map((exercise) => value({ calls, exercise }));
    expect(american).toBeLessThan(bermudan - 1e-5);
    expect(value({ calls, notice: "3M" })).toBeGreaterThan(bermudan + 1e-5);
    expect(value({ calls, notice: "3M", exercise: "american" })).toBeGreaterThan(american + 1e-5);
  });

  it.each([
    ["bermudan", 0, discounted([1, 0.04], [2, 1.04])],
    ["bermudan", 0.5, discounted([1, 0.04], [2, 1.04])],
    ["bermudan", 2.5, discounted([1, 0.04], [2, 0.04], [3, 1.04])],
    ["american", 0, discounted([1, 0.04], [2, 1.04])],
    ["american", 2.4, discounted([1, 0.04], [2, 0.04], [2.4, 1.016])],
  ])("are made on the best date when rates are certain: %s, with notice of %d", (exercise, notice, expected) => {
    const steps = [
      { date: 2, price: 1 },
      { date: 1, price: 1.02 },
    ];
    expectNear(value({ calls: steps, exercise, notice }, CERTAIN), expected, 1e-7);
  });

  it("apply to the face that is left", () => {
    const terms = { redemptions: [{ date: 1, amount: 0.4 }], calls: [{ date: 2, price: 1.001 }] };
    expectNear(value(terms, CERTAIN), discounted([1, 0.44], [2, 0.6 * 1.041]), 1e-7);
  });
});

describe("a quoted callable", () => {
  const gilt = { type: "bond", convention: "uk-gilt", maturity: "2029-06-07", coupon: 0.05, notice: "30D" };

  it.each([
    ["2025-03-03", "bermudan"],
    ["2025-05-29", "bermudan"],
    ["2025-06-06", "bermudan"],
    ["2025-05-29", "american"],
  ])("gives back its spread, and has its risk there, on %s (%s)", (date, exercise) => {
    const trade = { ...gilt, exercise, calls: [{ date: "2027-06-07", price: 1 }] };
    const atSpread = valueTrade(MODEL, { ...trade, spread: 0.012 }, { date, risk: true });
    const quoted = valueTrade(MODEL, { ...trade, marketPrice: atSpread.cleanPrice }, { date, risk: true });
    expectNear(quoted.oas, 0.012, 1e-6);
    expectNear(quoted.duration, atSpread.duration, 1e-3);
    expect(quoted.zSpread).toBeGreaterThan(0.0121);
    expectNear(quoted.value, valueTrade(MODEL, trade, { date }).value, 1e-6);
  });

  it("warns when no spread gives its price", () => {
    const { oas, warnings } = valueTrade(MODEL, { ...BOND, firstCall: 0, callPrice: 1, marketPrice: 1.02 });
    expect(oas).toBeNaN();
    expect(warnings).toEqual([expect.stringMatching(/no spread/)]);
  });
});

// From a separate Crank-Nicolson solver, with 3,000 even steps in r up to 30% and four steps a day.
it.each([
  ["2028-06-15", "bermudan", "30D", 1.03764108],
  ["2024-06-15", "bermudan", "200D", 1.03224696],
  ["2028-06-15", "american", 0, 1.03610865],
  ["2024-06-15", "american", "30D", 1.02290259],
])("values a corporate bond that is callable from %s, %s, with notice of %s", (first, exercise, notice, expected) => {
  const model = createModel({ r0: 0.043, kappa: 0.3, theta: 0.05, sigma: 0.08, date: "2025-01-10" });
  const calls = [
    { date: first, price: 1.03 },
    { date: "2029-06-15", price: 1.015 },
    { date: "2030-06-15", price: 1 },
  ];
  const bond = { type: "bond", convention: "us-corporate", maturity: "2035-06-15", coupon: 0.062, spread: 0.005 };
  expect(valueTrade(model, { ...bond, calls, exercise, notice }).value).toBeCloseTo(expected, 6);
});
