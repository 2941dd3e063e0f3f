import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { checkWhole } from "../checks.js";
import { EcirError } from "../errors.js";
import { blockCount } from "../simulation/block.js";
import type { Plan } from "../simulation/plan.js";
import type { Tallies } from "../simulation/summary.js";
import { addSums, histogramLength, newSums } from "../simulation/tally.js";
import { withProgress } from "./progress.js";
import { type BlockResult, runTask, type ScenarioFormat, type Task } from "./simulation-task.js";

export interface ScenarioSink {
  readonly format: ScenarioFormat;
  write(block: BlockResult): Promise<void>;
}

const MAX_THREADS = 256;
/** A thread is started by default for each of this many steps; writing a step costs as much as drawing 30. */
const STEPS_PER_THREAD = 2e7;
/** Each thread has its own heap. */
const MAX_DEFAULT_THREADS = 8;
const BLOCKS_PER_SUMMARY_TASK = 16;

function defaultThreads({ paths, steps }: Plan, isWriting: boolean): number {
  const worthwhile = Math.ceil((paths * steps * (isWriting ? 30 : 1)) / STEPS_PER_THREAD);
  return Math.min(worthwhile, availableParallelism(), MAX_DEFAULT_THREADS);
}

interface Workers {
  run(task: Task): Promise<BlockResult[]>;
  destroy(): Promise<void>;
}

async function startWorkers(plan: Plan, threads: number): Promise<Workers> {
  if (threads === 1) return { run: (task) => nextTurn().then(() => runTask(plan, task)), destroy: async () => {} };
  const { Tinypool } = await import("tinypool");
  const filename = new URL("simulation-worker.js", import.meta.url).href;
  // Two tasks to a worker, so that it never waits for the main thread.
  const pool = new Tinypool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: 2,
    workerData: plan,
  });
  // An error loses its class on the way from a worker.
  const restore = (error: Error): never => {
    throw error.stack?.startsWith("EcirError") ? new EcirError("unresolved", error.message) : error;
  };
  return { run: (task) => pool.run(task).catch(restore), destroy: () => pool.destroy() };
}

/** What `runPlan` gives, to the last bit, on any number of threads. Blocks reach `sink` in order. */
export async function runOnThreads(plan: Plan, wanted: number | undefined, sink?: ScenarioSink): Promise<Tallies> {
  if (wanted !== undefined) checkWhole("threads", wanted, 1, MAX_THREADS);
  const blocks = blockCount(plan);
  const size = sink ? 1 : Math.max(1, Math.min(BLOCKS_PER_SUMMARY_TASK, Math.floor(5000 / plan.steps)));
  const tasks = Math.ceil(blocks / size);
  const threads = Math.min(wanted ?? defaultThreads(plan, sink !== undefined), tasks);
  const slots = Array.from(
    { length: threads === 1 ? 1 : 2 * threads },
    () => new Uint32Array(new SharedArrayBuffer(4 * histogramLength(plan))),
  );
  const workers = await startWorkers(plan, threads);
  const submit = (n: number): Promise<BlockResult[]> => {
    const task = {
      from: n * size,
      to: Math.min(blocks, (n + 1) * size),
      counts: slots[n % slots.length],
      format: sink?.format,
    };
    const result = workers.run(task);
    result.catch(() => {}); // It is awaited in its turn, unless an earlier one fails.
    return result;
  };

  const sums = newSums(plan);
  try {
    await withProgress("Simulating", async (report) => {
      const running = slots.slice(0, tasks).map((_, n) => submit(n));
      for (let n = 0; n < tasks; n++) {
        const results = await running[n % slots.length];
        if (n + slots.length < tasks) running[n % slots.length] = submit(n + slots.length);
        for (const result of results) {
          addSums(sums, result.sums);
          await sink?.write(result);
        }
        report((n + 1) / tasks);
      }
    });
  } finally {
    await workers.destroy();
  }
  const [counts, ...others] = slots;
  for (const other of others) for (let i = 0; i < counts.length; i++) counts[i] += other[i];
  return { sums, counts };
}
