import { describe, expect, it } from "vitest";
import writeXlsx from "write-excel-file/node";
import { withDefaults } from "../../src/book/defaults.js";
import { bondPrice, createModel, valueTrade } from "../../src/index.js";
import { valueTradeFile } from "../../src/io/index.js";
import { readHolidays } from "../../src/io/trades/holidays.js";
import { openTrades } from "../../src/io/trades/read.js";
import { BASE } from "../support.js";

const MODEL = createModel({ ...BASE, date: "2025-09-26" });

async function read(text) {
  const [notes, warnings, trades] = [[], [], []];
  const file = await openTrades(
    text,
    { onNote: (one) => notes.push(one), onWarning: (one) => warnings.push(one) },
    2025,
  );
  for await (const entries of file.batches) {
    for (const { trade, doubts, fault } of entries) {
      if (fault) throw fault;
      trades.push(trade);
      warnings.push(...doubts.map(({ message }) => message));
    }
  }
  return { trades, notes: notes.join("\n"), warnings: warnings.join("\n") };
}

describe("prices", () => {
  const table = (...prices) => `maturity,coupon,price\n${prices.map((price) => `5,4%,${price}\n`).join("")}`;

  it.each([
    ["99-16", 0.995],
    ["99-16+", 0.99515625],
    ["99-162", 0.995078125],
    ["99'16", 0.995],
    ["99'162", 0.995078125],
    ["99-16 3/4", 0.995234375],
    ["99-16¼", 0.995078125],
    ["10-12", 0.10375],
    ["99.5", 0.995],
  ])("reads %s, with a note", async (price, expected) => {
    for (const text of [table(price), JSON.stringify([{ type: "bond", marketPrice: price }])]) {
      const { trades, notes, warnings } = await read(text);
      expect(trades[0].marketPrice).toBeCloseTo(expected, 15);
      expect(notes).toMatch(/per 100/);
      expect(warnings).toBe("");
    }
  });

  it("reads a low price by its column, and doubts one that could be either", async () => {
    const { trades, warnings } = await read(table(99, 101, 98, 7, 0.99, "2%"));
    expect(trades.map((trade) => trade.marketPrice)).toEqual([0.99, 1.01, 0.98, 0.07, 0.99, 0.02]);
    expect(warnings).toMatch(/^marketPrice = 0.99 is read per unit[^\n]*$/);
    expect(await read(table(0.99, 1.02))).toMatchObject({ trades: [{ marketPrice: 0.99 }, {}], warnings: "" });
  });

  it.each([
    ["99-32", /no price in 32nds/],
    ["99-168", /no price in 32nds/],
    ["2025-10-12", /is a date/],
  ])("refuses %s", (price, message) => expect(read(table(price))).rejects.toThrow(message));
});

describe("schedules", () => {
  const calls = [
    { date: "2028-06-15", price: 1.02 },
    { date: "2029-06-01", price: 1.005 },
  ];
  it.each([
    "maturity,coupon,calls\n9,5%,2028-06-15 102; 2029-06-01 100.5",
    "maturity,coupon,Call Schedule\n9,5%,06/15/2028 @ 102 | 06/01/2029 @ 100-16",
    'maturity;coupon;calls\n9;5,0%;"15.06.2028: 102\n1.6.2029: 100,5"',
    'maturity,coupon,calls\n9,5%,"Jun 15, 2028 1.02; Jun 1, 2029 100.5%"',
    "maturity,coupon,Call Date 2,Call Price 2,Call 1 Date,Call 1 Price,callDate3,callPrice3\n9,5%,2029-06-01,100.5,2028-06-15,102,N/A,",
    "maturity,coupon,Call Date,Call Price,Call Date 2,Call Price 2\n9,5%,2028-06-15,102,2029-06-01,100.5",
    '[{"type":"bond","calls":"2028-06-15 102; 2029-06-01 100.5"}]',
    '[{"type":"bond","calls":[{"date":"2028-06-15","price":102},{"date":"2029-06-01","price":"100-16"}]}]',
  ])("reads %j", async (text) => {
    const [trade] = (await read(text)).trades;
    expect(trade.calls).toEqual(calls);
    expect(trade.firstCall).toBeUndefined();
  });

  it("reads a workbook's dates and numbers", async () => {
    const date = (iso) => ({ value: new Date(iso), format: "dd/mm/yyyy" });
    const sheet = [
      ["Maturity Date", "Coupon Rate", "Clean Price", "Call Date 1", "Call Price 1", "Call Date 2", "Call Price 2"],
      [
        date("2034-06-15"),
        { value: 0.05, format: "0.00%" },
        99.125,
        date("2028-06-15"),
        102,
        date("2029-06-01"),
        "100-16",
      ],
    ];
    expect((await read(await writeXlsx(sheet).toBuffer())).trades).toEqual([
      { type: "bond", maturity: "2034-06-15", coupon: 0.05, marketPrice: 0.99125, calls },
    ]);
  });

  it("reads redemptions in years", async () => {
    expect((await read("maturity,coupon,redemptions\n3,5%,1 25%; 18M 0.5")).trades[0].redemptions).toEqual([
      { date: 1, amount: 0.25 },
      { date: 1.5, amount: 0.5 },
    ]);
  });

  it.each([
    ["calls\n9,5%,2028-06-15", /expected dates with numbers/],
    ["calls\n9,5%,2028-06-15 102 2029-06-15 101", /calls/],
    ["call date 1,call price 1\n9,5%,2028-06-15,", /needs both/],
    ["calls,next call date,next call price\n9,5%,2028-06-15 102,2028-06-15,101", /disagree/],
  ])("refuses %j", (rest, message) => expect(read(`maturity,coupon,${rest}`)).rejects.toThrow(message));
});

describe("headers", () => {
  it("reads an export with no type", async () => {
    const text =
      "ISIN,CUSIP,Issuer,Maturity Date,Coupon Rate,Cpn Freq,Day Count,Par Amount (USD),Next Call Date,Next Call Price,Settlement Days\n" +
      'US1,037833100,Acme,06/15/2034,5.25,2,30/360,"1,000,000.00",06/15/2028,102,1\nUS2,X,Acme,06/15/2034,0.125,2,30/360,5,N/A,N/A,1';
    const terms = { type: "bond", maturity: "2034-06-15", frequency: 2, dayCount: "30/360", settlementDays: 1 };
    const { trades, warnings } = await read(text);
    expect(trades).toEqual([
      { ...terms, coupon: 0.0525, notional: 1e6, firstCall: "2028-06-15", callPrice: 1.02 },
      { ...terms, coupon: 0.00125, notional: 5 },
    ]);
    expect(warnings).toBe("");
    expect((await valueTradeFile(MODEL, text)).rows[0].id).toBe("037833100");
  });

  it.each(["Callable", "Make Whole Spread", "Sinkable", "Buy/Sell", "Strike Offset", "Final Maturity"])(
    "warns of an unused %s",
    async (label) => expect((await read(`type,maturity,${label}\nzero,5,1`)).warnings).toContain(label),
  );

  it("only notes other columns", async () => {
    const { notes, warnings } = await read("id,CUSIP,type,maturity,Desk,Counterparty\na,b,zero,5,c,d");
    expect([notes, warnings]).toEqual([expect.stringMatching(/ignored "CUSIP", "Desk"/), ""]);
  });
});

describe("cash flows", () => {
  it.each([
    "year,cash flow\n1,100\n2,-40",
    "Month,Amount\n12,100\n24,(40)",
    "Projection Month,Net Cash Flow\n12,100\n24,-40",
    "Payment Date;Benefits\n26.09.2026;100\n26.09.2027;-40",
    '[{"time":1,"amount":100},{"date":"2027-09-26","amount":-40}]',
  ])("totals %j", async (text) => {
    const price = (maturity) => bondPrice(MODEL, { maturity }).price;
    const { rows } = await valueTradeFile(MODEL, text, { total: true });
    expect(rows.at(-1)).toMatchObject({ id: "total", value: expect.closeTo(100 * price(1) - 40 * price(2), 11) });
  });

  it.each([
    ["year,amount\n2027,5", /calendar year/],
    ["year,amount\n1,", /amount/],
    ["type,term,amount\nswap,5Y,100", /expected a header/],
  ])("refuses %j", (text, message) => expect(read(text)).rejects.toThrow(message));
});

describe("a mixed export", () => {
  it.each(["Product Type", "Instrument Type", "SECURITY_TYPE"])("takes its types from %s", async (label) => {
    const { trades, warnings } = await read(
      `${label},Maturity Date,Coupon,Fixed Rate,Pay/Receive,Effective Date
Corporate Bond,5,4.25,,,
Interest Rate Swap,5,,3.5,Pay Fixed,0
IRS,5,3.75,,Rec,0`,
    );
    expect(trades).toEqual([
      { type: "bond", maturity: 5, coupon: 0.0425 },
      { type: "swap", right: "payer", start: 0, maturity: 5, strike: 0.035 },
      { type: "swap", right: "receiver", start: 0, maturity: 5, strike: 0.0375 },
    ]);
    expect(warnings).toBe("");
  });

  it.each([
    ["Maturity Date,Coupon\n5,0.1\n6,0.1", /coupon = 0.1 is read as a decimal/],
    ["Type,Maturity Date,Coupon,Fixed Rate\nbond,5,4.25,\nswap,5,,0.05", /strike = 0.05 is read as a decimal/],
    ["Maturity Date,Coupon (%)\n5,12", /^$/],
    ["Maturity Date,Coupon\n5,0.05", /coupon has no unit.*0.05 is 5%/],
    ["Maturity Date,Coupon (decimal)\n5,0.05", /^$/],
    ["type,maturity,coupon\nbond,5,0.1", /^$/],
  ])("doubts only a low rate that may be in percent, in %j", async (text, warning) =>
    expect((await read(text)).warnings).toMatch(warning),
  );

  it("is a list of bonds if that column holds sectors", async () => {
    const { trades, warnings } = await read("Security Type,Maturity,Coupon\nCorp,5,4\nBond,6,4");
    expect(trades.map(({ type }) => type)).toEqual(["bond", "bond"]);
    expect(warnings).toMatch(/"Security Type" looks like a term/);
  });

  it("judges the unit of strikes without those of bond options", async () => {
    const { trades } = await read("Type,Maturity Date,Strike\nbond-option,5,99\nbond-option,5,98\ncap,5,0.04");
    expect(trades.map(({ strike }) => strike)).toEqual([0.99, 0.98, 0.04]);
  });
});

describe("a book", () => {
  it("totals its market value, and weights its duration so that it gives the DV01", async () => {
    const book = [
      { type: "bond", maturity: 9.75, coupon: 0.06, frequency: 2, marketPrice: 0.7, notional: 200 },
      {
        type: "bond",
        maturity: 2,
        coupon: 0.04,
        frequency: 1,
        marketPrice: 0.98,
        notional: -50,
        redemptions: [{ date: -1, amount: 0.2 }],
      },
      { type: "floater", start: 0, maturity: 5, frequency: 4, marketPrice: 0.9, notional: 10 },
      { type: "zero", maturity: 1, notional: 30 },
    ];
    const { rows } = await valueTradeFile(MODEL, JSON.stringify(book), { total: true, risk: true });
    const quoted = [200 * (0.7 + 0.015), -50 * 0.8 * 0.98, 9];
    expect(rows.slice(0, 4).map((row) => row.marketValue)).toEqual([
      ...quoted.map((one) => expect.closeTo(one, 11)),
      undefined,
    ]);
    const { marketValue, duration, dv01 } = rows[4];
    expect(marketValue).toBeCloseTo(quoted[0] + quoted[1] + quoted[2] + rows[3].value, 11);
    expect(marketValue * duration * 1e-4).toBeCloseTo(dv01, 10);
    const bend = rows.slice(0, 4).reduce((sum, row) => sum + (row.marketValue ?? row.value) * row.convexity, 0);
    expect(marketValue * rows[4].convexity).toBeCloseTo(bend, 8);
  });

  it("warns of trades in several currencies", async () => {
    const text = "maturity,coupon,convention\n5,4%,us-treasury\n5,4%,";
    const warnings = async (convention) => (await valueTradeFile(MODEL, text, { convention })).warnings;
    expect(await warnings("uk-gilt")).toEqual([
      expect.stringMatching(/USD and GBP, but all are valued with one curve/),
    ]);
    expect(await warnings("us-corporate")).toEqual([]);
  });

  it("totals to the figures of one bond with the same payments", async () => {
    const { rows } = await valueTradeFile(MODEL, "time,amount\n1,5\n2,5\n3,105", { total: true, risk: true });
    const bond = valueTrade(
      MODEL,
      { type: "bond", maturity: 3, coupon: 0.05, frequency: 1, notional: 100 },
      { risk: true },
    );
    for (const column of ["value", "delta", "gamma", "dv01", "duration", "convexity", "vega"])
      expect(rows[3][column], column).toBeCloseTo(bond[column], 7);
  });

  const spoilt = "id,type,maturity\na,zero,soon\nb,zero,1\nc,bond,2\nd,zero,1,5";

  it("names every bad trade", () =>
    expect(valueTradeFile(MODEL, spoilt)).rejects.toThrow(/^trade "a".*\ntrade "c".*\ntrade "d".*\n3 of 4 trades/));

  it("goes on past them, and says that the total is partial", async () => {
    const { rows, warnings } = await valueTradeFile(MODEL, spoilt, { keepGoing: true, total: true });
    expect(rows.map(({ id }) => id)).toEqual(["b", "partial total (1 of 4 trades)"]);
    expect(warnings).toHaveLength(4);
  });

  it("gives a default only to trades of its family that have none", () => {
    const defaults = { conventions: ["uk-gilt"], holidays: ["2026-01-05"] };
    const bond = { type: "bond", maturity: "2030-01-01" };
    expect(withDefaults(bond, defaults)).toEqual({ ...bond, convention: "uk-gilt", holidays: ["2026-01-05"] });
    expect(withDefaults({ ...bond, convention: "us-treasury" }, defaults).convention).toBe("us-treasury");
    expect(withDefaults({ type: "cap", maturity: 5 }, defaults)).toEqual({ type: "cap", maturity: 5 });
  });

  it.each(["2026-01-05\n2026-12-24", "Our holidays\nName,Date\nEve,24/12/2026\nOther,05/01/2026"])(
    "reads the holidays %j",
    async (text) => expect(await readHolidays(text, {})).toEqual(["2026-01-05", "2026-12-24"]),
  );
});
