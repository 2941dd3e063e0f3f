import assert from "node:assert/strict";
import { createReadStream, readFileSync } from "node:fs";
import * as ecir from "ecir";
import * as charts from "ecir/charts";
import * as io from "ecir/io";
import { isSvg, near } from "../expect.js";

const stream: ReadableStream<Uint8Array> = new Blob([readFileSync("treasury.csv", "utf8")]).stream();
const contents: io.FileContent[] = [stream, createReadStream("treasury.csv", "utf8")];
for (const content of contents) near((await io.readCurve(content)).quotes[11].quote, 0.0477);
const { model } = ecir.fitCurve(await io.readCurve(readFileSync("treasury.csv")));

const bookOptions: io.TradeFileOptions = { date: "2025-09-26", convention: ["us-treasury", "usd-sofr"], holidays: [], total: true, keepGoing: true };
const rows: io.TradeRow[] = [];
for await (const batch of io.valueTradeBatches(model, readFileSync("book.csv"), bookOptions)) rows.push(...batch);
assert.equal(rows.at(-1)?.id, "total");
near(rows[3].zSpread, 0.008294805242807402, 1e-7);
near(rows[5].value, 824557.0134266855);
const decimals: io.FormatOptions = { decimals: 2 };
assert.equal(io.formatRows([{ value: 1.234 }], "csv", decimals), "value\n1.23\n");

const historyOptions: io.CurveHistoryFileOptions = { from: "1994-01-01", to: "1997-12-31", quoteType: "zero" };
const history: ecir.CurveHistory = await io.readCurveHistory(readFileSync("curves.csv"), historyOptions);
near(history.curves[0].quotes[5].quote, 0.0607);

const madeEstimate: ecir.FactorEstimate = {
  model,
  rows: [{ parameter: "kappa", value: 0.3, standardError: 0.1 }],
  shift: 0,
  states: [{ time: 0, state: [0.03] }, { time: 1, state: [0.04] }],
  rmseBp: 2,
  misses: [{ maturity: 1, rmseBp: 2 }, { maturity: 5, rmseBp: 2 }],
  logLikelihood: 0,
  warnings: [],
};
isSvg(charts.factorChart(madeEstimate, { width: 640 }), 640);
const report: string = charts.scenarioReport(model, ecir.checkScenarios(model, { horizon: 2, paths: 200, seed: 1 }));
assert.match(report, /^<!doctype html>/i);
