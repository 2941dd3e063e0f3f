import { describe, expect, it } from "vitest";
import { createModel } from "../../src/index.js";
import { valueTradeFile } from "../../src/io/index.js";
import { quoteBondFile } from "../../src/io/trades/quotes.js";

const US = { date: "2026-03-18", convention: "us-corporate" };
const MODEL = createModel({ r0: 0.04, kappa: 1, theta: 0.04, sigma: 0 });

/** Coupon, maturity, clean price and yield in percent, and the 30/360 days accrued on 2026-03-19, counted by hand. */
const BONDS = [
  ["BB2", 3.875, "2030-04-15", 98.26, 4.35, 154],
  ["CC3", 5.05, "2048-03-25", 88.82, 5.97, 174],
  ["DD4", 3.2, "2029-11-21", 97.05, 4.07, 118],
  ["EE5", 4.5, "2033-06-01", 99.1, 4.65, 108],
].map(([id, coupon, maturity, price, ytm, days]) => ({
  id,
  coupon,
  maturity,
  price,
  ytm,
  accrued: (coupon * days) / 360,
}));

const table = (headers, cells) =>
  [
    `id,Coupon (%),Maturity,Price,${headers}`,
    ...BONDS.map((b) => [b.id, b.coupon, b.maturity, b.price, cells(b)]),
  ].join("\n");

async function check(text, options = {}) {
  const told = [];
  const rows = await quoteBondFile(text, { ...US, ...options, onDiagnostic: (one) => told.push(one) });
  const all = (severity) => told.flatMap((one) => (one.severity === severity ? one.message : [])).join("\n");
  return { rows, notes: all("note"), warnings: all("warning") };
}

describe("a file's own figures", () => {
  it.each([
    ["YTM (%)", (b) => b.ytm, "yield"],
    ["Yield", (b) => (b.ytm / 100).toFixed(4), "yield"],
    ["Accrued", (b) => b.accrued.toFixed(6), "accrued interest"],
    ["Face,Accrued", (b) => [2e6, (2e4 * b.accrued).toFixed(2)], "accrued interest"],
    ["Dirty Price", (b) => (b.price + b.accrued).toFixed(4), "dirty price"],
    ["Face,Market Value", (b) => [2e6, (2e4 * (b.price + b.accrued)).toFixed(2)], "market value"],
    ["Face,Market Value", (b) => [2e6, (2e4 * b.price).toFixed(2)], "market value"],
  ])("agree under %s", async (headers, cells, figure) => {
    const { notes, warnings } = await check(table(headers, cells));
    expect(notes).toContain(`${figure} 4 of 4`);
    expect(warnings).toBe("");
  });

  it("name only the row that differs, in both commands", async () => {
    const text = table("YTM (%)", (b) => (b.id === "DD4" ? 4.09 : b.ytm));
    const quoted = await check(text, { differences: true });
    const valued = await valueTradeFile(MODEL, text, { ...US, differences: true });
    for (const { rows, warnings } of [quoted, valued]) {
      expect(String(warnings)).toMatch(/1 of 4 rows: "DD4"/);
      expect(String(warnings)).not.toMatch(/BB2|CC3|EE5/);
      expect(rows[2].yieldDifferenceBp).toBeCloseTo(1e4 * rows[2].marketYield - 409, 9);
    }
    expect((await check(text)).rows[0]).not.toHaveProperty("yieldDifferenceBp");
  });

  it("allow for a rounded price, but no more", async () => {
    // A month from the end, 0.005 of price is 6 bp of yield.
    const text = (ytm) => `id,Coupon (%),Maturity,Price,YTM (%)\nA,0,2026-04-19,99.67,${ytm}`;
    const exact = 1200 * (100 / 99.67 - 1);
    expect((await check(text((exact + 0.05).toFixed(3)))).warnings).toBe("");
    expect((await check(text((exact + 0.6).toFixed(3)))).warnings).toContain('"A"');
  });

  it("allow for settlement on the trade date", async () => {
    const { notes, warnings } = await check(table("Accrued", (b) => (b.accrued - b.coupon / 360).toFixed(6)));
    expect(notes).toContain("T+0 in 4");
    expect(warnings).toBe("");
  });

  it.each(["Accrued", "YTM (%)", "Dirty Price", "Yield to Worst"])("pass over a bad cell under %s", async (header) => {
    expect((await check(table(header, () => "oops"))).rows).toHaveLength(4);
  });

  it("may be repeated, or named by a map", async () => {
    expect((await check(table("Currency,Currency", () => "USD,USD"))).rows).toHaveLength(4);
    const { notes } = await check(
      table("Stueckzins", (b) => b.accrued),
      { map: { Stueckzins: "accruedInterest" } },
    );
    expect(notes).toContain("accrued interest 4 of 4");
  });

  it("put a side's yield with its price", async () => {
    const text =
      "id,Coupon (%),Maturity,Price Bid,Price Ask,Yield Bid,Ask YTM\nA,5.05,2048-03-25,88.82,90.82,5.969,5.969";
    expect((await check(text)).notes).toContain("bid yield 1 of 1, ask yield 0 of 1");
  });
});

describe("the likely cause", () => {
  const accrued = table("Accrued", (b) => b.accrued.toFixed(6));
  it.each([
    ['the date; give `date: "2026-03-18"`', accrued, { date: "2026-03-04" }],
    ['the convention; give `convention: "us-corporate"`', accrued, { convention: "euro-government" }],
    [
      "coupon is read 100 times too large",
      table("YTM (%)", (b) => b.ytm).replace(/,(\d\.\d+),2/g, (_, c) => `,${100 * c},2`),
      {},
    ],
    [
      "notional is read 1000 times too small",
      table("Face,Market Value", (b) => [2000, (2e4 * b.price).toFixed(2)]),
      {},
    ],
    ["compounded annually", table("YTM (%)", (b) => (100 * ((1 + b.ytm / 200) ** 2 - 1)).toFixed(2)), {}],
    [
      "yield is to worst",
      "id,Coupon (%),Maturity,Call Date,Call Price,Price,YTM (%)\nM,5,2056-03-01,2036-03-01,100,112.51,3.50",
      {},
    ],
  ])("is %s", async (cause, text, options) => {
    expect((await check(text, options)).warnings).toContain(cause);
  });

  it("is simple interest in a gilt's last period", async () => {
    // Settling on 19 March, 80 days before the end and 102 days into a period of 182.
    const simple = (100 * (102 / (100 + (2 * 102) / 182) - 1) * 365) / 80;
    const text = `id,Coupon (%),Maturity,Price,YTM (%)\nG,4,2026-06-07,100.000001,${simple.toFixed(5)}`;
    expect((await check(text, { convention: "uk-gilt" })).warnings).toContain("simple interest");
  });

  it("is not made up", async () => {
    const { warnings } = await check(table("YTM (%)", (b) => (b.ytm + b.accrued - 1.7).toFixed(2)));
    expect(warnings).toContain("4 of 4 rows");
    expect(warnings).not.toContain("likely");
  });
});

describe("a file's date and currencies", () => {
  it.each([`Holdings as of,"Mar 18, 2026"\n${table("Note", () => "")}`, table("As of", () => "2026-03-18")])(
    "warns of another date",
    async (text) => {
      expect((await check(text)).warnings).toBe("");
      expect((await check(text, { date: "2026-03-19" })).warnings).toContain("as of 2026-03-18");
    },
  );

  it("gives the amount in each currency", async () => {
    const model = createModel({ r0: 0, kappa: 1, theta: 0, sigma: 0 });
    const text = "type,maturity,notional,Currency\nzero,1,5,USD\nzero,2,700,jpy\nzero,3,6,USD";
    expect(String((await valueTradeFile(model, text, { total: true })).warnings)).toContain("USD 11, JPY 700");
  });
});
