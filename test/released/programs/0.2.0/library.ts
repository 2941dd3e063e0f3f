// What 0.2.0 added. The programs of 0.1.0 use the rest, and hold for 0.2.0 too.
import assert from "node:assert/strict";
import * as ecir from "ecir";
import { near, unreachable } from "../expect.js";

// Several factors
const realWorld: ecir.RealWorldSpec = { theta: 0.015 };
const slow: ecir.FactorSpec = { x0: 0.02, kappa: 0.1, theta: 0.03, sigma: 0.05, realWorld };
const spec: ecir.FactorModelSpec = { version: 2, date: "2025-09-26", factors: [slow, { x0: 0.01, kappa: 0.8, theta: 0.01, sigma: 0.1 }], shift: -0.005 };
const factors: ecir.Model = ecir.createModel(spec);
const version: 1 | 2 = factors.version;
const list: readonly ecir.FactorSpec[] | undefined = factors.factors;
assert.deepEqual([version, list?.length], [2, 2]);
const loading: number = ecir.bondPrice(factors, { maturity: 10, at: 1, state: [0.02, 0.02] }).B2;
near(loading, 1.239549444139597);
near(ecir.laplaceTransform(factors, { maturity: 5, u: 1 }).B1, 4.4908161313090265);
const model = ecir.createModel({ date: "2025-09-26", r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });

// Bonds
const calendar: ecir.CalendarName = "target";
const adjustment: ecir.Adjustment = "following";
const days: ecir.CalendarTerms = { calendar, adjustment, holidays: ["2026-06-15"], settlementDays: 2, paymentLag: 0 };
const redemption: ecir.Redemption = { date: "2028-06-15", amount: 0.5 };
const sinker: ecir.BondTrade = { ...days, type: "bond", start: "2024-06-15", maturity: "2030-06-15", coupon: 0.04, frequency: 1, dayCount: "30E/360", redemptions: [redemption], spread: 0.002 };
near(ecir.valueTrade(model, sinker).value, 1.0236024170583877);
const convention: ecir.BondConvention = "us-corporate";
const note: ecir.ConventionalBondTrade = { type: "bond", convention, maturity: "2030-06-15", coupon: 0.05, marketPrice: 1.01 };
const call: ecir.ExercisePrice = { date: "2027-06-15", price: 1.01 };
const spreads: Partial<ecir.SpreadFigures> = ecir.valueTrade(model, { ...note, calls: [call], exercise: "bermudan", notice: 0 });
near(spreads.zSpread, 0.012899893176016983, 1e-7);
near(spreads.oas, 0.00877082414984282, 1e-4);
const quoteOptions: ecir.BondQuoteOptions = { date: "2025-09-26" };
const quote: ecir.BondQuote = ecir.bondQuote(note, quoteOptions);
const quoted: ecir.QuoteFigures = quote;
near(quoted.marketYield, 0.04758830239225956);
near(quote.accruedInterest, 0.014444444444444444);
assert.equal(quote.settlementDate, "2025-09-29");

// Swaps
const swapConvention: ecir.SwapConvention = "usd-sofr";
const swapTerms: ecir.SwapTerms = { convention: swapConvention };
const fixed: ecir.FixedRateTerms = { strike: 0.035 };
const swap: ecir.SwapTrade = { ...swapTerms, ...fixed, type: "swap", right: "payer", start: "2025-12-17", maturity: "2030-12-17" };
const valuation: ecir.Valuation = ecir.valueTrade(model, swap, { risk: true, keyRates: [2, 5], vegaBuckets: [1, 5] });
const swapFigures: Partial<ecir.SwapFigures> = valuation;
const parts: ecir.RiskParts = valuation;
near(swapFigures.parRate, 0.034642730426997545);
near(swapFigures.annuity, 4.555716137645076);
near(parts.keyRate5Y, -0.0004664846407851386, 1e-7);
near(ecir.valueTrade(factors, swap, { risk: true }).delta2, 1.0317121962704856, 1e-7);
const fixings: ecir.Fixings = { dates: ["2025-09-24", "2025-09-25"], rates: [0.0413, 0.0418] };
const floater: ecir.FloaterTrade = { ...swapTerms, type: "floater", start: "2025-09-24", maturity: "2027-09-24", margin: 0.002 };
const flowOptions: ecir.CashFlowOptions = { fixings };
const flows: ecir.CashFlows = ecir.cashFlows(model, floater, flowOptions);
const flow: ecir.CashFlow = flows.rows[0];
near(flows.value, 1.0037224153696274);
near(flow.presentValue, 0.032846449298129694);
const swaption: ecir.RateOptionInput = { ...swapTerms, type: "swaption", right: "payer", expiry: "2026-09-28", maturity: "2031-09-30", strike: "ATM" };
const input: ecir.TradeInput = swaption;
const gradientOptions: ecir.GradientOptions = { times: [1, 6] };
const gradient: ecir.TradeGradient = ecir.tradeGradient(model, input, gradientOptions);
const slope: ecir.GradientRow = gradient.rows[0];
near(gradient.value, 0.014101482338482019);
near(slope.sigma, 0.1259727461683544, 1e-6);

// Scenarios
const measure: ecir.Measure = "real-world";
const yieldFloor: ecir.YieldFloor = { threshold: 0.004, fraction: 0.2 };
const yields: ecir.YieldOptions = { tenors: [1, 10], yields: "par", compounding: "semiannual", yieldFloor };
const [path] = ecir.simulatePaths(factors, { ...yields, horizon: 2, steps: 24, every: 12, paths: 1, seed: 5, measure, factorColumns: true });
const typedPath: ecir.ScenarioPath = path;
const columns: readonly (readonly Float64Array[])[] = [typedPath.yields, typedPath.factors];
near(columns[0][1][2], 0.03441147397139113);
near(columns[1][1][2], 0.011219129218147425);
const simulation: ecir.Simulation = ecir.simulate(model, { horizon: 2, paths: 100, seed: 5, measure, realWorldKappa: 0.2, realWorldTheta: 0.03 });
assert.equal(simulation.measure, measure);
near(simulation.rows.at(-1)?.expectedDiscount, 0.9420448330150002);
const checks: ecir.ScenarioChecks = ecir.checkScenarios(model, { horizon: 5, steps: 60, paths: 1000, seed: 5, tenors: [1, 10] });
const check: ecir.ScenarioCheckRow = checks.rows[0];
const kind: ecir.ScenarioCheckKind = check.kind;
const fan: ecir.ScenarioFanRow | undefined = checks.fans.at(-1);
const range: ecir.ScenarioYieldRow = checks.yields[0];
const settings: ecir.ScenarioSettings = checks.settings;
assert.deepEqual([kind, settings.seed, settings.scheme, settings.measure], ["discount", 5, "qe", "pricing"]);
near(check.simulated, 0.9924038721429558);
near(fan?.mean, 0.038253533178447506);
near(range.highest, 0.17433729152637623);

// Calibration
const maturities = [0.5, 1, 2, 5, 10];
const market: ecir.MarketCurve = { date: "2025-09-26", quoteType: "par", convention: swapConvention, quotes: maturities.map((maturity) => ({ maturity, quote: 0.03 + 0.001 * maturity })) };
near(ecir.fitCurve(market, { base: { factors: spec.factors } }).rows[4].fitted, 0.04);
const fit: ecir.VolatilityFit = ecir.fitVolatility(market, { volatilityType: "lognormal", displacement: 0.01, quotes: [{ expiry: 1, maturity: 5, volatility: 0.15, weight: 2 }] }, { base: { kappa: 0.2 }, shiftTarget: -0.01, factors: 1 });
const rmseBp: number = fit.rmseBp;
const fitted: readonly ("kappa" | "shiftTarget")[] = fit.fitted;
assert.ok(rmseBp < 0.1);
assert.deepEqual([fitted, fit.shiftTarget], [[], -0.01]);
const [past] = ecir.simulatePaths(model, { horizon: 10, steps: 120, paths: 1, seed: 1, tenors: maturities });
const history: ecir.CurveHistory = {
  times: past.times,
  curves: past.times.map((_, n) => ({ quoteType: "zero", compounding: "continuous", quotes: maturities.map((maturity, k) => ({ maturity, quote: past.zeroRates[k][n] + 2e-4 * Math.sin(7 * n + 3 * k * k) })) })),
};
const estimateOptions: ecir.FactorEstimateOptions = { factors: 1, shift: 0 };
const estimate: ecir.FactorEstimate = ecir.estimateFactors(history, estimateOptions);
const parameter: ecir.FactorEstimateRow = estimate.rows[0];
const filtered: ecir.FactorState = estimate.states[60];
near(parameter.value, 0.29856036421915927, 1e-3);
near(filtered.state[0], 0.002495038699838768, 1e-3);

// Closed sets of words
function isSound(verdict: ecir.ScenarioCheckVerdict): boolean {
  switch (verdict) {
    case "pass": case "inconclusive": return true;
    case "fail": return false;
    default: return unreachable(verdict);
  }
}
assert.ok(isSound(checks.verdict));
const isKnown: Record<ecir.CashFlow["kind"], boolean> = { coupon: true, principal: true, fixed: true, floating: false, payment: true, option: false };
assert.equal(isKnown[flow.kind], false);
assert.throws(
  () => ecir.bondQuote(note),
  (error) => error instanceof ecir.EcirError && error.options.some(({ name }) => name === "date"),
);
