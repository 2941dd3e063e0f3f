import { total } from "../numerics/sums.js";
import { keyRateSlopes } from "./key-rates.js";
import type { Sensitivities } from "./sensitivities.js";

/** Each figure per unit of notional, with its parts. `slope` and `bend` are in a parallel fall of the curve. */
export type Figures = Record<
  "delta" | "gamma" | "slope" | "bend" | "vega" | "keyRates" | "vegaBuckets",
  readonly number[]
>;
export type Figure = keyof Figures;

/** What a warning calls each figure, and the error per unit of notional that is too small to matter. */
export const DOUBTS: Record<Figure, readonly [name: string, negligible: number]> = {
  delta: ["delta", 1e-6],
  gamma: ["gamma", 1e-3],
  slope: ["dv01", 1e-6],
  bend: ["convexity", 1e-3],
  vega: ["vega", 1e-6],
  keyRates: ["the key rates", 1e-6],
  vegaBuckets: ["the vega buckets", 1e-6],
};
export const FIGURES = Object.keys(DOUBTS) as Figure[];
/** Risk that is good to 1% is good enough to hedge with. */
const NOTABLE_SHARE = 0.01;

export function figuresOf(sum: Sensitivities, keys: readonly number[]): Figures {
  const { exposures, market } = sum.finish();
  // The factors of a default intensity are no part of the risk in rates.
  const ofRates = <Part>(parts: readonly Part[]): Part[] =>
    parts.slice(0, (market.parts?.rates ?? market).factors.length);
  const gradients = ofRates(sum.gradients ?? []);
  const vegaBuckets = gradients[0]?.starts.map((_, bucket) => total(gradients.map(({ sigma }) => sigma[bucket]))) ?? [];
  let slope = 0;
  for (const [time, exposure] of exposures) slope += time * exposure;
  return {
    delta: ofRates(sum.delta),
    gamma: ofRates(sum.gamma),
    slope: [slope],
    bend: [sum.paymentBend + sum.boundaryBend],
    vega: [total(vegaBuckets)],
    keyRates: keyRateSlopes(exposures, keys),
    vegaBuckets,
  };
}

/** The error that a figure's parts may have. */
export const allowedIn = (figures: Figures, name: Figure): number =>
  NOTABLE_SHARE * total(figures[name].map(Math.abs)) + DOUBTS[name][1];
