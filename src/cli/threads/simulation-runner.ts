import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { blockRoom } from "../../io/write/scenario-csv.js";
import { scenarioBlocks } from "../../simulation/columns.js";
import type { Plan } from "../../simulation/plan.js";
import type { Tallies } from "../../simulation/summary.js";
import { addSums, histogramLength, newSums, tallyBlocks } from "../../simulation/tally.js";
import { withProgress } from "../progress.js";
import { type Encoded, type Result, runTask, type ScenarioFiles, type Task } from "./simulation-task.js";
import { checkThreads, startWorkers, TASKS_PER_WORKER } from "./workers.js";

/** By default, a thread is started for each of this many steps. With fewer, its start costs more than it saves. */
const STEPS_PER_THREAD = 2e7;
/** Writing a value costs as much as drawing this many steps. */
const WRITING_COST = 5;
/** Each thread has its own heap, so memory grows with their number. */
const MAX_DEFAULT_THREADS = 4;
/** Drawing paths makes little garbage, so a small young heap saves memory and costs no time. */
const YOUNG_HEAP_MB = 4;
/** A task this long costs far more than its messages, and a few keep the main thread busy while a worker starts. */
const STEPS_PER_TASK = 2e6;
/** A step of the qe scheme, which has a faster loop, costs this share of a step of any other. */
const QE_COST = 0.5;

const pathCost = ({ steps, factors, scheme }: Plan): number => steps * factors.length * (scheme === "qe" ? QE_COST : 1);

function addCounts(total: Uint32Array, counts: Uint32Array): void {
  for (let i = 0; i < total.length; i++) total[i] += counts[i];
}

interface Job {
  readonly label: string;
  readonly tasks: number;
  /** In steps. */
  readonly work: number;
  /** How many results for each thread may wait for their turn. */
  readonly backlog: number;
  /** No other task has `counts` while this one runs. */
  task(n: number, counts: Uint32Array): Task;
  consume?(result: Result, n: number): Promise<void>;
}

/** Shares the tasks between this thread and some workers, consumes their results in order, and pools their tallies. */
async function runJob(plan: Plan, wanted: number | undefined, job: Job): Promise<Tallies> {
  checkThreads(wanted);
  const worthwhile = Math.min(Math.ceil(job.work / STEPS_PER_THREAD), availableParallelism(), MAX_DEFAULT_THREADS);
  const threads = Math.min(wanted ?? worthwhile, job.tasks);
  const workers =
    threads > 1
      ? await startWorkers<Task, Result>("simulation-worker.js", plan, threads - 1, YOUNG_HEAP_MB)
      : undefined;
  // consumed[n] settles when task n has been consumed. Entries are dropped once they are a backlog behind.
  const consumed = new Map<number, Promise<void>>();
  const sums = newSums(plan);
  // One for each task that may be running. Slot 0 is this thread's, and shared memory is slower to copy.
  const histograms = Array.from(
    { length: 1 + TASKS_PER_WORKER * (threads - 1) },
    (_, slot) => new Uint32Array(new (slot > 0 ? SharedArrayBuffer : ArrayBuffer)(4 * histogramLength(plan))),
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
        return runTask(plan, job.task(n, histograms[slot]));
      });
      const done = Promise.all([result, consumed.get(n - 1)]).then(async ([own]) => {
        for (const blockSums of own.sums) addSums(sums, blockSums);
        await job.consume?.(own, n);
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
  return { sums, counts };
}

/** What `runPlan` gives, to the last bit, on any number of threads. */
export function tallyOnThreads(plan: Plan, threads: number | undefined): Promise<Tallies> {
  const blocks = tallyBlocks(plan);
  const size = Math.min(32, Math.ceil(STEPS_PER_TASK / pathCost(plan) / blocks.at(0).lanes));
  return runJob(plan, threads, {
    label: "Simulating",
    backlog: 8,
    tasks: Math.ceil(blocks.count / size),
    work: plan.paths * pathCost(plan),
    task(n, counts) {
      const length = Math.min(size, blocks.count - n * size);
      return {
        kind: "tally",
        blocks: Array.from({ length }, (_, i) => blocks.at(n * size + i)),
        counts,
      };
    },
  });
}

/**
 * Encodes the blocks of the scenario files, and hands them to `write` in order. Their bytes are then used again.
 * Unless paths are picked, it also gives the run's tallies: those of `runPlan` to rounding, whatever the threads.
 */
export async function writeOnThreads<Kind extends ScenarioFiles["kind"]>(
  plan: Plan,
  threads: number | undefined,
  files: ScenarioFiles & { kind: Kind },
  write: (encoded: Encoded[Kind]) => Promise<void>,
): Promise<Tallies | undefined> {
  const { columns, decimals } = files;
  const blocks = scenarioBlocks(plan, columns);
  const size = blockRoom(blocks.at(0).lanes, plan.stops.length, columns.length, decimals);
  const free: Uint8Array[] = [];
  const inUse = new Map<number, Uint8Array>();
  const tallies = await runJob(plan, threads, {
    label: "Writing",
    backlog: 4,
    tasks: blocks.count,
    work:
      (plan.picked?.length ?? plan.paths) *
      (plan.steps * plan.factors.length + plan.stops.length * columns.length * WRITING_COST),
    task(n, counts) {
      const room = free.pop() ?? new Uint8Array(new SharedArrayBuffer(size));
      inUse.set(n, room);
      return { ...files, block: blocks.at(n), room, counts: plan.picked ? undefined : counts };
    },
    async consume({ encoded }, n) {
      await write(encoded as Encoded[Kind]);
      free.push(inUse.get(n) as Uint8Array);
      inUse.delete(n);
    },
  });
  return plan.picked ? undefined : tallies;
}
