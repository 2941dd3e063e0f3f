// Payments are sums of weight·exp(−B·x). All those of a date go into one Taylor series around the middle of the frame,
// so that a node costs the same however many there are.

import { exp } from "../../../../../numerics/simd/assembly/elementary";
import { add, affine, both, first, mul, second, sub } from "../../../../../numerics/simd/assembly/pairs";
import { size } from "./frame";
import { X } from "./memory";

/** Of B times half the range of x. At the frame's ends the series then loses up to e⁸ times the rounding, or 3e-13. */
const FARTHEST: f64 = 8;
const NEGLIGIBLE: f64 = 1e-15;
/** 8⁴⁸/48! is negligible. */
const MAX_TERMS: i32 = 50;

/** In powers of the distance from the middle, as a share of half the range. */
const TERMS = memory.data(8 * MAX_TERMS, 16);
/** In bytes. */
let termsInUse: usize = 0;

export function clear(row: usize): void {
  const zeros = both(0);
  for (let at = row, end = row + size; at < end; at += 16) v128.store(at, zeros);
}

/** Adds amount·exp(−exponent − B·x) to a row, or holds it back for `addSeries`. */
export function addFlow(row: usize, amount: f64, exponent: f64, B: f64): void {
  const half = (load<f64>(size - 8, X) - load<f64>(X)) / 2;
  const rate = -B * half;
  if (!(abs(rate) <= FARTHEST)) {
    for (let at: usize = 0, end = size; at < end; at += 16) {
      const decay = exp(affine(both(-B), v128.load(at, X), both(-exponent)));
      v128.store(row + at, affine(both(amount), decay, v128.load(row + at)));
    }
    return;
  }
  const weight = amount * first(exp(both(rate - B * load<f64>(X) - exponent)));
  let at: usize = 0;
  for (let term: f64 = 1, power: f64 = 1; abs(term) > NEGLIGIBLE; term *= rate / power++, at += 8)
    store<f64>(at, load<f64>(at, TERMS) + weight * term, TERMS);
  termsInUse = max(termsInUse, at);
}

/** Adds the flows that were held back. */
export function addSeries(row: usize): void {
  const top = (termsInUse + 15) & ~15;
  if (top === 0) return;
  const half = (load<f64>(size - 8, X) - load<f64>(X)) / 2;
  const middles = both(load<f64>(X) + half);
  const scales = both(1 / half);
  for (let at: usize = 0, end = size; at < end; at += 16) {
    const z = mul(sub(v128.load(at, X), middles), scales);
    const square = mul(z, z);
    // Horner's rule on the even and the odd powers, which do not wait for each other.
    let term = top - 16;
    let even = v128.load64_splat(term, TERMS);
    let odd = v128.load64_splat(term, TERMS + 8);
    while (term > 0) {
      term -= 16;
      even = affine(even, square, v128.load64_splat(term, TERMS));
      odd = affine(odd, square, v128.load64_splat(term, TERMS + 8));
    }
    v128.store(row + at, add(affine(odd, z, even), v128.load(row + at)));
  }
  for (let term: usize = 0; term < top; term += 8) store<f64>(term, 0, TERMS);
  termsInUse = 0;
}

let moment: f64 = 0;

/** Σ masses·exp(−exponent − B·x). */
export function weigh(masses: usize, exponent: f64, B: f64): f64 {
  let sums = both(0);
  let moments = both(0);
  for (let at: usize = 0, end = size; at < end; at += 16) {
    const mass = v128.load(masses + at);
    // Those of an exercise are 0 on one side of its boundary.
    if (!v128.any_true(f64x2.abs(mass))) continue;
    const x = v128.load(at, X);
    const worth = mul(mass, exp(affine(both(-B), x, both(-exponent))));
    sums = add(sums, worth);
    moments = affine(worth, x, moments);
  }
  moment = first(moments) + second(moments);
  return first(sums) + second(sums);
}

/** The last such sum, with each term times its x. */
export function lastMoment(): f64 {
  return moment;
}
