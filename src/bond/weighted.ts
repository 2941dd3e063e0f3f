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

/** A solution at a panel's nodes. Entry n is the coefficient of (z/reach)ⁿ. */
interface Series {
  readonly N: readonly Samples[];
  readonly D: readonly Samples[];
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
    return { N, D };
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
    logD += fromZero.D[1][0] / reach + B * (fromOne?.D[0][0] ?? 0);
    B = fromZero.N[1][0] / reach + B * (fromOne?.N[0][0] ?? 0);
  }
  return { B, logD };
}

const [reN, imN, reD, imD, reB, imB] = Array.from({ length: 6 }, newSamples);

/** Adds `size` times a solution to N and D. */
function addSeries({ N, D }: Series, ratio: Complex, size: Complex): void {
  let { re, im } = size;
  for (let n = 0; n < N.length; n++) {
    const termN = N[n];
    const termD = D[n];
    for (let i = 0; i < NODES; i++) {
      reN[i] += re * termN[i];
      imN[i] += im * termN[i];
      reD[i] += re * termD[i];
      imD[i] += im * termD[i];
    }
    const next = re * ratio.re - im * ratio.im;
    im = re * ratio.im + im * ratio.re;
    re = next;
  }
}

const ONE: Complex = { re: 1, im: 0 };

/** Fills N, D and B at the nodes, for z = ratio·reach and B = `terminal` at the end. Returns B at the start. */
function solvePanel({ fromZero, fromOne }: SeriesPanel, ratio: Complex, terminal: Complex): Complex {
  for (let i = 0; i < NODES; i++) reN[i] = imN[i] = reD[i] = imD[i] = 0;
  addSeries(fromZero, ratio, ONE);
  if (fromOne) addSeries(fromOne, ratio, terminal);
  for (let i = 0; i < NODES; i++) {
    const inverse = 1 / (reD[i] * reD[i] + imD[i] * imD[i]);
    reB[i] = (reN[i] * reD[i] + imN[i] * imD[i]) * inverse;
    imB[i] = (imN[i] * reD[i] - reN[i] * imD[i]) * inverse;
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
      const sums = densities[n];
      for (let i = 0; i < NODES; i++) {
        const B = { re: reB[i], im: imB[i] };
        const mB = times(times({ re: moment.re - reSource[i], im: moment.im - imSource[i] }, inverseJ[i]), B);
        sums.B[i] += times(weight, B).re;
        sums.inKappa[i] += mB.re;
        sums.inQ[i] += times(mB, B).re;
      }
    }
  });
  for (const [n, panel] of panels.entries())
    addDensities(gradient, dynamics, panel, panel.from, panel.to, densities[n]);
}
