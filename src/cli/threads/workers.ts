import { checkWhole } from "../../diagnostics/checks.js";
import { EcirError, type ErrorData, errorData, errorFrom } from "../../diagnostics/errors.js";

/** More than a machine has cores. It stops a mistyped count from filling the memory with workers. */
const MAX_THREADS = 256;
/** Each worker has this many tasks queued, so that it never waits while the main thread does a task of its own. */
export const TASKS_PER_WORKER = 3;

export interface Workers<Task, Result> {
  run(task: Task): Promise<Result>;
  destroy(): Promise<void>;
}

export function checkThreads(threads: number | undefined): void {
  if (threads !== undefined) checkWhole("threads", threads, 1, MAX_THREADS);
}

/** `file` is a built entry point, which may reply `{ fault }` for an error. Each worker gets a copy of `workerData`. */
export async function startWorkers<Task, Result extends object>(
  file: string,
  workerData: unknown,
  threads: number,
  maxYoungGenerationSizeMb: number,
): Promise<Workers<Task, Result>> {
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({
    filename: new URL(file, import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: TASKS_PER_WORKER,
    workerData,
    resourceLimits: { maxYoungGenerationSizeMb },
  });
  const run = async (task: Task): Promise<Result> => {
    const reply: Result | { fault: ErrorData } = await pool.run(task);
    if ("fault" in reply) throw errorFrom(reply.fault);
    return reply;
  };
  return { run, destroy: () => pool.destroy() };
}

/** A worker's reply. An error of ours crosses as data, since a copy would lose its class. */
export async function replyWith(work: () => unknown): Promise<unknown> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof EcirError) return { fault: errorData(error) };
    throw error;
  }
}
