import { proxy, type Remote, wrap } from "comlink";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Model } from "../model/model.js";
import type { Outcome } from "./outcome.js";
import type { JobName, JobOptions, JobResult, Run } from "./worker.js";

export interface Job<Name extends JobName> {
  /** The outcome of the last run that finished. */
  readonly outcome: Outcome<JobResult<Name>> | undefined;
  /** Whether that run started from the inputs as they are now. */
  readonly isCurrent: boolean;
  /** From 0 to 1, while it runs. */
  readonly progress: number | undefined;
  /** Cancels any run before it. The promise never settles if this one is cancelled in turn. */
  start(model: Model | undefined, options: JobOptions<Name>): Promise<Outcome<JobResult<Name>>>;
  cancel(): void;
}

export function areSame(inputs: readonly unknown[], earlier: readonly unknown[]): boolean {
  return inputs.every((input, i) => input === earlier[i]);
}

/** Runs one kind of work in a worker of its own. `inputs` is all that its result depends on. */
export function useJob<Name extends JobName>(name: Name, inputs: readonly unknown[]): Job<Name> {
  const [last, setLast] = useState<{ outcome: Outcome<JobResult<Name>>; inputs: readonly unknown[] }>();
  const [progress, setProgress] = useState<number>();
  const thread = useRef<{ worker: Worker; run: Remote<Run>; isRunning: boolean } | undefined>(undefined);

  const cancel = (): void => {
    if (!thread.current?.isRunning) return;
    thread.current.worker.terminate();
    thread.current = undefined;
    setProgress(undefined);
  };
  const start: Job<Name>["start"] = (model, options) => {
    cancel();
    const worker = thread.current?.worker ?? new Worker("worker.js", { type: "module" });
    const own = { worker, run: thread.current?.run ?? wrap<Run>(worker), isRunning: true };
    thread.current = own;
    const isWanted = (): boolean => thread.current === own && own.isRunning;
    setProgress(0);
    return new Promise((resolve) => {
      const finish = (result: Outcome<JobResult<Name>>): void => {
        if (!isWanted()) return;
        own.isRunning = false;
        setLast({ outcome: result, inputs });
        setProgress(undefined);
        resolve(result);
      };
      worker.onerror = () => {
        finish({ fault: { parts: ["the background worker stopped; if the page's server has ended, start it again"] } });
        thread.current = undefined;
      };
      const report = proxy((share: number) => isWanted() && setProgress(share));
      own
        .run(name, { ...model } as Model, options, report)
        .then((result) => finish(result as Outcome<JobResult<Name>>));
    });
  };
  return {
    outcome: last?.outcome,
    isCurrent: last !== undefined && areSame(inputs, last.inputs),
    progress,
    start,
    cancel,
  };
}

/** In milliseconds: how long a run may go on once its inputs have changed. A quick one ends, and its worker is kept. */
const GRACE = 200;

/**
 * A job that follows its inputs. `options` is undefined while there is nothing to run, as when the tab is hidden. A run
 * whose inputs are out of date is cancelled.
 */
export function useLiveJob<Name extends JobName>(
  name: Name,
  model: Model | undefined,
  options: JobOptions<Name> | undefined,
  inputs: readonly unknown[],
): Job<Name> {
  const job = useJob(name, inputs);
  const started = useRef<readonly unknown[] | undefined>(undefined);
  const isRunning = job.progress !== undefined;
  useEffect(() => {
    if (started.current && areSame(inputs, started.current)) return;
    const catchUp = (): void => {
      started.current = options === undefined ? undefined : inputs;
      if (options === undefined) job.cancel();
      else job.start(model, options);
    };
    if (!isRunning) return catchUp();
    const timer = setTimeout(catchUp, GRACE);
    return () => clearTimeout(timer);
  }, [...inputs, options === undefined, isRunning]);
  return job;
}
