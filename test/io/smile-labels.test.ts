import { expect, test } from "vitest";
import { readVolatilities } from "../../src/io/index.js";

const read = async (text) =>
  (await readVolatilities(text)).quotes
    .map((one) => `${one.expiry} ${one.maturity} ${one.strike ?? one.offset ?? 0} ${one.volatility}`)
    .sort();

test.each([
  "swaption,vol\n1Yx10Y,90\n6Mx2Y,80",
  ",Normal vol (bp)\n1Y10Y,90\n6M into 2Y,80",
  "Marks\ninstrument,strike,vol\n1Yx10Y,ATM,90\n6Mx2Y,ATM,80",
  "vol,expiry x tenor\n90,1Y x 10Y\n80,6M x 2Y",
  "id,expiry,tenor,vol\n2Yx2Y,1Y,10Y,90\n3Yx3Y,6M,2Y,80",
  "1Yx10Y,6Mx2Y\n90,80",
  ",1Yx10Y,6Mx2Y\nNormal vol (%),0.9,0.8",
  "Normal vol,1Yx10Y,6Mx2Y\nATM,90,80",
  "date,1Y10Y,6M2Y\n2026-03-18,90,80",
])("a swaption may be named in one cell: %j", async (text) => {
  expect(await read(text)).toEqual(["0.5 2.5 0 0.008", "1 11 0 0.009"]);
});

const spreads = (labels, cells) => `expiry,tenor,${labels}\n${cells.map((line) => `1Y,10Y,${line}`).join("\n")}`;

test.each([
  "swaption,offset,vol\n1Yx10Y,-100,85\n1Yx10Y,0,90\n1Yx10Y,100,97",
  "Normal vol\n,-100,0,100\n1Yx10Y,85,90,97",
  "Swaption,1Yx10Y\nexpiry,tenor,-100,0,100\n1Y,10Y,85,90,97",
  "swaption,-100bp,ATM vol,+100bp\n1Yx10Y,85,90,97",
  "offset (bp),1Yx10Y\n-100,85\n0,90\n100,97",
  ",1Yx10Y,2Yx2Y\nATM-1%,-5,\nATM,90,\nATM+1%,7,",
  spreads("offset,atm vol,vol spread", ["-100,90,-5", "0,90,0", "100,90,7"]),
  spreads("offset,ATM normal vol (bp),vol spread", ["-100,90,-5", "100,,7", "200,,"]),
  spreads("strike,atm vol (%),spread (bp)", ["ATM-1%,0.9,-5", "ATM,0.9,", "ATM+1%,0.9,7"]),
  spreads("offset,atm vol,vol", ["-100,90,85", "0,90,90", "100,90,97"]),
])("one smile, however it is laid out: %j", async (text) => {
  expect(await read(text)).toEqual(["1 11 -0.01 0.0085", "1 11 0 0.009", "1 11 0.01 0.0097"]);
});

test("a cap with its own maturity may have a pair as its name", async () => {
  expect(await read("type,name,maturity,vol\ncap,3Mx5Y,5Y,90")).toEqual(["0.25 5 0 0.009"]);
});

test("rates may run down beside swaptions across", async () => {
  expect(await read("strike (%),1Yx10Y\n3,85\n4,90")).toEqual(["1 11 0.03 0.0085", "1 11 0.04 0.009"]);
});

test.each([
  ["date,1Yx10Y,2Yx2Y\n2026-03-17,90,80\n2026-03-18,91,81", /keep one row/],
  ["type,name,vol\ncap,1Yx5Y,90", /names a swaption/],
  ["Caps\n1Yx5Y,2Yx5Y\n90,80", /names a swaption/],
  ["swaption,vol\n1Yx5Y,90\n5Y,80", /line 3: expected an expiry and a tenor/],
  ["swaption,offset,vol\n1Yx5Y?,-100,90\n1Yx5Y,100,80", /line 2: expected an expiry and a tenor/],
  ["offset,1Yx5Y,2Yx5Y\n-100,about 90,80\n100,91,81", /line 2, column 2/],
  [spreads("atm vol,vol spread", ["90,5"]), /needs a strike or an offset/],
  [spreads("offset,atm vol,vol spread", ["-100,90,5", "100,91,7"]), /two ATM volatilities/],
  [spreads("offset,atm vol,vol spread (bp)", ["100,0.009,5"]), /same unit/],
])("%j is refused", (text, cause) => expect(readVolatilities(text)).rejects.toThrow(cause));
