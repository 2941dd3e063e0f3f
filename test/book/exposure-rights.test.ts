import { describe, expect, it } from "vitest";
import { exposurePaths } from "../../src/book/exposure/paths.js";
import { planExposure } from "../../src/book/exposure/plan.js";
import { bondPrice, createModel, exposure, valueTrade } from "../../src/index.js";
import { runBlock } from "../../src/simulation/block.js";
import { DISCOUNTS, FACTORS, firstSlot } from "../../src/simulation/lanes.js";
import { long, sampled } from "../long.js";

const ONE = { x0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 };
const SEVERAL = [
  { x0: 0.02, kappa: 0.3, theta: 0.03, sigma: 0.1 },
  { x0: 0.01, kappa: 0.05, theta: 0.01, sigma: 0.05 },
  { x0: 0.002, kappa: 1, theta: 0.002, sigma: 0.05 },
  { x0: 0.002, kappa: 0.6, theta: 0.002, sigma: 0.04 },
];
const factorsOf = (count) => (count === 1 ? [ONE] : SEVERAL.slice(0, count));
const model = createModel({ factors: [ONE] });
const terms = { strike: 0.035, frequency: 1 };
const swaption = { type: "swaption", right: "payer", expiry: 2, maturity: 7, ...terms };
const callable = { type: "bond", maturity: 4.3, coupon: 0.04, frequency: 2, firstCall: 1.3, callPrice: 1 };

/** Each path's value, payments, factors and discount, by output time. */
function follow(model, trades, options) {
  const plan = planExposure(model, trades, options);
  const block = { first: 0, lanes: options.paths };
  const { values, payments } = exposurePaths(plan, block);
  const lanes = Array.from({ length: block.lanes }, (_, lane) => lane);
  const stops = [];
  runBlock(plan.simulation, block, (n) => {
    const { time, shiftDiscount } = plan.simulation.stops[n];
    const pathAt = (lane) => ({
      time,
      value: values[n * block.lanes + lane],
      paid: payments[n * block.lanes + lane],
      state: plan.simulation.factors.map((_, j) => FACTORS[firstSlot(j) + lane]),
      discount: shiftDiscount * DISCOUNTS[lane],
    });
    stops.push(lanes.map(pathAt));
  });
  return stops;
}

describe("an option's value on a path", () => {
  // With constant coefficients, the price at a later time is today's price of a shorter option, from the path's state.
  const errorAt = (factors, { time, value, state }, tradeAt) => {
    const later = createModel({ factors: factors.map((factor, j) => ({ ...factor, x0: state[j] })) });
    return Math.abs(value - valueTrade(later, tradeAt(time)).value);
  };
  const expiry = 2 + 1 / 365;
  const european = (time) => ({ ...swaption, expiry: expiry - time, maturity: expiry + 5 - time });
  const cap = (fixing) => (time) => ({
    type: "cap",
    fixing,
    start: expiry - time,
    maturity: expiry + 2 - time,
    ...terms,
  });

  sampled([
    [1, 5e-6],
    [2, 5e-6],
    [3, 5e-5],
    [4, 5e-5],
  ])("is the exact price, even a day before the expiry, with %i factors", (count, tolerance) => {
    const factors = factorsOf(count);
    // A cap in arrears has the gamma law's error too, which is 7e-6 here.
    const cases = [
      [european, 0],
      [cap("advance"), 0],
      [cap("arrears"), 1e-5],
    ];
    for (const [tradeAt, ofLaw] of cases) {
      const stops = follow(createModel({ factors }), [tradeAt(0)], { horizon: 2, steps: 2, paths: 10 });
      expect(errorAt(factors, stops[0][0], tradeAt)).toBeLessThan(1e-12);
      for (const path of stops.flat()) expect(errorAt(factors, path, tradeAt)).toBeLessThan(tolerance + ofLaw);
    }
  });

  it("is right on real-world paths that the pricing measure would never reach", () => {
    const factor = { ...ONE, sigma: 0.01 };
    const steered = { measure: "real-world", realWorldKappa: 1, realWorldTheta: 0.09 };
    const stops = follow(createModel({ factors: [factor] }), [european(0)], {
      horizon: 2,
      steps: 2,
      paths: 4,
      ...steered,
    });
    for (const path of stops.flat()) expect(errorAt([factor], path, european)).toBeLessThan(1e-6);
  });
});

describe("a path's own exercise", () => {
  const options = { horizon: 3, steps: 6, paths: 40 };

  it("turns a swaption into its swap, with the running period", () => {
    const own = follow(model, [swaption], options);
    const swap = follow(model, [{ type: "swap", right: "payer", start: 2, maturity: 7, ...terms }], options);
    expect(new Set(swap[4].map(({ value }) => value > 0)).size).toBe(2);
    for (const n of [4, 5, 6]) {
      for (const [lane, { value, paid }] of own[n].entries()) {
        const held = Number(swap[4][lane].value > 0);
        expect(value).toBeCloseTo(held * swap[n][lane].value, 7);
        expect(paid).toBeCloseTo(held * swap[n][lane].paid, 10);
      }
    }
  });

  it("fixes a caplet, which is then owed until it is paid", () => {
    const stops = follow(model, [{ type: "cap", start: 2, maturity: 3, ...terms }], options);
    const bond = ({ time, state }) => bondPrice(model, { at: time, maturity: 3, state }).price;
    for (const [lane, fixing] of stops[4].entries()) {
      const owed = Math.max(0, 1 / bond(fixing) - 1.035);
      expect(stops[5][lane].value).toBeCloseTo(owed * bond(stops[5][lane]), 12);
      expect(stops[6][lane]).toMatchObject({ value: 0, paid: expect.closeTo(owed, 12) });
    }
  });

  it("warns of a bond that is called today", () => {
    const { rows, warnings } = exposure(model, [{ ...callable, coupon: 0.2, maturity: 3, firstCall: 0 }], options);
    expect(rows[0].meanValue).toBeCloseTo(0, 7);
    expect(warnings).toContainEqual(expect.stringContaining("worth using today"));
  });

  it("repays a called bond after its notice", () => {
    const bond = { type: "bond", maturity: 5, coupon: 0.2, frequency: 1, firstCall: 2, callPrice: 1, notice: 0.75 };
    const stops = follow(model, [bond], options);
    for (const [lane, { value, state }] of stops[3].entries()) {
      expect(value).toBeCloseTo(1.2 * bondPrice(model, { at: 1.5, maturity: 2, state }).price, 7);
      expect(stops[4][lane]).toMatchObject({ value: expect.closeTo(0, 7), paid: expect.closeTo(1.2, 12) });
    }
  });
});

describe("the identities of exposure", () => {
  const late = { expiry: 1.13, maturity: 4.13 };
  const book = [
    { ...swaption, ...late },
    { ...swaption, ...late, exercise: "bermudan", right: "receiver", frequency: 2 },
    { ...swaption, ...late, exercise: "bermudan", spread: 0.01 },
    { type: "floor", start: 0.13, maturity: 3.13, strike: 0.035, frequency: 4 },
    { type: "cap", fixing: "arrears", start: 0, maturity: 3.13, ...terms },
    { type: "bond-option", right: "put", expiry: 1.13, maturity: 4, strike: 1, coupon: 0.04, frequency: 1 },
    callable,
    { ...callable, notice: "3M", firstPut: 2.3, putPrice: 0.99 },
    { ...callable, exercise: "american", notice: "1M" },
  ].map((trade, n) => ({ ...trade, counterparty: `C${n}` }));

  // The run's own test is that the discounted value and payments keep today's value as their mean.
  const keepsValue = (count, trades) => {
    const several = createModel({ factors: factorsOf(count) });
    // Today's price of an early right is slow on the finest grids of several factors.
    const tolerance = count > 1 ? 2e-4 : undefined;
    const { rows, warnings } = exposure(several, trades, { horizon: 4.5, steps: 18, paths: 4000, tolerance });
    expect(warnings).toEqual([]);
    for (const trade of trades) {
      const own = rows.filter(({ counterparty }) => counterparty === trade.counterparty);
      const { value } = valueTrade(several, trade, { tolerance });
      expect(own[0].discountedValue).toBeCloseTo(value, 7);
      expect(own[18].meanValue).toBe(0);
      if (trade.expiry === undefined || trade.spread) continue;
      expect(Math.abs(own[4].epe - value)).toBeLessThan(4 * own[4].standardError);
      expect(own[4].ene).toBe(0);
    }
  };
  it("hold for a Bermudan and a callable, on dates between the steps", () => keepsValue(1, [book[1], book[6]]));
  long("hold for every kind of right", () => keepsValue(1, book));
  long.each([2, 3])("hold with %i factors", (count) => keepsValue(count, [book[1], book[3], book[7]]));
  long("hold with 4 factors, which take no early rights", () => {
    keepsValue(4, [book[0], book[4], book[5]]);
    const run = () => exposure(createModel({ factors: SEVERAL }), [{ ...callable, id: "note" }], { paths: 100 });
    expect(run).toThrow(/up to 3 factors/);
  });
});
