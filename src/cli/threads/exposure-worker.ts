import { Tinypool } from "tinypool";
import type { ExposurePlan } from "../../book/exposure/plan.js";
import { type ExposureTask, runExposureTask } from "./exposure-task.js";
import { replyWith } from "./workers.js";

export default function reply(task: ExposureTask): Promise<unknown> {
  return replyWith(() => runExposureTask(Tinypool.workerData as ExposurePlan, task));
}
