// What 0.3.0 added. The programs of the earlier releases use the rest.
import assert from "node:assert/strict";
import * as ecir from "ecir";
import { near, unreachable } from "../expect.js";

const model = ecir.createModel({ date: "2025-09-26", r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });

// Warnings as data
function wordsOf(part: ecir.MessagePart): string {
  if (typeof part === "string") return part;
  const mention: ecir.Mention = part;
  return [mention.name, ...mention.values].join(" ");
}
function labelOf({ severity }: ecir.Diagnostic): string {
  switch (severity) {
    case "warning":
      return "W";
    case "note":
      return "N";
    default:
      return unreachable(severity);
  }
}
const told: ecir.Diagnostic[] = [];
const listeners: ecir.WarningOptions = { onWarning: () => {}, onDiagnostic: (diagnostic) => told.push(diagnostic) };
ecir.bondPrice(model, { maturity: 5, rate: 3, ...listeners });
assert.ok(told.some((one) => one.code === "unit" && labelOf(one) === "W" && one.parts.map(wordsOf).join("") !== ""));
const diagnosed: ecir.Diagnosed = model;
assert.deepEqual(diagnosed.warnings, []);

// Holdings
const bill: ecir.ZeroTrade = { type: "zero", convention: "us-treasury", maturity: "2026-03-26", discountRate: 0.04 };
near(ecir.bondQuote(bill, { date: "2025-09-26" }).marketPrice, 0.9802222222222222);
const note: ecir.ConventionalBondTrade = { type: "bond", convention: "us-corporate", maturity: "2030-06-15", coupon: 0.05, marketDirtyPrice: 1.02 };
const yields: Partial<ecir.YieldFigures> = ecir.bondQuote(note, { date: "2025-09-26" });
near(yields.modifiedDuration, 4.098683124817751);
near(yields.yieldDv01, 0.00041806567873141066);

// Swaps, caps in arrears and smiles
const swap: ecir.SwapTrade = { type: "swap", right: "payer", start: 0, maturity: 5, strike: 0.035, frequency: 1, counterparty: "ACME" };
near(ecir.valueTrade(model, { ...swap, margin: 0.001 }).value, 0.003709715050856821);
const swaption: ecir.TenorSwaptionTrade = { type: "swaption", right: "payer", expiry: 2, tenor: 5, strike: 0.04, frequency: 1 };
near(ecir.valueTrade(model, swaption).value, 0.01201449947523442);
const cap: ecir.CapTrade = { type: "cap", start: 0, maturity: 2, strike: 0.035, frequency: 4, fixing: "arrears" };
near(ecir.valueTrade(model, cap, { tolerance: 1e-7 }).value, 0.008551369820870404, 1e-5);
const curve: ecir.MarketCurve = { quoteType: "zero", quotes: [{ maturity: 1, quote: 0.035 }, { maturity: 10, quote: 0.04 }] };
const smile: ecir.VolatilityQuote[] = [-0.01, 0, 0.01].map((offset) => ({ type: "swaption", expiry: 2, maturity: 7, offset, volatility: 0.008 + 0.05 * offset }));
const smileFit = ecir.fitVolatility(curve, { volatilityType: "normal", quotes: smile }, { base: { kappa: 0.1 }, shiftTarget: -0.03 });
assert.deepEqual(smileFit.volatilityRows.map(({ offset }) => offset), [-0.01, 0, 0.01]);
assert.deepEqual(smileFit.missByOffset?.map(({ offset, count, meanBp, rmseBp }) => [offset, count, Math.abs(meanBp) < 5, rmseBp < 5]), [[-0.01, 1, true, true], [0, 1, true, true], [0.01, 1, true, true]]);

// Credit
const issuerSpec: ecir.IssuerSpec = { recovery: 0.4, intensity: { r0: 0.02, kappa: 0.3, theta: 0.03, sigma: 0.1 } };
const creditSpec: ecir.CreditSpec = { version: 1, date: "2025-09-26", issuers: { ACME: issuerSpec } };
const credit: ecir.Credit = ecir.createCredit(creditSpec);
const issuer: ecir.Issuer = credit.issuers.ACME;
near(ecir.bondPrice(issuer.intensity, { maturity: 5 }).price, 0.8848600601316947);
const cds: ecir.CdsTrade = { type: "cds", right: "buyer", issuer: "ACME", maturity: "2030-12-20", coupon: 0.01 };
const protection = ecir.valueTrade(model, cds, { credit, risk: true });
const figures: Partial<ecir.CdsFigures & ecir.CreditRisk> = protection;
near(figures.parSpread, 0.014506738231801727, 1e-7);
near(figures.cs01, 0.0004486843881668593, 1e-4);
near(figures.jumpToDefault, 0.5793904872505307, 1e-7);
const option: ecir.CdsOptionTrade = { type: "cds-option", right: "payer", issuer: "ACME", expiry: "1Y", tenor: "5Y", strike: 0.016 };
const optionFigures: Partial<ecir.CdsOptionFigures> = ecir.valueTrade(model, option, { credit });
near(optionFigures.blackVolatility, 0.251442976217031, 1e-5);
const creditTrade: ecir.CreditTrade = cds;
assert.ok(ecir.cashFlows(model, creditTrade, { credit }).rows.some(({ onDefault }) => onDefault === "protection"));
near(ecir.valueTrade(model, { type: "zero", maturity: 5, issuer: "ACME" }, { credit }).value, 0.7877002962400941, 1e-7);

const quotes: ecir.CreditQuote[] = [{ issuer: "BOLT", maturity: "1Y", parSpread: 0.01 }, { issuer: "BOLT", maturity: "5Y", upfront: 0.03, coupon: 0.01 }];
const market: ecir.MarketCredit = { date: "2025-09-26", quotes };
const volatility: ecir.CreditVolatility = { expiry: "6M", tenor: "5Y", volatility: 0.3 };
const fitOptions: ecir.CreditFitOptions = { kappa: 0.3, recovery: 0.35, volatilities: [volatility], keepGoing: false, onProgress: () => {} };
const creditFit: ecir.CreditFit = ecir.fitCredit(model, market, fitOptions);
const creditRow: ecir.CreditRow = creditFit.rows[1];
near(creditRow.fitted, 0.03, 1e-6);
near(creditRow.survival, 0.8721988185598405, 1e-5);

// Exposure
const exposureOptions: ecir.ExposureOptions = { credit, horizon: 2, every: 12, paths: 200, seed: 3, confidence: 0.99 };
const profile: ecir.Exposure = ecir.exposure(model, [swap], exposureOptions);
const last: ecir.ExposureRow = profile.rows[2];
near(last.epe, 0.01578592001844582, 1e-6);
near(last.pfe, 0.08551564659927527, 1e-3);
const share: ecir.ExposureShare | undefined = profile.shares?.[0];
near(share?.cva, 0.00036912406766740344, 1e-6);

// Scenarios
const paths = { horizon: 5, every: 12, paths: 200, seed: 3, measure: "real-world", longRunRate: 0.035 } as const;
const pick: ecir.PickOptions = { pick: 4, pickTenor: 10 };
assert.equal([...ecir.simulatePaths(model, { ...paths, ...pick })].length, 4);
const criterion: ecir.ScenarioCriterion = { figure: "mean", tenor: 10, horizon: 5, least: 0.01, most: 0.08 };
const evidence: ecir.ScenarioEvidence = { criteria: [criterion] };
const realism: ecir.ScenarioRealism | undefined = ecir.checkScenarios(model, { ...paths, ...evidence, tenors: [1, 10], yieldFloor: { threshold: 0.004, fraction: 0.2 } }).realism;
const judged: ecir.ScenarioCriterionRow | undefined = realism?.criteria?.[0];
assert.equal(judged?.verdict, "pass");
const figureRow: ecir.ScenarioFigureRow | undefined = realism?.figures.find(({ tenor, horizon }) => tenor === 10 && horizon === 5);
const scenarioFigures: ecir.ScenarioFigures | undefined = figureRow;
near(scenarioFigures?.mean, 0.03771280377730882, 1e-6);
const floor: ecir.ScenarioFloorEffect | undefined = realism?.floor;
assert.ok(floor?.isApplied && floor.rows.every(({ before, after }) => after.negativeShare <= before.negativeShare));
const factor: ecir.FactorSpec = { x0: 0.02, kappa: 0.3, theta: 0.02, sigma: 0.05, realWorld: { theta: 0.015 } };
assert.equal(ecir.createModel({ factors: [factor, factor], realWorldCorrelation: [[1, -0.5], [-0.5, 1]] }).realWorldCorrelation?.[0][1], -0.5);
