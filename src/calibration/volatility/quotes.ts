import { SWAP_CONVENTIONS, type SwapConvention } from "../../dates/convention.js";
import { type Day, parseIsoDate } from "../../dates/day.js";
import { badArgument, checkChoice, checkOptions, checkTime } from "../../diagnostics/checks.js";
import { EcirError, located, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import {
  impliedVolatility,
  type Leg,
  legsOf,
  timeValueAt,
  VOLATILITY_TYPES,
  type VolatilityType,
} from "../../pricing/implied.js";
import { type Market, presentValue } from "../../pricing/market.js";
import { priceContract, priceEuropeans } from "../../pricing/price-contract.js";
import { checkTrade } from "../../trades/check-trade.js";
import type { Contract } from "../../trades/contract.js";
import { contractOf } from "../../trades/contract-of.js";
import { periodsOf } from "../../trades/swaps/periods.js";
import type { TradeInput } from "../../trades/trade.js";
import { checkQuoteCount } from "../curve/quotes.js";

export interface VolatilityQuote {
  /** `swaption` by default. */
  readonly type?: "swaption" | "cap";
  /** In years: a swaption's expiry, or a cap's first fixing. */
  readonly expiry: number;
  /** The end of the swap or cap, in years from time 0. */
  readonly maturity: number;
  /** As a decimal: 85 bp is 0.0085. A cap's is the same for all its caplets. */
  readonly volatility: number;
  /** At the money by default. */
  readonly strike?: number;
  /** In place of `strike`: a decimal that is added to the at-the-money rate, so 100 bp below it is −0.01. */
  readonly offset?: number;
  /** For a cap: whether each period's rate is known at its start, or compounded up to its end. */
  readonly fixing?: "advance" | "arrears";
  /** Payments a year: by default 1 for a swaption, and 4 for a cap. */
  readonly frequency?: number;
  /** Multiplies the squared miss: 1 by default. A quote of weight 0 is reported, and not fitted. */
  readonly weight?: number;
  /** In place of the displacement that all the quotes share. */
  readonly displacement?: number;
}

export interface MarketVolatilities {
  /** Bachelier's, or Black's. */
  readonly volatilityType: VolatilityType;
  /** For shifted lognormal volatilities: what is added to the rate and the strike, as a decimal. 0 by default. */
  readonly displacement?: number;
  /** Makes each quote the dated trade of this market, with its times as tenors. It needs the curve's `date`. */
  readonly convention?: SwapConvention;
  /** At most 5,000, with at most 40 different expiries. */
  readonly quotes: readonly VolatilityQuote[];
}

/** A quote, with its options. All are compared as normal volatilities. */
export interface Target extends Required<Omit<VolatilityQuote, "fixing">> {
  readonly contract: Contract;
  /** The same swaption or cap at another offset. */
  contractAt(offset: number): Contract;
  readonly normal: number;
  /** The end of the step of σ that it fixes. */
  readonly knot: number;
  /** So far from the money that it has no time value. Its weight is then 0. */
  readonly isWorthless: boolean;
}

export const DEFAULT_FREQUENCIES = { swaption: 1, cap: 4 };
/** Below this, a time value is lost in rounding. */
const LEAST_TIME_VALUE = 1e-12;
/** On the contour's last change. The error is about its square, and so far below the least gain that a search seeks. */
const PRICE_TOLERANCE = 1e-6;
const MAX_QUOTES = 5000;
/** Markets quote up to about 400 bp from the money. An offset of over 20% is in the wrong unit. */
const MAX_OFFSET = 0.2;
const QUOTE_FIELDS = [
  "type",
  "expiry",
  "maturity",
  "volatility",
  "strike",
  "offset",
  "fixing",
  "frequency",
  "weight",
  "displacement",
];

export function describeQuote({ type = "swaption", expiry, maturity }: Omit<VolatilityQuote, "volatility">): string {
  const years = (time: number): number => Number(Number(time).toPrecision(4));
  return type === "cap"
    ? `the cap to ${years(maturity)} years`
    : `the ${years(expiry)} into ${years(maturity - expiry)} swaption`;
}

/** What all the quotes share. `origin` is the date of time 0. */
interface Terms extends Omit<MarketVolatilities, "quotes"> {
  readonly origin: Day | undefined;
}

export function checkDisplacement(displacement: number, type: VolatilityType): void {
  if (!(typeof displacement === "number" && displacement >= 0 && displacement <= 1))
    throw badArgument("displacement", "a rate from 0 to 1, as a decimal", displacement);
  if (displacement > 0 && type === "normal")
    throw badArgument("displacement", "none for normal volatilities", displacement);
}

const legsOnCurve = new WeakMap<Contract, Leg[]>();

/** A contract belongs to one fit, and all its models with a fitted shift return one curve, so they share their legs. */
function sharedLegs(market: Market, contract: Contract): Leg[] {
  if (market.factors.every(({ dynamics }) => dynamics.x0 === undefined)) return legsOf(market, contract);
  const legs = legsOnCurve.get(contract) ?? legsOf(market, contract);
  legsOnCurve.set(contract, legs);
  return legs;
}

/** Black's model sees the rate plus the displacement, which Bachelier's does not notice. */
function displacedLegs(market: Market, contract: Contract, displacement: number): Leg[] {
  const legs = sharedLegs(market, contract);
  if (displacement === 0) return legs;
  return legs.map((leg) => ({
    ...leg,
    forward: leg.forward + displacement,
    strike: leg.strike + displacement,
  }));
}

const strikeOf = ({ europeans, growthOptions = [] }: Contract): number =>
  (europeans[0] ?? growthOptions[0]).rate?.strike ?? Number.NaN;

/** The day on which a swaption of this expiry is exercised, so that a cap and a swaption of one tenor share a step. */
function knotAt(time: number, { convention, origin }: Terms): number {
  if (convention === undefined) return Number(time.toPrecision(12));
  const swaption = {
    type: "swaption",
    right: "payer",
    expiry: time,
    maturity: time + 1,
    strike: 0,
    convention,
  } as const;
  return periodsOf(swaption, origin)[0].expiry;
}

function checkOffset({ offset, strike }: VolatilityQuote): void {
  if (offset === undefined) return;
  if (!(typeof offset === "number" && Math.abs(offset) <= MAX_OFFSET))
    throw badArgument("offset", `a decimal from ${-MAX_OFFSET} to ${MAX_OFFSET}`, offset);
  if (strike !== undefined) throw badArgument("offset", "none beside a strike", offset);
}

function targetOf(market: Market, terms: Terms, quote: VolatilityQuote): Target {
  checkOptions(quote, QUOTE_FIELDS);
  const { volatilityType, convention, origin } = terms;
  const { type = "swaption", expiry, maturity, volatility, frequency = DEFAULT_FREQUENCIES[type] } = quote;
  const { fixing, weight = 1, displacement = terms.displacement ?? 0 } = quote;
  checkChoice("type", type, ["swaption", "cap"]);
  checkTime("expiry", expiry, type === "cap" ? 0 : 1e-3);
  checkTime("maturity", maturity);
  // A normal volatility of 100%, or a lognormal one of 1,000%, is in the wrong unit.
  if (!(typeof volatility === "number" && volatility > 0 && volatility < (volatilityType === "normal" ? 1 : 10))) {
    throw badArgument("volatility", `a positive ${volatilityType} volatility, as a decimal`, volatility);
  }
  if (!(Number.isFinite(weight) && weight >= 0)) throw badArgument("weight", "a number, 0 or more", weight);
  checkDisplacement(displacement, volatilityType);

  checkOffset(quote);
  if (fixing !== undefined && type !== "cap") throw badArgument("fixing", "none for a swaption", fixing);

  const contractAt = (strike: number | "ATM"): Contract => {
    const shared = { maturity, strike, frequency, ...(convention && { convention }) };
    const trade: TradeInput =
      type === "cap"
        ? { type, start: expiry, ...shared, ...(fixing !== undefined && { fixing }) }
        : { type, right: "payer", expiry, ...shared };
    checkTrade(trade);
    return contractOf(trade, origin, { worth: (payments) => presentValue(market, payments).value });
  };
  const atTheMoney = contractAt("ATM");
  const rate = strikeOf(atTheMoney);
  const strike = quote.strike ?? rate + (quote.offset ?? 0);
  const contract = strike === rate ? atTheMoney : contractAt(strike);
  const legs = displacedLegs(market, contract, displacement);
  if (volatilityType === "lognormal" && legs.some((leg) => !(leg.forward > 0 && leg.strike > 0))) {
    const need = displacement
      ? `a strike and forward rate above ${show(-displacement)}`
      : phrase`a positive strike and forward rate; if it is a shifted one, give ${option("displacement")}`;
    throw new EcirError("invalid-argument", phrase`a lognormal volatility needs ${need}`);
  }
  const timeValue = timeValueAt(legs, volatilityType, volatility);
  const isWorthless = !(timeValue > LEAST_TIME_VALUE);
  const normal =
    volatilityType === "normal" ? volatility : impliedVolatility(legs, "normal", Math.max(timeValue, LEAST_TIME_VALUE));
  const knot = knotAt(type === "cap" ? maturity : expiry, terms);
  return {
    type,
    expiry,
    maturity,
    volatility,
    strike: strikeOf(contract),
    offset: quote.offset ?? strikeOf(contract) - rate,
    frequency,
    weight: isWorthless ? 0 : weight,
    displacement,
    contract,
    contractAt: (offset) => contractAt(rate + offset),
    normal,
    knot,
    isWorthless,
  };
}

/** `date` is the curve's, which a convention needs. */
export function targetsOf(market: Market, volatilities: MarketVolatilities, date: string | undefined): Target[] {
  checkOptions(volatilities, ["volatilityType", "displacement", "convention", "quotes"]);
  const { volatilityType, displacement = 0, convention, quotes } = volatilities;
  checkChoice("volatilityType", volatilityType, VOLATILITY_TYPES);
  checkDisplacement(displacement, volatilityType);
  if (convention !== undefined) checkChoice("convention", convention, SWAP_CONVENTIONS);
  if (convention !== undefined && date === undefined) {
    const message = phrase`${convention} volatilities need the curve's date; give ${option("date")}`;
    throw new EcirError("invalid-argument", message, { field: "date" });
  }
  checkQuoteCount(quotes, MAX_QUOTES);
  const origin = convention === undefined ? undefined : parseIsoDate(date);
  const targets = quotes.map((quote, n) => {
    try {
      return targetOf(market, { volatilityType, displacement, convention, origin }, quote);
    } catch (error) {
      throw located(
        error,
        `volatility quote ${n + 1}${quote?.maturity ? `, ${describeQuote(quote)}` : ` (${show(quote)})`}`,
      );
    }
  });
  if (targets.every(({ weight }) => weight === 0)) throw badArgument("weight", "more than 0 for some quote", 0);
  return targets;
}

/** A lognormal one has the quote's displacement. */
export function modelVolatility(market: Market, { contract, displacement }: Target, type: VolatilityType): number {
  const legs = displacedLegs(market, contract, type === "normal" ? 0 : displacement);
  const { timeValue } = contract.growthOptions?.length
    ? priceContract(market, contract)
    : priceEuropeans(market, contract.europeans, PRICE_TOLERANCE);
  return impliedVolatility(legs, type, timeValue);
}
