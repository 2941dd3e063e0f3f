import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createModel, valueTrade } from "../../src/index.js";
import { formatCredit, readCredit } from "../../src/io/index.js";
import { expectNear } from "../support.js";

/** What credit.json was fitted to, on these rates. */
const RATES = { date: "2025-09-26", r0: 0.04, kappa: 0.3, theta: 0.04, sigma: 0.08 };
const QUOTES = [
  ["ACME", "parSpread", { "1Y": 0.004, "3Y": 0.007, "5Y": 0.01, "10Y": 0.013 }],
  ["BOLT", "quotedSpread", { "1Y": 0.061, "3Y": 0.054, "5Y": 0.049 }],
  ["D", "parSpread", { "6M": 0.1214, "1Y": 0.1769, "2Y": 0.2471, "3Y": 0.27 }],
];

it("opens a saved credit file whole, and returns its quotes", async () => {
  const text = readFileSync("test/released/credit.json", "utf8");
  const credit = await readCredit(text);
  expect(JSON.parse(formatCredit(credit))).toEqual(JSON.parse(text));
  for (const [issuer, form, quotes] of QUOTES) {
    for (const [maturity, quote] of Object.entries(quotes)) {
      const trade = { type: "cds", right: "buyer", issuer, maturity, coupon: 0.05, quotedSpread: quote };
      const { parSpread, upfront, marketUpfront, warnings } = valueTrade(createModel(RATES), trade, { credit });
      expectNear(form === "parSpread" ? parSpread - quote : upfront - marketUpfront, 0, 1e-11, `${issuer} ${maturity}`);
      if (form === "quotedSpread") expect(warnings).toEqual([]);
    }
  }
});
