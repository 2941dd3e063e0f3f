import { describe, expect, test } from "vitest";
import { readVolatilities } from "../../src/io/index.js";
import { openCurveFile } from "../../src/io/market/curve.js";

describe("shifts and weights", () => {
  test.each([
    "Shifted lognormal (shift 3%)",
    "Shifted Black 3%",
    "3% shifted lognormal vol (%)",
    "# displacement = 0.03",
    "Shift,300bp",
    "Shift (%),3",
    "SLN 3.0 % as of 2024-03-28",
  ])("the title %s", async (title) => {
    const read = await readVolatilities(`${title}\nexpiry,2Y,5Y\n1Y,20,18`);
    expect(read).toMatchObject({ volatilityType: "lognormal", displacement: 0.03 });
    expect(read.quotes.map(({ volatility }) => volatility)).toEqual([0.2, 0.18]);
  });

  test.each([
    "expiry,tenor,vol,shift (%),weight\n1Y,2Y,20,2,0\n2Y,2Y,18,3,",
    "expiry,Shift,weight,2Y\n1Y,2%,0,20\n2Y,0.03,,18",
  ])("columns of %j", async (text) => {
    const { quotes } = await readVolatilities(text);
    expect(quotes.map((quote) => [quote.volatility, quote.displacement, quote.weight])).toEqual([
      [0.2, 0.02, 0],
      [0.18, 0.03, undefined],
    ]);
  });

  test("a header's shift, and the option's", async () => {
    const file = (label: string): string => `expiry,tenor,${label}\n1Y,2Y,20`;
    expect((await readVolatilities(file("Black vol (shift 2%)"))).displacement).toBe(0.02);
    const read = await readVolatilities(file("shifted lognormal vol"), { displacement: 0.01 });
    expect([read.displacement, read.quotes[0].volatility]).toEqual([0.01, 0.2]);
  });
});

describe("cap grids", () => {
  test.each([
    "maturity,ATM strike,ATM,3%,4.5%\n2Y,3.8%,90,95,99",
    "Caps\nExpiry,ATM Strike (%),ATM vol,3,4.5\n2Y,3.8,90,95,99",
    "ATM,3%,4.5%,ATM strike,maturity\n90,95,99,3.8%,2Y",
    "Tenor;STK;ATM;0,03;0,045\n2Y;0,038;90;95;99",
  ])("%j", async (text) => {
    const cap = (strike: number, volatility: number): object => ({
      type: "cap",
      expiry: 0.25,
      maturity: 2,
      strike,
      volatility,
    });
    expect(await readVolatilities(text)).toEqual({
      volatilityType: "normal",
      quotes: [cap(0.038, 0.009), cap(0.03, 0.0095), cap(0.045, 0.0099)],
    });
  });

  test("an ATM column alone", async () => {
    const { quotes } = await readVolatilities("maturity,ATM\n2Y,90\n5Y,88");
    expect(quotes[1]).toEqual({ type: "cap", expiry: 0.25, maturity: 5, volatility: 0.0088 });
  });
});

test.each([
  ["expiry,3%,4%\n2Y,90,91", /caps or swaptions/],
  ["Swaptions\nexpiry,3%,4%\n2Y,90,91", /grid of swaptions/],
  ["Caps\nmaturity,1Y,2Y\n2Y,90,91", /strikes such as/],
  ["Caps\nmaturity,ATM,3%,4%\n2Y,3.8,91,92", /ATM strike/],
  ["Caplet vols\nmaturity,3%,4%\n2Y,91,92", /single caplets/],
  ["maturity,3%,4%\n2Y,91%,92", /one unit/],
  ["Shift 3\nexpiry,2Y\n1Y,20", /percentage/],
  ["Normal, shift 3%\nexpiry,2Y\n1Y,20", /normal ones/],
  ["expiry,tenor,vol,shift\n1Y,2Y,20,2%\n2Y,2Y,20,", /by how much/],
  ["expiry,tenor,vol,weight\n1Y,2Y,90,-1", /line 2.*weight/],
])("refuses %j", async (text, message) => {
  await expect(readVolatilities(text)).rejects.toThrow(message);
});

test("bare expiries across are no strikes", async () => {
  const { quotes } = await readVolatilities("tenor,0.083,1,5\n2Y,90,91,92");
  expect(quotes[0]).toMatchObject({ type: "swaption", expiry: 0.083 });
});

test.each([
  ["tenor,rate (%)", true],
  ["SOFR swaps\ntenor,par rate (%)", true],
  ["tenor,zero rate (%)", false],
  ["Treasury\ntenor,par yield (%)", false],
  ["tenor,semiannual par yield (%)", false],
])("whether a convention may apply to the curve %j", async (head, expected) => {
  expect((await openCurveFile(`${head}\n1Y,4\n5Y,4.1`, {})).mayHoldSwaps({})).toBe(expected);
});
