// The correlated draws of ../../correlated/copula.ts.

import { exp } from "../../../numerics/simd/assembly/elementary";
import { add, affine, both, holdsForBoth, mul, sub } from "../../../numerics/simd/assembly/pairs";
import { NEXT, OWN_DRAWS, ROW, SHOCKS, WEIGHTS } from "./memory";

/** 1/√(2π) */
const PEAK_DENSITY: f64 = 0.3989422804014327;
/** The least uniform that a word gives. */
const LEAST_UNIFORM: f64 = 0.5 / 4294967296.0;

/** Keeps the factor's own normals, which are in NEXT, and puts their mixture with the earlier factors' there and in SHOCKS. */
export function mixDraws(factor: i32, end: usize): void {
  memory.copy(OWN_DRAWS + ROW * factor, NEXT, end);
  memory.fill(SHOCKS, 0, end);
  for (let j = 0; j <= factor; j++) {
    const weight = v128.load64_splat(4 * factor * (factor + 1) + 8 * j, WEIGHTS);
    for (let at: usize = 0; at < end; at += 16) {
      v128.store(at, affine(weight, v128.load(usize(ROW * j) + at, OWN_DRAWS), v128.load(at, SHOCKS)), SHOCKS);
    }
  }
  memory.copy(NEXT, SHOCKS, end);
}

/** The chances that a normal exceeds a pair's shocks: ½ − φ(z)·(z + z³/3 + z⁵/15 + …), to about 1e-16. */
export function tailsAt(at: usize): v128 {
  const z = v128.load(at, SHOCKS);
  const square = mul(z, z);
  let term = z;
  let sum = z;
  for (let n: f64 = 3; !holdsForBoth(f64x2.le(f64x2.abs(term), mul(both(1e-17), f64x2.abs(sum)))); n += 2) {
    term = mul(term, mul(square, both(1 / n)));
    sum = add(sum, term);
  }
  const density = mul(both(PEAK_DENSITY), exp(mul(square, both(-0.5))));
  return f64x2.pmax(sub(both(0.5), mul(density, sum)), both(LEAST_UNIFORM));
}
