import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bondPrice, createModel } from "../../src/index.js";
import { sweep } from "../long.js";
import {
  anySpec,
  BASE,
  between,
  expectNear,
  expectRelative,
  failure,
  reference,
  SMOOTH,
  simpson,
  steps,
} from "../support.js";

const priceOf = (changes, maturity, options = {}) =>
  bondPrice(createModel({ ...BASE, ...changes }), { maturity, ...options });

describe.each(["series", "riccati"])("%s", (method) => {
  test.each(reference("bonds"))("$name", ({ model, at, rate, expected }) => {
    for (const { maturity, price, B } of expected) {
      const bond = bondPrice(createModel(model), { maturity, at, rate, method });
      expectRelative(bond.price, price, 1e-13);
      expectRelative(bond.B, B, 1e-13);
      expectNear(bond.price, price, bond.errorEstimate, "price, by its own estimate");
      expect(bond.errorEstimate).toBeLessThan(1e-10 * price);
    }
  });
});

test.each(reference("published"))("published: $name", ({ model, tolerance, expected }) => {
  for (const { maturity, price } of expected) expectNear(priceOf(model, maturity).price, price, tolerance);
});

/** The textbook formula, with enough digits to survive it. */
function textbookLogPrice({ r0, kappa, drift, sigma }, tau) {
  const Big = Decimal.clone({ precision: 80 });
  const variance = new Big(sigma).pow(2);
  const gamma = new Big(kappa).pow(2).plus(variance.times(2)).sqrt();
  const growth = gamma.times(tau).exp().minus(1);
  const denominator = gamma.plus(kappa).times(growth).plus(gamma.times(2));
  const logBase = gamma.times(2).div(denominator).ln().plus(gamma.plus(kappa).times(tau).div(2));
  return logBase.times(drift).times(2).div(variance).minus(growth.times(2).div(denominator).times(r0));
}

sweep("constant coefficients match the textbook at 80 digits, at every scale", (share) => {
  const scale = (low, high) => between(low, high).map((power) => 10 ** power);
  const kappa = fc.oneof(
    scale(-9, 2.5),
    scale(-9, -1).map((k) => -k),
    fc.constant(0),
  );
  const property = fc.property(kappa, scale(-10, 0.5), scale(-8, 1.6), (k, sigma, maturity) => {
    const spec = { r0: 0.03, kappa: k, drift: 0.002 + 0.03 * Math.max(k, 0), sigma };
    const exact = textbookLogPrice(spec, maturity);
    for (const method of ["series", "closed-form"]) {
      const bond = bondPrice(createModel(spec), { maturity, method });
      expectRelative(bond.zeroRate, -exact.toNumber() / maturity, 2e-14, `${method} zero rate`);
      expectNear(bond.price, exact.exp().toNumber(), bond.errorEstimate, `${method} price`);
    }
  });
  fc.assert(property, { numRuns: share(300) });
});

test.each([
  [{}, 1000],
  [{ kappa: 400 }, 200],
  [{ sigma: 30 }, 100],
  [{ sigma: 0 }, 300],
  [{ kappa: -9, theta: -1e-4, sigma: 2 }, 100],
])("the closed form agrees on %j over %d years", (changes, maturity) => {
  expectRelative(
    priceOf(changes, maturity).zeroRate,
    priceOf(changes, maturity, { method: "closed-form" }).zeroRate,
    1e-14,
  );
});

test.each([0.3, 0, -0.1])("the closed form's forward rate is the slope of the textbook's log P at κ = %d", (kappa) => {
  const spec = { r0: 0.03, kappa, drift: 0.012, sigma: 0.1 };
  const h = 1e-9;
  for (const maturity of [0.5, 7, 40]) {
    const [before, after] = [-h, h].map((move) => textbookLogPrice(spec, Decimal.add(maturity, move)));
    const { forwardRate } = bondPrice(createModel(spec), { maturity, method: "closed-form" });
    expectRelative(forwardRate, before.minus(after).toNumber() / (2 * h), 1e-13);
  }
});

test("a face scales the price by itself and the error by its size", () => {
  const [unit, short] = [1, -250].map((face) => priceOf({}, 7, { face }));
  expectRelative(short.price, -250 * unit.price, 1e-15);
  expectRelative(short.errorEstimate, 250 * unit.errorEstimate, 1e-15);
  expect(short.zeroRate).toBe(unit.zeroRate);
});

const days = Array.from({ length: 3000 }, (_, i) => i / 365);

test.each([
  ["κ in the hundreds", { kappa: "300 + 100*sin(t)" }],
  ["σ = 0 on part of the span", { sigma: "sqrt(max(0, 0.2 - 0.03*t))" }],
  ["sqrt(t) at 0", { kappa: "sqrt(t)", theta: "0.04*t^0.1", sigma: "0.1*t^0.25" }],
  ["many kinks", { theta: "0.04*abs(sin(2*pi*t))" }],
  ["a bump in σ", { sigma: "0.1 + exp(-((t - 7.3)/0.01)^2)" }],
  ["a jump in a function", { sigma: (t) => (t < Math.E ? 0.1 : 0.3) }],
  [
    "daily steps",
    {
      theta: steps(
        days,
        days.map((t) => 0.04 + 0.02 * Math.sin(1e5 * t)),
      ),
    },
  ],
])("agrees with Runge-Kutta on %s", (_name, changes) => {
  const series = priceOf(changes, 10);
  const check = priceOf(changes, 10, { method: "riccati" });
  expectRelative(series.price, check.price, 1e-12);
  expectNear(series.price, check.price, series.errorEstimate + check.errorEstimate);
  expectNear(series.forwardRate, check.forwardRate, 1e-12);
});

// With κ = σ = 0, B = T − t: a symmetric bump of known area in the drift moves log P by area × (T − centre).
test.each([
  ["exp(-((t - 7.3)/0.004)^2)", 0.004 * Math.sqrt(Math.PI)],
  ["1e-6*exp(-(t - 7.3)*(t - 7.3)*1e8)", 1e-10 * Math.sqrt(Math.PI)],
  ["max(0, 1 - 200*abs(t - 7.3))", 0.005],
  ["max(0, 1 - 1e4*(t - 7.3)^2)", 0.04 / 3],
  ["tanh(3000*(t - 7.29)) - tanh(3000*(t - 7.31))", 0.04],
  ["1/(1 + exp(-3000*(t - 7.29))) - 1/(1 + exp(-3000*(t - 7.31)))", 0.02],
  ["1/(1 + (200*(t - 7.3))^40)", (0.01 * (Math.PI / 40)) / Math.sin(Math.PI / 40)],
  ["2^(-1e5*(t - 7.3)^2)", Math.sqrt(Math.PI / Math.LN2 / 1e5)],
  [(t) => (Math.abs(t - 7.3) < 0.002 ? 1 : 0), 0.004],
])("finds the bump %s beside a larger wave", (bump, area) => {
  const wave = "0.002 + 0.001*sin(t)";
  const drift = typeof bump === "string" ? `${wave} + ${bump}` : (t) => 0.002 + 0.001 * Math.sin(t) + bump(t);
  const bond = bondPrice(createModel({ r0: 0, kappa: 0, sigma: 0, drift }), { maturity: 20 });
  const exact = Math.exp(-(0.4 + 0.001 * (20 - Math.sin(20)) + area * 12.7));
  expectRelative(bond.price, exact, 1e-12);
  expectNear(bond.price, exact, bond.errorEstimate);
});

test.each([
  [{ theta: "0.05 - 0.005*t" }, "invalid-model", /^theta: the drift must not be negative.* at t = 10\./],
  [{ theta: "(t - 7.3)^2 - 1e-8" }, "invalid-model", /at t = 7\.(3|29)/],
  [{ sigma: "sqrt(5 - t)" }, "invalid-model", /^sigma: expected a finite number, got NaN at t = 5\./],
  [{ sigma: () => undefined }, "invalid-model", /^sigma: .* got nothing/],
  [{ sigma: "1/(t - pi)" }, "unresolved", /^sigma cannot be resolved near t = 3.14159/],
  [{ theta: "0.04 + 0.01*sin(1e7*t)" }, "unresolved", /^theta .* changes too fast/],
  [{ kappa: 1e7 }, "unresolved", /^kappa is too large/],
  [{ kappa: -90, theta: 0, sigma: 0 }, "unresolved", /B overflows/],
  [{ shift: -100 }, "unresolved", /beyond the range/],
])("refuses %j", (changes, code, message) => {
  expect(failure(() => priceOf({ r0: changes.shift ?? 0.03, ...changes }, 12))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("a coefficient need only be valid on the bond's own span", () => {
  const changes = { sigma: "0.1*sqrt((t - 1)*(5.3 - t))" };
  const options = { at: 1, rate: 0.02 };
  expectRelative(
    priceOf(changes, 5.3, options).price,
    priceOf(changes, 5.3, { ...options, method: "riccati" }).price,
    1e-13,
  );
  expect(priceOf({ theta: "0.05 - 0.005*t" }, 10).price).toBeGreaterThan(0.7);
});

test.each([
  [{ maturity: 1, at: 2 }, /^maturity: expected a time from 2/],
  [{ maturity: "5" }, /^maturity/],
  [{ maturity: 1, rate: -0.01 }, /^rate: -0.01 is below the shift/],
  [{ maturity: 1, t: 0.5 }, /unknown option "t"/],
  [{ maturity: 1, method: "closed-form" }, /needs constant coefficients, but kappa/],
])("refuses the options %j", (options, message) => {
  expect(() => bondPrice(createModel(SMOOTH), options)).toThrow(message);
});

sweep("the methods agree, and prices fall as the rate rises", (share) => {
  const property = fc.property(anySpec, between(0, 10), between(-7, 1.3), between(0, 0.1), (spec, at, power, rate) => {
    const model = createModel(spec);
    const options = { at, maturity: at + 10 ** power, rate };
    const series = bondPrice(model, options);
    const check = bondPrice(model, { ...options, method: "riccati" });
    expectRelative(series.price, check.price, 1e-12);
    expectRelative(series.B, check.B, 1e-12);
    expectNear(series.zeroRate, check.zeroRate, 1e-12);
    expectNear(series.forwardRate, check.forwardRate, 1e-12);
    expect(bondPrice(model, { ...options, rate: rate + 0.01 }).price).toBeLessThan(series.price);
  });
  fc.assert(property, { numRuns: share(200) });
});

test("the forward rate integrates to the price", () => {
  const model = createModel({ ...SMOOTH, shift: "-0.01*cos(t)" });
  const area = simpson((maturity) => bondPrice(model, { maturity }).forwardRate, 0, 10);
  expectRelative(Math.exp(-area), bondPrice(model, { maturity: 10 }).price, 1e-11);
});

test("a price does not depend on what was priced before", () => {
  const used = createModel(SMOOTH);
  for (const maturity of [100, 0.1, 7.9]) bondPrice(used, { maturity });
  expect(bondPrice(used, { maturity: 7 })).toEqual(bondPrice(createModel(SMOOTH), { maturity: 7 }));
});

test("a fitted shift returns its curve at every maturity", () => {
  const model = createModel({ ...SMOOTH, r0: 0.05, shift: { forwards: "0.05 - 0.002*t", x0: 0.01 } });
  for (const T of [1e-9, 0.3, 7, 40]) expectNear(bondPrice(model, { maturity: T }).zeroRate, 0.05 - 0.001 * T, 1e-15);
});
