import { describe, expect, it } from "vitest";
import { isoDate, parseIsoDate } from "../../src/dates/day.js";
import { createModel, valueTrade } from "../../src/index.js";
import { periodsOf } from "../../src/trades/swaps/periods.js";
import { BASE, expectNear, expectRelative, reference } from "../support.js";

const FLAT = createModel({ ...BASE, date: "2025-09-26", r0: 0.05, shift: { forwards: 0.05, x0: 0.03 } });
const BOND = { type: "bond", maturity: 7.3, coupon: 0.04, frequency: 2 };

describe("dates", () => {
  it.each(reference("dated-bonds"))("match QuantLib: $trade.maturity, $trade.dayCount", ({ trade, ...expected }) => {
    const result = valueTrade(FLAT, trade);
    for (const [figure, value] of Object.entries(expected)) expectNear(result[figure], value, 1e-12, figure);
    expect(result.cleanPrice).toBe(result.dirtyPrice - result.accruedInterest);
  });

  it("are ACT/365F from the model's date, or from the one given", () => {
    const zero = { type: "zero", maturity: "2026-09-26" };
    expect(valueTrade(FLAT, zero, { date: "2026-07-15" }).warnings[0]).toMatch(/is of 2025-09-26/);
    expect(valueTrade(FLAT, { ...BOND, maturity: "7Y6M" })).toEqual(valueTrade(FLAT, { ...BOND, maturity: 7.5 }));
    expectRelative(valueTrade(FLAT, zero).value, Math.exp(-0.05), 1e-15);
    expectRelative(valueTrade(FLAT, zero, { date: "2026-07-15" }).value, Math.exp(-0.01), 1e-15);
  });

  it("roll with the maturity, but with the start on business days", () => {
    const swap = { type: "swap", start: "2025-09-28", maturity: "2026-02-28", frequency: 12 };
    const ends = (trade) => periodsOf(trade, parseIsoDate("2025-09-26")).map(({ end }) => isoDate(end.day).slice(5));
    expect(ends(swap)).toEqual(["09-30", "10-31", "11-30", "12-31", "01-31", "02-28"]);
    expect(ends({ ...swap, paymentLag: 0 })).toEqual(["10-28", "11-28", "12-28", "01-28", "02-28"]);
  });

  it("take a first coupon 70 years of months before the maturity", () => {
    const bond = { ...BOND, frequency: 12, start: "2026-02-15", maturity: "2096-03-15" };
    expect(valueTrade(FLAT, { ...bond, firstCoupon: "2026-03-15" })).toEqual(valueTrade(FLAT, bond));
  });

  it("give a cap its day count and a short first period", () => {
    const terms = { start: "2025-11-26", maturity: "2026-03-26", strike: -1, frequency: 4, dayCount: "ACT/360" };
    const P = (days) => Math.exp((-0.05 * days) / 365);
    expectRelative(
      valueTrade(FLAT, { type: "cap", ...terms }).value,
      P(61) - P(181) + (30 * P(91) + 90 * P(181)) / 360,
      1e-13,
    );
  });

  // Days by the 2006 ISDA Definitions, 4.16(f): a 31st at the end is cut to 30 only after a 30th or a 31st.
  it.each([
    ["2026-01-29", "2026-03-31", 62],
    ["2026-01-30", "2026-03-31", 60],
    ["2026-01-31", "2026-03-31", 60],
    ["2026-01-31", "2026-03-15", 45],
    ["2026-01-31", "2026-02-28", 28],
    ["2026-02-28", "2026-03-31", 33],
    ["2025-12-30", "2026-01-31", 30],
  ])("count 30/360 from %s to %s as %d days", (start, maturity, days) => {
    const bond = { type: "bond", start, maturity, coupon: 0.36, frequency: 1, dayCount: "30/360" };
    const zero = valueTrade(FLAT, { type: "zero", maturity }).value;
    expectRelative(valueTrade(FLAT, bond).value, (1 + days / 1000) * zero, 1e-14);
  });

  it("pay a coupon of the 30th on the last day of February", () => {
    const bond = { type: "bond", start: "2025-08-30", maturity: "2026-08-30", coupon: 0.04, frequency: 2 };
    const P = (days) => Math.exp((-0.05 * days) / 365);
    expectRelative(valueTrade(FLAT, bond).value, 0.02 * P(155) + 1.02 * P(338), 1e-14);
  });

  it.each([
    ["10D", 10 / 365],
    ["2W", 14 / 365],
    ["9M", 0.75],
  ])("read a tenor of %s", (maturity, years) => {
    expectRelative(valueTrade(FLAT, { type: "zero", maturity }).value, Math.exp(-0.05 * years), 1e-15);
  });

  it("give a seasoned bond a whole next coupon", () => {
    expectNear(valueTrade(FLAT, BOND).accruedInterest, 0.008, 1e-15);
  });
});
