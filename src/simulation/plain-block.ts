import { resumeStreams, seedLanes, suspendStreams } from "../numerics/random.js";
import { type Block, DISCOUNTS, FACTORS, firstSlot, loadFactor, type Observer, storeFactor, X, Y } from "./lanes.js";
import type { Move } from "./moves.js";
import type { Plan } from "./plan.js";
import { startScheme } from "./schemes.js";

/** Below this, a polynomial of degree 7 gives exp to rounding, in half the time. */
const SMALL_AREA = 1 / 32;

function finishMove({ before, after, constant }: Move, lanes: number): void {
  for (let lane = 0; lane < lanes; lane++) {
    const a = before * X[lane] + after * Y[lane] + constant;
    const b = a * a;
    X[lane] = Y[lane];
    DISCOUNTS[lane] *=
      a < SMALL_AREA
        ? 1 - (a - b * (1 / 2 - a * (1 / 6) + b * (1 / 24 - a * (1 / 120) + b * (1 / 720 - a * (1 / 5040)))))
        : Math.exp(-a);
  }
}

function sumFactors(count: number, lanes: number): void {
  loadFactor(0, lanes);
  for (let factor = 1; factor < count; factor++) {
    const first = firstSlot(factor);
    for (let lane = 0; lane < lanes; lane++) X[lane] += FACTORS[first + lane];
  }
}

/** `runBlock` in JavaScript, for every scheme and engine. The SIMD loop is tested against it. */
export function runPlainBlock(plan: Plan, { first, lanes }: Block, observe: Observer): void {
  const { factors, stops, every } = plan;
  const advances = factors.map(({ start }, j) => {
    seedLanes(plan.seed, first, lanes, plan.antithetic, j);
    suspendStreams(j, lanes);
    X.fill(start);
    storeFactor(j, lanes);
    return startScheme(plan.scheme, lanes, start, plan.mixture?.[j]);
  });
  // A lone factor stays in X, and its streams in use.
  const takeTurns = factors.length > 1;
  DISCOUNTS.fill(1);
  for (let stop = 0, step = 0; stop < stops.length; stop++) {
    for (; step < stop * every; step++) {
      for (let j = 0; j < factors.length; j++) {
        if (takeTurns) {
          loadFactor(j, lanes);
          resumeStreams(j, lanes);
        }
        // Not a function of its own: the JIT would inline both loops into that, and they would run up to a third slower.
        for (const move of factors[j].moves[step]) {
          advances[j](move, lanes);
          finishMove(move, lanes);
        }
        storeFactor(j, lanes);
        if (takeTurns) suspendStreams(j, lanes);
      }
    }
    if (takeTurns) sumFactors(factors.length, lanes);
    observe(stop, lanes);
  }
}
