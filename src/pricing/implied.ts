// The market's own models, in which option prices are quoted.

import { normalTail } from "../numerics/gamma.js";
import type { Contract, European, GrowthOption, Payment } from "../trades/contract.js";
import { paymentsAtSpread } from "../trades/spread.js";
import { type Market, presentValue } from "./market.js";

export const VOLATILITY_TYPES = ["normal", "lognormal"] as const;
export type VolatilityType = "normal" | "lognormal";

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
/** 100,000% a year. Black's price has reached its upper bound long before. */
const MAX_VOLATILITY = 1e3;

/** A smaller standard deviation counts as 0, so that the square of z cannot overflow. */
const LEAST_DEVIATION = 1e-100;

/** An option as those models see it: on a rate, or for a bond option on the forward price. */
export interface Leg {
  readonly expiry: number;
  readonly forward: number;
  readonly strike: number;
  /** What 1 of the underlying is worth today. */
  readonly annuity: number;
}

/** `spread` is added to the rate at which all is discounted. */
export function legOf(market: Market, { expiry, payments, strike, rate }: European, spread = 0): Leg {
  const worth = (paid: readonly Payment[]): number => presentValue(market, paymentsAtSpread(paid, spread)).value;
  const discount = (time: number): number => worth([{ time, amount: 1 }]);
  if (!rate) return { expiry, forward: worth(payments) / discount(expiry), strike, annuity: discount(expiry) };
  const annuity = worth(rate.annuity);
  // The payments are the whole of a receiver's swap, for nothing, or else its fixed leg as a bond, for 1.
  const forward =
    strike === 0
      ? rate.strike - worth(payments) / annuity
      : (discount(expiry) - discount(payments[payments.length - 1].time)) / annuity;
  return { expiry, forward, strike: rate.strike, annuity };
}

/**
 * The volatility of a compounded rate is taken to fall in a straight line to 0 over its period (Lyashenko and Mercurio,
 * 2019). So the leg's `expiry` is the time that has the same variance: the start, and a third of the period.
 */
function growthLegOf(market: Market, { time, amount, growth, strike, rate }: GrowthOption, spread = 0): Leg {
  const worth = (paid: readonly Payment[]): number => presentValue(market, paymentsAtSpread(paid, spread)).value;
  const [from, to] = growth;
  const annuity = worth(rate.annuity);
  const excess = worth([
    { time, amount, growth },
    { time, amount: -strike },
  ]);
  const expiry = from + (to - from) ** 3 / (3 * (to - rate.start) ** 2);
  return { expiry, forward: rate.strike + excess / annuity, strike: rate.strike, annuity };
}

/** Of each option that a volatility is quoted for. The contract is without its spread. */
export function legsOf(market: Market, { europeans, growthOptions = [] }: Contract, spread = 0): Leg[] {
  return [
    ...europeans.map((option) => legOf(market, option, spread)),
    ...growthOptions.map((option) => growthLegOf(market, option, spread)),
  ];
}

function bachelier({ forward, strike }: Leg, deviation: number): number {
  const z = Math.abs(forward - strike) / deviation;
  return deviation * (Math.exp((-z * z) / 2) / ROOT_TWO_PI - z * normalTail(z));
}

function black({ forward, strike }: Leg, deviation: number): number {
  const z = Math.abs(Math.log(forward / strike)) / deviation;
  return (
    Math.min(forward, strike) * normalTail(z - deviation / 2) -
    Math.max(forward, strike) * normalTail(z + deviation / 2)
  );
}

/** The price less the intrinsic value, at one volatility for all legs. */
export function timeValueAt(legs: readonly Leg[], type: VolatilityType, volatility: number): number {
  const formula = type === "normal" ? bachelier : black;
  return legs.reduce((sum, leg) => {
    const deviation = volatility * Math.sqrt(leg.expiry);
    return deviation > LEAST_DEVIATION ? sum + leg.annuity * formula(leg, deviation) : sum;
  }, 0);
}

/** The derivative of `timeValueAt` in the volatility. */
function vegaAt(legs: readonly Leg[], type: VolatilityType, volatility: number): number {
  return legs.reduce((sum, { expiry, forward, strike, annuity }) => {
    const deviation = volatility * Math.sqrt(expiry);
    if (!(deviation > LEAST_DEVIATION)) return sum;
    const z =
      type === "normal" ? (forward - strike) / deviation : Math.log(forward / strike) / deviation + deviation / 2;
    return (
      sum + (annuity * Math.sqrt(expiry) * (type === "normal" ? 1 : forward) * Math.exp((-z * z) / 2)) / ROOT_TWO_PI
    );
  }, 0);
}

/** Newton's method on the logarithm of the time value, which is nearly straight in the wings, kept within a bracket. */
function solveFrom(start: number, legs: readonly Leg[], type: VolatilityType, timeValue: number): number {
  let [low, high, volatility] = [0, MAX_VOLATILITY, Math.min(start, MAX_VOLATILITY / 2)];
  for (let n = 0; n < 200 && high - low > 1e-15 * high; n++) {
    const value = timeValueAt(legs, type, volatility);
    if (value < timeValue) low = volatility;
    else high = volatility;
    const step = (Math.log(timeValue / value) * value) / vegaAt(legs, type, volatility);
    const next = volatility + step;
    // What is left after a step is of the order of its square.
    if (Math.abs(step) < 1e-9 * volatility) return next;
    volatility = next > low && next < high ? next : low > 0 ? Math.sqrt(low * high) : high / 4;
  }
  return high < MAX_VOLATILITY ? volatility : Number.NaN;
}

/** NaN if no volatility gives that much time value. */
export function impliedVolatility(legs: readonly Leg[], type: VolatilityType, timeValue: number): number {
  if (timeValue <= 0) return 0;
  // Near the money, time value = annuity × (deviation/√2π − |forward − strike|/2), to a relative z²/2.
  let [straddle, slope, isAtTheMoney] = [timeValue, 0, true];
  for (const { expiry, forward, strike, annuity } of legs) {
    if (!(expiry > 0)) continue;
    if (type === "lognormal" && !(forward > 0 && strike > 0)) return Number.NaN;
    straddle += (annuity * Math.abs(forward - strike)) / 2;
    slope += (annuity * Math.sqrt(expiry) * (type === "normal" ? 1 : (forward + strike) / 2)) / ROOT_TWO_PI;
    isAtTheMoney &&= legs.length === 1 && annuity * Math.abs(forward - strike) < 1e-8 * timeValue;
  }
  const start = straddle / slope;
  if (!Number.isFinite(start)) return Number.NaN;
  return type === "normal" && isAtTheMoney ? start : solveFrom(start, legs, type, timeValue);
}
