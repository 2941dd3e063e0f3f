// An option on several payments under several factors. Exercise is decided by y = Σ direction·x, but a payment is worth
// worth·exp(−pole·(y − y*) − rest·(x − x*)), so each has the transform at a point of its own, u·direction + rest.

import { dot } from "../../numerics/chebyshev.js";
import { type Complex, exp, over, plus, scale, times } from "../../numerics/complex.js";
import { total } from "../../numerics/sums.js";
import type { Boundary } from "./boundary.js";
import { type Integrand, logTransform, type Transform } from "./contour.js";

type Rests = readonly (readonly number[])[];

const ZERO: Complex = { re: 0, im: 0 };

/** u·direction + rest, for one factor. */
export const tilted = (u: Complex, direction: number, rest: number): Complex => ({
  re: u.re * direction + rest,
  im: u.im * direction,
});

/** E[exp(−b·(x − x*))] at b = u·direction + rest, for any rest. */
export function jointTransform(
  direction: readonly number[],
  transforms: readonly Transform[],
  u: Complex,
): (rest?: readonly number[]) => Complex {
  const plain = transforms.map((transform, j) => logTransform(transform, tilted(u, direction[j], 0)));
  return (rest) =>
    exp(
      plain.reduce(
        (sum, own, j) => plus(sum, rest?.[j] ? logTransform(transforms[j], tilted(u, direction[j], rest[j])) : own),
        ZERO,
      ),
    );
}

/** Σ worth·(its transform/(u − pole) − the strike's/u), since the worths add up to the strike. */
export function tiltedIntegrand(
  { direction, worths, poles }: Boundary,
  rests: Rests,
  transforms: readonly Transform[],
): Integrand {
  const strike = total(worths);
  return (u) => {
    const transform = jointTransform(direction, transforms, u);
    let sum = scale(over(transform(), u), -strike);
    for (let i = 0; i < worths.length; i++) {
      sum = plus(sum, scale(over(transform(rests[i]), { re: u.re - poles[i], im: u.im }), worths[i]));
    }
    return sum;
  };
}

/** The first four cumulants of x − x* under the weight exp(−b·x). */
function cumulantsAt({ masses, dampings, gap }: Transform, b: Complex): Complex[] {
  const sums = new Array<number>(8).fill(0);
  for (let k = 0; k < masses.length; k++) {
    const stretchRe = 1 + dampings[k] * b.re;
    const stretchIm = dampings[k] * b.im;
    const size = 1 / (stretchRe * stretchRe + stretchIm * stretchIm);
    const inverseRe = stretchRe * size;
    const inverseIm = -stretchIm * size;
    // The n-th is n!·mass·dampingⁿ⁻¹/(1 + damping·b)ⁿ⁺¹.
    let re = masses[k] * inverseRe;
    let im = masses[k] * inverseIm;
    for (let n = 1; n <= 4; n++) {
      const factor = n === 1 ? 1 : n * dampings[k];
      const next = factor * (re * inverseRe - im * inverseIm);
      im = factor * (re * inverseIm + im * inverseRe);
      re = next;
      sums[2 * n - 2] += re;
      sums[2 * n - 1] += im;
    }
  }
  return [0, 2, 4, 6].map((n) => ({ re: sums[n] - (n === 0 ? gap : 0), im: sums[n + 1] }));
}

/** E[Q²] for Q = ½·zᵀHz, where z has independent parts with these cumulants. */
function meanSquare(H: readonly (readonly number[])[], cumulants: readonly (readonly Complex[])[]): Complex {
  let mean = ZERO;
  let variance = ZERO;
  cumulants.forEach(([first, second, third, fourth], j) => {
    const slope = cumulants.reduce((sum, [other], k) => plus(sum, scale(other, H[j][k])), ZERO);
    const spread = cumulants.reduce((sum, [, other], k) => plus(sum, scale(other, H[j][k] ** 2 / 2)), ZERO);
    mean = plus(mean, scale(plus(times(first, slope), scale(second, H[j][j])), 1 / 2));
    variance = [
      times(plus(times(slope, slope), spread), second),
      scale(times(slope, third), H[j][j]),
      scale(fourth, H[j][j] ** 2 / 4),
    ].reduce(plus, variance);
  });
  return plus(variance, times(mean, mean));
}

/**
 * What exercising on the true boundary gains over the plane. On the plane the payoff is Q = ½·zᵀHz to second order, with
 * z = x − x* and H = Σ worth·B·Bᵀ. The sliver between the two is Q/slope thick, so the gain is density·E[Q²]/(2·slope).
 */
export function gainIntegrand(
  { direction, worths, poles }: Boundary,
  rests: Rests,
  transforms: readonly Transform[],
): Integrand {
  // On the plane, any part of B along its normal counts for nothing.
  const across = rests.map((rest) =>
    rest.map((part, j) => part - (direction[j] * dot(rest, direction)) / dot(direction, direction)),
  );
  const H = direction.map((_, j) => direction.map((_, k) => total(across.map((B, i) => worths[i] * B[j] * B[k]))));
  const slope = total(
    rests.map((rest, i) => worths[i] * (poles[i] + dot(rest, direction) / dot(direction, direction))),
  );
  return (u) => {
    const cumulants = transforms.map((transform, j) => cumulantsAt(transform, tilted(u, direction[j], 0)));
    return scale(times(jointTransform(direction, transforms, u)(), meanSquare(H, cumulants)), 1 / (2 * slope));
  };
}
