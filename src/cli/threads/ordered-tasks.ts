import { setImmediate as nextTurn } from "node:timers/promises";
import { withProgress } from "../progress.js";
import { startWorkers, TASKS_PER_WORKER } from "./workers.js";

/** Drawing paths makes little garbage, so a small young heap saves memory and costs no time. */
const YOUNG_HEAP_MB = 4;

/** Numbered tasks on the paths of one plan. Each adds to a histogram, and gives a result whose order matters. */
export interface OrderedTasks<Task, Result> {
  readonly label: string;
  readonly tasks: number;
  /** How many results for each thread may wait for their turn. */
  readonly backlog: number;
  readonly histogramLength: number;
  /** The built entry point that does what `run` does, with its copy of `plan`. */
  readonly worker: string;
  readonly plan: unknown;
  /** No other task has `counts` while this one runs. */
  task(n: number, counts: Uint32Array): Task;
  run(task: Task): Result | Promise<Result>;
  consume(result: Result, n: number): Promise<void>;
}

function addCounts(total: Uint32Array, counts: Uint32Array): void {
  for (let i = 0; i < total.length; i++) total[i] += counts[i];
}

/** Shares the tasks between this thread and some workers, consumes their results in order, and pools their counts. */
export async function runInOrder<Task, Result extends object>(
  job: OrderedTasks<Task, Result>,
  mostThreads: number,
): Promise<Uint32Array> {
  const threads = Math.min(mostThreads, job.tasks);
  const workers =
    threads > 1 ? await startWorkers<Task, Result>(job.worker, job.plan, threads - 1, YOUNG_HEAP_MB) : undefined;
  // consumed[n] settles when task n has been consumed. Entries are dropped once they are a backlog behind.
  const consumed = new Map<number, Promise<void>>();
  // One for each task that may be running. Slot 0 is this thread's, and shared memory is slower to copy.
  const histograms = Array.from(
    { length: 1 + TASKS_PER_WORKER * (threads - 1) },
    (_, slot) => new Uint32Array(new (slot > 0 ? SharedArrayBuffer : ArrayBuffer)(4 * job.histogramLength)),
  );
  let next = 0;
  const runSlot = async (slot: number, report: (share: number) => void): Promise<void> => {
    while (next < job.tasks) {
      const n = next++;
      const behind = n - job.backlog * threads;
      const result = (consumed.get(behind) ?? Promise.resolve()).then(async () => {
        consumed.delete(behind);
        if (workers && slot > 0) return workers.run(job.task(n, histograms[slot]));
        await nextTurn();
        return job.run(job.task(n, histograms[slot]));
      });
      const done = Promise.all([result, consumed.get(n - 1)]).then(async ([own]) => {
        await job.consume(own, n);
        report((n + 1) / job.tasks);
      });
      done.catch(() => {}); // A later task awaits it.
      consumed.set(n, done);
      await result;
    }
  };
  try {
    await withProgress(job.label, async (report) => {
      await Promise.all(histograms.map((_, slot) => runSlot(slot, report)));
      await consumed.get(job.tasks - 1);
    });
  } finally {
    next = job.tasks;
    await workers?.destroy();
  }
  const [counts, ...others] = histograms;
  for (const other of others) addCounts(counts, other);
  return counts;
}
