// The market's forward intensity, flat between maturities: each quote in turn settles the last piece.

import { show } from "../../diagnostics/errors.js";
import { BoundedCache } from "../../numerics/cache.js";
import { findRoot } from "../../numerics/roots.js";
import { chanceOf, flatSurvival, type Survival } from "../../pricing/credit/survival.js";
import { badQuote, type Pillar, tenorOf } from "./quotes.js";
import type { CreditRow } from "./types.js";

/** `values[i]` holds from `times[i]` on, and the last for ever. `end` is the last maturity. */
export interface MarketIntensity {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly end: number;
}

/** A year's intensity, at which an issuer has four hours to live. */
const HIGHEST_INTENSITY = 2048;
/** Of an upfront. A quote that an intensity of 0 misses by less is met. */
const ROUNDING = 1e-14;

/** What the buyer pays at the pillar's coupon. */
function upfrontOf({ given, form, quote, coupon, legs }: Pillar, recovery: number): number {
  if (form !== "quotedSpread") return form === "upfront" ? quote : 0;
  const flat = legs.flatIntensity(0, quote, recovery);
  if (Number.isNaN(flat))
    throw badQuote(`${tenorOf(given)}: no intensity is high enough for a spread of ${show(quote)}`);
  return legs.upfront(legs.on(flatSurvival([0], [flat])), coupon, recovery);
}

function refusal(pillar: Pillar, before: Pillar | undefined, recovery: number, isTooLow: boolean): Error {
  const { given, form, quote } = pillar;
  const size = form === "upfront" ? `an upfront of ${show(100 * quote)}%` : `a spread of ${show(1e4 * quote)} bp`;
  const since = before ? ` after ${tenorOf(before.given)}` : "";
  const problem = isTooLow
    ? `needs a negative intensity${since}, which is an arbitrage; check ${before ? "both quotes" : "its sign and its coupon"}`
    : `is more than even a certain default${since} would give, at a recovery of ${show(recovery)}; check its unit, or lower the recovery`;
  return badQuote(`${tenorOf(given)}: ${size} ${problem}`);
}

function remembered(f: (x: number) => number): (x: number) => number {
  const known = new BoundedCache<number, number>(Infinity, () => 1);
  return (x) => known.get(x, () => f(x));
}

export function bootstrapIntensity(pillars: readonly Pillar[], recovery: number): MarketIntensity {
  const times: number[] = [];
  const values: number[] = [];
  pillars.forEach((pillar, n) => {
    const { legs, coupon } = pillar;
    const upfront = upfrontOf(pillar, recovery);
    const start = n === 0 ? 0 : pillars[n - 1].time;
    times.push(start);
    const curveWith = (intensity: number): Survival => flatSurvival(times, [...values, intensity]);
    const settled = legs.on(curveWith(0), -Infinity, start);
    // The root finder asks again for the ends of its bracket.
    const excess = remembered((intensity) => {
      const { protection, annuity } = legs.on(curveWith(intensity), start);
      const whole = { protection: settled.protection + protection, annuity: settled.annuity + annuity };
      return legs.upfront(whole, coupon, recovery) - upfront;
    });
    const atZero = excess(0);
    if (atZero > ROUNDING) throw refusal(pillar, pillars[n - 1], recovery, true);
    let [low, high] = [0, Math.max(1 / 64, 2 * (values.at(-1) ?? 0))];
    for (; atZero < 0 && !(excess(high) >= 0); [low, high] = [high, 4 * high])
      if (high >= HIGHEST_INTENSITY) throw refusal(pillar, pillars[n - 1], recovery, false);
    values.push(atZero < 0 ? findRoot(excess, low, high, 1e-15) : 0);
  });
  return { times, values, end: pillars[pillars.length - 1].time };
}

/** Each swap is priced afresh on the whole curve, and quoted as the market quoted it. */
export function rowsOf(
  issuer: string,
  pillars: readonly Pillar[],
  market: MarketIntensity,
  recovery: number,
): CreditRow[] {
  const curve = flatSurvival(market.times, market.values);
  const quoteOf = ({ form, legs, coupon }: Pillar): number => {
    if (form === "parSpread") return legs.parSpread(legs.on(curve), recovery);
    const upfront = legs.upfront(legs.on(curve), coupon, recovery);
    if (form === "upfront") return upfront;
    return legs.parSpread(legs.on(flatSurvival([0], [legs.flatIntensity(upfront, coupon, recovery)])), recovery);
  };
  return pillars.map((pillar, n) => {
    const { given, time, quote } = pillar;
    const fitted = quoteOf(pillar);
    const figures = { quote, fitted, missBp: 1e4 * (fitted - quote), survival: chanceOf(curve, time) };
    return { issuer, tenor: String(given), maturity: time, ...figures, intensity: market.values[n] };
  });
}
