// An option by inverting the transform of x at its expiry. The payments are worth Σ wᵢ·exp(−Bᵢ·x), which meets the
// strike at x*. With ψ(u) = −log E[exp(−u·x)], and in units of the bond to the expiry,
//
//     (1/2πi) ∫ exp(u·x* − ψ(u)) · Σ wᵢ·exp(−Bᵢ·x*)·Bᵢ / (u·(u − Bᵢ)) du
//
// is the call if the path crosses the real axis above every Bᵢ, and the put if it crosses below 0. The path goes
// through the saddle point, where nothing cancels, and bends to the left, where exp(u·x*) ends it quickly.

import { EcirError } from "../../diagnostics/errors.js";
import { type Complex, exp, scale, times } from "../../numerics/complex.js";
import { TINY } from "../../numerics/range.js";
import type { Priced } from "../market.js";

export interface Transform {
  /** The terms of ψ, with the start included and the floor taken out. */
  readonly masses: readonly number[];
  readonly dampings: readonly number[];
  /** x* less the floor. */
  readonly gap: number;
}

export interface Inversion extends Transform {
  readonly boundary: number;
  /** Each payment's worth at x*, and its B. */
  readonly worths: readonly number[];
  readonly poles: readonly number[];
}

export interface Saddle {
  readonly isCall: boolean;
  readonly point: number;
  readonly width: number;
}

/** A put's path keeps 1 + damping·u above this, since the quadrature in time does not hold nearer the branch point. */
export const BRANCH_MARGIN = 0.4;
/** How far the path moves left for each unit that it rises. Below 1, the Gaussian fall around the saddle survives. */
const BEND = 0.4;
/** In s, where the saddle's width is 1, so that the first rule already has several points across the peak. */
const FIRST_STEP = 0.2;
/** Each halving about squares the error, so more would not help. What is left goes into the error estimate. */
const MAX_HALVINGS = 7;
/**
 * Where x has an atom just below x*, the terms last until |u| is some multiple of 1/gap, however narrow the saddle is.
 * At this s, |u| is 1e26 widths, which ends them for any gap above rounding.
 */
const LAST_POINT = 60;

/** ψ′ and −ψ″ at a real u. */
function cumulants({ masses, dampings }: Inversion, u: number): [mean: number, variance: number] {
  let mean = 0;
  let variance = 0;
  for (let k = 0; k < masses.length; k++) {
    const inverse = 1 / (1 + dampings[k] * u);
    const share = masses[k] * inverse * inverse;
    mean += share;
    variance += 2 * share * dampings[k] * inverse;
  }
  return [mean, variance];
}

function largestOf(values: readonly number[], least: number): number {
  let largest = least;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, values[k]);
  return largest;
}

/** On the side that is out of the money. It need not be exact: any path gives the integral. */
export function findSaddle(inversion: Inversion): Saddle {
  const { gap, poles, dampings } = inversion;
  const pole = largestOf(poles, 0);
  const slopes = (u: number): [number, number] => {
    const [mean, variance] = cumulants(inversion, u);
    return [gap - mean - 1 / u - 1 / (u - pole), variance + 1 / (u * u) + 1 / (u - pole) ** 2];
  };
  const edge = (1 - BRANCH_MARGIN) / largestOf(dampings, 1e-100);
  const [meanAtZero, varianceAtZero] = cumulants(inversion, 0);
  const isCall = gap <= meanAtZero;
  // Newton's method in the logarithm of the distance from the nearest pole, inside a bracket.
  let [low, high] = [isCall ? 0.5 / gap : 1e-8, isCall ? 1e100 : edge];
  let distance = Math.min(Math.sqrt(low * high), 1 / Math.sqrt(varianceAtZero));
  for (let iteration = 0; iteration < 200; iteration++) {
    const point = isCall ? pole + distance : -distance;
    const [slope, bend] = slopes(point);
    // Stop within a tenth of a width of the saddle, or when the bracket has closed, as it may on the edge for a put.
    if (slope * slope < 0.01 * bend || high < low * (isCall || high < edge ? 1 + 1e-12 : 1.1))
      return { isCall, point, width: 1 / Math.sqrt(bend) };
    const outward = isCall ? -slope : slope;
    if (outward > 0) low = distance;
    else high = distance;
    // A step changes the distance by a factor of e³ at most, since Newton overshoots far from the saddle.
    const next = distance * Math.exp(Math.max(-3, Math.min(3, outward / (bend * distance))));
    distance = next > low && next < high ? next : Math.sqrt(low * high);
  }
  throw new EcirError("unresolved", "the option's saddle point was not found");
}

/** A point of the path. */
export interface PathPoint {
  readonly u: Complex;
  /** (du/ds)/(iπ), which counts the mirror half of the path too. */
  readonly measure: Complex;
}

function pathPoint({ point, width }: Saddle, s: number): PathPoint {
  const [sinh, cosh] = [Math.sinh(s), Math.cosh(s)];
  const size = width / Math.PI;
  return {
    u: { re: point - width * BEND * (cosh - 1), im: width * sinh },
    measure: { re: size * cosh, im: size * BEND * sinh },
  };
}

/** u·gap − ψ(u). */
export function logTransform({ masses, dampings, gap }: Transform, { re, im }: Complex): Complex {
  const square = re * re + im * im;
  // u/(1 + δu) = (u + δ|u|²)/|1 + δu|².
  let plain = 0;
  let damped = 0;
  for (let k = 0; k < masses.length; k++) {
    const damping = dampings[k];
    const share = masses[k] / (1 + damping * (2 * re + damping * square));
    plain += share;
    damped += share * damping;
  }
  return { re: re * (gap - plain) - square * damped, im: im * (gap - plain) };
}

/** Σ worth·B/(u·(u − B)): the transform of the payoff. */
export function payoffTransform({ worths, poles }: Inversion, { re, im }: Complex): Complex {
  let sumRe = 0;
  let sumIm = 0;
  for (let i = 0; i < poles.length; i++) {
    const share = (worths[i] * poles[i]) / ((re - poles[i]) ** 2 + im * im);
    sumRe += share * (re - poles[i]);
    sumIm -= share * im;
  }
  const square = re * re + im * im;
  return { re: (sumRe * re + sumIm * im) / square, im: (sumIm * re - sumRe * im) / square };
}

/** What is integrated, at a point u of the path. */
export type Integrand = (u: Complex) => Complex;

/** An integral, and a trapezoidal rule that gives it to the tolerance. */
export interface Quadrature extends Priced {
  readonly step: number;
  /** The last s that matters. */
  readonly end: number;
}

export function integrateContour(
  inversion: Inversion,
  saddle: Saddle,
  integrand: Integrand = (u) => times(exp(logTransform(inversion, u)), payoffTransform(inversion, u)),
  tolerance = 1e-12,
  firstStep = FIRST_STEP,
): Quadrature {
  return integratePath(saddle, integrand, inversion.boundary, tolerance, firstStep);
}

/**
 * By the trapezoidal rule, halving the step. Each halving about squares the error, so the last change overstates it.
 * The integrand holds exp(u·boundary), which sets its rounding.
 */
export function integratePath(
  saddle: Saddle,
  integrand: Integrand,
  boundary: number,
  tolerance: number,
  firstStep = FIRST_STEP,
): Quadrature {
  const termAt = (s: number): Complex => {
    const { u, measure } = pathPoint(saddle, s);
    return times(integrand(u), measure);
  };
  const centre = termAt(0).re;
  const centreSize = Math.abs(centre);
  // The option underflows. Its error allows for a path that is many times wider than 1.
  if (centreSize < TINY) return { value: 0, error: 1e10 * TINY, step: FIRST_STEP, end: -1 };
  // Each pass ends where its terms fall to 1e-5 of the tolerance, so that the rest of the path cannot matter.
  let sum = centre / 2;
  let size = centreSize / 2;
  let value = Number.NaN;
  let end = 0;
  for (let halvings = 0, step = firstStep; ; halvings++, step /= 2) {
    for (
      let n = 1, last = Infinity;
      last > 1e-5 * tolerance * centreSize && n * step < LAST_POINT;
      n += halvings === 0 ? 1 : 2
    ) {
      const { re, im } = termAt(n * step);
      last = Math.abs(re) + Math.abs(im);
      sum += re;
      size += last;
      end = Math.max(end, n * step);
    }
    const change = Math.abs(sum * step - value);
    value = sum * step;
    const rounding = 8 * Number.EPSILON * size * step * (1 + Math.abs(saddle.point) * boundary);
    if (change <= tolerance * Math.abs(value) + rounding || halvings === MAX_HALVINGS) {
      if (!Number.isFinite(change)) throw new EcirError("unresolved", "the option's transform could not be inverted");
      return { value, error: change + rounding + 1e-5 * tolerance * centreSize, step: 2 * step, end };
    }
  }
}

/** The points of a rule, each with its weight. */
export function nodesOf(saddle: Saddle, { step, end }: Quadrature): PathPoint[] {
  const nodes: PathPoint[] = [];
  for (let n = 0; n * step <= end; n++) {
    const { u, measure } = pathPoint(saddle, n * step);
    nodes.push({ u, measure: scale(measure, n === 0 ? step / 2 : step) });
  }
  return nodes;
}
