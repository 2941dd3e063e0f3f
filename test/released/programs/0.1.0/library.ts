import assert from "node:assert/strict";
import * as ecir from "ecir";
import { near, unreachable } from "../expect.js";

// Models
const table: ecir.CoefficientTable = { times: [0, 5], values: [0.04, 0.05], interpolation: "linear" };
const sigma: ecir.Coefficient = (t: number) => 0.1 * Math.exp(-0.02 * t);
const spec: ecir.ModelSpec = { version: 1, description: "a", date: "2025-01-15", r0: 0.03, kappa: "0.3", theta: table, sigma };
const model: ecir.Model = ecir.createModel(spec);
const r0: number = model.r0;
const warnings: readonly string[] = model.warnings;
assert.deepEqual([r0, model.version, warnings], [0.03, 1, []]);
const constant = ecir.createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
const ou: ecir.OrnsteinUhlenbeckForm = { k: 0.15, sigma: 0.05, dimension: 3 };
near(ecir.bondPrice(ecir.createModel({ r0: 0.03, ou }), { maturity: 5 }).price, 0.8730250727335767);
const shift: ecir.FittedShift = { forwards: 0.035, x0: 0.02, target: 0 };
const shifted = ecir.createModel({ r0: 0.035, kappa: 0.3, drift: 0.01, sigma: 0.1, shift });
near(ecir.bondPrice(shifted, { maturity: 4 }).price, Math.exp(-0.14));

// Bonds
const state: ecir.ModelState = { at: 1, rate: 0.04 };
const priceOptions: ecir.BondPriceOptions = { ...state, maturity: 10, face: 100, method: "riccati" };
const bond: ecir.BondPrice = ecir.bondPrice(model, priceOptions);
near(bond.price, 67.31125155348421);
near(bond.zeroRate, 0.04398253091854771);
near(bond.forwardRate, 0.04719378300460093);
near(bond.A, 0.7592416275320045);
near(bond.B, 3.010189396560018);
const madeBond: ecir.BondPrice = { maturity: 10, price: 1, zeroRate: 0, forwardRate: 0, A: 1, B: 0, errorEstimate: 0 };
assert.deepEqual(Object.keys(bond), Object.keys(madeBond));
near(ecir.bondPrice(constant, { maturity: 10, method: "closed-form" }).price, 0.6988621164763035);

const curveOptions: ecir.CurveOptions = { horizon: 30 };
const curve: ecir.DiscountCurve = ecir.discountCurve(model, curveOptions);
const prices: Float64Array = curve.prices([1, 30]);
near(prices[1], 0.2537614669009878);
near(curve.price(7), 0.7656895321391768);
near(curve.zeroRate(7), 0.03813978598933213);
near(curve.forwardRate(7), 0.04455663508612427);
assert.ok(curve.at === 0 && curve.horizon === 30 && curve.errorEstimate(7) < 1e-10);

const transformOptions: ecir.TransformOptions = { maturity: 5, lambda: 0.5, u: 2 };
const transform: ecir.LaplaceTransform = ecir.laplaceTransform(model, transformOptions);
near(transform.value, 0.8403274129024126);

// The paper
const equation: ecir.RiccatiEquation = { p: 1, q: "0.1*t", w: 1, from: 0, to: 2, terminal: 0.5 };
const solution: ecir.RiccatiSolution = ecir.solveRiccati(equation);
near(solution.value(1), 0.7755225697527863);
assert.ok(solution.errorEstimate(1) < 1e-9);
const seriesOptions: ecir.SeriesOptions = { maturity: 1, order: 3, powers: [2] };
const series: ecir.DysonSeries = ecir.dysonSeries(constant, seriesOptions);
const term: ecir.SeriesRow = series.rows[2];
near(term.price, 0.9691658653255858);
near(term.resummedPrice, 0.969165855935421);
near(term.A2Term, 7.691287492496929e-7);
near(series.exactPrice, 0.969165855583814);
const polynomial: ecir.PolynomialOptions = { m: 0, times: [0.5], at: 0, maturity: 1 };
near(ecir.paperPolynomial(constant, polynomial), -0.9286134904996146);
const experiment: ecir.ExperimentOptions = { paths: 10, steps: 10, seed: 1, scheme: "euler", antithetic: true };
const experiments: ecir.ExperimentRow[] = ecir.paperExperiments(experiment);
near(experiments[0].partialSum, 0.9800327923232126);
near(experiments[0].monteCarloPrice, 0.9799221544139506);

// Trades
const terms: ecir.TradeTerms = { id: "a", notional: 100, maturity: 5 };
const dayCount: ecir.DayCount = "30/360";
const periods: ecir.PeriodTerms = { frequency: 2, dayCount };
const maturity: ecir.TradeTime = "2030-03-15";
const zero: ecir.ZeroTrade = { ...terms, type: "zero" };
const note: ecir.BondTrade = { ...terms, ...periods, type: "bond", maturity, coupon: 0.04 };
const callable: ecir.BondTrade = { ...terms, frequency: 1, type: "bond", coupon: 0.04, firstCall: 2, callPrice: 1 };
const call: ecir.BondOptionTrade = { ...terms, type: "bond-option", right: "call", expiry: 1, strike: 0.85 };
const cap: ecir.CapTrade = { ...terms, type: "cap", start: 0.5, strike: 0.04, frequency: 2 };
const payer: ecir.SwaptionTrade = { ...terms, type: "swaption", right: "payer", expiry: 1, strike: 0.04, frequency: 1 };
const valueOf = (trade: ecir.Trade): number => ecir.valueTrade(model, trade).value;
near(valueOf(zero), 83.47787718259187);
near(valueOf(call), 1.8262515230190897);
near(valueOf(cap), 2.35894264010474);
near(valueOf(callable), 99.8216644215328, 1e-5);
near(valueOf({ ...payer, exercise: "bermudan" }), 1.8045692970204266, 1e-4);
const valueOptions: ecir.ValueOptions = { date: "2025-01-15", risk: true };
const valuation: ecir.Valuation = ecir.valueTrade(model, note, valueOptions);
const figures: Partial<ecir.BondFigures> = valuation;
const risk: Partial<ecir.Risk> = valuation;
near(figures.cleanPrice, 1.016737118378073);
near(figures.accruedInterest, 0.013333333333333336);
near(figures.yield, 0.03640842277559749);
near(risk.dv01, 0.047989371397837204, 1e-6);
near(risk.convexity, 23.24553435579595, 1e-6);
near(risk.delta, -245.56957220770417, 1e-6);
near(ecir.valueTrade(model, payer, valueOptions).normalVolatility, 0.009305003957410131, 1e-7);
const madeValuation: ecir.Valuation = { value: 1, errorEstimate: 0, warnings: [] };
assert.deepEqual(Object.keys(ecir.valueTrade(model, zero)).sort(), Object.keys(madeValuation).sort());

// Simulation
const scheme: ecir.Scheme = "exact";
const sampling: ecir.SamplingOptions = { steps: 8, paths: 100, seed: 7, scheme, antithetic: false, firstPath: 3 };
const simulationOptions: ecir.SimulationOptions = { ...sampling, horizon: 2 };
let share = 0;
const progress: ecir.ProgressOptions = { onProgress: (done: number) => (share = done) };
const simulation: ecir.Simulation = ecir.simulate(constant, { ...simulationOptions, ...progress });
const last: ecir.SimulationRow = simulation.rows[8];
near(last.meanRate, 0.03397104648894895);
near(last.meanDiscount, 0.9380537730734443);
near(last.bondPrice, 0.9373597321572102);
assert.equal(share, 1);
const pathOptions: ecir.PathOptions = { horizon: 2, steps: 8, paths: 2, seed: 7, tenors: [5] };
const paths: ecir.ScenarioPath[] = [...ecir.simulatePaths(model, pathOptions)];
near(paths[1].shortRates[8], 0.01655148871542985);
near(paths[1].discounts[8], 0.9479946545210337);
near(paths[1].zeroRates[0][8], 0.031082153842880347);
const monteCarloOptions: ecir.MonteCarloOptions = { ...sampling, maturity: 2, face: 100 };
const sampled: ecir.MonteCarloPrice = ecir.monteCarloPrice(constant, monteCarloOptions);
near(sampled.price, 93.80537730734443);
near(sampled.standardError, 0.22375797525403446, 1e-7);

// Calibration
const quotes: ecir.CurveQuote[] = [1, 2, 5, 10].map((maturity) => ({ maturity, quote: 0.03 + 0.001 * maturity }));
const quoteType: ecir.QuoteType = "par";
const compounding: ecir.Compounding = "semiannual";
const market: ecir.MarketCurve = { date: "2025-01-15", quoteType, compounding, quotes };
const bootstrap: ecir.Bootstrap = ecir.bootstrapCurve(market);
const knot: ecir.CurveRow = bootstrap.rows[3];
near(knot.discount, 0.668326474781751);
const fitOptions: ecir.FitOptions = { base: { kappa: 0.2, sigma: 0.05 }, mode: "full", shiftTarget: -0.01 };
const fit: ecir.CurveFit = ecir.fitCurve(market, fitOptions);
const fitRow: ecir.FitRow = fit.rows[3];
near(fitRow.fitted, 0.04);
near(fit.lowestShift, -0.011625665597033819, 1e-6);
const quote: ecir.VolatilityQuote = { type: "swaption", expiry: 1, maturity: 5, volatility: 0.007, frequency: 1 };
const volatilityType: ecir.VolatilityType = "normal";
const volatilities: ecir.MarketVolatilities = { volatilityType, quotes: [quote] };
const volatilityOptions: ecir.VolatilityFitOptions = { ...fitOptions, fitKappa: false };
const volatilityFit: ecir.VolatilityFit = ecir.fitVolatility(market, volatilities, volatilityOptions);
const volatilityRow: ecir.VolatilityRow = volatilityFit.volatilityRows[0];
near(volatilityRow.fitted, 0.007, 1e-4);
near(volatilityRow.strike, 0.03641904803701827);
const [past] = ecir.simulatePaths(constant, { horizon: 40, steps: 480, paths: 1, seed: 1, scheme });
const history: ecir.RateHistory = { times: past.times, rates: past.shortRates };
const estimateOptions: ecir.EstimateOptions = { shift: 0 };
const estimate: ecir.Estimate = ecir.estimateModel(history, estimateOptions);
const parameter: ecir.EstimateRow = estimate.rows[0];
near(parameter.value, 0.21584459121802185, 1e-4);
near(estimate.logLikelihood, 1905.5013219365544, 1e-8);

// Closed sets of words
function isMet({ status }: ecir.VolatilityRow): boolean {
  switch (status) {
    case "fitted": return true;
    case "missed": case "unreachable": return false;
    default: return unreachable(status);
  }
}
assert.ok(isMet(volatilityRow));
const symbols: Record<ecir.EstimateRow["parameter"], string> = { kappa: "κ", theta: "θ", drift: "a", sigma: "σ", shift: "φ" };
assert.equal(symbols[parameter.parameter], "κ");
function isOurFault(code: ecir.ErrorCode): boolean {
  switch (code) {
    case "invalid-model": case "invalid-formula": case "invalid-argument": case "invalid-file": case "invalid-trade": return true;
    case "unsupported": case "unresolved": return false;
    default: return unreachable(code);
  }
}
assert.throws(
  () => ecir.createModel({ ...spec, sigma: "0.1 *" }),
  (error) => error instanceof ecir.EcirError && isOurFault(error.code) && error.field === "sigma" && error.position === 6,
);
assert.equal(new ecir.EcirError("unsupported", "no", { time: 2 }).time, 2);
