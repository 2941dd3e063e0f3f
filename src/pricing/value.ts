import { badArgument, checkOptions } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed, warning } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import type { Credit } from "../model/credit.js";
import type { Model } from "../model/model.js";
import type { BondFigures, QuoteFigures, SpreadFigures, YieldFigures } from "../trades/bond-figures.js";
import type { Contract } from "../trades/contract.js";
import type { CdsFigures, CdsOptionFigures, CreditRisk, CreditRiskParts } from "../trades/credit/trade.js";
import type { Fixings } from "../trades/swaps/fixings.js";
import type { SwapFigures, TenorSwaptionTrade } from "../trades/swaps/trade.js";
import type { CreditTrade, TradeInput } from "../trades/trade.js";
import type { Exposed } from "./credit/exposed.js";
import { spreadRisk } from "./credit/spread-risk.js";
import { impliedVolatility, legsOf } from "./implied.js";
import type { Market } from "./market.js";
import { type Prepared, prepareTrade } from "./prepare.js";
import { type PricedOptions, priceContract } from "./price-contract.js";
import { measureRisk, type Risk, type RiskParts, type RiskRequest } from "./risk.js";

export interface ValueOptions {
  /** The date of time 0, as YYYY-MM-DD; the model's by default. */
  readonly date?: string;
  /** Adds the figures of {@link Risk}, and the implied volatility of a European option. */
  readonly risk?: boolean;
  /** In years. Adds `keyRate2Y` and so on: `dv01` for a triangular move of the zero rates at each. They add up to it. */
  readonly keyRates?: readonly number[];
  /** In years. Adds `vegaTo2Y` and so on: `vega` for σ from the time before up to each. The last has no end. */
  readonly vegaBuckets?: readonly number[];
  /** Past overnight rates, for a swap, floater, cap or floor that has started. */
  readonly fixings?: Fixings;
  /**
   * The error aimed at where a trade has several exercise dates, per unit of notional, from 1e-8 to 0.01. The default is
   * 4e-7 with one factor. 1e-4 is a hundredth of a point, which is quicker and enough to screen a list.
   */
  readonly tolerance?: number;
  /** The issuers that trades name. Without it, a bond's `issuer` changes nothing. */
  readonly credit?: Credit;
}

/** A `bond` also has its prices and yield, and with a market quote its spreads. */
export interface Valuation
  extends Partial<BondFigures>,
    Partial<QuoteFigures>,
    Partial<SpreadFigures>,
    Partial<SwapFigures>,
    Partial<YieldFigures>,
    Partial<Risk>,
    Partial<CdsFigures>,
    Partial<CdsOptionFigures>,
    Partial<CreditRisk>,
    RiskParts,
    CreditRiskParts,
    Diagnosed {
  /** At time 0, times the notional. A bond's includes its accrued interest. */
  readonly value: number;
  /** Absolute, on the value. */
  readonly errorEstimate: number;
  /** Bachelier's: of the rate, or for a bond option of the forward price. NaN if the time value is lost in rounding. */
  readonly normalVolatility?: number;
}

/** Per unit of notional: a hundredth of a basis point. */
const NOTABLE_ERROR = 1e-6;
export const VALUE_OPTIONS = ["date", "risk", "keyRates", "vegaBuckets", "fixings", "tolerance", "credit"] as const;

/** NaN where the time value is lost in rounding. Only without any volatility is it known to be 0. */
function normalVolatility(
  market: Market,
  contract: Contract,
  { timeValue, error }: PricedOptions,
  spread?: number,
): number {
  const isCertain = market.factors.every(({ dynamics }) => dynamics.halfVariance.constant === 0);
  // Below 100 times its error, the time value is not known to 1%.
  if (timeValue < 100 * error && !isCertain) return Number.NaN;
  return impliedVolatility(legsOf(market, contract, spread), "normal", timeValue);
}

/**
 * The value at time 0 of a bond, a bond option, a floater, a swap, a cap, a floor, a swaption or a credit default
 * swap, under any model.
 *
 * @throws {@link EcirError} `invalid-trade`, naming the field.
 * @example
 * ```ts
 * import { createModel, valueTrade } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1*exp(-0.02*t)" });
 * const trade = { type: "swaption", right: "payer", expiry: 1, maturity: 6, strike: 0.035, frequency: 1 } as const;
 * console.log(valueTrade(model, trade, { risk: true }));
 * ```
 */
export function valueTrade(
  model: Model,
  trade: TradeInput | TenorSwaptionTrade | CreditTrade,
  options?: ValueOptions,
): Valuation {
  if (options !== undefined) checkOptions(options, VALUE_OPTIONS);
  const { risk = false } = options ?? {};
  if (typeof risk !== "boolean") throw badArgument("risk", "true or false", risk);
  // A tenor becomes a maturity once the trade is checked.
  const input = trade as TradeInput;
  const prepared = prepareTrade(model, input, options);
  const figures = valuePrepared(prepared, input, options);
  return Object.assign(figures, diagnosed(prepared.doubts));
}

/** `value` is per unit of notional, at `spread`. */
function creditRisk(exposed: Exposed, value: number, spread: number, notional: number, byTenor?: boolean): CreditRisk {
  const { valueAfter, moves, onDefault } = exposed;
  const { cs01, parts } = spreadRisk((move) => notional * valueAfter(move, spread), moves(), { byTenor });
  return { cs01, jumpToDefault: notional * (onDefault - value), ...parts };
}

/** Doubts about the figures are added to those of `prepared`. */
export function valuePrepared(
  prepared: Prepared,
  trade: TradeInput,
  request: RiskRequest = {},
): Omit<Valuation, keyof Diagnosed> {
  const { market, deal, pricer, contract, exposed, discounted, doubts } = prepared;
  const priced = priceContract(market, discounted);
  const { value } = priced;
  const error = priced.error + (exposed?.error ?? 0);
  const { notional = 1 } = trade;
  if (!Number.isFinite(notional * (value + error))) {
    throw new EcirError("unresolved", "the value is beyond the range of a double");
  }
  const notable = priced.early?.rights.resolution.notableError ?? NOTABLE_ERROR;
  if (error > notable * Math.max(1, Math.abs(value))) {
    doubts.push(warning("accuracy", `the value is known only to ${error.toExponential(1)} of the notional`));
  }
  const errorEstimate = Math.abs(notional) * error;
  const { first, last } = deal.figures?.(pricer, value, doubts) ?? {};
  const { risk, keyRates, vegaBuckets } = request;
  const hasRateRisk = risk || keyRates !== undefined || vegaBuckets !== undefined;
  if (!hasRateRisk && !exposed) return { value: notional * value, errorEstimate, ...first, ...last };
  // A quoted trade's risk is measured at the spread that its price implies.
  const implied = first?.oas ?? first?.zSpread ?? (exposed && last?.zSpread) ?? Number.NaN;
  const isAsPriced = Number.isNaN(implied) || (implied === 0 && discounted === contract);
  const pricedAtRisk = isAsPriced ? priced : priceContract(market, contract, implied);
  const spread = Number.isNaN(implied) ? (trade.spread ?? 0) : implied;
  return {
    value: notional * value,
    errorEstimate,
    ...first,
    ...(hasRateRisk && measureRisk(market, pricedAtRisk, notional, request, doubts)),
    ...(risk &&
      contract.europeans.length + (contract.growthOptions?.length ?? 0) > 0 && {
        normalVolatility: normalVolatility(market, contract, priced, trade.spread),
      }),
    ...last,
    ...exposed?.figures?.(),
    ...(exposed && creditRisk(exposed, pricedAtRisk.value, spread, notional, risk)),
  };
}
