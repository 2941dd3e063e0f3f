import { seedLanes } from "../numerics/random.js";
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

export function blockCount({ paths, blockSize }: Plan): number {
  return Math.ceil(paths / blockSize);
}

/** The index of a block's first path, and how many it has. */
export function blockRange({ firstPath, paths, blockSize }: Plan, block: number): [first: number, lanes: number] {
  return [firstPath + block * blockSize, Math.min(blockSize, paths - block * blockSize)];
}

/** Draws one block of paths side by side, a step at a time, so that the processor can overlap their arithmetic. */
export function runBlock(plan: Plan, block: number, observe: Observer): void {
  const [first, lanes] = blockRange(plan, block);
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
