import { MAX_LANES } from "../numerics/random.js";
import type { Block, Observer } from "./lanes.js";
import { runPlainBlock } from "./plain-block.js";
import type { Plan } from "./plan.js";
import { kernelFor, runSimdBlock } from "./simd/block.js";

export type { Block };

export interface Blocks {
  readonly count: number;
  at(index: number): Block;
}

/** The run in blocks of about this many lanes. They depend on the plan alone, so threads cannot change a sum. */
export function splitRun(plan: Plan, lanes: number): Blocks {
  const { firstPath, paths } = plan;
  const size = 2 * Math.min(MAX_LANES / 2, Math.ceil(lanes / 2));
  return {
    count: Math.ceil(paths / size),
    at: (index) => ({ first: firstPath + index * size, lanes: Math.min(size, paths - index * size) }),
  };
}

/** Draws one block of paths side by side, a step at a time, so that the processor can overlap their arithmetic. */
export function runBlock(plan: Plan, block: Block, observe: Observer): void {
  const kernel = kernelFor(plan);
  if (kernel) runSimdBlock(kernel, plan, block, observe);
  else runPlainBlock(plan, block, observe);
}
