import { expect, test } from "vitest";
import { createModel } from "../../src/index.js";
import { readCurve } from "../../src/io/market/curve.js";
import { openTrades } from "../../src/io/trades/read.js";
import { valueTradeFile } from "../../src/io/trades/values.js";

async function read(text, more = {}) {
  const [warnings, notes, entries] = [[], [], []];
  const options = { date: "2026-03-18", onWarning: (one) => warnings.push(one), onNote: (one) => notes.push(one) };
  for await (const batch of (await openTrades(text, { ...options, ...more }, 2026)).batches) entries.push(...batch);
  return {
    ids: entries.map(({ id }) => id),
    trades: entries.map(({ trade }) => trade),
    faults: entries.flatMap(({ fault }) => fault?.message ?? []),
    warned: [...warnings, ...entries.flatMap(({ doubts }) => doubts.map(({ message }) => message))].join("\n"),
    noted: notes.join("\n"),
  };
}

const FUND =
  "Name,Asset Class,CUSIP,ISIN,Market Value,Coupon (%),Maturity,Price\nACME,Fixed Income,A,,99,5,2030-06-15,99\n";

test("footers, totals and cash are passed over and named", async () => {
  const text = `${FUND}USD CASH,Cash,-,-,70,0,-,100\nBETA,Fixed Income,-,XS1,98,4,2031-06-15,98\nTotal,,,,267,4.5,4.7,\nHoldings are subject to change.`;
  const { ids, noted, warned } = await read(text);
  expect(ids).toEqual(["A", "XS1"]);
  expect(noted).toMatch(/cash: line 3 .*\n.*totals: line 5 .*\n.*below the table: line 6/);
  expect(warned).toBe("");
  expect((await read(text, { total: true })).warned).toMatch(/total leaves out cash: line 3 .*amount 70/);
});

test.each([
  "TOTAL CAPITAL SA,Fixed Income,B,,99,5,,99",
  "CASH AMERICA INC,Fixed Income,B,,99,5,,99",
  "BETA HOLDING CORP,Fixed Income,B,,99,5,soon,99",
  "BETA HOLDING CORP;Fixed Income;B;;99;5;2030-06-15;99",
  "B",
])("the bad trade %s is no footer", async (line) => {
  expect((await read(`${FUND}${FUND.split("\n")[1]}\n${line}`)).ids).toHaveLength(3);
});

test("text among the trades, and a derivative, get a warning", async () => {
  const { ids, warned } = await read(
    `${FUND}BETA HOLDING CORP\nTY H6,Futures,F,,12,0,2026-06-20,110\nC,,C,,1,4,2031-06-15,98`,
  );
  expect(ids).toEqual(["A", "C"]);
  expect(warned).toMatch(/derivatives.*line 4 .*amount 12/);
  expect(warned).toMatch(/no terms of a trade: line 3/);
});

test("a row of units gives its units, and a negative amount is no unit", async () => {
  expect((await read("id,coupon,maturity\n,%,(months)\nA,0.05,18")).trades).toMatchObject([
    { coupon: 0.0005, maturity: 1.5 },
  ]);
  expect((await read("year,cash flow\n1,(100)\n2,5")).ids).toHaveLength(2);
});

test("types in words, and index-linked bonds", async () => {
  const rows = ["Bills,N/A,", "Strips,N/A,", "Market Based Note,4,1", "Index-linked,2,", "Note,2,1.24"];
  const { trades, faults } = await read(
    `Type,Coupon,Index Ratio,Maturity\n${rows.map((row) => `${row},1`).join("\n")}`,
  );
  expect(trades.slice(0, 3)).toMatchObject([
    { type: "zero" },
    { type: "bond", coupon: 0 },
    { type: "bond", coupon: 0.04 },
  ]);
  expect(faults).toEqual([expect.stringMatching(/index-linked/), expect.stringMatching(/index-linked.*1\.24/)]);
});

test("a bid and an ask give their middle, and one side stands alone", async () => {
  const { ids, trades } = await read(
    'Cusip,Coupon (%),Maturity,Bid,Ask,Bid Yield (%),Ask Yield (%)\n="01",4,5,99,100,,\nB,4,5,0,98,,\nC,4,5,N/A,--,4.5,4',
  );
  expect(ids[0]).toBe("01");
  expect(trades).toMatchObject([
    { marketPrice: 0.995 },
    { marketPrice: 0.98 },
    { marketYield: expect.closeTo(0.0425, 15) },
  ]);
});

test.each([
  ["Yield", true],
  ["YTM", false],
  ["Yield to Worst", false],
])("%s beside a call", async (label, isDoubted) => {
  const { warned } = await read(`id,Coupon (%),Maturity,Call Date,${label} (%)\nA,5,30,10,3.5`);
  expect(/to worst/.test(warned)).toBe(isDoubted);
});

test("the unit of small coupons", async () => {
  const coupons = async (text) => (await read(text)).trades.map(({ coupon }) => coupon);
  expect(await coupons("ISIN,Coupon,Maturity\nA,0.1,2\nB,0.1,3\nC,2.5,4")).toEqual([0.001, 0.001, 0.025]);
  expect(await coupons("type,coupon,maturity\nbond,0.1,2\nbond,0.1,3\nbond,2.5,4")).toEqual([0.1, 0.1, 2.5]);
  expect((await read("ISIN,Coupon,Maturity\nA,0.01,2\nB,0.05,3")).warned).toMatch(/coupon has no unit/);
  const priced = (price) => `ISIN,Coupon,Maturity,Price,Yield (%)\nB,0.05,2029-06-15,${price},2.339`;
  expect(await coupons(priced(92.9))).toEqual([0.0005]);
  expect(await coupons(priced(108.3))).toEqual([0.05]);
  expect((await read(priced(108.3))).warned).toBe("");
});

test("a swap with no type is no bond, and a swaption may have a tenor", async () => {
  const { faults } = await read("Trade ID,Maturity Date,Fixed Rate (%),Floating Index\nS,10,4,SOFR");
  expect(faults[0]).toMatch(/looks like a swap/);
  expect((await read("type,expiry,tenor\nswaption,1Y,5Y")).trades).toEqual([{ type: "swaption", expiry: 1, tenor: 5 }]);
});

test("a curve's bids and asks give their middle, unless a side is asked for", async () => {
  const text = "Zero rates (%)\ntenor,Bid,Ask\n1Y,4,4.2\n2Y,,4.4\n5Y,0,4.5";
  const quotes = async (options) => (await readCurve(text, options)).quotes.map(({ quote }) => quote);
  expect(await quotes({})).toEqual([0.041, 0.044, 0.045]);
  expect(await quotes({ series: "Ask" })).toEqual([0.042, 0.044, 0.045]);
});

const named = (name) => read(`Description,Coupon,Maturity,Price\n${name},2.5,2030-06-15,99`);
const MODEL = createModel({ r0: 0.03, kappa: 0.3, theta: 0.03, sigma: 0.05 });

test("a linker is known by the word TIP, and an issuer called Tip is not one", async () => {
  for (const name of ["US Treasury TIP 2.5% 06/15/2030", "TIP 2.5 2030", "TSY INFL NTS", "Inflationsindexierte Bund"])
    expect((await named(name)).faults[0]).toMatch(/index-linked/);
  expect((await named("TIP TOP CORP")).faults).toEqual([]);
});

test.each(["BANK SR UNSECURED 04/31 VAR", "US GOV MONEY MARKET CLASS"])(
  "%s is doubted as a fixed bond",
  async (name) => {
    expect((await named(name)).warned).toMatch(/is valued as a fixed-rate bond/);
  },
);

test("prices and amounts may have a currency sign, and rates may not", async () => {
  const head = "Coupon (%),Maturity,Price,Face\n";
  const { trades, faults } = await read(`${head}5,5Y,$112.50,"($1,000.00)"\n5,5Y,99.5 €,-€20\n$5,5Y,99,1`);
  expect(trades[0]).toMatchObject({ marketPrice: 1.125, notional: -1000 });
  expect(trades[1]).toMatchObject({ marketPrice: 0.995, notional: -20 });
  expect(faults).toEqual([expect.stringMatching(/got "\$5"/)]);
  const { warnings } = await valueTradeFile(MODEL, `Freq,${head}2,5,5Y,99,$100\n2,5,5Y,99,¥100`, { total: true });
  expect(warnings.join()).toMatch(/are in \$ and ¥/);
});

test("a German statement is read as it comes", async () => {
  const head = "ISIN;Nominal;Kupon;Fälligkeit;Kurs\n";
  const { trades } = await read(`${head}DE1;10.000,00;2,600 %;15.08.2034;98,50\nSumme;10.000,00;;;`);
  expect(trades).toEqual([{ type: "bond", notional: 1e4, coupon: 0.026, maturity: "2034-08-15", marketPrice: 0.985 }]);
});

test("a redemption yield is a yield, and an income yield is no term", async () => {
  const { trades, warned } = await read("Coupon,Maturity,Income Yield,Gross Redemption Yield\n4.5,5Y,4.4,3.5");
  expect([trades[0].marketYield, warned]).toEqual([0.035, ""]);
});

test("a reference number in a footer is no trade", async () => {
  const { ids, warned } = await read(`${FUND}Holdings are subject to change.\n1258973.1.0`);
  expect(ids).toEqual(["A"]);
  expect(warned).toMatch(/line 4/);
});

test("swaps with no known column of sides are told how to name one", async () => {
  const text = "Product,Direction,Maturity,Fixed Rate\nIRS,Pay Fixed,5Y,4%";
  expect((await read(text)).faults[0]).toMatch(/column is not known.*map/);
  expect((await read(text, { map: { Direction: "right" } })).trades[0].right).toBe("payer");
});

test("bonds with no quote are checked against their market values", async () => {
  const warned = async (value) =>
    (
      await valueTradeFile(MODEL, `id,Coupon (%),Freq,Maturity,Par,Market Value\nA,3,2,5Y,1000,${value}`)
    ).warnings.join();
  expect(await warned(900)).toMatch(/no quote .* but 900.00 in the file, and "A"/);
  expect(await warned(1000)).toBe("");
});

test("an empty coupon is 0 only where the name says so", async () => {
  const { trades } = await read("Description,Coupon,Maturity\nTREAS NT 0.000% 2033,,7Y\nTREAS NT 10.0% 2033,,7Y");
  expect(trades.map(({ coupon }) => coupon)).toEqual([0, undefined]);
});

test("a list with no frequency is told of conventions, once", async () => {
  const notes = [];
  const valued = valueTradeFile(MODEL, "Coupon (%),Maturity\n3,5Y\n4,6Y", { onNote: (one) => notes.push(one) });
  await expect(valued).rejects.toThrow(/frequency/);
  expect(notes.filter((one) => /convention/.test(one))).toHaveLength(1);
});

test("a sign and its convention's code are one currency", async () => {
  const text = "Coupon (%),Maturity,Face\n3,2030-06-15,$100\n4,2031-06-15,200";
  const { warnings } = await valueTradeFile(MODEL, text, { date: "2026-03-18", convention: "us-corporate" });
  expect(warnings).toEqual([]);
});
