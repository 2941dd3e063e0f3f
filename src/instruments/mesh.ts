// Where and when the pricing equation is solved. Each stretch between exercise dates has a grid of its own, which
// covers just the values that x can take then.

import { partition } from "../model/partition.js";
import { evenlySpaced } from "../numerics/sorted.js";
import { stepMoments } from "../simulation/moments.js";
import type { Market } from "./market.js";

/** x = origin(t) + scale·sinh(y), for y evenly spaced from `low` to `high`. */
export interface Stretch {
  /** The edges of the coarsest time steps, which break wherever a coefficient does. */
  readonly times: readonly number[];
  /** At each of `times`, and linear between them. All 0 if the grid starts at x = 0. */
  readonly origins: readonly number[];
  readonly reachesZero: boolean;
  readonly scale: number;
  readonly low: number;
  readonly high: number;
}

/** √x is beyond √mean ± REACH·√damping with a chance of about exp(−REACH²). */
const REACH = 4.8;
/** Leaves room for the bumps of a risk figure, even at σ = 0. */
const LEAST_RADIUS = 1e-4;
const STEPS_PER_STRETCH = 4;
const STEPS_PER_YEAR = 2;

function coarseTimes({ dynamics }: Market, from: number, to: number): number[] {
  const cells = partition([dynamics.kappa, dynamics.halfVariance, dynamics.drift], from, to);
  const rate = Math.max(STEPS_PER_YEAR, STEPS_PER_STRETCH / (to - from));
  const counts = cells.map(
    (cell) => Math.ceil((cell.to - cell.from) * Math.max(rate, Math.min(cell.peaks[0], 4 * rate)) - 1e-9) || 1,
  );
  return [from, ...cells.flatMap((cell, n) => evenlySpaced(cell.from, cell.to, counts[n]).slice(1))];
}

/** One stretch up to each of the ascending, positive `dates`. */
export function buildMesh(market: Market, dates: readonly number[]): Stretch[] {
  let [mean, damping] = [market.x0, 0];
  return dates.map((date, n) => {
    const times = coarseTimes(market, dates[n - 1] ?? 0, date);
    const [means, margins] = [[mean], [REACH * Math.sqrt(damping)]];
    for (const step of stepMoments(market.dynamics, times)) {
      mean = step.mean.slope * mean + step.mean.intercept;
      damping = step.mean.slope * damping + 2 * step.scale;
      means.push(mean);
      margins.push(REACH * Math.sqrt(damping));
    }
    const largest = (f: (mean: number, margin: number) => number): number =>
      means.reduce((most, value, i) => Math.max(most, f(value, margins[i])), LEAST_RADIUS);
    const rise = (value: number, margin: number): number => margin * (2 * Math.sqrt(value) + margin);
    // Far from 0, the grid moves with the mean, so that a small σ is not swamped by the drift.
    if (means.every((value, i) => Math.sqrt(value) >= margins[i])) {
      const radius = largest(rise);
      return { times, origins: means, reachesZero: false, scale: radius / 4, low: -Math.asinh(4), high: Math.asinh(4) };
    }
    const top = largest((value, margin) => value + rise(value, margin));
    const scale = Math.max(
      1e-3 * Math.min(top, 1),
      Math.min(
        0.1,
        largest((value) => value),
      ),
    );
    return { times, origins: times.map(() => 0), reachesZero: true, scale, low: 0, high: Math.asinh(top / scale) };
  });
}
