import { describe, expect, it } from "vitest";
import { readCreditQuotes } from "../../src/io/index.js";
import { readCreditVolatilities } from "../../src/io/market/credit/volatilities.js";
import { makeWorkbook } from "./table/make-workbook.js";

async function read(text, options = {}) {
  const [notes, warnings] = [[], []];
  const listeners = { onNote: (one) => notes.push(one), onWarning: (one) => warnings.push(one) };
  return { ...(await readCreditQuotes(text, { ...options, ...listeners })), notes, warnings };
}
const sorted = (quotes) => quotes.toSorted((a, b) => (a.issuer + a.maturity).localeCompare(b.issuer + b.maturity));

describe("credit quotes", () => {
  const QUOTES = [
    { issuer: "A", maturity: "1Y", parSpread: 0.0024, recovery: 0.4 },
    { issuer: "A", maturity: "5Y", parSpread: 0.00885, recovery: 0.4 },
    { issuer: "B", maturity: "5Y", parSpread: 0.049, recovery: 0.25 },
  ];
  it.each([
    "issuer,tenor,spread (bp),recovery\nA,1Y,24,0.4\nA,5Y,88.5,0.4\nB,5Y,490,0.25\nB,1Y,,0.25",
    "Name;Tenor (months);Par Spread %;Recovery Rate\nA;12;0,24;40\nA;60;0,885;40\nB;60;4,9;25",
    "Ticker,Tier,Spread1y,Spread5y,Rating5y,Recovery\nA,SNRFOR,0.24%,0.885%,AA,40%\nB,SNRFOR,,4.9%,B,25%",
    "Ticker,Spread1y,Spread5y,Recovery\nA,0.0024,0.00885,0.4\nB,#N/A N/A,0.049,0.25\nSource: a desk",
    "Closing levels\n\n,1Y,5Y,Recovery\nA,24,88.5,0.4\nB,-,490,0.25",
    "Ticker,1,5,RR\nA,24,88.5,0.4\nB,,490,0.25",
    "Ticker,1Y (%),5Y (bp),RR\nA,0.24,88.5,0.4\nB,,490,0.25",
    "tenor(y),A,B\n1,24,\n5,88.5,490\nRecovery,0.4,0.25",
    "issuer,tenor,bid,ask,recovery\nA,1Y,24,24,0.4\nA,5Y,88.5,88.5,0.4\nB,5Y,480,500,0.25",
  ])("are the same in any layout and unit: %j", async (text) => {
    const { quotes, warnings } = await read(text);
    expect(sorted(quotes)).toEqual(QUOTES.map((one) => ({ ...one, parSpread: expect.closeTo(one.parSpread, 15) })));
    expect(warnings).toEqual([]);
  });

  it("may be quoted spreads or upfronts, with their coupon", async () => {
    const { quotes } = await read("maturity,quoted spread,upfront,coupon\n20-Dec-30,88,,100\n7,,-3.5,500");
    expect(quotes).toEqual([
      { maturity: "2030-12-20", quotedSpread: 0.0088, coupon: 0.01 },
      { maturity: 7, upfront: -0.035, coupon: 0.05 },
    ]);
    const typed = await read("tenor,quote type,quote,coupon\n1Y,quoted,88,1%\n5Y,upfront,3.5,5%");
    expect(typed.quotes).toMatchObject([{ quotedSpread: 0.0088 }, { upfront: 0.035 }]);
  });

  it("warn of a unit that the numbers leave open, and of a spread beside a coupon", async () => {
    expect((await read("tenor,spread\n1Y,4\n5Y,6")).warnings).toEqual([expect.stringMatching(/read in percent/)]);
    const told = await read("tenor,spread\n1Y,4\n5Y,6", { unit: "bp" });
    expect([told.quotes[0].parSpread, told.warnings]).toEqual([0.0004, []]);
    expect((await read("tenor,spread,coupon\n5Y,88,100")).warnings).toEqual([expect.stringMatching(/as par spreads/)]);
  });

  it("are those of one day, and name an issuer that it lacks", async () => {
    const history = "Date,JPM 5Y,T 5Y\n1/13/2025,40,70\n1/14/2025,41,#N/A N/A";
    expect(await read(history)).toMatchObject({
      date: "2025-01-14",
      quotes: [{ issuer: "JPM", maturity: "5Y", parSpread: 0.0041 }],
      warnings: ['no quote on 2025-01-14 for "T"'],
    });
    expect((await read(history, { date: "2025-01-13" })).quotes).toHaveLength(2);
    expect((await read(history, { modelDate: "2025-01-13" })).date).toBe("2025-01-13");
    await expect(read(history, { date: "2025-01-15" })).rejects.toThrow(/no quotes on 2025-01-15/);
    expect((await read("Date,JPM,T\n2025-01-13,40,70")).warnings).toEqual([expect.stringMatching(/no tenor/)]);
  });

  it("include an issuer whose history starts late", async () => {
    const { quotes } = await read(`Date,A,B\n${"2025-01-13,40,\n".repeat(200)}2025-01-14,41,300`);
    expect(quotes.map(({ issuer }) => issuer)).toEqual(["A", "B"]);
  });

  it("keep a name's tiers and currencies apart", async () => {
    const { quotes, warnings } = await read("Ticker,Tier,Ccy,5Y\nA,SNR,USD,50\nA,SUB,USD,90\nB,SNR,EUR,70");
    expect(quotes.map(({ issuer }) => issuer)).toEqual(["A SNR", "A SUB", "B"]);
    expect(warnings).toEqual([expect.stringMatching(/"A SNR", "A SUB"/)]);
  });

  it.each([
    "Date,Issuer,5Y\n2025-01-13,A,40\nTotal,,40",
    "Date,Issuer,5Y\n2025-01-13,A,40\n,Total,40",
    "Date,A 5Y\n2025-01-13,40\nAverage:,40",
    "Tenor,A\n5Y,40\nMean,40",
  ])("pass over a summary: %j", async (text) => {
    const { quotes, notes } = await read(text);
    expect(quotes).toEqual([{ issuer: "A", maturity: "5Y", parSpread: 0.004 }]);
    expect(notes.join()).toMatch(/totals and averages: line 3/);
  });

  it("keep a company named Total, with a warning", async () => {
    const { quotes, warnings } = await read("Date,Issuer,5Y\n2025-01-13,Total,40");
    expect([quotes[0].issuer, warnings]).toEqual(["Total", [expect.stringMatching(/read as an issuer/)]]);
  });

  it("are read under a vendor's headers", async () => {
    const members = await read("INDEX Curncy,Wgt,SW_SPREAD,cds_flat_spread\nAir,1.3,500,150");
    expect(members.quotes).toEqual([{ issuer: "Air", maturity: "5Y", quotedSpread: 0.015, coupon: 0.05 }]);
    const bars = await read("Date,Last,Open,High,Low\n2025-01-13,40,41,42,39");
    expect(bars.quotes).toEqual([{ maturity: "5Y", parSpread: 0.004 }]);
  });

  it("may have a sheet for each tenor", async () => {
    const sheet = (...row) => ({ rows: [["Date", "A"], row] });
    const names = { S1: "6mth", S2: "CDS 10Y", S3: "30yr" };
    const book = makeWorkbook([sheet("2025-01-13", 30), sheet("2025-01-13", 70), sheet("2025-01-10", 90)], {
      edit: (xml) => xml.replace(/name="(S\d)"/g, (_, name) => `name="${names[name]}"`),
    });
    const long = { issuer: "A", maturity: "10Y", parSpread: 0.007 };
    expect(await read(book)).toMatchObject({
      quotes: [{ issuer: "A", maturity: "6M", parSpread: 0.003 }, long],
      warnings: ['sheet "30yr" has no quote on that day'],
    });
    expect((await read(book, { sheet: "CDS 10Y" })).quotes).toEqual([long]);
  });

  it("follow a map", async () => {
    const map = { Wer: "issuer", Lauf: "tenor", Stand: "quotedSpread(bp)", Kupon: "coupon(%)", Spread: "" };
    const { quotes } = await read("Wer,Lauf,Stand,Kupon,Spread\nA,5Y,8,1,77", { map });
    expect(quotes).toEqual([{ issuer: "A", maturity: "5Y", quotedSpread: 0.0008, coupon: 0.01 }]);
  });

  it.each([
    ["tenor,par yield (%)\n1Y,4\n5Y,4.2", /expected credit quotes/],
    ["Ticker,5Y\nA,50\nA,60", /line 3.*another quote on line 2/],
    ["Ticker,5Y,5Y\nA,50,60", /columns 2 and 3/],
    ["Ticker,5Y\nA,50\nB,wide", /line 3.*expected a number/],
    ["Ticker,5Y\nA,50\n,60", /no issuer/],
    ["Ticker,5Y\nA,1,250", /more cells/],
    ["tenor,upfront\n5Y,3%", /needs its coupon/],
  ])("are refused with the cause: %j", (text, cause) => expect(read(text)).rejects.toThrow(cause));
});

it("reads the volatilities of credit options, with a tenor counted from the expiry", async () => {
  const text = "issuer,expiry,tenor,strike (bp),Black vol\nA,6M,5Y,ATM,45\n,2026-03-20,5,120,50";
  expect(await readCreditVolatilities(text)).toEqual([
    { issuer: "A", expiry: "6M", tenor: "5Y", volatility: 0.45 },
    { expiry: "2026-03-20", tenor: 5, strike: 0.012, volatility: 0.5 },
  ]);
});
