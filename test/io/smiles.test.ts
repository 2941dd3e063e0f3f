import { expect, test } from "vitest";
import { readVolatilities } from "../../src/io/index.js";
import { makeWorkbook } from "./table/make-workbook.js";

const sheets = (contents) =>
  makeWorkbook(
    Object.values(contents).map((text) => ({
      rows: String(text)
        .trim()
        .split("\n")
        .map((line) => line.split(",").map((cell) => (Number.isNaN(+cell) ? cell : +cell))),
    })),
    { edit: (xml) => xml.replace(/name="S(\d)"/g, (_, n) => `name="${Object.keys(contents)[n - 1]}"`) },
  );
const grid = (volatility) => `expiry,10Y\n1Y,${volatility}\n`;
const files = (contents) => Object.entries(contents).map(([name, content]) => ({ name, content }));
const rows = (label, [low, money, high]) =>
  `expiry,tenor,${label},vol\n1Y,10Y,${low},85\n1Y,10Y,${money},90\n1Y,10Y,${high},97\n`;

test.each(
  [
    rows("strike", ["ATM-100bp", "ATM", "ATM + 1%"]),
    rows("strike", ["-100", "ATM", "+100"]),
    rows("strike (bp)", [-100, 0, 100]),
    rows("offset", [-0.01, 0, 0.01]),
    rows("strike vs ATM (bp)", [-100, 0, 100]),
    rows("spread (%)", [-1, 0, 1]),
    "expiry,tenor,-100,0,100\n1Y,10Y,85,90,97",
    "tenor,expiry,ATM-1%,ATM,ATM+1%\n10Y,1Y,85,90,97",
    ",-100bps,ATM,100bps\n1Yx10Y,85,90,97",
    "Swaptions, expiry 1Y\ntenor,-100,0,100\n10Y,85,90,97",
    "expiry,tenor,-100,ATM,100\n1Y,10Y,-5,90,7",
    "expiry,tenor,ATM,-100,0,100\n1Y,10Y,90,-5,0,7",
    "offset (bp),expiry,10Y\n-100,1Y,85\n0,1Y,90\n100,1Y,97",
    `ATM-100bp\n${grid(85)}\nATM\n${grid(90)}\nATM+100bp\n${grid(97)}`,
    `Offset,-100\n${grid(85)}Offset,0\n${grid(90)}Offset,100\n${grid(97)}`,
    "ATM-100bp,10Y\n1Y,85\nATM,10Y\n1Y,90\nATM+100bp,10Y\n1Y,97",
    [-100, 0, 100].map((bp, n) => `offset ${bp}bp\nexpiry,tenor,vol\n1Y,10Y,${[85, 90, 97][n]}\n`).join(""),
    files({ "a/vcub_minus100.csv": grid(85), "vcub_atm.csv": grid(90), "vcub_plus100_2026-03-18.csv": grid(97) }),
    files({ "m100.csv": grid(-5), "atm-2024-12-20.csv": grid(90), "vols_+100bp.csv": grid(7) }),
    files({ "atm.csv": grid(90), "skew.csv": "expiry,tenor,-100,0,100\n1Y,10Y,-5,0,7" }),
  ].map((source) => [source]),
)("reads the smile %j", async (source) => {
  const { quotes } = await readVolatilities(source);
  const read = quotes.map(({ expiry, maturity, strike, offset = 0, volatility }) => [
    expiry,
    maturity,
    strike ?? offset,
    volatility,
  ]);
  expect(quotes.every(({ strike }) => strike === undefined)).toBe(true);
  expect(read.sort((a, b) => a[2] - b[2])).toEqual([
    [1, 11, -0.01, 0.0085],
    [1, 11, 0, 0.009],
    [1, 11, 0.01, 0.0097],
  ]);
});

test.each([
  { Curve: "tenor,rate\n1Y,4", "-100": grid(85), ATM: grid(90), "+100bp": grid(97) },
  { "-100": grid(85), "0": grid(90), "100": grid(97) },
  { "ATM vols": grid(90), Skew: "expiry,tenor,-100,100\n1Y,10Y,-5,7" },
  { Sheet1: grid(90), Smile: "expiry,tenor,-100,100\n1Y,10Y,85,97" },
])("joins the sheets %j", async (contents) => {
  const { quotes } = await readVolatilities(sheets(contents));
  const read = Object.fromEntries(quotes.map(({ offset = 0, volatility }) => [offset, volatility]));
  expect(read).toEqual({ "-0.01": 0.0085, 0: 0.009, 0.01: 0.0097 });
});

test("of sheets with no offset, the first is read", async () => {
  expect((await readVolatilities(sheets({ Normal: grid(90), "Black shift 300bp": grid(25) }))).quotes).toHaveLength(1);
});

test.each([
  "expiry,2.00,2.50,3.00,3.50\n1Y,95,83,72,63",
  `Payer 100bp OTM\n${grid(90)}`,
  rows("strike (%)", [-1, 0, 1]),
])("doubts %j", async (text) => {
  const warnings: string[] = [];
  await readVolatilities(text, { onWarning: (words) => warnings.push(words) });
  expect(warnings.join()).toMatch(/strike/);
});

test("a blank expiry repeats the one above", async () => {
  const { quotes } = await readVolatilities("expiry,tenor,-50,50\n1Y,2Y,85,90\n,5Y,84,89\n2Y,2Y,83,88");
  expect(quotes.map(({ maturity }) => maturity)).toEqual([3, 3, 6, 6, 4, 4]);
});

test.each(["ATM - 20 Dec 2024", "ATM - 2024", "ATM-10Y tails"])("%j is no offset", async (title) => {
  const { quotes } = await readVolatilities(files({ "vols-100.csv": `${title}\n${grid(90)}` }));
  expect(quotes[0].offset).toBeUndefined();
});

test("caps take offsets and a fixing", async () => {
  const { quotes } = await readVolatilities("Caps in arrears\nmaturity,-1%,ATM,1%\n2Y,90,91,92");
  expect(quotes[0]).toMatchObject({ type: "cap", maturity: 2, offset: -0.01, fixing: "arrears" });
  const mixed = await readVolatilities("type,tenor,vol,fixing\ncap,2Y,90,advance\ncap,3Y,90,", { fixing: "arrears" });
  expect(mixed.quotes.map(({ fixing }) => fixing)).toEqual(["advance", "arrears"]);
});

test.each([
  [rows("strike (bp)", [-50, 0, 200]), /rates or offsets/],
  [rows("moneyness", [0.9, 1, 1.1]), /ratios/],
  [rows("offset", [-5, 0, 5]), /not clear/],
  ["expiry,tenor,-100,0,100\n1Y,10Y,-5,0,7", /spread to the ATM/],
  ["expiry,tenor,-100,0,100\n1Y,10Y,-85,90,97", /positive/],
  ["expiry,-100,0,100\n1Y,85,90,97", /expiry and tenor/],
  [grid(90) + grid(95), /two tables/],
  [files({ "atm.csv": grid(90), "plus50.csv": grid(0.0095) }), /one unit/],
  [files({ "plus50.csv": `ATM+100bp\n${grid(90)}` }), /ATM\+100bp and ATM\+50bp/],
])("refuses %j", async (source, message) => {
  await expect(readVolatilities(source)).rejects.toThrow(message);
});
