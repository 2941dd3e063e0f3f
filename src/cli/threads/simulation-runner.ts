import { availableParallelism } from "node:os";
import { blockRoom } from "../../io/write/scenario-csv.js";
import { scenarioBlocks } from "../../simulation/columns.js";
import type { Plan } from "../../simulation/plan.js";
import type { Tallies } from "../../simulation/summary.js";
import { addSums, histogramLength, newSums, tallyBlocks } from "../../simulation/tally.js";
import { type OrderedTasks, runInOrder } from "./ordered-tasks.js";
import { type Encoded, type Result, runTask, type ScenarioFiles, type Task } from "./simulation-task.js";
import { checkThreads } from "./workers.js";

/** By default, a thread is started for each of this many steps. With fewer, its start costs more than it saves. */
const STEPS_PER_THREAD = 2e7;
/** Writing a value costs as much as drawing this many steps. */
const WRITING_COST = 5;
/** Each thread has its own heap, so memory grows with their number. */
const MAX_DEFAULT_THREADS = 4;
/** A task this long costs far more than its messages, and a few keep the main thread busy while a worker starts. */
const STEPS_PER_TASK = 2e6;
/** A step of the qe scheme, which has a faster loop, costs this share of a step of any other. */
const QE_COST = 0.5;

const pathCost = ({ steps, factors, scheme }: Plan): number => steps * factors.length * (scheme === "qe" ? QE_COST : 1);

interface Job extends Pick<OrderedTasks<Task, Result>, "label" | "tasks" | "backlog" | "task"> {
  /** In steps. */
  readonly work: number;
  consume?(result: Result, n: number): Promise<void>;
}

/** Runs the tasks on as many threads as are wanted or worthwhile, and pools their tallies. */
async function runJob(plan: Plan, wanted: number | undefined, job: Job): Promise<Tallies> {
  checkThreads(wanted);
  const worthwhile = Math.min(Math.ceil(job.work / STEPS_PER_THREAD), availableParallelism(), MAX_DEFAULT_THREADS);
  const sums = newSums(plan);
  const counts = await runInOrder<Task, Result>(
    {
      ...job,
      histogramLength: histogramLength(plan),
      worker: "simulation-worker.js",
      plan,
      run: (task) => runTask(plan, task),
      async consume(result, n) {
        for (const blockSums of result.sums) addSums(sums, blockSums);
        await job.consume?.(result, n);
      },
    },
    wanted ?? worthwhile,
  );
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
