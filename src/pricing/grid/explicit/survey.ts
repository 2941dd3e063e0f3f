import { lastAtMost } from "../../../numerics/sorted.js";
import { DAILY } from "../mesh.js";
import type { Boundary } from "./layout.js";
import type { Grid } from "./solver.js";

/** A coarse solve, and where it found that rights are used. */
export interface Survey {
  readonly value: number;
  readonly boundary: Boundary;
}

/** An end other than x = 0 bends the values over about this many nodes, and may make false kinks there. */
const EDGE_NODES = 4;

export function surveyOf({ solver, stages }: Grid, spread: number): Survey {
  const { loops, x, kinkPlaces } = solver.kernel;
  // These nodes do not resolve a day, so the kinks just before another right are those of ripples.
  const dates = solver.course.map(({ to }) => to).filter((time, n, all) => !(all[n + 1] - time < DAILY));
  const lows = new Float64Array(dates.length).fill(Infinity);
  const highs = new Float64Array(dates.length).fill(-Infinity);
  const value = solver.solve(stages, spread, {
    chose({ time, frame: { first, count } }, _flows, _side, kinks) {
      const date = lastAtMost(dates, time);
      if (dates[date] !== time) return;
      for (let kink = 0; kink < kinks; kink++) {
        const place = kinkPlaces.values[kink];
        if (place + EDGE_NODES >= count || (first > 0 && place <= EDGE_NODES)) continue;
        const root = Math.sqrt(loops.valueAt(x.address, place));
        lows[date] = Math.min(lows[date], root);
        highs[date] = Math.max(highs[date], root);
      }
    },
  });
  const boundary: Boundary = (from, to) => {
    // From the last date before the stretch to the first after it.
    const [start, end] = [lastAtMost(dates, from), lastAtMost(dates, to) + 2];
    const [low, high] = [Math.min(...lows.subarray(start, end)), Math.max(...highs.subarray(start, end))];
    return low <= high ? [low, high] : undefined;
  };
  return { value, boundary };
}
