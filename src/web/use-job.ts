import { proxy, type Remote, wrap } from "comlink";
import { useRef, useState } from "preact/hooks";
import type { Model } from "../model/model.js";
import type { Outcome } from "./outcome.js";
import type { JobName, JobOptions, JobResult, Run } from "./worker.js";

export interface Job<Name extends JobName> {
  /** That of the last run to finish. */
  readonly outcome: Outcome<JobResult<Name>> | undefined;
  /** From 0 to 1, while it runs. */
  readonly progress: number | undefined;
  /** Cancels any run before it. The promise never settles if this one is cancelled in turn. */
  start(model: Model, options: JobOptions<Name>): Promise<Outcome<JobResult<Name>>>;
  cancel(): void;
}

/** Runs one kind of work in a worker of its own. */
export function useJob<Name extends JobName>(name: Name): Job<Name> {
  const [outcome, setOutcome] = useState<Outcome<JobResult<Name>>>();
  const [progress, setProgress] = useState<number>();
  const thread = useRef<{ worker: Worker; run: Remote<Run>; token?: object } | undefined>(undefined);

  const cancel = (): void => {
    if (!thread.current?.token) return;
    thread.current.worker.terminate();
    thread.current = undefined;
    setProgress(undefined);
  };
  const start: Job<Name>["start"] = (model, options) => {
    cancel();
    const worker = thread.current?.worker ?? new Worker("worker.js", { type: "module" });
    const own = { worker, run: thread.current?.run ?? wrap<Run>(worker), token: {} as object | undefined };
    thread.current = own;
    const isCurrent = (): boolean => thread.current === own && own.token !== undefined;
    setProgress(0);
    return new Promise((resolve) => {
      const finish = (result: Outcome<JobResult<Name>>): void => {
        if (!isCurrent()) return;
        own.token = undefined;
        setOutcome(result);
        setProgress(undefined);
        resolve(result);
      };
      worker.onerror = () => {
        finish({ fault: { message: "the background worker stopped; if the page's server has ended, start it again" } });
        thread.current = undefined;
      };
      const report = proxy((share: number) => isCurrent() && setProgress(share));
      own.run(name, { ...model }, options, report).then((result) => finish(result as Outcome<JobResult<Name>>));
    });
  };
  return { outcome, progress, start, cancel };
}
