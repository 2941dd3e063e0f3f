// Quadrature over the time of default: ∫ f·(−dQ) = Σ weight·f(time)·density(time).

import { evenlySpaced, sortedUnique, strictlyBetween } from "../../numerics/sorted.js";
import { chanceOf, type Survival } from "./survival.js";

/** The upper half of the Gauss-Legendre rule of 8 points on [−1, 1] (DLMF 3.5). No node is on a knot, where a density jumps. */
const HALF_RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.31370664587788727],
  [0.7966664774136267, 0.22238103445337448],
  [0.9602898564975363, 0.10122853629037626],
];
const RULE = [...HALF_RULE.map(([x, weight]) => [-x, weight]).reverse(), ...HALF_RULE];

/** In years. Just over a quarter, so that a swap's period is one cell. */
const WIDEST = 0.27;
/** The rule integrates exp(−x) over a range of this length to 1e-15. */
const STEEPEST = 3;
/** Enough for an intensity of 3,000 a year, at which an issuer has three hours to live. */
const MAX_SPLITS = 256;

export interface Node {
  readonly time: number;
  readonly weight: number;
}

/** −dQ/dt. */
export const densityOf = (survival: Survival, t: number): number => survival.intensity(t) * chanceOf(survival, t);

/** The edges of cells that have no knot inside. `knots` ascend. */
export function cellsBetween(from: number, to: number, knots: readonly number[]): number[] {
  const edges = [from, ...strictlyBetween(knots, from, to), to];
  const cut = (end: number, n: number) => evenlySpaced(edges[n], end, Math.ceil((end - edges[n]) / WIDEST));
  return sortedUnique(edges.slice(1).flatMap(cut));
}

/** Into how many parts to split every cell, for the steepest fall of survival in any. A power of 2. */
export function splitsFor(edges: readonly number[], survival: Survival): number {
  let [steepest, before] = [0, survival.hazard(edges[0] ?? 0)];
  for (let n = 1; n < edges.length; n++) {
    const hazard = survival.hazard(edges[n]);
    steepest = Math.max(steepest, hazard - before);
    before = hazard;
  }
  return steepest <= STEEPEST ? 1 : Math.min(MAX_SPLITS, 2 ** Math.ceil(Math.log2(steepest / STEEPEST)));
}

export function nodesOn(edges: readonly number[], splits: number): Node[] {
  const nodes: Node[] = [];
  for (let n = 1; n < edges.length; n++) {
    const half = (edges[n] - edges[n - 1]) / splits / 2;
    for (let part = 0; part < splits; part++)
      for (const [x, weight] of RULE)
        nodes.push({ time: edges[n - 1] + half * (2 * part + 1 + x), weight: half * weight });
  }
  return nodes;
}

/** The chances of a default at some times, which stand for all times in a span. `knots` are those of what it brings. */
export function defaultsBetween(survival: Survival, from: number, to: number, knots: readonly number[]): Node[] {
  if (!(to > from)) return [];
  const edges = cellsBetween(from, to, sortedUnique([...knots, ...survival.knots(to)]));
  const nodes = nodesOn(edges, splitsFor(edges, survival));
  return nodes.map(({ time, weight }) => ({ time, weight: weight * densityOf(survival, time) }));
}
