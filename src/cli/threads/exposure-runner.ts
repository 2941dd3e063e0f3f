import { availableParallelism } from "node:os";
import type { ExposurePlan } from "../../book/exposure/plan.js";
import {
  addExposureSums,
  type ExposureTallies,
  exposureBlocks,
  newExposureTallies,
} from "../../book/exposure/tally.js";
import type { Block } from "../../simulation/block.js";
import { type BlockPaths, type ExposureResult, type ExposureTask, runExposureTask } from "./exposure-task.js";
import { runInOrder } from "./ordered-tasks.js";
import { TASKS_PER_WORKER } from "./workers.js";

export type WriteBlock = (block: Block, paths: BlockPaths) => Promise<void>;

/** By default, a thread is started for each of this many values. With fewer, its start costs more than it saves. */
const VALUES_PER_THREAD = 2e6;
/** Each running task has its own histograms. By default, those of the workers take no more than this in all. */
const MOST_HISTOGRAM_BYTES = 2 ** 30;

function worthwhileThreads(plan: ExposurePlan, histogramBytes: number): number {
  const { paths, steps } = plan.simulation;
  // A counterparty's plain trades are valued as one, and its options one by one.
  const values = paths * steps * plan.sets.reduce((count, { options }) => count + 1 + options.length, 0);
  const byMemory = 1 + Math.floor(MOST_HISTOGRAM_BYTES / (TASKS_PER_WORKER * histogramBytes));
  return Math.max(1, Math.min(Math.ceil(values / VALUES_PER_THREAD), byMemory, availableParallelism()));
}

/** What `runExposure` gives, to the last bit, on any number of threads. `write` gets each block's paths, in order. */
export async function exposureOnThreads(
  plan: ExposurePlan,
  threads: number | undefined,
  write?: WriteBlock,
): Promise<ExposureTallies> {
  const blocks = exposureBlocks(plan);
  const { sums, counts: empty } = newExposureTallies(plan);
  const counts = await runInOrder<ExposureTask, ExposureResult>(
    {
      label: write ? "Writing" : "Valuing along paths",
      tasks: blocks.count,
      backlog: 4,
      histogramLength: empty.length,
      worker: "exposure-worker.js",
      plan,
      task: (n, own) => ({ block: blocks.at(n), counts: own, keepsPaths: write !== undefined }),
      run: (task) => runExposureTask(plan, task),
      async consume(result, n) {
        addExposureSums(plan, sums, result.sums);
        if (result.paths) await write?.(blocks.at(n), result.paths);
      },
    },
    threads ?? worthwhileThreads(plan, empty.byteLength),
  );
  return { sums, counts };
}
