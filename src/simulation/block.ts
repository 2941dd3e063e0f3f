import { MAX_LANES, seedLanes } from "../numerics/random.js";
import { DISCOUNTS, X, Y } from "./lanes.js";
import type { Move } from "./moves.js";
import type { Plan } from "./plan.js";
import { startScheme } from "./schemes.js";

/** Called at each stop, when X and DISCOUNTS hold this many lanes. */
export type Observer = (stop: number, lanes: number) => void;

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

/** Consecutive paths that are drawn together, one to a lane. */
export interface Block {
  readonly first: number;
  readonly lanes: number;
}

export interface Blocks {
  readonly count: number;
  at(index: number): Block;
}

/** The run in blocks of about `steps` steps in all. They depend on the plan alone, so threads cannot change a sum. */
export function splitRun(plan: Plan, steps: number): Blocks {
  const { firstPath, paths } = plan;
  const size = 2 * Math.min(MAX_LANES / 2, Math.ceil(steps / plan.stops.length / 2));
  return {
    count: Math.ceil(paths / size),
    at: (index) => ({ first: firstPath + index * size, lanes: Math.min(size, paths - index * size) }),
  };
}

/** Draws one block of paths side by side, a step at a time, so that the processor can overlap their arithmetic. */
export function runBlock(plan: Plan, { first, lanes }: Block, observe: Observer): void {
  const advance = startScheme(plan.scheme, lanes, plan.start);
  seedLanes(plan.seed, first, lanes, plan.antithetic);
  X.fill(plan.start);
  DISCOUNTS.fill(1);
  observe(0, lanes);
  for (let step = 0; step < plan.steps; step++) {
    for (const move of plan.moves[step]) {
      advance(move, lanes);
      finishMove(move, lanes);
    }
    observe(step + 1, lanes);
  }
}
