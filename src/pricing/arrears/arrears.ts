// An option on a rate compounded from S to T. With X = ∫x over the period, and gap = log(strike/amount) − ∫φ,
//
//     (1/2πi) ∫ E[exp(z·(gap − X))] / (z·(z − 1)) dz
//
// under the forward measure of S is the put if the path crosses the real axis above 1, and the call if it crosses below
// 0. The unit is the worth of the amount that grows. The path is that of a European option.

import { EcirError } from "../../diagnostics/errors.js";
import { type Complex, exp, over, times } from "../../numerics/complex.js";
import type { GrowthOption } from "../../trades/contract.js";
import { BRANCH_MARGIN, integratePath, type Quadrature, type Saddle } from "../european/contour.js";
import { discountTo, type Market, type OptionPair, type Priced, presentValue } from "../market.js";
import { GrowthLaw } from "./growth-law.js";

/** The integral that gave the side that is out of the money. */
export interface GrowthContour {
  readonly law: GrowthLaw;
  readonly gap: number;
  readonly saddle: Saddle;
  readonly rule: Quadrature;
}

/** The side that is out of the money. */
interface CheapSide extends Priced {
  readonly isCall: boolean;
  /** Left out where that side is worth next to nothing. */
  readonly contour?: GrowthContour;
}

export interface PricedGrowthOption extends OptionPair {
  readonly cheap: CheapSide;
  /** What the amount that grows is worth today. */
  readonly unit: number;
}

/** Relative, on the last change of the rule. The error itself is about the square of that. */
const TOLERANCE = 1e-10;
/** An option that is bounded by this is taken as worthless. */
const NEGLIGIBLE = 1e-20;
/** Below this, a standard deviation of X or a gap is lost in the rounding of X. It bounds the time value. */
const LEAST_SPREAD = 1e-14;
/** The path ends by |z| = 12/deviation if X is nearly normal, and always by 100/gap, where exp(z·gap) is below rounding. */
const [REACH_BY_DEVIATION, REACH_BY_GAP] = [16, 100];
/** The largest |z| times the period's Σλ. That is σ²τ²/4, so this allows about 2,000 panels. */
const MAX_STIFFNESS = 2e6;
/** The most that one step of a search may multiply or divide z by, since a larger z needs more panels. */
const MAX_STEP = 4;
/** The search needs a few steps. This many could cross the whole range of z. */
const MAX_ITERATIONS = 200;

export const integrandOf =
  (law: GrowthLaw, gap: number) =>
  (z: Complex): Complex =>
    over(exp(law.logTransform(z, gap)), times(z, { re: z.re - 1, im: z.im }));

/**
 * Newton's method in the logarithm of the distance from the nearer pole, from `start` and up to `edge`. It need not be
 * exact, as any path gives the integral. Undefined if Chernoff's bound shows on the way that the option is negligible.
 */
function findSaddle(law: GrowthLaw, gap: number, isCall: boolean, start: number, edge: number): Saddle | undefined {
  let [low, high, distance, width] = [0, edge, Math.min(start, edge), Math.min(start, edge) / 10];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const point = isCall ? -distance : 1 + distance;
    const level = law.logTransform({ re: point, im: 0 }, gap).re;
    if (Math.exp(level) < NEGLIGIBLE * distance) return undefined;
    // A short step off the real axis gives both derivatives.
    const step = Math.min(width, distance) / 4;
    const beside = law.logTransform({ re: point, im: step }, gap);
    const slope = beside.im / step - 1 / point - 1 / (point - 1);
    const bend = Math.max(0, (2 * (level - beside.re)) / step ** 2) + 1 / point ** 2 + 1 / (point - 1) ** 2;
    width = 1 / Math.sqrt(bend);
    const outward = isCall ? -slope : slope;
    if (outward < 0) low = distance;
    else high = distance;
    // Stop within a third of a width of the saddle, or when the bracket has closed, as it may on the edge.
    if (slope * slope < 0.1 * bend || high - low < 0.1 * width) return { isCall, point, width };
    const factor = Math.max(1 / MAX_STEP, Math.min(MAX_STEP, Math.exp(-outward / (bend * distance))));
    const next = distance * factor;
    distance = next > low && next < high ? next : (low + high) / 2;
  }
  throw new EcirError("unresolved", "the option's saddle point was not found");
}

/**
 * A put that is struck too near the least X for its path to be followed. For z up to 1/gap it is at most
 * gap·E[exp(−z·X)], which is also its value where X has an atom at 0.
 */
function nearLeast(law: GrowthLaw, gap: number, largestZ: number): CheapSide {
  let bound = Math.expm1(gap);
  for (let z = 1; z < Math.min(largestZ, 1 / gap) && bound > NEGLIGIBLE; z *= MAX_STEP)
    bound = Math.expm1(gap) * Math.exp(law.logTransform({ re: z, im: 0 }, 0).re);
  return { isCall: false, value: bound, error: bound };
}

function cheapSide({ factors }: Market, [from, to]: readonly [number, number], gap: number): CheapSide {
  // X is never negative.
  if (gap < LEAST_SPREAD) return { isCall: false, value: 0, error: Math.max(0, gap) };
  const law = new GrowthLaw(factors, from, to);
  // At z = i the logarithm is about i·(gap − mean) − variance/2.
  const { re, im: excess } = law.logTransform({ re: 0, im: 1 }, gap);
  const deviation = Math.sqrt(2 * Math.abs(re));
  const isCall = excess > 0;
  if (deviation < LEAST_SPREAD) return { isCall, value: 0, error: deviation };
  const [trace, ownTrace] = law.traces();
  if (REACH_BY_GAP * ownTrace > MAX_STIFFNESS * gap) return nearLeast(law, gap, MAX_STIFFNESS / ownTrace);

  const reach = Math.min(REACH_BY_DEVIATION / deviation, REACH_BY_GAP / gap);
  // Up to 1/(2·Σλ) one panel covers the period.
  law.extend(Math.min(reach, 0.5 / ownTrace));
  const normalSaddle = (Math.abs(excess) + Math.hypot(excess, Math.sqrt(8) * deviation)) / (2 * deviation ** 2);
  const edge = isCall ? (1 - BRANCH_MARGIN) / trace : Infinity;
  const saddle = findSaddle(law, gap, isCall, Math.min(normalSaddle, reach / MAX_STEP), edge);
  if (!saddle) return { isCall, value: 0, error: NEGLIGIBLE };
  const rule = integratePath(saddle, integrandOf(law, gap), gap, TOLERANCE);
  // An error in the exponent acts as one in X, and the value moves by no more than X does.
  const error = rule.error + law.relativeError() * (Math.abs(gap - excess) + Math.abs(rule.value));
  return { isCall, value: rule.value, error, contour: { law, gap, saddle, rule } };
}

/** A payment after the period's end is discounted over the delay at the forward rate, as a swap's is. */
export function priceGrowthOption(market: Market, { time, amount, growth, strike }: GrowthOption): PricedGrowthOption {
  const [start, end] = growth.map((edge) => discountTo(market, edge));
  const grown = presentValue(market, [{ time, amount, growth }]);
  const paid = presentValue(market, [{ time, amount: strike }]);
  const [unit, forward] = [grown.value, grown.value - paid.value];
  const gap = Math.log(strike / amount) - (end.shiftArea - start.shiftArea);
  const cheap: CheapSide = unit > 0 ? cheapSide(market, growth, gap) : { isCall: true, value: 0, error: 0 };
  const known = Math.max(0, cheap.isCall ? forward : -forward, unit * cheap.value);
  const [call, put] = cheap.isCall ? [known, known - forward] : [known + forward, known];
  return { call, put, error: grown.error + paid.error + unit * cheap.error, cheap, unit };
}
