/** @module ecir */

export { type CurveOptions, type DiscountCurve, discountCurve } from "./bond/curve.js";
export { type BondPrice, type BondPriceOptions, bondPrice } from "./bond/price.js";
export type { ModelState } from "./bond/state.js";
export { type LaplaceTransform, laplaceTransform, type TransformOptions } from "./bond/transform.js";
export { exposure } from "./book/exposure/exposure.js";
export type { Exposure, ExposureOptions, ExposureRow, ExposureShare } from "./book/exposure/types.js";
export { checkScenarios, type ScenarioEvidence } from "./calibration/check-scenarios.js";
export { fitCredit } from "./calibration/credit/fit.js";
export type {
  CreditFit,
  CreditFitOptions,
  CreditQuote,
  CreditRow,
  CreditVolatility,
  MarketCredit,
} from "./calibration/credit/types.js";
export { type Bootstrap, bootstrapCurve, type CurveRow } from "./calibration/curve/bootstrap.js";
export { type CurveFit, type FitOptions, type FitRow, fitCurve } from "./calibration/curve/fit.js";
export type { Compounding, CurveQuote, MarketCurve, QuoteType } from "./calibration/curve/quotes.js";
export {
  estimateFactors,
  type FactorEstimate,
  type FactorEstimateOptions,
  type FactorEstimateRow,
  type FactorState,
  type HistoryComparisonRow,
} from "./calibration/history/factors.js";
export {
  type Estimate,
  type EstimateOptions,
  type EstimateRow,
  estimateModel,
  type RateHistory,
} from "./calibration/history/one-rate.js";
export type { CurveHistory } from "./calibration/history/panel.js";
export {
  fitVolatility,
  type VolatilityFit,
  type VolatilityFitOptions,
  type VolatilityRow,
} from "./calibration/volatility/fit.js";
export type { OffsetMiss } from "./calibration/volatility/quote-rows.js";
export type { MarketVolatilities, VolatilityQuote } from "./calibration/volatility/quotes.js";
export type { Adjustment, BondConvention, CalendarName, SwapConvention } from "./dates/convention.js";
export type { DayCount } from "./dates/day-count.js";
export type { Diagnosed, Diagnostic, WarningOptions } from "./diagnostics/diagnostic.js";
export { EcirError, type ErrorCode } from "./diagnostics/errors.js";
export type { Mention, MessagePart } from "./diagnostics/phrase.js";
export { type Credit, type CreditSpec, createCredit, type Issuer, type IssuerSpec } from "./model/credit.js";
export { createModel, type Model } from "./model/model.js";
export type {
  Coefficient,
  CoefficientTable,
  FactorModelSpec,
  FactorSpec,
  FittedShift,
  ModelSpec,
  OrnsteinUhlenbeckForm,
  RealWorldSpec,
} from "./model/spec.js";
export { type ExperimentOptions, type ExperimentRow, paperExperiments } from "./paper/experiments.js";
export { type RiccatiEquation, type RiccatiSolution, solveRiccati } from "./paper/general-riccati.js";
export { type PolynomialOptions, paperPolynomial } from "./paper/recurrences.js";
export { type DysonSeries, dysonSeries, type SeriesOptions, type SeriesRow } from "./paper/series.js";
export { type CashFlow, type CashFlowOptions, type CashFlows, cashFlows } from "./pricing/cash-flows.js";
export { type GradientOptions, type GradientRow, type TradeGradient, tradeGradient } from "./pricing/gradient.js";
export type { VolatilityType } from "./pricing/implied.js";
export type { Risk, RiskParts } from "./pricing/risk.js";
export { type Valuation, type ValueOptions, valueTrade } from "./pricing/value.js";
export type { ScenarioCheckRow, ScenarioChecks } from "./simulation/checks/check.js";
export type { ScenarioCriterion, ScenarioCriterionRow } from "./simulation/checks/criteria.js";
export type { ScenarioFanRow } from "./simulation/checks/fan.js";
export type { ScenarioFigureRow, ScenarioFigures } from "./simulation/checks/figures.js";
export type { ScenarioFloorEffect } from "./simulation/checks/floor-effect.js";
export type { ScenarioHistoryRow } from "./simulation/checks/history.js";
export type { ScenarioCheckKind } from "./simulation/checks/probe.js";
export type { ScenarioRealism } from "./simulation/checks/realism.js";
export type { ScenarioSettings } from "./simulation/checks/run.js";
export type { ScenarioCheckVerdict } from "./simulation/checks/verdict.js";
export type { ScenarioYieldRow } from "./simulation/checks/yields.js";
export { type MonteCarloOptions, type MonteCarloPrice, monteCarloPrice } from "./simulation/monte-carlo.js";
export type { Measure, SamplingOptions, Scheme, SimulationOptions } from "./simulation/options.js";
export type { PickOptions } from "./simulation/pick.js";
export { type PathOptions, type ScenarioPath, simulatePaths } from "./simulation/scenarios.js";
export { type ProgressOptions, simulate } from "./simulation/simulate.js";
export type { Simulation, SimulationRow } from "./simulation/summary.js";
export type { YieldFloor, YieldOptions } from "./simulation/yield-plan.js";
export type { BondFigures, QuoteFigures, SpreadFigures, YieldFigures } from "./trades/bond-figures.js";
export { type BondQuote, type BondQuoteOptions, bondQuote } from "./trades/bond-quote.js";
export type {
  BondOptionTrade,
  BondTrade,
  ConventionalBondTrade,
  ExercisePrice,
  Redemption,
} from "./trades/bonds/trade.js";
export type {
  CdsFigures,
  CdsOptionFigures,
  CdsOptionTrade,
  CdsTrade,
  CreditRisk,
} from "./trades/credit/trade.js";
export type { Fixings } from "./trades/swaps/fixings.js";
export type {
  CapTrade,
  FixedRateTerms,
  FloaterTrade,
  RateOptionInput,
  SwapFigures,
  SwapTerms,
  SwapTrade,
  SwaptionTrade,
  TenorSwaptionTrade,
} from "./trades/swaps/trade.js";
export type { CalendarTerms, PeriodTerms, TradeTerms, TradeTime } from "./trades/terms.js";
export type { CreditTrade, Trade, TradeInput, ZeroTrade } from "./trades/trade.js";
