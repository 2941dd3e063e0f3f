import { EcirError, show } from "../diagnostics/errors.js";
import { phrase, type Words } from "../diagnostics/phrase.js";
import { NODES, newSamples, peak, placeNodes } from "../numerics/chebyshev.js";
import type { Dynamics } from "./model.js";
import { partition } from "./partition.js";

/**
 * A stretch of time and its dimension d = 4a/σ²: Infinity where σ is 0 but the drift is not, NaN where d varies, and
 * undefined where both are 0, so that any d will do.
 */
export interface DimensionRun {
  readonly from: number;
  to: number;
  dimension: number | undefined;
}

/** Relative. A few hundred roundings, which covers a drift and a σ² that were written as different formulas. */
const TOLERANCE = 1e-13;

function dimensionOn({ drift, halfVariance }: Dynamics, from: number, to: number): number | undefined {
  const [times, drifts, halfVariances] = [newSamples(), newSamples(), newSamples()];
  placeNodes(from, to, times);
  drift.sample(times, drifts);
  halfVariance.sample(times, halfVariances);
  const largest = peak(drifts);
  const ratio = largest / peak(halfVariances);
  if (!Number.isFinite(ratio)) return largest === 0 ? undefined : Infinity;
  for (let i = 0; i < NODES; i++) {
    if (Math.abs(drifts[i] - ratio * halfVariances[i]) > TOLERANCE * largest) return Number.NaN;
  }
  const whole = Math.round(2 * ratio);
  return Math.abs(2 * ratio - whole) <= TOLERANCE * whole ? whole : 2 * ratio;
}

/** Splits [from, to] where the dimension changes. It is measured, so the form in which it was given does not matter. */
export function dimensionRuns(dynamics: Dynamics, from: number, to: number): DimensionRun[] {
  const runs: DimensionRun[] = [];
  for (const cell of partition([dynamics.halfVariance, dynamics.drift], from, to)) {
    const dimension = dimensionOn(dynamics, cell.from, cell.to);
    const last = runs.at(-1);
    const [known, next] = [last?.dimension ?? dimension ?? 0, dimension ?? last?.dimension ?? 0];
    if (last && (Object.is(known, next) || Math.abs(known - next) <= TOLERANCE * Math.min(known, next))) {
      last.to = cell.to;
      last.dimension ??= dimension;
    } else {
      runs.push({ from: cell.from, to: cell.to, dimension });
    }
  }
  return runs;
}

/** The error of a method that needs a constant dimension. `advice` names one that does not. */
export function varyingDimension(method: Words, time: number, advice: Words): EcirError {
  const message = phrase`${method} needs a constant dimension 4κθ/σ², but it changes from t = ${show(time)}; ${advice}`;
  return new EcirError("unsupported", message, { time });
}

/** The dimension on [from, to], or undefined if any will do. Throws if it changes. */
export function constantDimension(
  dynamics: Dynamics,
  from: number,
  to: number,
  method: Words,
  advice: Words,
): number | undefined {
  const [first, second] = dimensionRuns(dynamics, from, to);
  if (Number.isNaN(first?.dimension)) throw varyingDimension(method, from, advice);
  if (second) throw varyingDimension(method, second.from, advice);
  return first?.dimension;
}
