import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { blockRoom } from "../../io/write/scenario-csv.js";
import { scenarioBlocks } from "../../simulation/columns.js";
import type { Plan } from "../../simulation/plan.js";
import type { Tallies } from "../../simulation/summary.js";
import { addSums, histogramLength, newSums, tallyBlocks } from "../../simulation/tally.js";
import { withProgress } from "../progress.js";
import { type Results, runTask, type ScenarioFiles, type Task } from "./simulation-task.js";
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

interface Job<Kind extends Task["kind"]> {
  readonly label: string;
  readonly tasks: number;
  /** In steps. */
  readonly work: number;
  /** How many results for each thread may wait for their turn. */
  readonly backlog: number;
  /** Tasks that run at the same time have different slots. */
  task(n: number, slot: number): Task & { kind: Kind };
  consume(results: Results[Kind], n: number): Promise<void> | void;
}

/** Shares the tasks between this thread and some workers, and consumes their results in order. */
async function runJob<Kind extends Task["kind"]>(
  plan: Plan,
  wanted: number | undefined,
  job: Job<Kind>,
): Promise<void> {
  checkThreads(wanted);
  const worthwhile = Math.min(Math.ceil(job.work / STEPS_PER_THREAD), availableParallelism(), MAX_DEFAULT_THREADS);
  const threads = Math.min(wanted ?? worthwhile, job.tasks);
  const workers =
    threads > 1
      ? await startWorkers<Task, Results[Task["kind"]]>("simulation-worker.js", plan, threads - 1, YOUNG_HEAP_MB)
      : undefined;
  // consumed[n] settles when task n has been consumed. Entries are dropped once they are a backlog behind.
  const consumed = new Map<number, Promise<void>>();
  let next = 0;
  const runSlot = async (slot: number, report: (share: number) => void): Promise<void> => {
    while (next < job.tasks) {
      const n = next++;
      const behind = n - job.backlog * threads;
      const result = (consumed.get(behind) ?? Promise.resolve()).then(async () => {
        consumed.delete(behind);
        if (workers && slot > 0) return workers.run(job.task(n, slot));
        await nextTurn();
        return runTask(plan, job.task(n, slot));
      });
      const done = Promise.all([result, consumed.get(n - 1)]).then(async ([results]) => {
        await job.consume(results as Results[Kind], n);
        report((n + 1) / job.tasks);
      });
      done.catch(() => {}); // A later task awaits it.
      consumed.set(n, done);
      await result;
    }
  };
  try {
    await withProgress(job.label, async (report) => {
      const slots = 1 + TASKS_PER_WORKER * (threads - 1);
      await Promise.all(Array.from({ length: slots }, (_, slot) => runSlot(slot, report)));
      await consumed.get(job.tasks - 1);
    });
  } finally {
    next = job.tasks;
    await workers?.destroy();
  }
}

/** What `runPlan` gives, to the last bit, on any number of threads. */
export async function tallyOnThreads(plan: Plan, threads: number | undefined): Promise<Tallies> {
  const blocks = tallyBlocks(plan);
  const size = Math.min(32, Math.ceil(STEPS_PER_TASK / pathCost(plan) / blocks.at(0).lanes));
  const sums = newSums(plan);
  const histograms: Uint32Array[] = [];
  await runJob<"tally">(plan, threads, {
    label: "Simulating",
    backlog: 8,
    tasks: Math.ceil(blocks.count / size),
    work: plan.paths * pathCost(plan),
    task(n, slot) {
      // Slot 0 is this thread's, and shared memory is slower to copy.
      histograms[slot] ??= new Uint32Array(new (slot > 0 ? SharedArrayBuffer : ArrayBuffer)(4 * histogramLength(plan)));
      const length = Math.min(size, blocks.count - n * size);
      return {
        kind: "tally",
        blocks: Array.from({ length }, (_, i) => blocks.at(n * size + i)),
        counts: histograms[slot],
      };
    },
    consume(results) {
      for (const blockSums of results) addSums(sums, blockSums);
    },
  });
  const [counts, ...others] = histograms;
  for (const other of others) for (let i = 0; i < counts.length; i++) counts[i] += other[i];
  return { sums, counts };
}

/** Encodes the blocks of the scenario files, and hands them to `write` in order. Their bytes are then used again. */
export function writeOnThreads<Kind extends ScenarioFiles["kind"]>(
  plan: Plan,
  threads: number | undefined,
  files: ScenarioFiles & { kind: Kind },
  write: (encoded: Results[Kind]) => Promise<void>,
): Promise<void> {
  const { columns, decimals } = files;
  const blocks = scenarioBlocks(plan, columns);
  const size = blockRoom(blocks.at(0).lanes, plan.stops.length, columns.length, decimals);
  const free: Uint8Array[] = [];
  const inUse = new Map<number, Uint8Array>();
  return runJob<Kind>(plan, threads, {
    label: "Writing",
    backlog: 4,
    tasks: blocks.count,
    work:
      (plan.picked?.length ?? plan.paths) *
      (plan.steps * plan.factors.length + plan.stops.length * columns.length * WRITING_COST),
    task(n) {
      const room = free.pop() ?? new Uint8Array(new SharedArrayBuffer(size));
      inUse.set(n, room);
      return { ...files, block: blocks.at(n), room };
    },
    async consume(encoded, n) {
      await write(encoded);
      free.push(inUse.get(n) as Uint8Array);
      inUse.delete(n);
    },
  });
}
