// A pricing grid covers the x that the pricing measure can reach. Real-world paths go elsewhere, so theirs is wider.

import { affineAt, stepMoments } from "../../../bond/moments.js";
import type { Dynamics } from "../../../model/model.js";
import { sortedUnique } from "../../../numerics/sorted.js";
import { buildMesh, CHANCE_OFF_GRID, type Range, type Stretch } from "../../../pricing/grid/mesh.js";
import type { PlanSetting } from "../plug.js";

/** In years. Times that follow each other within about six weeks share a grid, which saves moving the values. */
const CLOSE = 0.13;

type Bounds = readonly [lowest: number, highest: number];

/** By time, on the same rule as the pricing grid's: √x keeps within a few √damping of √mean. */
function boundsOf(motion: Dynamics, x0: number, times: readonly number[]): Map<number, Bounds> {
  const bounds = new Map<number, Bounds>([[0, [x0, x0]]]);
  let [mean, damping] = [x0, 0];
  for (const [n, step] of stepMoments(motion, times).entries()) {
    mean = affineAt(step.mean, mean);
    damping = step.mean.slope * damping + 2 * step.scale;
    const [root, margin] = [Math.sqrt(mean), Math.sqrt(-Math.log(CHANCE_OFF_GRID) * damping)];
    bounds.set(times[n + 1], [Math.max(0, root - margin) ** 2, (root + margin) ** 2]);
  }
  return bounds;
}

function widened(range: Range, times: readonly number[], bounds: ReadonlyMap<number, Bounds>): Range {
  let { low, high } = range;
  for (const [i, time] of times.entries()) {
    for (const x of bounds.get(time) ?? []) {
      const place = Math.asinh((x - range.origins[i]) / range.scale);
      [low, high] = [Math.min(low, place), Math.max(high, place)];
    }
  }
  return { ...range, low, high };
}

/** A mesh whose steps end at each of these ascending, positive times. */
export function meshFor({ market, motions }: PlanSetting, halts: readonly number[]): Stretch[] {
  const inner = halts.filter((time, n) => time - (halts[n - 1] ?? 0) < CLOSE && halts[n + 1] - time < CLOSE);
  const mesh = buildMesh(market, halts, new Set(inner));
  if (!motions) return mesh;
  const times = sortedUnique(mesh.flatMap((stretch) => stretch.times));
  const bounds = market.factors.map(({ x0 }, j) => boundsOf(motions[j], x0, times));
  return mesh.map((stretch) => ({
    ...stretch,
    ranges: stretch.ranges.map((range, j) => widened(range, stretch.times, bounds[j])),
  }));
}
