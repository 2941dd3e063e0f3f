// Runs a job. A page cancels it by ending the worker.

import { expose } from "comlink";
import type { ModelSpec } from "../model/spec.js";
import { type JobName, jobs } from "./jobs/index.js";
import type { Report } from "./jobs/listeners.js";
import { attemptAsync, type Outcome } from "./outcome.js";

export type { JobName, JobOptions, JobResult } from "./jobs/index.js";

/** A smaller gain would move the progress bar by less than a pixel. */
const LEAST_PROGRESS = 0.002;

function run(name: JobName, spec: ModelSpec, options: unknown, onProgress: Report): Promise<Outcome<unknown>> {
  let reported = 0;
  const report = (share: number): void => {
    if (share < reported + LEAST_PROGRESS) return;
    reported = share;
    onProgress(share);
  };
  return attemptAsync<unknown>(() => jobs[name](spec, options as never, report));
}

export type Run = typeof run;

expose(run);
