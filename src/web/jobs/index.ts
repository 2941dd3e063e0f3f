// The work that can take long, in a file for each tab. A job takes the model's spec, its options and a Report, and
// returns plain data.

import { creditJobs } from "./credit.js";
import { curveJobs } from "./curves.js";
import { estimateJobs } from "./estimate.js";
import { fitJobs } from "./fit.js";
import { headerJobs } from "./headers.js";
import { seriesJobs } from "./series.js";
import { simulateJobs } from "./simulate.js";
import { valueJobs } from "./value.js";

export const jobs = {
  ...creditJobs,
  ...curveJobs,
  ...estimateJobs,
  ...fitJobs,
  ...headerJobs,
  ...seriesJobs,
  ...simulateJobs,
  ...valueJobs,
};

export type JobName = keyof typeof jobs;
export type JobOptions<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
