import { EcirError } from "../diagnostics/errors.js";
import type { Dynamics } from "../model/model.js";
import { partition } from "../model/partition.js";
import { newSamples, placeNodes, type Samples } from "../numerics/chebyshev.js";
import { evenlySpaced } from "../numerics/sorted.js";

/** κ and σ²/2 at the nodes of one panel. */
export interface SampledPanel {
  readonly from: number;
  readonly to: number;
  readonly width: number;
  readonly kappas: Samples;
  readonly halfVariances: Samples;
}

/** Panels from the maturity back, fine enough for the system with σ² times `lambda`, then split `refinement` ways. */
export type PanelSource = (lambda: number, refinement: number) => SampledPanel[];

/** Bounds the memory and time of a large κ or σ, since every order is worked out on every panel. */
const MAX_PANELS = 40_000;

export function tooLong(): EcirError {
  const advice = "lower the order, or use the bond price, which has no such limit";
  return new EcirError(
    "unresolved",
    `the terms cannot be resolved over so long a span at this kappa and sigma; ${advice}`,
  );
}

export function panelSource({ kappa, halfVariance }: Dynamics, from: number, to: number): PanelSource {
  const cells = partition([kappa, halfVariance], from, to);
  const times = newSamples();
  return (lambda, refinement) => {
    const counts = cells.map(({ from, to, peaks: [p, q] }) => {
      return refinement * Math.max(2, Math.ceil((to - from) * Math.max(p / 2, Math.sqrt(lambda * q))));
    });
    if (!(counts.reduce((sum, count) => sum + count - 2 * refinement, 0) <= MAX_PANELS)) throw tooLong();
    const panels = cells.flatMap((cell, n) => {
      const edges = evenlySpaced(cell.from, cell.to, counts[n]);
      return edges.slice(1).map((end, i) => {
        const panel = {
          from: edges[i],
          to: end,
          width: end - edges[i],
          kappas: newSamples(),
          halfVariances: newSamples(),
        };
        placeNodes(edges[i], end, times);
        kappa.sample(times, panel.kappas);
        halfVariance.sample(times, panel.halfVariances);
        return panel;
      });
    });
    return panels.reverse();
  };
}
