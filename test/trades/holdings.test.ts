import { describe, expect, it } from "vitest";
import { withDefaults } from "../../src/book/defaults.js";
import { bondQuote, createModel, valueTrade } from "../../src/index.js";
import { columnsOf } from "../../src/io/write/format.js";
import { simpleYield } from "../../src/trades/bond-quote.js";
import { KINDS } from "../../src/trades/kinds.js";
import { expectNear } from "../support.js";

const TODAY = { date: "2026-03-18" };
const FLAT = createModel({ r0: 0.04, kappa: 1, theta: 0.04, sigma: 0 });
const MODEL = createModel({ r0: 0.04, kappa: 0.3, theta: 0.04, sigma: 0.08 });
const quote = (trade) => bondQuote(trade, TODAY);
const value = (trade, options = {}) => valueTrade(FLAT, trade, { ...TODAY, ...options });
const BOND = { type: "bond", convention: "us-corporate", maturity: "2056-03-01", coupon: 0.05 };
const BILL = { type: "zero", convention: "us-treasury", maturity: "2027-01-21" };

describe("figures on a bond's own yield", () => {
  // QuantLib 1.29: bondYield and BondFunctions.duration. The callable bond is one that matures at its call.
  const QUANTLIB = [
    [
      { convention: "us-treasury", maturity: "2035-05-15", coupon: 0.0425, marketPrice: 0.9925 },
      0.04349507349614091,
      7.403346035044327,
    ],
    [
      { convention: "uk-gilt", maturity: "2036-06-07", coupon: 0, marketPrice: 0.65 },
      0.04259920903608827,
      10.006642687973018,
    ],
    [
      { convention: "euro-government", maturity: "2054-08-15", coupon: 0.025, marketPrice: 0.83 },
      0.03447513765029531,
      18.80456358566889,
    ],
    [
      { convention: "us-corporate", maturity: "2056-03-01", coupon: 0.05, marketPrice: 1.125, firstCall: "2036-03-01" },
      0.03501130286169097,
      7.936523784091525,
    ],
  ];

  it.each(QUANTLIB)("agree with QuantLib for %j", (terms, rate, duration) => {
    const trade = { type: "bond", ...terms, ...(terms.firstCall && { exercise: "european" }) };
    for (const figures of [quote(trade), value(trade)]) {
      expectNear(figures.yieldToWorst, rate, 1e-12);
      expectNear(figures.modifiedDuration, duration, 1e-10);
      expect(figures.yieldToCall).toBe(terms.firstCall && figures.yieldToWorst);
    }
  });

  it.each([
    { ...BOND, firstCall: "2036-03-01" },
    { ...BOND, firstCall: "2036-03-01", coupon: 0.02 },
    {
      ...BOND,
      calls: [
        { date: "2028-03-01", price: 1.09 },
        { date: "2031-03-01", price: 1 },
      ],
    },
    { ...BOND, maturity: "2026-07-01" },
    { ...BOND, convention: "uk-gilt", maturity: "2030-03-22" },
    BILL,
    { ...BILL, maturity: "2026-06-18" },
    { ...BILL, convention: "uk-gilt" },
    { ...BILL, maturity: "2040-02-15" },
  ])("are the slope of the price, and each quote gives the others, for %j", (trade) => {
    const at = (yieldToWorst) => quote({ ...trade, notional: -1e6, yieldToWorst });
    const { marketPrice, marketDirtyPrice, marketYield, yieldDv01 } = at(0.035);
    expectNear(yieldDv01, (-1e6 * (at(0.035 - 1e-6).marketPrice - at(0.035 + 1e-6).marketPrice)) / 0.02, 1e-5);
    for (const given of [{ marketPrice }, { marketDirtyPrice }, { marketYield }])
      expectNear(quote({ ...trade, ...given }).yieldToWorst, 0.035, 1e-12);
  });

  it("use the model's yield without a quote, and the face that is outstanding", () => {
    const trade = { ...BOND, redemptions: [{ date: "2025-03-01", amount: 0.75 }] };
    const { cleanPrice, yieldDv01 } = value(trade);
    expectNear(yieldDv01, quote({ ...BOND, marketPrice: cleanPrice }).yieldDv01 / 4, 1e-14);
  });

  it("follow the older columns of every row", () => {
    const swap = { type: "swap", right: "payer", start: 0, maturity: 5, strike: 0.04, frequency: 1 };
    const rows = [{ ...BILL, marketPrice: 0.97 }, BOND, swap].map((trade) =>
      value(trade, { risk: true, keyRates: [2] }),
    );
    expect(
      columnsOf(rows.map(({ warnings, ...figures }) => figures))
        .slice(-6)
        .join(),
    ).toBe("annuity,modifiedDuration,yieldDv01,marketPrice,marketYield,zSpread");
  });

  it("can be had at simple interest in the last period", () => {
    const gilt = { ...BOND, convention: "uk-gilt", maturity: "2026-04-30", coupon: 0.04, marketDirtyPrice: 1.015 };
    expectNear(simpleYield(gilt, TODAY), ((1.02 / 1.015 - 1) * 365) / 42, 1e-14);
    expect(simpleYield({ ...gilt, maturity: "2026-10-30" }, TODAY)).toBeUndefined();
  });

  it("come from one quote only", () => {
    expect(() => quote({ ...BOND, marketPrice: 1, yieldToWorst: 0.05 })).toThrow("give it or marketPrice, not both");
  });
});

describe("a quoted zero", () => {
  // 31 CFR 356, appendix B, section VI. Prices have six decimals per 100.
  it.each([
    ["1989-11-24", "1990-02-22", 0.0761, 0.980975, undefined],
    ["1990-06-01", "1990-06-21", 0.0793, 0.99559444, 0.08076],
    ["1990-06-07", "1991-06-06", 0.0765, 0.92265, 0.08237],
  ])("matches the Treasury's bill of %s", (date, maturity, discountRate, price, rate) => {
    const figures = bondQuote({ ...BILL, maturity, discountRate, settlementDays: 0 }, { date });
    expectNear(figures.marketPrice, price, 5e-9);
    if (rate) expectNear(figures.marketYield, rate, 5e-6);
  });

  it("has 366 days in a US year that holds a 29 February, and 365 in the UK", () => {
    const bill = { ...BILL, maturity: "2004-02-19", marketPrice: 0.999, settlementDays: 0 };
    const yieldOf = (convention) => bondQuote({ ...bill, convention }, { date: "2004-01-22" }).marketYield;
    expectNear(yieldOf("us-treasury"), 366 / 28 / 999, 1e-14);
    expectNear(yieldOf("uk-gilt"), 365 / 28 / 999, 1e-14);
  });

  it("keeps its value and risk, even on a closed day or with a quote that cannot be used", () => {
    const plain = { type: "zero", maturity: "2036-06-07" };
    const { warnings, ...figures } = value(plain, { risk: true });
    const defaults = { conventions: ["uk-gilt"] };
    expect(withDefaults(plain, defaults)).toBe(plain);
    for (const given of [{ marketPrice: 0.5 }, { discountRate: 0.04 }, { marketYield: -7 }])
      expect(value(withDefaults({ ...plain, ...given }, defaults), { risk: true })).toMatchObject(figures);
  });

  it("has its price at its Z-spread", () => {
    const spread = value({ ...BILL, marketPrice: 0.96 }).zSpread;
    expectNear(value({ ...BILL, spread }).value * Math.exp((0.04 + spread) / 365), 0.96, 1e-12);
  });
});

describe("floating rates", () => {
  const SWAP = { type: "swap", convention: "usd-sofr", right: "payer", start: "2026-06-15", maturity: "2036-06-15" };

  it("add a swap's margin to its par rate", () => {
    const [plain, over] = [0, 0.0026].map((margin) => value({ ...SWAP, strike: 0.0428, margin }));
    expectNear(over.value - plain.value, 0.0026 * plain.annuity, 1e-14);
    expectNear(over.parRate - plain.parRate, 0.0026, 1e-14);
    expectNear(value({ ...SWAP, strike: "ATM", margin: 0.0026 }).value, 0, 1e-14);
  });

  it("warn that a table's spread may be the margin", () => {
    expect(KINDS.swap.tidyRow({ ...SWAP, spread: 0.0026 })[0].message).toContain("margin");
    expect(KINDS.swap.tidyRow({ ...SWAP, spread: 0.0026, margin: 0 })).toEqual([]);
  });

  it.each([
    [{ convention: "usd-sofr", expiry: "1Y" }, "6Y"],
    [{ convention: "usd-sofr", expiry: "2027-03-18" }, "2032-03-22"],
    [{ frequency: 2, expiry: "2027-03-18" }, "2032-03-18"],
    [{ frequency: 2, expiry: 1.5 }, 6.5],
  ])("count a swaption's tenor from its swap's start, for %j", (terms, maturity) => {
    const valueTo = (end) =>
      valueTrade(MODEL, { type: "swaption", right: "payer", strike: 0.04, ...terms, ...end }, TODAY);
    expect(valueTo({ tenor: "5Y" })).toEqual(valueTo({ maturity }));
    expect(() => valueTo({ tenor: 5, maturity })).toThrow("not both");
  });

  it("give a floater a simple margin, and no yield", () => {
    const figures = quote({
      type: "floater",
      start: -0.1,
      maturity: 4.1,
      frequency: 4,
      margin: 0.01,
      marketPrice: 0.98,
    });
    expectNear(figures.simpleMargin, (0.01 + 0.02 / 4.1) / 0.98, 1e-14);
    expect([figures.marketYield, figures.accruedInterest]).toEqual([Number.NaN, Number.NaN]);
    expect(figures.warnings[0]).toContain("need a model");
  });
});
