import { describe, expect, test } from "vitest";
import { runExposure } from "../../src/book/exposure/exposure.js";
import { exposurePaths } from "../../src/book/exposure/paths.js";
import { planExposure } from "../../src/book/exposure/plan.js";
import { summariseExposure } from "../../src/book/exposure/summary.js";
import { bondPrice, createCredit, createModel, exposure, valueTrade } from "../../src/index.js";
import { exposureOfFile, valueTradeFile } from "../../src/io/index.js";
import { runBlock } from "../../src/simulation/block.js";
import { FACTORS, firstSlot } from "../../src/simulation/lanes.js";
import { planSimulation } from "../../src/simulation/plan.js";

const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
const intensity = { r0: 0.02, kappa: 0.4, theta: 0.03, sigma: 0.12 };
const credit = createCredit({ issuers: { A: { recovery: 0.4, intensity } } });
const swap = { type: "swap", right: "payer", start: 0, maturity: 10, strike: 0.035, frequency: 1 } as const;
const last = (rows) => rows[rows.length - 1];

describe("exposure of plain trades", () => {
  test.each([1, 5])("with %i factors, each path of simulate has the sum of its bond prices", (count) => {
    const factors = Array.from({ length: count }, (_, j) => ({
      x0: 0.03 / count,
      kappa: 0.05 + 0.3 * j,
      theta: 0.04 / count,
      sigma: "0.08*exp(-0.02*t)",
    }));
    const several = createModel({ factors, shift: -0.005 });
    const zeros = Array.from({ length: 400 }, (_, i) => ({
      type: "zero" as const,
      maturity: 0.013 + 30 * (i / 400) ** 2,
    }));
    const options = { horizon: 4, steps: 8, every: 4, paths: 4, firstPath: 10, seed: 3 };
    const block = { first: 10, lanes: 4 };
    const { values, payments } = exposurePaths(planExposure(several, zeros, options), block);
    const states: number[][][] = [];
    runBlock(planSimulation(several, options), block, () =>
      states.push([0, 1, 2, 3].map((lane) => factors.map((_, j) => FACTORS[firstSlot(j) + lane]))),
    );
    for (const [n, at] of [0, 2, 4].entries()) {
      const left = zeros.filter(({ maturity }) => maturity > at);
      for (const [lane, state] of states[n].entries()) {
        const exact = left.reduce((sum, { maturity }) => sum + bondPrice(several, { at, maturity, state }).price, 0);
        expect(Math.abs(values[4 * n + lane] / exact - 1)).toBeLessThan(1e-8);
      }
      expect(payments[4 * n]).toBe(zeros.filter(({ maturity }) => maturity <= at && maturity > at - 2).length);
    }
  });

  test("a swap's epe at a reset is a swaption, and opposite swaps net", () => {
    const book = [swap, { ...swap, counterparty: "A" }, { ...swap, right: "receiver", counterparty: "A" }] as const;
    const { rows, warnings } = exposure(model, book, { horizon: 3, every: 36, paths: 20_000 });
    const { start, ...terms } = swap;
    const { value } = valueTrade(model, { ...terms, type: "swaption", expiry: 3 });
    expect(Math.abs((rows[1].epe ?? 0) - value)).toBeLessThan(4 * (rows[1].standardError ?? 0));
    expect(Math.abs(rows[3].pfe)).toBeLessThan(1e-12);
    expect(warnings).toEqual([]);
  });

  test("a floater whose resets fall inside the steps keeps its worth, and pays its interest", () => {
    const floater = { type: "floater", start: 0.37, maturity: 3.37, frequency: 1 } as const;
    const options = { horizon: 4, steps: 8, paths: 1000 };
    const row = exposure(model, [floater], options).rows[4];
    const exact = bondPrice(model, { maturity: 1.37 }).price;
    expect(Math.abs((row.epe ?? 0) - exact)).toBeLessThan(4 * (row.standardError ?? 0));
    const calm = createModel({ r0: 0.01, kappa: 0.3, theta: 0.06, sigma: 0 });
    const { payments } = exposurePaths(planExposure(calm, [floater], options), { first: 0, lanes: 1 });
    const growth = bondPrice(calm, { maturity: 1.37 }).price / bondPrice(calm, { maturity: 2.37 }).price;
    expect(payments[5]).toBeCloseTo(growth - 1, 7);
  });

  test("lags, spreads and past fixings keep today's value, and pass the self-test", () => {
    const dates = Array.from({ length: 200 }, (_, i) => new Date(Date.UTC(2024, 8, 1 + i)).toISOString().slice(0, 10));
    const market = { date: "2025-03-03", fixings: { dates, rates: dates.map(() => 0.043) } };
    const trade = {
      ...swap,
      start: "2024-10-15",
      maturity: "2029-10-15",
      dayCount: "ACT/360" as const,
      paymentLag: 2,
      spread: 0.02,
      notional: 1e6,
    };
    const { rows, warnings } = exposure(model, [trade], { ...market, paths: 4000 });
    expect(rows[0].meanValue).toBeCloseTo(valueTrade(model, trade, market).value, 2);
    expect(last(rows).meanValue).toBe(0);
    expect(warnings).toEqual([]);
  });

  test("a bond at a spread is pulled to par", () => {
    const { rows } = exposure(model, [{ type: "zero", maturity: 5.001, spread: 0.05 }], { horizon: 5, paths: 200 });
    expect(last(rows).meanValue).toBeCloseTo(1, 3);
  });

  test("quantiles are those of the paths", () => {
    const plan = planExposure(model, [swap], { horizon: 2.5, steps: 5, every: 5, paths: 1000, confidence: 0.99 });
    const sorted = exposurePaths(plan, { first: 0, lanes: 1000 }).values.slice(1000).sort();
    const [, row] = summariseExposure(plan, runExposure(plan, {})).rows;
    const slack = 1e-3 * (sorted[999] - sorted[0]);
    for (const [quantile, rank] of [
      [row.valueP5, 50],
      [row.valueP50, 500],
      [row.pfe, 990],
    ])
      expect(Math.abs(quantile - sorted[rank - 1])).toBeLessThan(slack);
  });

  test("the self-test sees a wrong value", () => {
    const plan = planExposure(model, [swap], { horizon: 1, paths: 1000 });
    const sets = plan.sets.map((set) => ({ ...set, expected: set.expected.map((one, n) => one + (n ? 0.01 : 0)) }));
    const wrong = { ...plan, sets };
    expect(summariseExposure(wrong, runExposure(wrong, {})).warnings.join()).toMatch(/self-test fails/);
  });

  test("a cap that fixes inside yearly steps pays its price", () => {
    const cap = { type: "cap", start: 0.3, maturity: 2.8, strike: 0.04, frequency: 2 } as const;
    const plan = planExposure(model, [cap], { horizon: 3, steps: 3, paths: 6000, antithetic: true });
    const { warnings, rows } = summariseExposure(plan, runExposure(plan, {}));
    expect(last(rows).meanValue).toBe(0);
    expect(warnings.join()).not.toMatch(/self-test/);
    expect(warnings.join()).toMatch(/longer than a quarter/);
  });

  test("real-world rows have nothing discounted", () => {
    const { rows } = exposure(model, [swap], { horizon: 1, paths: 200, measure: "real-world", realWorldKappa: 0.5 });
    expect(Object.keys(rows[1]).join()).toBe("counterparty,time,meanValue,valueP5,valueP50,valueP95,pfe");
  });
});

describe("cva", () => {
  test.each([2.2, 2.9, 3])("of a zero due at %d is its price times the loss, even on yearly steps", (maturity) => {
    const zero = { type: "zero", maturity, counterparty: "A" } as const;
    const row = last(exposure(model, [zero], { horizon: 4, steps: 4, every: 4, credit, antithetic: true }).rows);
    const lost = 0.6 * (1 - bondPrice(credit.issuers.A.intensity, { maturity }).price);
    // The chance of default is taken as even over a step, which is out by 0.15% here.
    expect(Math.abs(row.cva / (lost * valueTrade(model, zero).value) - 1)).toBeLessThan(3e-3);
  });

  test("shares add up, and follow the notionals", () => {
    const odd = { ...swap, start: 0.13, maturity: 4.13, frequency: 4, spread: 0.01 };
    const cap = { type: "cap", start: 0.3, maturity: 2.3, strike: 0.03, frequency: 2, spread: 0.01 } as const;
    const book = [odd, { ...odd, notional: -0.5 }, swap, cap].map((trade) => ({ ...trade, counterparty: "A" }));
    const { rows, shares = [], warnings } = exposure(model, book, { horizon: 5, every: 12, paths: 1500, credit });
    expect(shares.reduce((sum, { cva }) => sum + cva, 0)).toBeCloseTo(last(rows).cva, 12);
    expect(shares[1].cva).toBeCloseTo(-0.5 * shares[0].cva, 12);
    expect(warnings).toEqual([]);
  });

  test("its standard error is the spread between seeds", () => {
    const book = [{ ...swap, maturity: 2, counterparty: "A" }];
    const runs = Array.from({ length: 40 }, (_, seed) =>
      last(exposure(model, book, { steps: 4, paths: 1200, seed, credit }).rows),
    );
    const mean = runs.reduce((sum, { cva }) => sum + cva, 0) / 40;
    const spread = Math.sqrt(runs.reduce((sum, { cva }) => sum + (cva - mean) ** 2, 0) / 39);
    expect(Math.abs(spread / runs[0].cvaStandardError - 1)).toBeLessThan(0.4);
  });
});

describe("exposure of quoted trades", () => {
  const bond = { type: "bond", coupon: 0.05, maturity: 4, frequency: 1, marketPrice: 0.93 } as const;
  const options = { horizon: 1, every: 12, paths: 500 };
  const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join();

  test.each([
    ["bond", bond],
    ["callable", { ...bond, calls: [{ date: 0.5, price: 0.95 }] }],
    ["bill", { type: "zero", maturity: 2, marketPrice: 0.93 }],
    ["floater", { type: "floater", start: 0, maturity: 4, frequency: 4, margin: 0.01, marketPrice: 0.93 }],
  ])("a %s starts from its price, and passes the self-test", (_, trade) => {
    const result = exposure(model, [trade], options);
    expect(result.rows[0].meanValue).toBeCloseTo(0.93, 6);
    expect(result.rows[0].standardError).toBe(0);
    expect(result.warnings).toEqual([]);
    expect(said(result)).toMatch(/starts from its market price/);
  });

  test("a bond with a cva does not count its default twice, and a cva that stops early says so", () => {
    const result = exposure(model, [{ ...bond, issuer: "A", counterparty: "A" }], { ...options, credit });
    expect(result.rows[0].meanValue).toBeCloseTo(valueTrade(model, bond).value, 8);
    expect(said(result)).toMatch(/default twice.*trades run to year 4/);
  });
});

describe("a file's exposure", () => {
  const book = "id,Counterparty,type,maturity\nz1,A,zero,2\nz2,B,zero,3\nz3,A,zero,soon";

  test("names a bad trade, or leaves it out", async () => {
    await expect(exposureOfFile(model, book)).rejects.toThrow(/"z3", line 4/);
    const { rows, warnings } = await exposureOfFile(model, book, { keepGoing: true, every: 36, paths: 200 });
    expect(rows.map(({ counterparty, time }) => counterparty + time)).toEqual(["A0", "A3", "B0", "B3"]);
    expect(warnings.join()).toMatch(/left out 1 of 3/);
    expect((await valueTradeFile(model, book, { keepGoing: true })).rows).toHaveLength(2);
  });

  test("`value` passes over the counterparty in silence, under its own header or a map's", async () => {
    for (const [header, map] of [["Counterparty"], ["Cpty"], ["Client", { Client: "counterparty" }]] as const) {
      const notes: string[] = [];
      await valueTradeFile(model, `${header},type,maturity\nA,zero,2`, { map, onNote: (one) => notes.push(one) });
      expect(notes).toEqual([]);
    }
  });

  test("warns if the file is of another date", async () => {
    const holdings = "As Of Date,coupon,maturity,frequency,price\n2025-06-30,4%,2028-06-30,2,98";
    const { warnings } = await exposureOfFile(model, holdings, { date: "2025-09-26", every: 36, paths: 200 });
    expect(warnings.join()).toMatch(/as of 2025-06-30/);
  });

  test("nets cash flows by counterparty", async () => {
    const { rows } = await exposureOfFile(model, "cpty,time,amount\n007,1,5\nB,1,-5", { every: 12, paths: 200 });
    expect(rows.map(({ counterparty }) => counterparty)).toEqual(["007", "007", "B", "B"]);
  });

  test("refuses what it cannot take", async () => {
    const cds = '[{"id":"c","type":"cds","right":"buyer","maturity":5,"coupon":0.01,"issuer":"A"}]';
    await expect(exposureOfFile(model, cds, { credit })).rejects.toThrow(/"c".*cannot be valued along paths/);
    await expect(exposureOfFile(model, book, { credit })).rejects.toThrow(/"B" is not in the credit file/);
  });
});
