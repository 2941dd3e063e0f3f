import { exposurePaths } from "../../book/exposure/paths.js";
import type { ExposurePlan } from "../../book/exposure/plan.js";
import { tallyExposureBlock } from "../../book/exposure/tally.js";
import type { Block } from "../../simulation/block.js";

export type BlockPaths = ReturnType<typeof exposurePaths>;

/** `counts` is shared with the main thread, one user at a time. */
export interface ExposureTask {
  readonly block: Block;
  readonly counts: Uint32Array;
  readonly keepsPaths: boolean;
}

export interface ExposureResult {
  readonly sums: Float64Array;
  readonly paths?: BlockPaths;
}

export function runExposureTask(plan: ExposurePlan, { block, counts, keepsPaths }: ExposureTask): ExposureResult {
  return { sums: tallyExposureBlock(plan, block, counts), paths: keepsPaths ? exposurePaths(plan, block) : undefined };
}
