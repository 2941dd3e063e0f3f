// Continuous forward rates from their mean between quotes: the monotone convex scheme of Hagan and West (2006), with
// straight lines for its parabolas, so that the result is an ordinary table. A mean affects only its neighbours, and
// the forwards turn only where the means do.

import type { CoefficientTable } from "../../model/spec.js";
import { lastAtMost } from "../../numerics/sorted.js";
import type { Exponent } from "./quotes.js";

/** Keeps a bend off the ends of its interval, where it would be a jump. It costs an overshoot of this share at most. */
const MARGIN = 0.1;

/** `means[i]` is the mean forward rate from `edges[i]` to `edges[i + 1]`. */
export function interpolateForwards(edges: readonly number[], means: readonly number[]): CoefficientTable {
  const last = means.length - 1;
  const atEdges = edges.map((edge, i) => {
    if (i === 0 || i > last) return means[0];
    return means[i - 1] + ((means[i] - means[i - 1]) * (edge - edges[i - 1])) / (edges[i + 1] - edges[i - 1]);
  });
  // The ends continue the trend at half its pace, but bring no negative rate into a curve that has none.
  const floor = means.every((mean) => mean >= 0) ? 0 : -Infinity;
  const [first, final] = [means[0] - (atEdges[1] - means[0]) / 2, means[last] - (atEdges[last] - means[last]) / 2];
  [atEdges[0], atEdges[last + 1]] = [Math.max(floor, first), Math.max(floor, final)];

  const times = [edges[0]];
  const values = [atEdges[0]];
  means.forEach((mean, i) => {
    const [left, right] = [atEdges[i] - mean, atEdges[i + 1] - mean];
    // The tiny terms put the bend in the middle where both ends equal the mean.
    const place = (Math.abs(right) + 1e-12) / (Math.abs(left) + Math.abs(right) + 2e-12);
    const share = Math.min(1 - MARGIN, Math.max(MARGIN, place));
    times.push(edges[i] + share * (edges[i + 1] - edges[i]), edges[i + 1]);
    values.push(mean - share * left - (1 - share) * right, atEdges[i + 1]);
  });
  return { times, values, interpolation: "linear" };
}

/** The integral from time 0 of a linear table that starts there. */
export function integrateForwards({ times, values }: CoefficientTable): Exponent {
  const totals = [0];
  for (let i = 1; i < times.length; i++)
    totals.push(totals[i - 1] + ((times[i] - times[i - 1]) * (values[i] + values[i - 1])) / 2);
  return (time) => {
    const i = lastAtMost(times, time);
    const elapsed = time - times[i];
    const slope = i + 1 < times.length ? (values[i + 1] - values[i]) / (times[i + 1] - times[i]) : 0;
    return totals[i] + elapsed * (values[i] + (slope * elapsed) / 2);
  };
}
