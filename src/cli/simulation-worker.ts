import { workerData } from "tinypool";
import type { Plan } from "../simulation/plan.js";
import { type BlockResult, runTask, type Task } from "./simulation-task.js";

export default function work(task: Task): Promise<BlockResult[]> {
  return runTask(workerData as Plan, task);
}
