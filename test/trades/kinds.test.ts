import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { TRADE_TYPES } from "../../src/trades/check-trade.js";
import { extraColumns } from "../../src/trades/kinds.js";

// A volatility quote and a scenario's yields have a `type` of their own, which shares a word or two with a trade's.
const OTHER_TYPES = /^(calibration\/volatility|io\/market|charts\/volatility|web\/tabs\/fit|simulation)/;

it("leaves every switch on a trade's type to trades/", () => {
  const name = `"(${TRADE_TYPES.join("|")})"`;
  const switches = new RegExp(`[tT]ype\\b[")]* [!=]== ${name}|case ${name}|type\\.startsWith\\(`);
  const files = readdirSync("src", { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /\.tsx?$/.test(file) && switches.test(readFileSync(`src/${file}`, "utf8")));
  expect(files).toContain("trades/swaps/contract.ts");
  expect(files.filter((file) => !file.startsWith("trades/") && !OTHER_TYPES.test(file))).toEqual([]);
});

it("lists extra columns in one order, whichever kinds need them", () => {
  const columnsFor = (...fields) => extraColumns((field) => fields.includes(field)).join();
  expect(columnsFor("type", "maturity")).toBe("");
  expect(columnsFor("type", "start", "right", "strike")).toBe(
    "dirtyPrice,accruedInterest,cleanPrice,yield,parRate,annuity",
  );
});
