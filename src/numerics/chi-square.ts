// The noncentral χ² as a Poisson mixture of gamma laws. With a = degrees/2, λ = noncentrality/2 and y = x/2, let
// p_j be the Poisson weights of mean λ, and t_j = y^(a+j)·e^−y / Γ(a + j + 1). Then
//
//     below = Σ t_k·(p_0 + … + p_k)   (Ding, 1992)        above = Σ p_j·(Q(a, y) + t_0 + … + t_(j−1))
//
// Every term is positive. The sums start just short of their largest term, so nothing underflows on the way.

import { logFactorial, logPoisson, STIRLING_FROM, upperGamma } from "./gamma.js";

/** The largest mean in use. The terms grow with its square root, and here number some thousands. */
export const LARGEST_CHI_SQUARE = 2e5;

/** A term this small beside the sum is under a tenth of its rounding. */
const NEGLIGIBLE = 1e-17;
/** Up to this many deviations above the mean the upper tail exceeds 3e-5, so 1 − below keeps about 11 of its digits. */
const FAR_DEVIATIONS = 4;
/** Beyond this λ the lower sum has hundreds of terms, whose rounding would show in 1 − below. */
const LONG_SUM = 100;
/** Terms this many Poisson deviations before the largest are under exp(−9.5²/2) = 3e-20 of it, and are skipped. */
const HEAD_DEVIATIONS = 9.5;
/** That leaves nothing to skip until the largest term is past 9.5² ≈ 90, so below this the sums start at 0. */
const LEAST_CENTRE = 100;
/** Below this λy the largest term comes before √4000 ≈ 63, so the sums start at 0 without working out where it is. */
const LOW_PEAK = 4000;

export class NoncentralChiSquare {
  private readonly a: number;
  private readonly logGamma: number;

  constructor(readonly degrees: number) {
    this.a = degrees / 2;
    this.logGamma = logFactorial(this.a);
  }

  /**
   * The chance of a value up to x if that is not close to 1; otherwise minus the chance of one above x. So the small
   * tail keeps its digits. Read it with `below` and `above`.
   */
  tail(noncentrality: number, x: number): number {
    const { a } = this;
    const lambda = noncentrality / 2;
    const y = x / 2;
    const excess = y - a - lambda;
    // The lower sum is the quicker, so the upper one is used only where 1 − below would lose digits.
    const isFar = excess > 0 && (lambda > LONG_SUM || excess * excess > FAR_DEVIATIONS ** 2 * (a + 2 * lambda));
    // The largest term has j·(a + j) ≈ λy.
    const peak = lambda * y < LOW_PEAK ? 0 : (2 * lambda * y) / (a + Math.sqrt(a * a + 4 * lambda * y));
    const centre = isFar ? peak : Math.min(peak, lambda);
    const first = centre < LEAST_CENTRE ? 0 : Math.floor(centre - HEAD_DEVIATIONS * Math.sqrt(centre));
    const p = Math.exp(first === 0 ? -lambda : logPoisson(first, lambda));
    // For a small a this is `logPoisson`, with the log Γ that the constructor kept.
    const t = Math.exp(
      first === 0 && a < STIRLING_FROM ? a * Math.log(y) - y - this.logGamma : logPoisson(a + first, y),
    );
    return isFar ? -sumAbove(a, lambda, y, first, p, t, centre) : sumBelow(a, lambda, y, first, p, t);
  }
}

function sumBelow(a: number, lambda: number, y: number, first: number, firstP: number, firstT: number): number {
  let p = firstP;
  let t = firstT;
  let weight = p;
  let sum = t * weight;
  for (let j = first + 1, term = sum; term > NEGLIGIBLE * sum; j++) {
    const inverse = 1 / (j * (a + j));
    p *= lambda * (a + j) * inverse;
    t *= y * j * inverse;
    weight += p;
    term = t * weight;
    sum += term;
  }
  return Math.min(1, sum);
}

function sumAbove(
  a: number,
  lambda: number,
  y: number,
  first: number,
  firstP: number,
  firstT: number,
  peak: number,
): number {
  let p = firstP;
  let t = firstT;
  let tail = upperGamma(a + first, y);
  let sum = p * tail;
  if (p === 0 || t === 0) return sum;
  for (let j = first + 1, term = 1; term > NEGLIGIBLE * sum || j <= peak; j++) {
    tail += t;
    t *= y / (a + j);
    p *= lambda / j;
    term = p * tail;
    sum += term;
  }
  return sum;
}

/** `tail` gives −0 for an upper tail that underflows. */
const isUpper = (tail: number): boolean => tail < 0 || Object.is(tail, -0);
export const below = (tail: number): number => (isUpper(tail) ? 1 + tail : tail);
export const above = (tail: number): number => (isUpper(tail) ? -tail : 1 - tail);

/** The absolute error of a tail, which grows with the number of its terms. */
export function chiSquareError(mean: number): number {
  return Number.EPSILON * (32 + 4 * Math.sqrt(mean));
}
