import { above, below, chiSquareError, LARGEST_CHI_SQUARE } from "../../numerics/chi-square.js";
import type { Right } from "../../trades/contract.js";
import { discountTo, type Loading, type Market, type OptionPair, presentValue } from "../market.js";
import { exerciseBoundary } from "./boundary.js";
import { chiSquareFamily, forwardLaw } from "./forward-law.js";
import { type Inverted, invert } from "./invert.js";
import { loadingsAt } from "./loadings.js";

export interface PricedEuropean extends OptionPair {
  /** Set if the option was priced on a contour, which its risk can then use. */
  readonly inverted?: Inverted;
}

/**
 * If there is one factor and its dimension is constant, x is a scaled χ² under each payment's own forward measure, so the option is a sum of
 * tails (Jamshidian, 1989). The error is relative to the payments.
 */
function byChiSquare(
  market: Market,
  right: Right,
  loadings: readonly Loading[],
  boundary: number,
): OptionPair | undefined {
  const [{ dynamics, x0 }] = market.factors;
  const family = market.factors.length === 1 && chiSquareFamily(dynamics, right.expiry);
  if (!family) return undefined;
  const { gain, damping } = forwardLaw(dynamics, right.expiry, 0);
  const mean = family.degrees + (2 * gain * x0) / damping;
  if (!(mean < LARGEST_CHI_SQUARE)) return undefined;
  let [call, put] = [0, 0];
  const add = (value: number, B: number): void => {
    const stretch = 1 + damping * B;
    const tail = family.tail((2 * gain * x0) / (damping * stretch), (2 * boundary * stretch) / damping);
    call += value * below(tail);
    put -= value * above(tail);
  };
  add(-right.strike * discountTo(market, right.expiry).price, 0);
  for (const [i, payment] of right.payments.entries()) add(presentValue(market, [payment]).value, loadings[i].B[0]);
  return { call, put, error: chiSquareError(mean) };
}

/** With a relative `tolerance` it prefers to invert: the χ² sums cannot stop early, and are long for a deep shift. */
export function priceEuropean(market: Market, right: Right, tolerance?: number): PricedEuropean {
  const { expiry, payments, strike } = right;
  const bond = discountTo(market, expiry);
  const loadings = loadingsAt(market, expiry, payments);
  let forward = -strike * bond.price;
  let size = Math.abs(forward);
  let ownError = size * bond.error;
  for (const payment of payments) {
    const { value, error } = presentValue(market, [payment]);
    forward += value;
    size += Math.abs(value);
    ownError += error;
  }
  ownError += size * loadings.reduce((worst, { error }) => Math.max(worst, error), 0);
  /** Completes the pair by parity. */
  const pairFrom = (isCall: boolean, value: number, error: number, inverted?: Inverted): PricedEuropean => {
    const known = Math.max(0, isCall ? forward : -forward, value);
    const [call, put] = isCall ? [known, known - forward] : [known + forward, known];
    return { call, put, error: ownError + error, inverted };
  };

  const boundary = exerciseBoundary(market.factors, expiry, loadings, strike);
  const tails = boundary && tolerance === undefined && byChiSquare(market, right, loadings, boundary.point[0]);
  if (tails) return pairFrom(tails.call < tails.put, Math.min(tails.call, tails.put), size * tails.error);
  const inverted = boundary && invert(market.factors, expiry, boundary, tolerance);
  if (!inverted) return pairFrom(forward < 0, 0, 0);
  return pairFrom(inverted.saddle.isCall, bond.price * inverted.value, bond.price * inverted.error, inverted);
}
