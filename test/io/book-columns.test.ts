import { describe, expect, it } from "vitest";
import { bondQuote, createModel, valueTrade } from "../../src/index.js";
import { valueTradeFile } from "../../src/io/index.js";
import { quoteBondFile } from "../../src/io/trades/quotes.js";

const date = "2025-08-15";
const flat = (rate) => createModel({ r0: rate, kappa: 1, theta: rate, sigma: 0, date });
const [ZERO, FLAT] = [flat(0), flat(0.04)];

async function value(text, options = {}, model = FLAT) {
  const { rows, warnings } = await valueTradeFile(model, text, options);
  return { values: rows.map((row) => row.value), warnings: warnings.join("\n") };
}

describe("a rate with no unit", () => {
  it.each([
    ["coupon", 0.3, 0.3, /means 30%/],
    ["coupon", 0.04, 0.04, /^$/],
    ["Coupon", 4.25, 0.0425, /^$|in percent/],
    ["Coupon Rate", 0.3, 0.003, /could be a decimal/],
    ["Coupon Rate", 0.125, 0.125, /read as a decimal/],
    ["Coupon Rate", 4.25, 0.0425, /^$/],
  ])("under %s, %d is %d whatever the other headers", async (header, cell, coupon, warning) => {
    for (const [others, cells] of [
      ["id,type,maturity,frequency", "A,bond,2,2"],
      ["isin,type,maturity,frequency", "A,bond,2,2"],
      ["type,Final Maturity,Cpn Freq", "bond,2,2"],
      ["maturity,frequency", "2,2"],
    ]) {
      const { values, warnings } = await value(`${others},${header}\n${cells},${cell}`, {}, ZERO);
      expect(values[0]).toBeCloseTo(1 + 2 * coupon, 12);
      expect(warnings).toMatch(warning);
    }
  });

  it("is doubted as a spread from 0.1 up", async () => {
    expect((await value("type,maturity,spread\nzero,1,0.15")).warnings).toMatch(/spread = 0.15 is read as a decimal/);
  });
});

describe("a column that 0.1.0 ignored", () => {
  const [header, row] = ["type,maturity,coupon,frequency", "bond,2030-08-15,0.04,2"];

  it.each([
    ["calendar", "NYC", /got "nyc".*without its calendar/],
    ["convention", "ACT/ACT", /without its convention/],
    ["calendar,adjustment", "NYC,Following", /without its calendar and adjustment/],
    ["spread,Price", "150,ask", /"ask".*got 150.*without its marketPrice and spread/],
    ["Next Call Price", "101", /firstCall.*without its callPrice/],
    ["First Coupon Date", "01/02/2026", /day or the month first.*without its firstCoupon/],
    ["redemptions", "2027-01-01 50%", /not a coupon date.*without its redemptions/],
    ["Price,Price", "99,98", /"Price" is not used/],
  ])("leaves the value as it was, with a warning: %s = %s", async (headers, cells, warning) => {
    const { values, warnings } = await value(`${header},${headers}\n${row},${cells}`);
    expect(values).toEqual((await value(`${header}\n${row}`)).values);
    expect(warnings).toMatch(warning);
  });

  it("keeps the columns that are understood, and counts the trades", async () => {
    const { values, warnings } = await value(`${header},Nominal,calendar\n${`${row},100,NYC\n`.repeat(30)}`, {}, ZERO);
    expect(values[29]).toBeCloseTo(120, 10);
    expect(warnings.split("\n")).toEqual([expect.stringMatching(/line 2/), expect.stringMatching(/30 trades/)]);
  });

  it.each([
    "type,right,start,maturity,strike,frequency,calendar\nswap,payer,0,5,0.04,1,NYC",
    "type,maturity,coupon,convention,calendar\nbond,2030-08-15,0.04,us-treasury,NYC",
  ])("is still refused in a row that 0.1.0 could not value", async (text) => {
    await expect(value(text)).rejects.toThrow(/calendar.*nyc/);
  });
});

describe("the holidays of a file", () => {
  // The spot lag, the first period's end and its payment lag.
  const holidays = ["2025-08-18", "2026-08-17", "2026-08-20", "2026-08-24"];
  const terms = { convention: "usd-sofr", maturity: "2Y" };

  it.each([
    { type: "swap", right: "payer", start: 0, strike: 0.03 },
    { type: "floater", start: 0, margin: 0.01 },
    { type: "cap", start: "1Y", strike: 0.03 },
    { type: "floor", start: "1Y", strike: 0.05 },
    { type: "swaption", right: "payer", expiry: "1Y", strike: 0.03 },
  ])("reach a $type given by tenor", async (own) => {
    const expected = valueTrade(FLAT, { ...own, ...terms, holidays }).value;
    expect(expected).not.toBe(valueTrade(FLAT, { ...own, ...terms }).value);
    expect((await value(JSON.stringify([{ ...own, ...terms }]), { holidays })).values).toEqual([expected]);
    const bare = JSON.stringify([{ ...own, maturity: "2Y" }]);
    expect((await value(bare, { holidays, convention: "usd-sofr" })).values).toEqual([expected]);
  });

  it("are said to be unused where they move no date", async () => {
    const { warnings } = await value("id,type,maturity\nA,zero,2026-08-17\nB,zero,1", { holidays });
    expect(warnings).toMatch(/holidays are not used for 2 trades, first "A"/);
    const said = [];
    const text = "id,convention,maturity,coupon,price\nA,us-treasury,2030-08-15,4%,99\nB,us-treasury,5,4%,99";
    const [dated] = await quoteBondFile(text, { date, holidays, onWarning: (one) => said.push(one) });
    expect(dated.settlementDate).toBe("2025-08-19");
    expect(said).toEqual([expect.stringMatching(/not used for trade "B"/)]);
  });
});

describe("a Treasury", () => {
  const note = { type: "bond", convention: "us-treasury", coupon: 0 };
  const daysLate = (trade) => {
    const years = Math.log(valueTrade(FLAT, { ...note, ...trade }).value) / -0.04;
    return Math.round(365 * years - (Date.parse(trade.maturity) - Date.parse(date)) / 86_400_000) + 0;
  };

  it.each([
    ["Good Friday", "2033-04-15", 0, 3],
    ["the Friday before a Saturday's holiday", "2026-07-03", 0, 3],
    ["Columbus Day", "2026-10-12", 1, 1],
    ["the Monday after a Sunday's holiday", "2027-07-05", 1, 1],
  ])("pays by the Federal Reserve's days when due on %s", (_, maturity, treasury, corporate) => {
    expect(daysLate({ maturity })).toBe(treasury);
    expect(daysLate({ maturity, convention: "us-corporate" })).toBe(corporate);
  });

  it("follows its own holidays, and settles on the bond market's days", () => {
    expect(daysLate({ maturity: "2033-04-15", holidays: ["2033-04-15"] })).toBe(3);
    const quote = bondQuote({ ...note, maturity: "2040-05-15", marketPrice: 0.7 }, { date: "2033-04-14" });
    expect(quote.settlementDate).toBe("2033-04-18");
    expect(valueTrade(ZERO, { ...note, maturity: "2033-04-15" }, { date: "2033-04-16" }).value).toBe(0);
  });
});
