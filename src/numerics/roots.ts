import { EcirError } from "../diagnostics/errors.js";

/** Bisection crosses the whole range of doubles in about 2,100 halvings. */
const MAX_ITERATIONS = 2200;

/**
 * A root of f between two points where its signs differ, to rounding error or `tolerance`.
 * Chandrupatla (1997): inverse quadratic interpolation where that is safe, bisection elsewhere.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 0): number {
  let a = from;
  let b = to;
  let fa = f(a);
  let fb = f(b);
  let fraction = 0.5;
  if (fa === 0) return a;
  if (fb === 0) return b;
  for (let iteration = 0; iteration < MAX_ITERATIONS && fa > 0 !== fb > 0; iteration++) {
    const x = a + fraction * (b - a);
    const fx = f(x);
    const sameSide = fx > 0 === fa > 0;
    const c = sameSide ? a : b;
    const fc = sameSide ? fa : fb;
    if (!sameSide) {
      b = a;
      fb = fa;
    }
    a = x;
    fa = fx;
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const least = (Number.EPSILON * Math.abs(best) + tolerance + Number.MIN_VALUE) / Math.abs(b - a);
    if (fa === 0 || least > 0.5) return best;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const isSafe = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    fraction = isSafe
      ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    fraction = Math.min(1 - least, Math.max(least, fraction));
  }
  throw new EcirError("unresolved", `no root was found between ${from} and ${to}`);
}
