// Arithmetic on two doubles at once. AssemblyScript has no operators for vectors.

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** slope·x + intercept, rounded twice as in JavaScript. */
export function affine(slope: v128, x: v128, intercept: v128): v128 {
  return f64x2.add(f64x2.mul(slope, x), intercept);
}

export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** Whether a comparison holds for both. */
export function holdsForBoth(comparison: v128): bool {
  return i64x2.bitmask(comparison) === 3;
}

/** Adding it to a small whole number leaves that number in the low bits. */
export const TO_LOW_BITS: f64 = 6755399441055744; // 1.5·2⁵²
