import { EcirError } from "../../diagnostics/errors.js";
import type { Factor } from "../../model/model.js";
import { perOwner } from "../../numerics/cache.js";
import { dot } from "../../numerics/chebyshev.js";
import type { Boundary } from "./boundary.js";
import {
  findSaddle,
  type Inversion,
  integrateContour,
  type Quadrature,
  type Saddle,
  type Transform,
} from "./contour.js";
import { gainIntegrand, tiltedIntegrand } from "./curved.js";
import { type ForwardLaw, forwardLaw } from "./forward-law.js";

/** The side of an option that is out of the money, in units of the bond to its expiry, and how it was found. */
export interface Inverted extends Quadrature {
  readonly boundary: Boundary;
  readonly inversion: Inversion;
  readonly saddle: Saddle;
  /** By factor. */
  readonly laws: readonly ForwardLaw[];
  readonly transforms: readonly Transform[];
}

/** Relative. A curved boundary leaves an error far above this. */
const CURVED_TOLERANCE = 1e-8;
/** The gain needs two digits. Its integrand lacks the payoff's fall of 1/u², so it is refined on its own. */
const GAIN_TOLERANCE = 1e-2;
/** The gain is what exercising on the curved boundary adds to exercising on its tangent plane. */
const NO_GAIN = { value: 0, error: 0 };

/** A power of 4, so that options of one expiry share their laws. */
export const reachFor = (size: number): number => 4 ** Math.ceil(Math.log2(Math.min(1e18, Math.max(1, size))) / 2);

/** A law's terms with those of the last start that it was used for. Copying its thousand terms for each option is slow. */
const termsOf = perOwner(({ masses, dampings }: ForwardLaw) => ({ x0: 0, masses, dampings }));

export function transformOf(law: ForwardLaw, x0: number, point: number): Transform {
  if (law.damping === 0) return { masses: [], dampings: [], gap: point - law.floor - law.gain * x0 };
  if (x0 === 0) return { masses: law.masses, dampings: law.dampings, gap: point - law.floor };
  const terms = termsOf(law);
  if (terms.x0 !== x0) {
    terms.x0 = x0;
    terms.masses = law.masses.concat(law.gain * x0);
    terms.dampings = law.dampings.concat(law.damping);
  }
  return { masses: terms.masses, dampings: terms.dampings, gap: point - law.floor };
}

/** The transform of y = Σ direction·x. */
function transformOfSum(transforms: readonly Transform[], direction: readonly number[]): Transform {
  if (transforms.length === 1) return transforms[0];
  const masses: number[] = [];
  const dampings: number[] = [];
  transforms.forEach((own, j) => {
    for (const mass of own.masses) masses.push(direction[j] * mass);
    for (const damping of own.dampings) dampings.push(direction[j] * damping);
  });
  return {
    masses,
    dampings,
    gap: dot(
      direction,
      transforms.map(({ gap }) => gap),
    ),
  };
}

/** Undefined if the factors are sure to end on one side of the boundary. `tolerance` is `integrateContour`'s. */
export function invert(
  factors: readonly Factor[],
  expiry: number,
  boundary: Boundary,
  tolerance?: number,
): Inverted | undefined {
  const { point, direction, worths, poles, rests } = boundary;
  const level = dot(direction, point);
  if (!(level >= 0)) throw new EcirError("unresolved", "the option's exercise boundary was not found");
  const largestRest = rests?.reduce((most, rest) => Math.max(most, ...rest), 0) ?? 0;
  // The laws must hold for each |u| that matters: a few times the saddle, and up to where exp(u·gap) has fallen by e¹⁶.
  for (let size = 16 / level; ; ) {
    const reaches = direction.map((part) => reachFor(part * size + largestRest));
    const laws = factors.map(({ dynamics }, j) => forwardLaw(dynamics, expiry, reaches[j]));
    const transforms = laws.map((law, j) => transformOf(law, factors[j].x0, point[j]));
    const { masses, dampings, gap } = transformOfSum(transforms, direction);
    // The boundary is within rounding of the least that x can be, or x is certain.
    if (gap <= 1e-17 || masses.length === 0) return undefined;
    const inversion = { masses, dampings, gap, boundary: level, worths, poles };
    const saddle = findSaddle(inversion);
    size = Math.max(size, 16 / gap, 3 * Math.abs(saddle.point));
    if (direction.some((part, j) => reachFor(part * size + largestRest) > reaches[j])) continue;

    const rule = rests
      ? integrateContour(inversion, saddle, tiltedIntegrand(boundary, rests, transforms), CURVED_TOLERANCE)
      : integrateContour(inversion, saddle, undefined, tolerance);
    const curvature = rests
      ? integrateContour(inversion, saddle, gainIntegrand(boundary, rests, transforms), GAIN_TOLERANCE, 4 * rule.step)
      : NO_GAIN;
    // The gain is itself approximate, by less than its size.
    const gain = Math.abs(curvature.value);
    const lawError = laws.reduce((sum, { relativeError }) => sum + relativeError, 0) * Math.abs(rule.value);
    const { step, end } = rule;
    return {
      value: rule.value + gain,
      error: rule.error + lawError + gain + curvature.error,
      step,
      end,
      boundary,
      inversion,
      saddle,
      laws,
      transforms,
    };
  }
}
