import { propagatorInside } from "../../bond/grid.js";
import { buildPanels, type RiccatiSystem } from "../../bond/panels.js";
import { propagate } from "../../bond/propagator.js";
import {
  integrationWeights,
  NODES,
  newSamples,
  placeNodes,
  quadratureWeights,
  toUnit,
} from "../../numerics/chebyshev.js";
import { lastAtMost } from "../../numerics/sorted.js";

/**
 * −log P(0,T) = x₀·B(0,T) + ∫a·B is linear in x₀ and in the values of a linear table that multiplies the system's `a`.
 * Returns, for any T up to the last knot, the factor of each value and then that of x₀.
 */
export function levelLoadings(system: RiccatiSystem, knots: readonly number[]): (maturity: number) => number[] {
  const panels = buildPanels(system, 0, knots[knots.length - 1], { knots });
  const starts = panels.map((panel) => panel.from);
  const partial = newSamples();
  const times = newSamples();
  return (maturity) => {
    const loadings = Array.from({ length: knots.length + 1 }, () => 0);
    const last = lastAtMost(starts, maturity);
    const inside = propagatorInside(panels[last], maturity);
    // The value at the last panel's end that makes B(T) = 0.
    let B = -inside.base / (inside.gain + inside.damping * inside.base);
    integrationWeights(-1, toUnit(panels[last].from, panels[last].to, maturity), partial);
    for (let n = last; n >= 0; n--) {
      const { from, to, bases, gains, dampings, drifts } = panels[n];
      const knot = lastAtMost(knots, from);
      const weights = n === last ? partial : quadratureWeights;
      placeNodes(from, to, times);
      for (let i = 0; i < NODES; i++) {
        const area = ((to - from) / 2) * weights[i] * drifts[i] * (bases[i] + (gains[i] * B) / (1 + dampings[i] * B));
        const share = (times[i] - knots[knot]) / (knots[knot + 1] - knots[knot]);
        loadings[knot] += (1 - share) * area;
        loadings[knot + 1] += share * area;
      }
      B = propagate(panels[n], B);
    }
    loadings[knots.length] = B;
    return loadings;
  };
}
