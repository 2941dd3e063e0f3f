// The Riccati equation of E[exp(−z·∫x)] for a complex weight z. With B = N/D it is the linear system
//
//     −N′ = zD − κN        −D′ = qN
//
// whose Dyson series (see dyson.ts) is a power series in z. So its terms are found once, and serve every z.

import { sampled } from "../model/coefficient.js";
import type { Dynamics } from "../model/model.js";
import {
  integrateBackward,
  NODES,
  newSamples,
  placeNodes,
  quadratureWeights,
  type Samples,
} from "../numerics/chebyshev.js";
import { type Complex, over, plus, scale, times, ZERO } from "../numerics/complex.js";
import { addDensities, type Gradient, type Ray } from "./gradient.js";
import { buildPanels, type Panel } from "./panels.js";
import { propagate } from "./propagator.js";
import { bondSystem } from "./span.js";

/** A solution at a panel's nodes. For each node in turn, `terms` has the coefficients of (z/reach)ⁿ in N and D, in pairs. */
interface Series {
  readonly terms: readonly number[];
  readonly orders: number;
}

interface SeriesPanel extends Pick<Panel, "from" | "to" | "drifts"> {
  /** exp(−∫κ) to the panel's end. */
  readonly decay: Samples;
  /** The solutions that end with (N, D) = (0, 1) and (1, 0). The last panel needs only the first. */
  readonly fromZero: Series;
  readonly fromOne?: Series;
}

/** One factor over a period, for any |z| up to `reach`. */
export interface WeightedPeriod {
  readonly reach: number;
  /** Last first. */
  readonly panels: readonly SeriesPanel[];
  /** B at the start for z = `reach`. */
  readonly largestB: number;
  readonly relativeError: number;
}

/** Terms are largest at the panel's start, and are dropped once they are below rounding there. */
const NEGLIGIBLE = 1e-17;
const NONE: Samples = newSamples().fill(0);
const ONES: Samples = newSamples().fill(1);

function integralOf(f: Samples, g: Samples, width: number): Samples {
  const values = newSamples();
  for (let i = 0; i < NODES; i++) values[i] = f[i] * g[i];
  integrateBackward(values, width, values);
  return values;
}

function seriesPanel(dynamics: Dynamics, { from, to, drifts }: Panel, reach: number, isLast: boolean): SeriesPanel {
  const width = to - from;
  const nodes = newSamples();
  placeNodes(from, to, nodes);
  const decay = integralOf(sampled(dynamics.kappa, nodes), ONES, width).map((area) => Math.exp(-area));
  const source = decay.map((E) => reach / E);
  const q = sampled(dynamics.halfVariance, nodes);
  const seriesFrom = (firstN: Samples, firstD: Samples): Series => {
    const [N, D] = [[firstN], [firstD]];
    for (let n = 0; D[n][0] > NEGLIGIBLE * firstD[0]; n++) {
      const term = integralOf(source, D[n], width);
      for (let i = 0; i < NODES; i++) term[i] *= decay[i];
      N.push(term);
      D.push(integralOf(q, term, width));
    }
    const terms: number[] = [];
    for (let i = 0; i < NODES; i++) for (let n = 0; n < N.length; n++) terms.push(N[n][i], D[n][i]);
    return { terms, orders: N.length };
  };
  const fromOne = isLast ? undefined : seriesFrom(decay, integralOf(q, decay, width));
  return { from, to, drifts, decay, fromZero: seriesFrom(NONE, ONES), fromOne };
}

/** The panels are those of the real weight `reach`, on which the terms fall factorially. */
export function weightedPeriod(dynamics: Dynamics, from: number, to: number, reach: number): WeightedPeriod {
  const real = buildPanels(bondSystem(dynamics, reach), from, to).reverse();
  return {
    reach,
    panels: real.map((panel, n) => seriesPanel(dynamics, panel, reach, n === 0)),
    largestB: real.reduce((B, panel) => propagate(panel, B), 0),
    relativeError: real.reduce((worst, { relativeError }) => Math.max(worst, relativeError), 0),
  };
}

/** The derivatives of B and of log D at the start, in z at 0. */
export function firstOrder({ panels, reach }: WeightedPeriod): { B: number; logD: number } {
  let [B, logD] = [0, 0];
  for (const { fromZero, fromOne } of panels) {
    const [, , firstN, firstD] = fromZero.terms;
    const [gain, damping] = fromOne?.terms ?? [0, 0];
    logD += firstD / reach + B * damping;
    B = firstN / reach + B * gain;
  }
  return { B, logD };
}

const reD = newSamples();
const imD = newSamples();
const reB = newSamples();
const imB = newSamples();
/** The real and imaginary parts of N and then of D. */
const sums = new Float64Array(4);

/** Sums a series at one node, by the real recurrence for a complex point (Knuth, volume 2, section 4.6.4). */
function sumAt({ terms, orders }: Series, node: number, { re, im }: Complex): void {
  const twice = 2 * re;
  const square = re * re + im * im;
  let N1 = 0;
  let N2 = 0;
  let D1 = 0;
  let D2 = 0;
  const first = 2 * orders * node;
  for (let n = first + 2 * (orders - 1); n >= first; n -= 2) {
    const N = terms[n] - square * N2 + twice * N1;
    const D = terms[n + 1] - square * D2 + twice * D1;
    N2 = N1;
    N1 = N;
    D2 = D1;
    D1 = D;
  }
  sums[0] = N1 - re * N2;
  sums[1] = im * N2;
  sums[2] = D1 - re * D2;
  sums[3] = im * D2;
}

/** Fills D and B at the nodes, for z = ratio·reach and B = `terminal` at the end. Returns B at the start. */
function solvePanel({ fromZero, fromOne }: SeriesPanel, ratio: Complex, { re, im }: Complex): Complex {
  for (let i = 0; i < NODES; i++) {
    sumAt(fromZero, i, ratio);
    let reN = sums[0];
    let imN = sums[1];
    reD[i] = sums[2];
    imD[i] = sums[3];
    if (fromOne) {
      sumAt(fromOne, i, ratio);
      reN += re * sums[0] - im * sums[1];
      imN += re * sums[1] + im * sums[0];
      reD[i] += re * sums[2] - im * sums[3];
      imD[i] += re * sums[3] + im * sums[2];
    }
    const inverse = 1 / (reD[i] * reD[i] + imD[i] * imD[i]);
    reB[i] = (reN * reD[i] + imN * imD[i]) * inverse;
    imB[i] = (imN * reD[i] - reN * imD[i]) * inverse;
  }
  return { re: reB[0], im: imB[0] };
}

/** E[exp(−z·∫x)] = exp(−area − B·x), given x at the start. */
export function solveWeighted({ panels, reach }: WeightedPeriod, z: Complex): { B: Complex; area: Complex } {
  const ratio = scale(z, 1 / reach);
  let B = ZERO;
  let re = 0;
  let im = 0;
  for (const panel of panels) {
    B = solvePanel(panel, ratio, B);
    const half = (panel.to - panel.from) / 2;
    for (let i = 0; i < NODES; i++) {
      const weight = half * quadratureWeights[i] * panel.drifts[i];
      re += weight * reB[i];
      im += weight * imB[i];
    }
  }
  return { B, area: { re, im } };
}

/**
 * Adds the period's part of the gradient, for a ray at each of the weights `points`, with its moment at the start. As in
 * gradient.ts, (m·J)′ = a·J, and here J = decay/D².
 */
export function addWeightedRays(
  gradient: Gradient,
  dynamics: Dynamics,
  { panels, reach }: WeightedPeriod,
  points: readonly Complex[],
  rays: readonly Ray[],
): void {
  const densities = panels.map(() => ({ B: NONE.slice(), inKappa: NONE.slice(), inQ: NONE.slice() }));
  const [reSource, imSource] = [newSamples(), newSamples()];
  rays.forEach(({ weight, moment: atStart }, r) => {
    const ratio = scale(points[r], 1 / reach);
    const terminals = [ZERO];
    for (let n = 0; n + 1 < panels.length; n++) terminals.push(solvePanel(panels[n], ratio, terminals[n]));
    let moment = atStart;
    for (let n = panels.length - 1; n >= 0; n--) {
      const { from, to, decay, drifts } = panels[n];
      solvePanel(panels[n], ratio, terminals[n]);
      const inverseJ = decay.map((E, i) => ({ re: (reD[i] ** 2 - imD[i] ** 2) / E, im: (2 * reD[i] * imD[i]) / E }));
      for (let i = 0; i < NODES; i++) {
        const { re, im } = over(weight, inverseJ[i]);
        reSource[i] = drifts[i] * re;
        imSource[i] = drifts[i] * im;
      }
      integrateBackward(reSource, to - from, reSource);
      integrateBackward(imSource, to - from, imSource);
      moment = plus(over(moment, inverseJ[0]), { re: reSource[0], im: imSource[0] });
      const own = densities[n];
      for (let i = 0; i < NODES; i++) {
        const B = { re: reB[i], im: imB[i] };
        const mB = times(times({ re: moment.re - reSource[i], im: moment.im - imSource[i] }, inverseJ[i]), B);
        own.B[i] += times(weight, B).re;
        own.inKappa[i] += mB.re;
        own.inQ[i] += times(mB, B).re;
      }
    }
  });
  for (const [n, panel] of panels.entries())
    addDensities(gradient, dynamics, panel, panel.from, panel.to, densities[n]);
}
