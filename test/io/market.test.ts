import { describe, expect, it } from "vitest";
import { readCurve, readHistory } from "../../src/io/index.js";
import { describeWithData, marketFile } from "../market-data.js";

const QUOTES = [
  { maturity: 0.5, quote: -0.001 },
  { maturity: 2, quote: 0 },
  { maturity: 10, quote: 0.0125 },
];

describe("readCurve", () => {
  it.each([
    "maturity,zero rate (%)\n0.5,-0.1\n2,0\n10,1.25",
    "Zero curve\n\nTenor;Rate\n10Y;1,25\n6M;-0,10\n5Y;n/a\n2Y;0\nSource: our desk;",
    "months\tspot\tsource\n6\t-0.1%\ta\n24\t0\tb\n120\t125bp\tc",
    "# zero rates, as decimals\n0.5,-0.001\n2,0\n10,0.0125",
    "No,Tenor label,zero rate\n1,6M,-0.1\n2,2Y,0\n3,10Y,1.25",
    ",pillar,zero\n0,0.5,-0.1\n1,2,0\n2,10,1.25",
    "Term,Spot rate\n(months),(%)\n6,-0.1\n24,0\n120,1.25",
    "Spot rates by maturity in months\nDate,6,24,120\n2024-01-02,-0.1,0,1.25",
    "Tenor,Unit,Zero rate\n6,M,-0.1\n2,Y,0\n10,Y,1.25",
    "Tenor,Date,Zero Rate\n6M,2024-07-02,-0.1\n2Y,2026-01-02,0\n10Y,2034-01-02,1.25",
    "Annual report: zero curve\nobservation_date,M6,Y2,Y10\n2024-01-02,-0.1,0,1.25",
    "Zero rates in percent\n10Y,6M,7Y,2Y\n1.25,-0.1,,0",
    "Zero rates in percent\n0.5,2,10\n-0.1,0,1.25",
    "Zero rates\nmaturity,0.5,2,10\nrate,-0.1,0,1.25",
    "Zero rates\n,0.5,2,10\n2024-01-02,-0.1,0,1.25",
    "Zero rates\nLaufzeit (Jahre);Zins\n0,5;-0,1\n2;0\n10;1,25",
    "date,EUR 6M zero,EUR 2Y zero,EUR 10Y zero\n2024-01-02,-0.1,0,1.25\n2024-01-01,1,2,3\n2024-01-03,,,",
    "date,tenor,zero\n13/1/24,6M,-0.1\n13/1/24,2Y,0\n1/1/24,2Y,5\n13/1/24,10Y,1.25",
    "zero rates,2 Jan 2024,3 Jan 2024\n6M,1,-0.1\n2Y,2,0\n10Y,3,1.25",
    "KEY,TIME_PERIOD,OBS_VALUE,DECIMALS\n".concat(
      ...["6M,2024-01-02,-0.1", "2Y,2024-01-02,0", "10Y,2024-01-02,1.25"].map(
        (row) => `YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_${row},6\n`,
      ),
    ),
  ])("reads %j", async (text) => {
    expect(await readCurve(text)).toMatchObject({ quoteType: "zero", compounding: "continuous", quotes: QUOTES });
  });

  it.each([
    ["maturity,rate\n1,4\n2,5", {}, /`quoteType/],
    ["maturity,zero\n1,0.4\n2,0.5", {}, /`unit/],
    ["maturity,zero\n1,4%\n2,5", {}, /`unit/],
    ["date,1Y,2Y\n01/02/2024,4,5", { quoteType: "par" }, /`dateOrder/],
    [
      "date,1Y,2Y\n2024-01-05,4,5\n2024-01-08,4,5",
      { quoteType: "par", date: "2024-01-06" },
      /2024-01-05 and 2024-01-08/,
    ],
    ["date,1Y,2Y\n2024-02-30,4,5", { quoteType: "par" }, /line 2, column 1/],
    ["maturity,par\n1,4\n2,5o", {}, /line 3, column 2/],
    ["maturity,par\n1,#DIV/0!\n2,5", {}, /line 2, column 2/],
    ["maturity,par\n1,4\ntwo,5", {}, /line 3, column 1/],
    ["maturity,par\n1,4\n12M,5", {}, /different quotes/],
    ["maturity,par\n12,4\n360,5", {}, /months/],
    ["maturity,mine,theirs\n1,4,5\n2,5,6", {}, /`series`: "mine", "theirs"/],
    ["date,rate\n2024-01-05,4\n2024-01-08,5", {}, /history/],
    ["maturity,zero\n3,4\n6,4\n12,4\n24,5", {}, /look like months/],
    ["Spot and forward rates\nmaturity,Forward rate\n1,4\n2,5", {}, /forward rates/],
    ["maturity,zero\n5Y,4\n10Y*,4.2*\n20Y,5", {}, /line 3/],
    ["maturity,zero\n1,4\n2,494", {}, /line 3.*too large/],
    [`Date,3 Mo,6 Mo,1 Yr,2 Yr,3 Yr,5 Yr,7 Yr,10 Yr\n2024-01-02${",0.04".repeat(8)}`, {}, /`unit/],
    ["a,b\nc,d", {}, /no rates/],
  ])("refuses %j", async (text, options, message) => {
    await expect(readCurve(text, options)).rejects.toThrow(message);
  });

  it("reads prices, and maturities that are dates", async () => {
    const quotes = [
      { maturity: 1, quote: 0.96 },
      { maturity: 10_958 / 365, quote: 0.3 },
    ];
    for (const text of [
      "Date,Discount factor\n2025-01-01,0.96\n2054-01-02,0.3",
      "Maturity,Zero coupon price\n01.01.25,96\n02.01.54,30",
    ]) {
      expect(await readCurve(text, { date: "2024-01-02" })).toMatchObject({ quoteType: "discount", quotes });
    }
  });

  it.each([
    ["maturity,zero rate (%)\n1,0.045\n2,0.05", /`unit: "decimal"`/],
    ["Par\ndate,1Y,2Y\n2024-01-02,4,5\n2024-01-03,4,", /only 1 of the quotes/],
  ])("doubts %j", async (text, warning) => {
    const warnings = [];
    await readCurve(text, { onWarning: (one) => warnings.push(one) });
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("says what it took", async () => {
    const notes = [];
    const options = { quoteType: "zero", compounding: "annual", unit: "decimal", dateOrder: "day-first" };
    await readCurve("date,1Y,2Y\n01/02/2024,0.04,0.05", { ...options, onNote: (note) => notes.push(note) });
    expect(notes).toEqual(["2024-02-01: 2 zero rates as decimals, annual compounding, 1Y to 2Y"]);
  });

  it.each([
    "2024/3/28",
    "28.03.2024",
    "03/28/24",
    "28-Mar-24",
    "March 28 2024",
    "20240328",
    "45379",
    "R6.3.28",
    "2024-03-28T00:00:00Z",
  ])("reads the date %s", async (date) =>
    expect((await readCurve(`date,1Y,2Y\n${date},4,5`, { quoteType: "par" })).date).toBe("2024-03-28"),
  );
});

describe("readHistory", () => {
  it("steps monthly data by twelfths, and daily data by the calendar", async () => {
    expect((await readHistory("date,r\n2024-01-31,4\n2024-02-29,.\n2024-03-28,5")).times).toEqual([0, 2 / 12]);
    expect((await readHistory("date,r\n2024-01-08,5\n2024-01-05,4")).times).toEqual([0, 3 / 365]);
  });

  it.each([
    ["Month,r\n200212,4\n200301,5", 1 / 12],
    ["Date,r\nDec-49,4\nJan-50,5", 1 / 12],
    ["Date,r\n1980Q4,4\n1981Q1,5", 0.25],
    ["Date,r\n1980,4\n1981,5", 1],
  ])("reads %j", async (text, step) => expect((await readHistory(text)).times).toEqual([0, step]));

  it("does not take a header for a publisher's word on the unit", async () => {
    await expect(readHistory("observation_date,rate\n2002-07-01,0.0168\n2002-08-01,0.0162")).rejects.toThrow(/`unit/);
  });

  it("picks a series and a span", async () => {
    const text = "date,tenor,rate\n2024-01-05,3M,4\n2024-01-05,1Y,6\n2024-01-08,3M,5";
    expect((await readHistory(text, { series: "3 months", from: "2024-01-06" })).rates).toEqual([0.05]);
    await expect(readHistory(text)).rejects.toThrow(/`series/);
  });

  it("reads a scenario file of one path", async () => {
    expect(await readHistory("path,time,shortRate,discount\n0,0,0.03,1\n0,0.5,0.04,0.98")).toEqual({
      times: [0, 0.5],
      rates: [0.03, 0.04],
    });
  });
});

describeWithData("publishers' files", () => {
  it.each([
    ["ust_par_2025.csv", {}, "2025-09-26", "par semiannual", 14, 0.0422],
    ["ust_par_2022-10_blanks.csv", { date: "2022-10-03" }, "2022-10-03", "par semiannual", 12, 0.0287],
    ["ust_par_1990-2023_archive.csv", { date: "1990-01-02" }, "1990-01-02", "par semiannual", 9, 0.0783],
    ["feds200628_1961_head.csv", { date: "1961-06-15" }, "1961-06-15", "zero continuous", 7, 0.029941],
    ["feds200628_2024-01-02.csv", { quoteType: "par" }, "2024-01-02", "par semiannual", 30, 0.048063],
    ["ecb_aaa_portal_wide.xlsx", { date: "2020-12-30" }, "2020-12-30", "zero continuous", 8, -0.00745606],
    ["EIOPA_RFR_20201231_Term_Structures.xlsx", { series: "euro" }, "2020-12-31", "zero annual", 150, -0.00623],
    ["jgbcm.csv", { date: "2025-10-02" }, "2025-10-02", "par semiannual", 15, 0.00784],
    ["jgbcme_all_2000-2026_slice.csv", { date: "2000-01-04" }, "2000-01-04", "par semiannual", 13, 0.00197],
  ])(
    "are understood: %s",
    async (name, options, ...expected) => {
      const { date, quoteType, compounding, quotes } = await readCurve(marketFile(name), options);
      expect([date, `${quoteType} ${compounding}`, quotes.length, quotes[0].quote]).toEqual(expected);
    },
    30_000,
  );

  it("are named for what they are when they hold no curve", async () => {
    await expect(readCurve(marketFile("ust_BILL_rates_2024_not_par_curve.csv"))).rejects.toThrow(/bill rates/);
    for (const name of ["TB3MS_old.csv", "DGS3MO_new.csv", "ecb_portal_SR_3M.csv"]) {
      await expect(readCurve(marketFile(name))).rejects.toThrow(/history of one rate/);
    }
  });
});
