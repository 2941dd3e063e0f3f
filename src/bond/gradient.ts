// Exact derivatives in the coefficients. For G = E[exp(−∫x − b·x_T)], with B solved from B(T) = b and q = σ²/2,
//
//     δ log G = ∫ (−B·δa + m·B·δκ + m·B²·δq) dt        m′ = a − (κ + 2qB)·m
//
// where m starts at x. A value is a sum of such terms, its rays: one for each bond, or for each point of a contour.
// On a panel with B = b at its end, B(t) = (base + c·b)/(1 + damping·b) for c = base·damping + gain, and with
// J = ∂B/∂b = gain/(1 + damping·b)² the equation of m is (m·J)′ = a·J. Both B/J and B²/J are quadratics in b. So all
// the rays on a panel need just three running integrals, of Σ weight·bᵏ·a·J for k = 0, 1, 2.

import { sampled, scaled, squareRoot, type TimeFunction } from "../model/coefficient.js";
import type { Dynamics } from "../model/model.js";
import { partition } from "../model/partition.js";
import { perOwner } from "../numerics/cache.js";
import {
  dot,
  integrateBackward,
  integrationWeights,
  interpolate,
  NODES,
  newSamples,
  peak,
  placeNodes,
  quadratureWeights,
  type Samples,
  tail,
  toUnit,
} from "../numerics/chebyshev.js";
import { type Complex, over, plus, scale, times } from "../numerics/complex.js";
import { lastAtMost } from "../numerics/sorted.js";
import { propagatorInside } from "./grid.js";
import type { Panel } from "./panels.js";
import type { Propagator } from "./propagator.js";

/** Derivatives in a move of each coefficient by the same amount throughout a bucket of time. */
export class Gradient {
  readonly kappa: Float64Array;
  readonly drift: Float64Array;
  /** In |σ|. */
  readonly sigma: Float64Array;

  /** The first bucket starts at 0, and the last has no end. */
  constructor(readonly starts: readonly number[]) {
    this.kappa = new Float64Array(starts.length);
    this.drift = new Float64Array(starts.length);
    this.sigma = new Float64Array(starts.length);
  }

  /** Visits the part of [from, to] in each bucket. */
  eachPart(from: number, to: number, visit: (bucket: number, from: number, to: number) => void): void {
    const { starts } = this;
    for (let bucket = lastAtMost(starts, from); starts[bucket] < to; bucket++) {
      visit(bucket, Math.max(from, starts[bucket]), Math.min(to, starts[bucket + 1] ?? to));
    }
  }
}

/** A term of a value, of which the real part counts. */
export interface Ray {
  /** Its share of the value. */
  readonly weight: Complex;
  /** weight·m. It is carried forward, from the start of the panels to the ray's end. */
  moment: Complex;
  /** B at the end of the panel in hand. At the start it is that of the last panel, and at the finish B at the start. */
  B: Complex;
}

/** Terminal values kept at once: 32 MB or so. */
const MAX_TERMINALS = 1e6;
/** A relative Chebyshev tail of |σ| above this is more than noise, and is taken for a kink. */
const RESOLVED = 1e-11;

const sizeOfSigma = perOwner(({ halfVariance }: Dynamics) => squareRoot(scaled(halfVariance, 2)));

function valuesOn(f: TimeFunction, from: number, to: number): [values: Samples, times: Samples] {
  const nodes = newSamples();
  placeNodes(from, to, nodes);
  return [sampled(f, nodes), nodes];
}

type Interval = Pick<Panel, "from" | "to">;

/** Weights that integrate over a part of the panel, once they are multiplied by half its width. */
function weightsOn(panel: Interval, from: number, to: number): readonly number[] {
  if (from === panel.from && to === panel.to) return quadratureWeights;
  const weights = newSamples();
  integrationWeights(toUnit(panel.from, panel.to, from), toUnit(panel.from, panel.to, to), weights);
  return weights;
}

/** ∫|σ|·f where σ changes sign inside the panel, so that |σ| has a kink which σ² has not. */
function integrateAcrossKinks(sigma: TimeFunction, panel: Interval, f: Samples, from: number, to: number): number {
  return partition([sigma], from, to).reduce((sum, cell) => {
    const [sigmas, nodes] = valuesOn(sigma, cell.from, cell.to);
    const products = nodes.map((t, i) => sigmas[i] * interpolate(f, toUnit(panel.from, panel.to, t)));
    return sum + (dot(quadratureWeights, products) * (cell.to - cell.from)) / 2;
  }, 0);
}

/** Sums over the rays at each node of a panel. */
interface RaySums {
  /** Re Σ weight·bᵏ·m·J, by k. */
  readonly moments: readonly Samples[];
  /** Re Σ weight·B. */
  readonly B: Samples;
}

/** Also carries each ray's moment from `from` to the panel's end. */
function sumRays(panel: Panel, from: number, rays: readonly Ray[]): RaySums {
  const { bases, gains, dampings, drifts } = panel;
  const half = (panel.to - panel.from) / 2;
  const weights = weightsOn(panel, from, panel.to);
  const start = propagatorInside(panel, from);
  const [m0, m1, m2, sumB] = [0, 1, 2, 3].map(() => newSamples().fill(0));
  const atStart = [0, 0, 0];
  for (const ray of rays) {
    const { B: b, weight: k0 } = ray;
    const k1 = times(k0, b);
    const k2 = times(k1, b);
    let areaRe = 0;
    let areaIm = 0;
    for (let i = 0; i < NODES; i++) {
      const stretchRe = 1 + dampings[i] * b.re;
      const stretchIm = dampings[i] * b.im;
      const size = 1 / (stretchRe * stretchRe + stretchIm * stretchIm);
      const inverseRe = stretchRe * size;
      const inverseIm = -stretchIm * size;
      const sourceRe = drifts[i] * gains[i] * (inverseRe * inverseRe - inverseIm * inverseIm);
      const sourceIm = drifts[i] * gains[i] * 2 * inverseRe * inverseIm;
      m0[i] += k0.re * sourceRe - k0.im * sourceIm;
      m1[i] += k1.re * sourceRe - k1.im * sourceIm;
      m2[i] += k2.re * sourceRe - k2.im * sourceIm;
      sumB[i] += k0.re * bases[i] + gains[i] * (k1.re * inverseRe - k1.im * inverseIm);
      areaRe += weights[i] * sourceRe;
      areaIm += weights[i] * sourceIm;
    }
    const stretch = { re: 1 + start.damping * b.re, im: start.damping * b.im };
    const carried = over(scale(ray.moment, start.gain), times(stretch, stretch));
    const timesB = times(carried, b);
    atStart[0] += carried.re;
    atStart[1] += timesB.re;
    atStart[2] += timesB.re * b.re - timesB.im * b.im;
    ray.moment = plus(carried, times(k0, { re: areaRe * half, im: areaIm * half }));
  }
  const moments = [m0, m1, m2];
  moments.forEach((values, k) => {
    const total = atStart[k] + half * dot(weights, values);
    integrateBackward(values, 2 * half, values);
    for (let i = 0; i < NODES; i++) values[i] = total - values[i];
  });
  return { moments, B: sumB };
}

/** Adds what the rays gather on [from, to], inside one panel. */
export function addPanel(
  gradient: Gradient,
  dynamics: Dynamics,
  panel: Panel,
  from: number,
  to: number,
  rays: readonly Ray[],
): void {
  const { bases, gains, dampings } = panel;
  const {
    moments: [m0, m1, m2],
    B,
  } = sumRays(panel, from, rays);
  const [inKappa, inQ] = [newSamples(), newSamples()];
  for (let i = 0; i < NODES; i++) {
    const base = bases[i];
    const c = base * dampings[i] + gains[i];
    inKappa[i] = (base * m0[i] + (base * dampings[i] + c) * m1[i] + c * dampings[i] * m2[i]) / gains[i];
    inQ[i] = (base * base * m0[i] + 2 * base * c * m1[i] + c * c * m2[i]) / gains[i];
  }
  addDensities(gradient, dynamics, panel, from, to, { B, inKappa, inQ });
}

/** Integrates over [from, to] the sums of weight·B, weight·m·B and weight·m·B², given at the panel's nodes. */
export function addDensities(
  gradient: Gradient,
  dynamics: Dynamics,
  panel: Interval,
  from: number,
  to: number,
  { B, inKappa, inQ }: Record<"B" | "inKappa" | "inQ", Samples>,
): void {
  const sigma = sizeOfSigma(dynamics);
  const [sigmas] = valuesOn(sigma, panel.from, panel.to);
  const isSmooth = tail(sigmas) <= RESOLVED * peak(sigmas);
  for (let i = 0; i < NODES; i++) sigmas[i] *= inQ[i];
  const half = (panel.to - panel.from) / 2;
  gradient.eachPart(from, to, (bucket, start, end) => {
    const weights = weightsOn(panel, start, end);
    gradient.kappa[bucket] += half * dot(weights, inKappa);
    gradient.drift[bucket] -= half * dot(weights, B);
    gradient.sigma[bucket] += isSmooth
      ? half * dot(weights, sigmas)
      : integrateAcrossKinks(sigma, panel, inQ, start, end);
  });
}

function propagateComplex({ base, gain, damping }: Propagator, b: Complex): Complex {
  const { re, im } = over(b, { re: 1 + damping * b.re, im: damping * b.im });
  return { re: base + gain * re, im: gain * im };
}

/** Rays that run through all the panels, which must suit their B. One pass back finds B, and one forward m. */
export function addRays(gradient: Gradient, dynamics: Dynamics, panels: readonly Panel[], rays: readonly Ray[]): void {
  for (const batch of batchesOf(rays, panels.length)) {
    const terminals = batch.map(({ B }) => terminalsOf(panels, 0, panels.length - 1, B));
    for (const [n, panel] of panels.entries()) {
      for (const [i, ray] of batch.entries()) ray.B = terminals[i][n];
      addPanel(gradient, dynamics, panel, panel.from, panel.to, batch);
    }
    for (const [i, ray] of batch.entries()) ray.B = propagateComplex(panels[0], terminals[i][0]);
  }
}

/** B at the end of each panel from `first` to `last`, given that of the last. */
export function terminalsOf(panels: readonly Panel[], first: number, last: number, B: Complex): Complex[] {
  const values = [B];
  for (let n = last; n > first; n--) values.push(propagateComplex(panels[n], values[values.length - 1]));
  return values.reverse();
}

/** As many at a time as there is room for the terminals of. */
export function batchesOf<Item>(items: readonly Item[], panels: number): Item[][] {
  const size = Math.ceil(MAX_TERMINALS / panels);
  return Array.from({ length: Math.ceil(items.length / size) }, (_, n) => items.slice(n * size, (n + 1) * size));
}
