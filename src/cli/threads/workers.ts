import { checkWhole } from "../../diagnostics/checks.js";
import { EcirError, type ErrorData } from "../../diagnostics/errors.js";

const MAX_THREADS = 256;
/** So that a worker never waits while the main thread is at a task of its own. */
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
    if ("fault" in reply) throw new EcirError(reply.fault.code, reply.fault.message, reply.fault);
    return reply;
  };
  return { run, destroy: () => pool.destroy() };
}
