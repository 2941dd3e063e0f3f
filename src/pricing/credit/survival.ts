// The chance of no default, from an intensity model or from flat pieces.

import { bondPrice } from "../../bond/price.js";
import { spanFor } from "../../bond/span.js";
import { type Factor, factorsOf, type Model } from "../../model/model.js";
import { partition } from "../../model/partition.js";
import { BoundedCache, perOwner } from "../../numerics/cache.js";
import { lastAtMost, sortedUnique } from "../../numerics/sorted.js";

export interface Survival {
  /** −log of the chance of surviving to t. */
  hazard(t: number): number;
  /** The forward intensity, which is the slope of `hazard`. */
  intensity(t: number): number;
  /** The times up to a horizon between which it is smooth. Some may lie beyond it. */
  knots(horizon: number): readonly number[];
}

export const chanceOf = (survival: Survival, t: number): number => Math.exp(-survival.hazard(t));

/** About 2 MB for each issuer. */
const MAX_POINTS = 20_000;
const knotsByHorizon = perOwner((_: readonly Factor[]) => new BoundedCache<number, number[]>(1e5, (all) => all.length));

/** The edges of a model's panels and of its shift's, between which its bond prices are smooth. */
export function knotsOf(factors: readonly Factor[], horizon: number): readonly number[] {
  const edgesOf = ({ dynamics }: Factor): number[] => [
    ...spanFor(dynamics, 0, horizon).grid.starts,
    ...partition([dynamics.shift], 0, horizon).map(({ from }) => from),
  ];
  return horizon > 0 ? knotsByHorizon(factors).get(horizon, () => sortedUnique(factors.flatMap(edgesOf))) : [];
}

/** The model's bond price is the chance of survival. */
export const survivalOf = perOwner((model: Model): Survival => {
  const points = new Map<number, { readonly zeroRate: number; readonly forwardRate: number }>();
  const at = (maturity: number) => {
    const known = points.get(maturity);
    if (known) return known;
    const { zeroRate, forwardRate } = bondPrice(model, { maturity });
    if (points.size === MAX_POINTS) points.clear();
    points.set(maturity, { zeroRate, forwardRate });
    return { zeroRate, forwardRate };
  };
  return {
    hazard: (t) => at(t).zeroRate * t,
    intensity: (t) => at(t).forwardRate,
    knots: (horizon) => knotsOf(factorsOf(model), horizon),
  };
});

/** Each intensity holds from its start to the next, and the last for ever. The first start is 0. */
export function flatSurvival(starts: readonly number[], intensities: readonly number[]): Survival {
  const before = [0];
  for (let n = 1; n < starts.length; n++) before.push(before[n - 1] + intensities[n - 1] * (starts[n] - starts[n - 1]));
  return {
    hazard(t) {
      const piece = lastAtMost(starts, t);
      return before[piece] + intensities[piece] * (t - starts[piece]);
    },
    intensity: (t) => intensities[lastAtMost(starts, t)],
    knots: () => starts,
  };
}

/** With the intensity of `move` added. */
export function moved(survival: Survival, move: Survival): Survival {
  return {
    hazard: (t) => survival.hazard(t) + move.hazard(t),
    intensity: (t) => survival.intensity(t) + move.intensity(t),
    knots: (horizon) => [...survival.knots(horizon), ...move.knots(horizon)],
  };
}
