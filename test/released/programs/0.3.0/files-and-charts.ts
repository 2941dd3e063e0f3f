import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as ecir from "ecir";
import * as charts from "ecir/charts";
import * as io from "ecir/io";
import { isSvg, near } from "../expect.js";

const told: ecir.Diagnostic[] = [];
const curve = await io.readCurve(readFileSync("treasury.csv"), { onDiagnostic: (diagnostic) => told.push(diagnostic) });
assert.ok(told.some(({ code }) => code === "reading"));
const { model } = ecir.fitCurve(curve, { base: { kappa: 0.2, sigma: 0.06 } });

// Holdings and smiles
const map: io.ColumnMap = { Papier: "id", Zins: "coupon(%)", Ende: "maturity", Kurs: "marketPrice" };
near((await io.valueTradeFile(model, readFileSync("depot.csv"), { map, convention: "us-corporate" })).rows[0].marketYield, 0.059587985635041196);
const holdings = await io.valueTradeFile(model, readFileSync("holdings.csv"), { convention: "us-corporate", differences: true });
near(holdings.rows[2].yieldDifferenceBp, -49.172833782768905, 1e-7);
const smile = await io.readVolatilities([{ name: "smile.csv", content: readFileSync("smile.csv") }]);
near(smile.quotes[0].offset, -0.02);

// Credit and exposure
const quoteOptions: io.CreditFileOptions = { date: "2025-09-26", unit: "bp" };
const fit = ecir.fitCredit(model, await io.readCreditQuotes(readFileSync("cds-quotes.csv"), quoteOptions), { kappa: 0.3, sigma: 0.1 });
isSvg(charts.creditChart(fit, { width: 640 }), 640);
const credit: ecir.Credit = await io.readCredit(io.formatCredit(fit.credit));
const book = await io.valueTradeFile(model, readFileSync("credit-book.csv"), { credit, risk: true });
const part: number | undefined = book.rows[0].cs01At5Y;
near(part, 4694.06876020143, 1e-4);
const exposureOptions: io.ExposureFileOptions = { credit, horizon: 2, every: 12, paths: 200, seed: 3, keepGoing: true };
const profile = await io.exposureOfFile(model, readFileSync("counterparties.csv"), exposureOptions);
near(profile.rows[2].cva, 5694.33594671196, 1e-3);
isSvg(charts.exposureChart(profile, { width: 640 }), 640);

// Scenarios
const criteria: ecir.ScenarioCriterion[] = await io.readCriteria(readFileSync("criteria.csv"));
const history = await io.readCurveHistory(readFileSync("curves.csv"));
const { realism } = ecir.checkScenarios(model, { horizon: 10, paths: 200, seed: 1, measure: "real-world", longRunRate: 0.035, history, criteria });
assert.equal(realism?.criteria?.length, 7);
const past: ecir.ScenarioHistoryRow | undefined = realism?.history?.find(({ tenor }) => tenor === 10);
near(past?.mean, 0.04922333333333333, 1e-7);
const compared: ecir.HistoryComparisonRow | undefined = ecir.estimateFactors(history, { factors: 1, shift: 0 }).comparison?.at(-1);
near(compared?.historyMean, 0.05623833333333335, 1e-7);
