// The block of paths that is being drawn, one to a lane. Like the random streams, it lives in fixed arrays for speed.
// A block is drawn from plain data, and neither yields nor calls a user's code before it ends, so no two share them.

import { MAX_LANES, MAX_STREAMS } from "../numerics/random.js";

/** Called at each stop, when FACTORS, X and DISCOUNTS hold this many lanes. */
export type Observer = (stop: number, lanes: number) => void;

/** Consecutive paths that are drawn together, one to a lane. */
export interface Block {
  readonly first: number;
  readonly lanes: number;
}

const POOL = new Float64Array(MAX_LANES * (1 + MAX_STREAMS));

/**
 * During a step, x of the factor that is moving: loops that count from 0 over one array are a fifth faster. At a stop,
 * the sum of the factors; the short rate is this plus the stop's `shift`.
 */
export const X = POOL.subarray(0, MAX_LANES);
/** x after the move that is being made. */
export const Y = new Float64Array(MAX_LANES);
/** Each factor's x at a stop. Factor j of a lane is at `firstSlot(j) + lane`. */
export const FACTORS = POOL.subarray(MAX_LANES);
/** exp(−∫Σx) so far. The discount is this times the stop's `shiftDiscount`. */
export const DISCOUNTS = new Float64Array(MAX_LANES);

export const firstSlot = (factor: number): number => factor * MAX_LANES;

/** From FACTORS to X. */
export function loadFactor(factor: number, lanes: number): void {
  const first = MAX_LANES + firstSlot(factor);
  POOL.copyWithin(0, first, first + lanes);
}

/** From X to FACTORS. */
export function storeFactor(factor: number, lanes: number): void {
  POOL.copyWithin(MAX_LANES + firstSlot(factor), 0, lanes);
}
