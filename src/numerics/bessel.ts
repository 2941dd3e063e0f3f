// Our own, because the packages `bessel` and `cephes` both miss I₀.₅(2) = 2.04624, and the model needs fractional orders.

import { logFactorial } from "./gamma.js";

/** From this size of √(order² + x²) on, the expansion below reaches rounding error. */
const ASYMPTOTIC_FROM = 40;
const ASYMPTOTIC_TERMS = 14;

/** Debye's polynomials U_k(p) = pᵏ·Σ DEBYE[k][j]·p²ʲ, by their recurrence (DLMF 10.41.9). */
const DEBYE = [[1]];
for (let k = 0; k < ASYMPTOTIC_TERMS; k++) {
  const next = [...DEBYE[k], 0].fill(0);
  DEBYE[k].forEach((value, j) => {
    const power = k + 2 * j;
    next[j] += value * (power / 2 + 1 / (8 * (power + 1)));
    next[j + 1] -= value * (power / 2 + 5 / (8 * (power + 3)));
  });
  DEBYE.push(next);
}

/** log(e⁻ˣ·I(order, x)), for order > −1 and x > 0. The scaling keeps it finite where I overflows. */
export function logScaledBesselI(order: number, x: number): number {
  const size = Math.sqrt(order * order + x * x);
  let sum = 1;
  if (size < ASYMPTOTIC_FROM) {
    // The power series (DLMF 10.25.2), until a term is below rounding.
    for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
      term *= (x * x) / (4 * k * (k + order));
      sum += term;
    }
    return order * Math.log(x / 2) - logFactorial(order) + Math.log(sum) - x;
  }
  // DLMF 10.41.3, in powers of 1/size, so that it holds down to order 0. A negative order differs by e⁻²ˣ.
  const square = (order / size) ** 2;
  // The polynomials grow with k, so the powers are followed well below rounding.
  for (let k = 1, power = 1 / size; k < DEBYE.length && power > 1e-22; k++, power /= size) {
    let polynomial = 0;
    for (let j = k; j >= 0; j--) polynomial = polynomial * square + DEBYE[k][j];
    sum += power * polynomial;
  }
  return (order * order) / (size + x) - order * Math.asinh(order / x) + Math.log(sum / Math.sqrt(2 * Math.PI * size));
}
