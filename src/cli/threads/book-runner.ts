import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type BookSettings, type Outcome, outcomeOf, type Valuer } from "../../book/outcome.js";
import type { Model } from "../../model/model.js";
import type { Trade } from "../../trades/trade.js";
import { startWorkers, TASKS_PER_WORKER, type Workers } from "./workers.js";

// Times are in milliseconds.
/** Workers start once the book has taken this long, which is about what starting and warming one costs. */
const WORK_BEFORE_WORKERS = 400;
/** A trade that is quicker than this costs more to send than to value. */
const LEAST_COST = 0.02;
/** Enough to dwarf the cost of a message. */
const TASK_TIME = 10;
/** Valuing makes much short-lived garbage, which a larger young heap collects less often. */
const YOUNG_HEAP_MB = 32;

type BookWorkers = Workers<readonly Trade[], Outcome[]>;

/** A batch that threads take their trades from, in order. */
interface Batch {
  readonly trades: readonly Trade[];
  readonly outcomes: Outcome[];
  next: number;
  finish(count: number): void;
}

/** Values a book on this thread, and on others too once it proves slow. No result depends on who computes it. */
export class BookThreads {
  private readonly threads: number;
  private starting: Promise<BookWorkers> | undefined;
  private ready: BookWorkers | undefined;
  /** This thread's own work, as a measure of a trade's cost. */
  private spent = 0;
  private valued = 0;

  /** With `wanted`, that many threads work from the first trade. */
  constructor(
    private readonly model: Model,
    private readonly wanted: number | undefined,
  ) {
    this.threads = wanted ?? availableParallelism();
  }

  valuerFor(settings: BookSettings): Valuer {
    return async (trades, report) => {
      let done = 0;
      const finish = (count: number): void => {
        done += count;
        report(done);
      };
      const batch: Batch = { trades, outcomes: new Array(trades.length), next: 0, finish };
      let helping: Promise<unknown> | undefined;
      while (batch.next < trades.length) {
        if (!this.starting && this.needsWorkers()) await this.start(settings);
        helping ??= this.ready && this.help(this.ready, batch);
        this.work(batch, settings);
        await nextTurn();
      }
      await helping;
      return batch.outcomes;
    };
  }

  async stop(): Promise<void> {
    await (await this.starting)?.destroy();
  }

  private needsWorkers(): boolean {
    const isSlow = this.spent > WORK_BEFORE_WORKERS && this.spent > LEAST_COST * this.valued;
    return this.threads > 1 && (this.wanted !== undefined || isSlow);
  }

  private async start(settings: BookSettings): Promise<void> {
    // A model crosses to a thread as its file.
    const { credit, ...options } = settings.options;
    const files = JSON.parse(JSON.stringify({ spec: this.model, credit }));
    const data = { ...files, settings: { ...settings, options } };
    this.starting = startWorkers("book-worker.js", data, this.threads - 1, YOUNG_HEAP_MB);
    const workers = await this.starting;
    const answered = workers.run([]).then(() => {
      this.ready = workers;
    });
    // Unless they were asked for, this thread works on while they load, and can finish without them.
    if (this.wanted === undefined) answered.catch(() => {});
    else await answered;
  }

  private work(batch: Batch, settings: BookSettings): void {
    const [first, start] = [batch.next, performance.now()];
    while (batch.next < batch.trades.length && performance.now() < start + TASK_TIME) {
      batch.outcomes[batch.next] = outcomeOf(this.model, batch.trades[batch.next], settings);
      batch.next++;
    }
    this.spent += performance.now() - start;
    this.valued += batch.next - first;
    batch.finish(batch.next - first);
  }

  /** Tasks shrink toward the end of a batch, so that all threads finish together. */
  private help(workers: BookWorkers, batch: Batch): Promise<unknown> {
    const runSlot = async (): Promise<void> => {
      while (batch.next < batch.trades.length) {
        const share = (batch.trades.length - batch.next) / (TASKS_PER_WORKER * this.threads);
        const size = Math.ceil(Math.min(share, (TASK_TIME * this.valued) / this.spent || 1));
        const first = batch.next;
        batch.next += size;
        const outcomes = await workers.run(batch.trades.slice(first, first + size));
        for (let n = 0; n < size; n++) batch.outcomes[first + n] = outcomes[n];
        batch.finish(size);
      }
    };
    const slots = Promise.all(Array.from({ length: TASKS_PER_WORKER * (this.threads - 1) }, runSlot));
    slots.catch(() => {}); // The end of the batch awaits it.
    return slots;
  }
}
