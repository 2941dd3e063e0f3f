// −log A = ∫a·B for any drift a. The terms of A₀, A₁, N and D do not involve the dimension, so at each order B(u) is
// taken from their partial sums for the bond from u to the maturity.

import type { TimeFunction } from "../model/coefficient.js";
import { partition } from "../model/partition.js";
import {
  interpolationWeights,
  NODES,
  newSamples,
  placeNodes,
  quadratureWeights,
  type Samples,
  toUnit,
} from "../numerics/chebyshev.js";
import { type PanelSource, type SampledPanel, tooLong } from "./series-panels.js";
import { exponentiateSeries, isAffordable, multiplySeries, type NodeTerms, termsOn } from "./series-terms.js";

/** ∫a·B at each order. */
export interface LevelAreas {
  /** With B = N₀ − A₁/A₀. NaN where the sum of A₀ reaches 0 on the way, since B has a pole there. */
  readonly plain: number[];
  /** With B = N/D. */
  readonly resummed: number[];
}

function addPlain(areas: number[], { b, logD }: NodeTerms, node: number, weight: number, scale: number): void {
  const frozenB = b[0][node];
  const sizes0 = exponentiateSeries(logD.map((values) => values[node] / 2));
  const sizes1 = multiplySeries(
    sizes0,
    b.map((values, n) => (n === 0 ? 0 : values[node])),
  );
  let A0 = 0;
  let A1 = 0;
  for (let n = 0, factor = 1; n < areas.length; n++, factor /= -scale) {
    A0 += factor * sizes0[n];
    A1 -= factor * sizes1[n];
    areas[n] += A0 > 0 ? weight * (frozenB - A1 / A0) : Number.NaN;
  }
}

function addResummed(areas: number[], terms: NodeTerms, node: number, weight: number): void {
  let N = 0;
  let D = 0;
  for (let n = 0; n < areas.length; n++) {
    N += terms.N[n][node];
    D += terms.D[n][node];
    areas[n] += weight * (N / D);
  }
}

/** Weights on a panel's nodes that give ∫a·B from B there. A dense table for a then costs the same at any order. */
function driftWeights(drift: TimeFunction, panel: SampledPanel): Samples {
  const [weights, times, drifts, shares] = Array.from({ length: 4 }, () => newSamples().fill(0));
  for (const { from, to } of partition([drift], panel.from, panel.to)) {
    placeNodes(from, to, times);
    drift.sample(times, drifts);
    for (let i = 0; i < NODES; i++) {
      const area = ((to - from) / 2) * quadratureWeights[i] * drifts[i];
      interpolationWeights(toUnit(panel.from, panel.to, times[i]), shares);
      for (let node = 0; node < NODES; node++) weights[node] += area * shares[node];
    }
  }
  return weights;
}

function areasOn(drift: TimeFunction, panels: readonly SampledPanel[], order: number, scale: number): LevelAreas {
  const zeros = (): number[] => Array.from({ length: order + 1 }, () => 0);
  const areas = { plain: zeros(), resummed: zeros() };
  termsOn(panels, order, scale, (panel, terms) => {
    for (const [node, weight] of driftWeights(drift, panel).entries()) {
      if (weight === 0) continue;
      addPlain(areas.plain, terms, node, weight, scale);
      addResummed(areas.resummed, terms, node, weight);
    }
  });
  return areas;
}

/** On the change from halving the panels. Sums of up to 200 orders have too much rounding for a tighter one. */
const TOLERANCE = 1e-11;
/** An integral that has not settled on panels this much finer has a pole too close by to mean anything. */
const MAX_REFINEMENT = 32;

/** Halves the panels until no area changes. */
export function levelAreas(drift: TimeFunction, source: PanelSource, order: number, scale: number): LevelAreas {
  const panelsAt = (refinement: number): SampledPanel[] => source(Math.max(1, scale), refinement);
  const differs = (fine: number, coarse: number): boolean =>
    !Number.isNaN(fine) && !(Math.abs(fine - coarse) <= TOLERANCE * (1 + Math.abs(fine)));
  let coarse = areasOn(drift, panelsAt(1), order, scale);
  for (let refinement = 2; ; refinement *= 2) {
    const panels = panelsAt(refinement);
    const fine = areasOn(drift, panels, order, scale);
    const [plain, resummed] = (["plain", "resummed"] as const).map((form) =>
      fine[form].map((area, n) => differs(area, coarse[form][n])),
    );
    const isLast = refinement >= MAX_REFINEMENT || !isAffordable(2 * panels.length, order);
    if (isLast && resummed.includes(true)) throw tooLong();
    if (isLast || ![...plain, ...resummed].includes(true))
      return { ...fine, plain: fine.plain.map((area, n) => (plain[n] ? Number.NaN : area)) };
    coarse = fine;
  }
}
