// exp and log of a pair, to rounding. WebAssembly has neither.

import { add, affine, both, div, mul, sub, TO_LOW_BITS } from "./pairs";

// ln 2 in two parts. The first has 32 bits, so that its product with an exponent is exact.
const LN2_HIGH: f64 = 2977044471.0 / 4294967296.0;
const LN2_LOW: f64 = 1.9082149292705877e-10;
const EXPONENT_BIAS: f64 = 1023;

/** a + b·x + c·x² + d·x³ */
function cubic(x: v128, square: v128, a: f64, b: f64, c: f64, d: f64): v128 {
  return affine(affine(both(d), x, both(c)), square, affine(both(b), x, both(a)));
}

/** For x up to 300. With x = k·ln 2 + r, it is 2ᵏ times Taylor's series in r to degree 13. */
export function exp(x: v128): v128 {
  const bounded = f64x2.pmax(x, both(-750));
  const k = f64x2.nearest(mul(bounded, both(Math.LOG2E)));
  const r = sub(sub(bounded, mul(k, both(LN2_HIGH))), mul(k, both(LN2_LOW)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = cubic(r, r2, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120);
  const middle = cubic(r, r2, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880);
  const high = cubic(r, r2, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800);
  const series = add(both(1), affine(affine(affine(high, r4, middle), r4, low), r2, r));
  // 2ᵏ as 2ᵏ⁺⁶⁴·2⁻⁶⁴, so that the result underflows gradually.
  const power = i64x2.shl(add(k, both(TO_LOW_BITS + EXPONENT_BIAS + 64)), 52);
  return mul(mul(series, power), both(1.0 / 4294967296.0 / 4294967296.0));
}

/** For positive, normal x. With x = 2ᵏ·m and √½ ≤ m < √2, ln m = 2·artanh s, where s = (m − 1)/(m + 1). */
export function log(x: v128): v128 {
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(both(1), both(Math.SQRT1_2))), 52);
  const k = sub(v128.or(biased, both(TO_LOW_BITS)), both(TO_LOW_BITS + EXPONENT_BIAS));
  const f = sub(i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), both(1)), both(1));
  const s = div(f, add(f, both(2)));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const s8 = mul(s4, s4);
  const low = cubic(s2, s4, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9);
  const middle = cubic(s2, s4, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17);
  const high = affine(both(2.0 / 21), s2, both(2.0 / 19));
  const rest = mul(s2, affine(affine(high, s8, middle), s8, low));
  // 2s = f − s·f, and f is exact.
  const logMantissa = sub(f, mul(s, sub(f, rest)));
  return affine(k, both(LN2_HIGH), affine(k, both(LN2_LOW), logMantissa));
}
