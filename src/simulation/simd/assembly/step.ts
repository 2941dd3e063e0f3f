// The qe move of schemes.ts and the discount of plain-block.ts, in the same order of operations.
// The hot loops are do-while: V8 lifts vector constants only out of a body that is sure to run.

import { exp, log } from "../../../numerics/simd/assembly/elementary";
import { add, affine, both, div, holdsForBoth, mul, sub } from "../../../numerics/simd/assembly/pairs";
import { mixDraws, tailsAt } from "./copula";
import { listMarked, mark, marked, markOf } from "./marks";
import { DISCOUNTS, FACTORS, NEXT, ROW, TOTALS } from "./memory";
import { drawNormals, seedLanes, uniformsAt } from "./random";

const SMALL_AREA: f64 = 1.0 / 32;

/** Lanes are drawn in fours. The spare ones carry the next paths, which nothing reads. */
function padded(lanes: i32): i32 {
  return (lanes + 3) & ~3;
}

export function startFactor(factor: i32, lanes: i32, x: f64, seed: f64, firstIndex: f64, antithetic: bool): void {
  seedLanes(factor, padded(lanes), seed, firstIndex, antithetic);
  for (let at = 0; at < 8 * padded(lanes); at += 16) {
    v128.store(ROW * factor + at, both(x), FACTORS);
    v128.store(at, both(1), DISCOUNTS);
  }
}

function quadratic(mean: v128, variance: v128, square: v128, z: v128): v128 {
  const half = mul(variance, both(0.5));
  const r = f64x2.sqrt(sub(square, half));
  let a = sub(mean, r);
  const isWide = f64x2.gt(variance, mul(both(1e-4), square));
  if (!holdsForBoth(isWide)) a = v128.bitselect(a, div(half, add(mean, r)), isWide);
  const root = f64x2.sqrt(mul(r, a));
  return f64x2.abs(affine(z, affine(a, z, add(root, root)), r));
}

/** The chance that the exponential branch gives more than 0. */
function chanceOf(mean: v128, variance: v128): v128 {
  const square = mul(mean, mean);
  return div(add(square, square), add(variance, square));
}

/** All ones in the halves whose bit is set. */
function maskOf(bits: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(bits), i32x4(1, 1, 2, 2)), i32x4.splat(0));
}

/** Redoes the marked lanes by the exponential branch. Most fall to 0, so the logarithms get a pass of their own. */
function exponential(
  row: usize,
  pairs: usize,
  meanSlope: v128,
  meanIntercept: v128,
  varianceSlope: v128,
  varianceIntercept: v128,
  isCorrelated: bool,
): void {
  const count = listMarked(pairs, 0b11);
  if (count === 0) return;
  let entry: usize = 0;
  do {
    const pair = marked(entry);
    const at = pair << 4;
    const x = v128.load(row + at);
    const chance = chanceOf(affine(meanSlope, x, meanIntercept), affine(varianceSlope, x, varianceIntercept));
    const isQuadratic = maskOf(markOf(pair));
    v128.store(at, v128.and(v128.load(at, NEXT), isQuadratic), NEXT);
    mark(
      pair,
      i64x2.bitmask(v128.andnot(f64x2.lt(isCorrelated ? tailsAt(at) : uniformsAt(at), chance), isQuadratic)) ^ 0b11,
    );
    entry++;
  } while (entry < count);
  const positives = listMarked(pairs, 0b11);
  if (positives === 0) return;
  entry = 0;
  do {
    const pair = marked(entry);
    const at = pair << 4;
    const x = v128.load(row + at);
    const mean = affine(meanSlope, x, meanIntercept);
    const chance = chanceOf(mean, affine(varianceSlope, x, varianceIntercept));
    const y = mul(div(mean, chance), log(div(chance, isCorrelated ? tailsAt(at) : uniformsAt(at))));
    v128.store(at, v128.bitselect(v128.load(at, NEXT), y, maskOf(markOf(pair))), NEXT);
    entry++;
  } while (entry < positives);
}

/** Reads the factor's x, and writes the next to NEXT. */
export function advance(
  factor: i32,
  lanes: i32,
  meanSlope: f64,
  meanIntercept: f64,
  varianceSlope: f64,
  varianceIntercept: f64,
  isCorrelated: bool,
): void {
  const end: usize = 8 * padded(lanes);
  const row: usize = FACTORS + ROW * factor;
  drawNormals(factor, end);
  if (isCorrelated) mixDraws(factor, end);
  let at: usize = 0;
  do {
    const x = v128.load(row + at);
    const mean = affine(both(meanSlope), x, both(meanIntercept));
    const variance = affine(both(varianceSlope), x, both(varianceIntercept));
    const square = mul(mean, mean);
    v128.store(at, quadratic(mean, variance, square, v128.load(at, NEXT)), NEXT);
    mark(at >> 4, i64x2.bitmask(f64x2.lt(variance, mul(both(1.5), square))));
    at += 16;
  } while (at < end);
  exponential(
    row,
    end >> 4,
    both(meanSlope),
    both(meanIntercept),
    both(varianceSlope),
    both(varianceIntercept),
    isCorrelated,
  );
}

/** exp(−a) below SMALL_AREA. */
function smallDiscount(a: v128): v128 {
  const b = mul(a, a);
  const high = sub(both(1.0 / 720), mul(a, both(1.0 / 5040)));
  const middle = affine(b, high, sub(both(1.0 / 24), mul(a, both(1.0 / 120))));
  const low = affine(b, middle, sub(both(1.0 / 2), mul(a, both(1.0 / 6))));
  return sub(both(1), sub(a, mul(b, low)));
}

/** Discounts the marked lanes by their areas in NEXT. A neighbour's area counts as 0, and so leaves it exactly as it is. */
function discountLargeAreas(pairs: usize): void {
  const count = listMarked(pairs, 0b11);
  if (count === 0) return;
  let entry: usize = 0;
  do {
    const at = marked(entry) << 4;
    const area = v128.load(at, NEXT);
    const large = v128.andnot(area, f64x2.lt(area, both(SMALL_AREA)));
    v128.store(at, mul(v128.load(at, DISCOUNTS), exp(f64x2.neg(large))), DISCOUNTS);
    entry++;
  } while (entry < count);
}

/** Discounts over the move, and makes NEXT the factor's x. */
export function finishMove(factor: i32, lanes: i32, before: f64, after: f64, constant: f64): void {
  const end: usize = 8 * padded(lanes);
  const row: usize = FACTORS + ROW * factor;
  let at: usize = 0;
  do {
    const y = v128.load(at, NEXT);
    const area = add(affine(both(before), v128.load(row + at), mul(both(after), y)), both(constant));
    v128.store(row + at, y);
    v128.store(at, area, NEXT);
    const isSmall = f64x2.lt(area, both(SMALL_AREA));
    v128.store(at, mul(v128.load(at, DISCOUNTS), smallDiscount(v128.and(area, isSmall))), DISCOUNTS);
    mark(at >> 4, i64x2.bitmask(isSmall));
    at += 16;
  } while (at < end);
  discountLargeAreas(end >> 4);
}

/** Fills TOTALS, for two factors or more. */
export function sumFactors(count: i32, lanes: i32): void {
  for (let factor = 1; factor < count; factor++) {
    const earlier = factor === 1 ? FACTORS : TOTALS;
    for (let at = 0; at < 8 * lanes; at += 16) {
      v128.store(at, add(v128.load(earlier + at), v128.load(ROW * factor + at, FACTORS)), TOTALS);
    }
  }
}
