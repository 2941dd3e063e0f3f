import assert from "node:assert/strict";
import { createReadStream, readFileSync } from "node:fs";
import * as ecir from "ecir";
import * as charts from "ecir/charts";
import * as io from "ecir/io";
import { isSvg, near } from "../expect.js";

const notes: string[] = [];
const read: io.ReadOptions = { encoding: "utf-8", decimal: "point", dateOrder: "day-first", onNote: (note) => notes.push(note), onWarning: (warning) => notes.push(warning) };
const unit: io.RateUnit = "percent";
const curveOptions: io.CurveFileOptions = { ...read, quoteType: "par", compounding: "semiannual", unit };
const bytes = new Uint8Array(readFileSync("treasury.csv"));
const contents: io.FileContent[] = [bytes, bytes.buffer, new Blob([bytes]), createReadStream("treasury.csv"), readFileSync("treasury.csv", "utf8")];
for (const content of contents) near((await io.readCurve(content, curveOptions)).quotes[11].quote, 0.0477);
assert.ok(notes.length > 0);

const market: ecir.MarketCurve = await io.readCurve(bytes);
const fit = ecir.fitCurve(market);
const model: ecir.Model = await io.readModel(io.formatModel(fit.model), { encoding: "utf-8" });
near(ecir.bondPrice(model, { maturity: 12.5 }).price, 0.5743039752661573);

const historyOptions: io.HistoryFileOptions = { series: "1Y", from: "1994-01-01", to: "1997-12-31", unit };
const history: ecir.RateHistory = await io.readHistory(readFileSync("curves.csv"), historyOptions);
near(history.rates[0], 0.0425);
const volatilityOptions: io.VolatilityFileOptions = { volatilityType: "normal", frequency: 2 };
const volatilities: ecir.MarketVolatilities = await io.readVolatilities(readFileSync("volatilities.csv"), volatilityOptions);
near(volatilities.quotes[0].volatility, 0.0098);

const bondOptions: io.BondFileOptions = { method: "series" };
const bonds: io.BondRow[] = [];
for await (const batch of io.priceBondFile(model, readFileSync("bonds.csv"), bondOptions)) bonds.push(...batch);
assert.deepEqual(bonds.map(({ id }) => id), ["bill", "note", "forward"]);
near(bonds[2].price, 706633.0764712774);
const tradeOptions: io.TradeFileOptions = { date: "2025-09-26", risk: false };
const values: io.TradeValues = await io.valueTradeFile(model, readFileSync("trades.csv"), tradeOptions);
near(values.rows[1].value, 1011069.4478700432);
const madeRow: io.TradeRow = { id: "a", value: 1.5, errorEstimate: 0 };
const format: io.RowFormat = "csv";
assert.equal(io.formatRows([madeRow], format), "id,value,errorEstimate\na,1.5,0\n");

const size: charts.ChartOptions = { width: 640 };
const madeCurve: ecir.DiscountCurve = {
  at: 0,
  horizon: 10,
  price: (maturity) => Math.exp(-0.03 * maturity),
  prices: (maturities) => Float64Array.from(maturities, (maturity) => Math.exp(-0.03 * maturity)),
  zeroRate: () => 0.03,
  forwardRate: () => 0.03,
  errorEstimate: () => 0,
};
isSvg(charts.curveChart(madeCurve, size), 640);
isSvg(charts.bootstrapChart(market, size), 640);
const madeFit: ecir.CurveFit = { model, rows: fit.rows, lowestShift: 0, highestShift: 0, warnings: [] };
isSvg(charts.fitChart(market, madeFit));
const rowAt = (time: number): ecir.SimulationRow => ({ time, meanRate: 0.03, rateVariance: 1e-4, meanDiscount: 1, standardError: 0, bondPrice: 1, rateP5: 0.01, rateP25: 0.02, rateP50: 0.03, rateP75: 0.04, rateP95: 0.05 });
const madeSimulation: ecir.Simulation = { rows: [rowAt(0), rowAt(1)], warnings: [] };
isSvg(charts.fanChart(madeSimulation));
isSvg(charts.convergenceChart(ecir.dysonSeries(ecir.createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 }), { maturity: 1 })));
isSvg(charts.experimentChart(ecir.paperExperiments({ paths: 10, steps: 10, seed: 1 })));
