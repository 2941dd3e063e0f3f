// With more factors than a grid can take, each option is valued on each path from the cumulants of its underlying.

import { total } from "../../../numerics/sums.js";
import { type Loading, loadingOf, type Market, presentValue, worthAt } from "../../../pricing/market.js";
import type { European, GrowthOption } from "../../../trades/contract.js";
import { remainderOf } from "./arrears.js";
import { type Cumulants, cumulantsOfX, exchangeValue } from "./gamma-law.js";

/** An option before its expiry, as seen from one time. See {@link exchangeValue}. */
export interface Forecast {
  readonly cumulants: readonly Cumulants[];
  readonly steady: Loading;
  readonly falling: readonly Loading[];
  readonly getsSteady: boolean;
  readonly side: number;
}

/** Gives the forecast from any time before the option's date. */
export type Forecaster = (at: number) => Forecast;

/** The logarithm of the payments' worth at the expiry is taken as linear in x, which it is for one payment. */
export function europeanForecaster(
  market: Market,
  { expiry, payments, strike, isCall, isShort }: European,
): Forecaster {
  // A swap that has no strike is worth about 0, so 1 is added to both sides.
  const paid = { time: expiry, amount: strike || 1 };
  const bond = strike === 0 ? [...payments, paid] : payments;
  const worths = bond.map((payment) => presentValue(market, [payment]).value);
  const loadings = bond.map((payment) => loadingOf(market, expiry, payment));
  const slopes = market.factors.map((_, j) => total(loadings.map(({ B }, i) => worths[i] * B[j])) / total(worths));
  return (at) => ({
    cumulants: cumulantsOfX(market, at, expiry).map(({ second, third }, j) => ({
      second: second.map((part) => slopes[j] ** 2 * part),
      third: third.map((part) => slopes[j] ** 3 * part),
    })),
    steady: loadingOf(market, at, paid),
    falling: bond.map((payment) => loadingOf(market, at, payment)),
    getsSteady: !isCall,
    side: isShort ? -1 : 1,
  });
}

/** The period's cumulants are affine in x at its start, so the law of total cumulance takes them back from there. */
export function growthForecaster(market: Market, option: GrowthOption): Forecaster {
  const { time, amount, growth, strike, isCall } = option;
  const { cumulants: within, end } = remainderOf(market, option, growth[0]);
  return (at) => ({
    cumulants: cumulantsOfX(market, at, growth[0]).map(({ first: mean, second: variance, third: skew }, j) => {
      const [{ second, third }, B] = [within[j], end.B[j]];
      const expected = ([intercept, slope]: readonly number[], k: number): number =>
        (k === 0 ? intercept : 0) + slope * mean[k];
      return {
        second: [0, 1].map((k) => expected(second, k) + B ** 2 * variance[k]),
        third: [0, 1].map((k) => expected(third, k) + 3 * B * second[1] * variance[k] + B ** 3 * skew[k]),
      };
    }),
    steady: loadingOf(market, at, { time, amount, growth }),
    falling: [loadingOf(market, at, { time, amount: strike })],
    getsSteady: isCall,
    side: 1,
  });
}

export function forecastValue(forecasts: readonly Forecast[], x: readonly number[]): number {
  let value = 0;
  for (const { cumulants, steady, falling, getsSteady, side } of forecasts) {
    let worth = 0;
    for (const loading of falling) worth += worthAt(loading, x);
    value += side * exchangeValue(cumulants, x, worthAt(steady, x), worth, getsSteady);
  }
  return value;
}
