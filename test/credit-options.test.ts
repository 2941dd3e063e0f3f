import { describe, expect, it } from "vitest";
import { cashFlows, createCredit, createModel, fitCredit, valueTrade } from "../src/index.js";
import { valueTradeFile } from "../src/io/index.js";
import { long } from "./long.js";

const RATES = { r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
const ACME = { r0: 0.02, kappa: 0.4, theta: 0.03, sigma: 0.12 };
const date = "2025-02-11";
const model = createModel(RATES);
const flat = (rate) => ({ r0: rate, kappa: 1, theta: 0, sigma: 0, shift: rate });
const shifted = (spec, shift) => ({ ...spec, r0: spec.r0 + shift, shift });
const creditOf = (intensity, recovery = 0.4, more = {}) =>
  createCredit({ issuers: { ACME: { recovery, intensity, ...more } } });
const credit = creditOf(ACME);
const expectNear = (got, wanted, tolerance) => expect(Math.abs(got - wanted)).toBeLessThan(tolerance);

describe("an option on a credit default swap", () => {
  const payer = { type: "cds-option", right: "payer", expiry: 1, maturity: 6, strike: 0.015, issuer: "ACME" };
  const receiver = { ...payer, right: "receiver" };

  it("notes that a tenor in years is not the standard swap, if time 0 has a date", () => {
    const { maturity, ...terms } = payer;
    const isNoted = (tenor, options) =>
      valueTrade(model, { ...terms, tenor }, { credit, ...options }).diagnostics.some(({ message }) =>
        message.includes("write 5Y"),
      );
    expect([isNoted(5, { date }), isNoted("5Y", { date }), isNoted(5, {})]).toEqual([true, false, false]);
  });

  it("has the reference values", () => {
    const rates = createModel(flat(0.03));
    expectNear(valueTrade(rates, payer, { credit }).value, 0.008025487638398762, 1e-13);
    expectNear(valueTrade(rates, receiver, { credit }).value, 0.004266039940536391, 1e-13);
  });

  it("less its receiver is the difference of two swaps, on a fitted intensity, and warns of its defaults", () => {
    const quotes = [1, 3, 5, 7].map((maturity) => ({ issuer: "ACME", maturity, parSpread: 0.008 + 0.001 * maturity }));
    const options = { credit: fitCredit(model, { quotes }).credit };
    const swap = (maturity) =>
      valueTrade(model, { type: "cds", right: "buyer", maturity, coupon: 0.015, issuer: "ACME" }, options).value;
    const [pay, receive] = [payer, receiver].map((trade) => valueTrade(model, trade, options));
    expectNear(pay.value - receive.value, swap(6) - swap(1), 1e-12);
    expectNear(pay.blackVolatility, receive.blackVolatility, 1e-9);
    expect(pay.errorEstimate).toBeLessThan(1e-10);
    expect(pay.warnings.join()).toMatch(/issuer "ACME".*kappa.*sigma.*are defaults/);
  });

  it("on a standard swap and a certain intensity, is the clean upfront on its expiry", () => {
    const [rates, certain] = [createModel(flat(0.03)), creditOf(flat(0.04))];
    const terms = { maturity: "2030-06-20", issuer: "ACME" };
    const option = valueTrade(rates, { ...payer, ...terms, expiry: "2025-08-13" }, { credit: certain, date });
    const swap = { type: "cds", right: "buyer", coupon: 0.015, ...terms };
    const { upfront, parSpread } = valueTrade(rates, swap, { credit: certain, date: "2025-08-13" });
    // The expiry is a Wednesday 183 days on, and the upfront is paid on the Monday after.
    expectNear(option.value, upfront * Math.exp(-(0.03 * 188 + 0.04 * 183) / 365), 1e-13);
    expectNear(option.parSpread, parSpread, 1e-13);
    expect(option.blackVolatility).toBe(0);
  });

  it.each([payer, receiver])("has the risk that revaluing gives, as a $right", (trade) => {
    const standard = { ...trade, expiry: "6M", maturity: "5Y" };
    const value = (rates, intensity) =>
      valueTrade(createModel(rates), standard, { credit: creditOf(intensity), date }).value;
    const slope = (f) => (f(1e-5) - f(-1e-5)) / 2e-5;
    const risk = valueTrade(model, standard, { credit, date, risk: true });
    expectNear(risk.dv01, -1e-4 * slope((h) => value(shifted(RATES, h), ACME)), 1e-11);
    expectNear(
      risk.vega,
      slope((h) => value({ ...RATES, sigma: 0.1 + h }, ACME)),
      1e-8,
    );
    expectNear(
      risk.creditVega,
      slope((h) => value(RATES, { ...ACME, sigma: 0.12 + h })),
      1e-8,
    );
    expect(risk.jumpToDefault).toBe(-risk.value);
  });

  long(
    "returns the volatility that was fitted for its tenor, and a book warns once of an issuer's defaults",
    async () => {
      const dated = createModel({ ...RATES, date });
      const market = { quotes: ["A", "B"].map((issuer) => ({ issuer, maturity: "5Y", parSpread: 0.015 })) };
      const terms = { issuer: "A", expiry: "3M", strike: 0.015 };
      for (const tenor of ["5Y", 5]) {
        const fit = fitCredit(dated, market, { kappa: 0.3, volatilities: [{ ...terms, tenor, volatility: 0.4 }] });
        const trade = { type: "cds-option", right: "payer", ...terms, tenor };
        expectNear(valueTrade(dated, trade, { credit: fit.credit }).blackVolatility, 0.4, 1e-4);
      }
      const warnings = [];
      const book = [
        "type,right,expiry,tenor,strike,issuer",
        ...[..."AABB"].map((name) => `cds-option,payer,3M,5Y,1%,${name}`),
      ];
      await valueTradeFile(dated, book.join("\n"), {
        credit: fitCredit(dated, market).credit,
        onWarning: (one) => warnings.push(one),
      });
      expect(warnings).toEqual([
        expect.stringMatching(/issuer "A".*defaults/),
        expect.stringMatching(/issuer "B".*defaults/),
      ]);
    },
  );

  it("counts a tenor from the expiry", () => {
    const value = (terms) => valueTrade(model, { ...payer, maturity: undefined, ...terms }, { credit, date }).value;
    expect(value({ tenor: 5 })).toBe(value({ maturity: 6 }));
    expect(value({ expiry: "2025-08-13", tenor: "5Y" })).toBe(value({ expiry: "2025-08-13", maturity: "2030-06-20" }));
  });

  it("lists its value as one line, and needs its issuer", () => {
    const { rows, value } = cashFlows(model, payer, { credit });
    expect(rows).toEqual([{ kind: "option", presentValue: value }]);
    expect(() => valueTrade(model, payer)).toThrow(/needs its issuer/);
  });
});

describe("a callable bond with an issuer", () => {
  const plain = { type: "bond", maturity: 8, coupon: 0.06, frequency: 1 };
  const callable = { ...plain, firstCall: 3, callPrice: 1 };
  const risky = (trade, options, rates = model) => valueTrade(rates, { ...trade, issuer: "ACME" }, options);
  const factor = ({ r0, ...rest }) => ({ x0: r0, ...rest });

  it("has the reference value", () => {
    const { value, errorEstimate } = risky(callable, { credit });
    expectNear(value, 1.012112, 1e-6);
    expect(errorEstimate).toBeLessThan(5e-6);
  });

  it("keeps its recovery during the notice of a call that is sure", () => {
    const options = { credit: creditOf({ r0: 0.3, kappa: 1, theta: 0.1, sigma: 0.3 }), tolerance: 1e-4 };
    const called = risky({ ...callable, coupon: 0.9, maturity: 2, firstCall: 1, notice: "3M" }, options);
    expectNear(called.value, risky({ ...plain, coupon: 0.9, maturity: 1 }, options).value, 1e-5);
  });

  long("is the plain risky bond if its calls on any day are never used", () => {
    const options = { credit: creditOf({ r0: 0.3, kappa: 1, theta: 0.1, sigma: 0.3 }) };
    const daily = { ...callable, maturity: 1, firstCall: 0.8, callPrice: 3, exercise: "american", notice: "30D" };
    expectNear(risky(daily, options).value, risky({ ...plain, maturity: 1 }, options).value, 1e-6);
  });

  long("is the plain risky bond if its call is never used", () => {
    const terms = { maturity: 4, redemptions: [{ date: 2, amount: 0.5 }] };
    const options = { credit: creditOf({ r0: 0.3, kappa: 1, theta: 0.1, sigma: 0.3 }) };
    const [got, wanted] = [{ ...callable, firstCall: 1, callPrice: 3 }, plain].map((trade) =>
      risky({ ...trade, ...terms }, options),
    );
    expectNear(got.value, wanted.value, 1e-6);
    expectNear(got.cs01, wanted.cs01, 1e-8);
  });

  long.each([
    ["calls", {}],
    ["notice and puts", { notice: "30D", firstPut: 4, putPrice: 0.97 }],
    ["one call", { firstCall: 7 }],
    ["calls on any day", { maturity: 2, firstCall: 1.5, exercise: "american", notice: "30D" }],
  ])("with no recovery and %s, is the callable of two factors", (_, terms) => {
    const trade = { ...callable, ...terms };
    const got = risky(trade, { credit: creditOf(ACME, 0), risk: true });
    const wanted = valueTrade(createModel({ factors: [factor(RATES), factor(ACME)] }), trade, { risk: true });
    expectNear(got.value, wanted.value, got.errorEstimate + wanted.errorEstimate);
    for (const name of ["delta", "dv01"]) expectNear(got[name] / wanted[name], 1, 2e-3);
    expect(got.delta2).toBeUndefined();
  });

  long("with a certain intensity and no recovery, is the bond at a spread", () => {
    const options = { credit: creditOf(flat(0.02), 0), risk: true };
    const [got, wanted] = [risky(callable, options), valueTrade(model, { ...callable, spread: 0.02 }, { risk: true })];
    expectNear(got.value, wanted.value, 5e-6);
    for (const name of ["delta", "dv01", "vega"]) expectNear(got[name] / wanted[name], 1, 2e-3);
  });

  long("has the cs01 that revaluing gives, and the basis that returns its price", () => {
    const creditAt = (shift) => creditOf(shifted(ACME, shift), 0.4, { maturities: [5] });
    const swap = { type: "cds", right: "buyer", maturity: 5, coupon: 0.01, issuer: "ACME" };
    const change = (f) => f({ credit: creditAt(2e-4) }) - f({ credit: creditAt(0) });
    const inSpread = change((options) => valueTrade(model, swap, options).parSpread);
    const option = { type: "cds-option", right: "payer", expiry: 1, maturity: 5, strike: 0.015 };
    for (const trade of [callable, option]) {
      const wanted = (1e-4 * change((options) => risky(trade, options).value)) / inSpread;
      expectNear(risky(trade, { credit: creditAt(1e-4) }).cs01 / wanted, 1, 1e-3);
    }
    const { oas } = risky({ ...callable, marketPrice: 0.98 }, { credit });
    expectNear(risky({ ...callable, spread: oas }, { credit }).value, 0.98, 5e-6);
  });

  long("takes two factors of rates, and refuses three", () => {
    const part = (share) => ({ x0: 0.03 * share, kappa: 0.3, theta: 0.04 * share, sigma: 0.1 });
    // Factors with one κ and σ add up to one.
    const { value, errorEstimate } = risky(callable, { credit }, createModel({ factors: [part(0.5), part(0.5)] }));
    expectNear(value, 1.012112, errorEstimate + 1e-6);
    const three = createModel({ factors: [part(0.5), part(0.25), part(0.25)] });
    expect(() => risky(callable, { credit }, three)).toThrow(/up to 3 factors in all/);
  });
});
