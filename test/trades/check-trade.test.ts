import { describe, expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { BASE, failure } from "../support.js";

const FLAT = createModel({ ...BASE, date: "2025-09-26", r0: 0.05, shift: { forwards: 0.05, x0: 0.03 } });
const SWAPTION = { type: "swaption", right: "payer", expiry: 2, maturity: 7, strike: 0.04, frequency: 2 };
const CAP = { type: "cap", start: 0.25, maturity: 2, strike: 0.03, frequency: 4 };
const BOND = { type: "bond", maturity: 7.3, coupon: 0.04, frequency: 2 };

describe("a bad trade", () => {
  it.each([
    [{ ...CAP, start: -0.2, maturity: 2.1 }, "start", /past fixing/],
    [{ ...SWAPTION, expiry: -1 }, "expiry", /expired/],
    [{ ...SWAPTION, expiry: 8 }, "expiry", /before the maturity/],
    [{ ...SWAPTION, right: "call" }, "right", /payer or receiver/],
    [{ ...SWAPTION, coupon: 0.01 }, "coupon", /no such field/],
    [{ ...BOND, frequency: undefined }, "frequency", /nothing/],
    [{ ...BOND, maturity: "2030-01-01" }, "maturity", /`date/],
    [{ ...BOND, maturity: 9000 }, "frequency", /at most/],
    [
      { type: "bond-option", right: "put", expiry: 1, maturity: 2, strike: 0.9, notionl: 5 },
      "notionl",
      /no such field/,
    ],
    [{ type: "future" }, "type", /one of/],
  ])("is refused by name: %j", (trade, field, message) => {
    expect(failure(() => valueTrade(createModel(BASE), trade))).toMatchObject({
      code: "invalid-trade",
      field,
      message: expect.stringMatching(message),
    });
  });

  it("is doubted where a number looks like a percentage", () => {
    expect(valueTrade(FLAT, { ...BOND, coupon: 4, firstCall: 2, callPrice: 100 }).warnings).toHaveLength(2);
  });
});
