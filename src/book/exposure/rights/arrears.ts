// A caplet in arrears, within its period, depends on the path's growth so far as well as on x, so no table in x holds it.
// Its value comes from the cumulants of ∫x over the rest of the period.

import { firstOrder, solveWeighted, weightedPeriod } from "../../../bond/weighted.js";
import type { Factor } from "../../../model/model.js";
import { type Loading, loadingOf, type Market, worthAt } from "../../../pricing/market.js";
import type { GrowthOption } from "../../../trades/contract.js";
import { type Cumulants, exchangeValue } from "./gamma-law.js";

/** The rest of a period, as seen from a time in it. */
export interface Remainder {
  /** By factor. */
  readonly cumulants: readonly Cumulants[];
  /** The bonds to the period's end and to its payment. */
  readonly end: Loading;
  readonly paid: Loading;
}

/** The share of the transform's radius of convergence at which it is differenced. The error is about its square. */
const PROBE = 0.005;
/** Below this, the spread of ∫x is lost in its rounding. */
const LEAST_TRACE = 1e-14;

/** From −log E[exp(−z·∫x)] = κ₁z − κ₂z²/2 + κ₃z³/6 − …, at z = ih and 2ih. */
function cumulantsOf({ dynamics }: Factor, from: number, to: number): Cumulants {
  const trace = firstOrder(weightedPeriod(dynamics, from, to, 1)).logD;
  if (!(trace > LEAST_TRACE)) return { second: [0, 0], third: [0, 0] };
  const h = PROBE / trace;
  const period = weightedPeriod(dynamics, from, to, 2 * h);
  const [near, far] = [h, 2 * h].map((im) => solveWeighted(period, { re: 0, im }));
  const parts = ["area", "B"] as const;
  return {
    second: parts.map((part) => (16 * near[part].re - far[part].re) / (6 * h ** 2)),
    third: parts.map((part) => (2 * near[part].im - far[part].im) / h ** 3),
  };
}

export function remainderOf(market: Market, { time, growth }: GrowthOption, at: number): Remainder {
  return {
    cumulants: market.factors.map((factor) => cumulantsOf(factor, at, growth[1])),
    end: loadingOf(market, at, { time: growth[1], amount: 1 }),
    paid: loadingOf(market, at, { time, amount: 1 }),
  };
}

/** The option's value at x, where its amount has so far grown to `grown`. */
export function runningValue(
  { strike, isCall }: GrowthOption,
  { cumulants, end, paid }: Remainder,
  x: readonly number[],
  grown: number,
): number {
  const bond = worthAt(end, x);
  return (exchangeValue(cumulants, x, grown, strike * bond, isCall) * worthAt(paid, x)) / bond;
}
