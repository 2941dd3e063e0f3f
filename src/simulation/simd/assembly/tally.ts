// The sums and histogram of ../../tally.ts, for one stop. `row` is the address of x.

import {
  add,
  affine,
  both,
  first,
  mul,
  second,
  sub,
  swapped,
  TO_LOW_BITS,
} from "../../../numerics/simd/assembly/pairs";
import { BINS, COUNTS, DISCOUNTS, SUMS } from "./memory";

enum Sum {
  Rate,
  RateSquared,
  Discount,
  DiscountSquared,
  RateTimesDiscount,
  Lowest,
  Highest,
}

const JUST_UNDER_ONE: f64 = 1 - 1e-12;

function total(pair: v128): f64 {
  return first(pair) + second(pair);
}

/** The offsets in COUNTS of a pair's bins are the result's first two words. */
function binsOf(x: v128, low: f64, binsPerUnit: f64, lastBin: f64): v128 {
  const place = affine(sub(f64x2.sqrt(x), both(low)), both(binsPerUnit), both(JUST_UNDER_ONE));
  const bounded = f64x2.pmax(both(0), f64x2.pmin(both(lastBin), place));
  const bins = add(f64x2.floor(bounded), both(TO_LOW_BITS));
  return i32x4.shl(v128.shuffle<i32>(bins, bins, 0, 2, 0, 2), 2);
}

function count(bin: usize): void {
  store<u32>(bin, load<u32>(bin, COUNTS) + 1, COUNTS);
}

export function tallyRates(row: usize, lanes: i32, mean: f64, low: f64, binsPerUnit: f64, lastBin: f64): void {
  const end: usize = 8 * (lanes & ~1);
  let sum = both(0);
  let squares = both(0);
  let lowest = v128.load64_splat(row + 8 * (lanes - 1));
  let highest = lowest;
  if (lanes & 1) {
    sum = f64x2(first(lowest) - mean, 0);
    squares = mul(sum, sum);
    count(i32x4.extract_lane(binsOf(lowest, low, binsPerUnit, lastBin), 0));
  }
  for (let at: usize = 0; at < end; at += 16) {
    const x = v128.load(row + at);
    const gap = sub(x, both(mean));
    sum = add(sum, gap);
    squares = affine(gap, gap, squares);
    lowest = f64x2.pmin(lowest, x);
    highest = f64x2.pmax(highest, x);
    v128.store64_lane(at >> 1, binsOf(x, low, binsPerUnit, lastBin), 0, BINS);
  }
  // In a loop of its own, so that no load waits for the address of a count.
  for (let at: usize = 0; at < end >> 1; at += 8) {
    const even = load<usize>(at, BINS);
    const odd = load<usize>(at + 4, BINS);
    count(even);
    count(odd);
  }
  store<f64>(SUMS + 8 * Sum.Rate, total(sum));
  store<f64>(SUMS + 8 * Sum.RateSquared, total(squares));
  store<f64>(SUMS + 8 * Sum.Lowest, min(first(lowest), second(lowest)));
  store<f64>(SUMS + 8 * Sum.Highest, max(first(highest), second(highest)));
}

export function tallyDiscounts(row: usize, lanes: i32, centre: f64, isPaired: bool): void {
  const end: usize = 8 * (lanes & ~1);
  let sum = both(0);
  let squares = both(0);
  let weighted = both(0);
  for (let at: usize = 0; at < end; at += 16) {
    const discount = v128.load(at, DISCOUNTS);
    let gap = sub(discount, both(centre));
    if (isPaired) gap = add(gap, swapped(gap));
    sum = add(sum, discount);
    squares = affine(gap, gap, squares);
    weighted = affine(v128.load(row + at), discount, weighted);
  }
  if (isPaired) squares = f64x2(first(squares), 0);
  if (lanes & 1) {
    const discount = v128.load64_zero(end, DISCOUNTS);
    const gap = sub(discount, f64x2(centre, 0));
    sum = add(sum, discount);
    squares = affine(gap, gap, squares);
    weighted = affine(v128.load64_zero(row + end), discount, weighted);
  }
  store<f64>(SUMS + 8 * Sum.Discount, total(sum));
  store<f64>(SUMS + 8 * Sum.DiscountSquared, total(squares));
  store<f64>(SUMS + 8 * Sum.RateTimesDiscount, total(weighted));
}
