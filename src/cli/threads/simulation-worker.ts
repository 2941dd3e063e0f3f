import { Tinypool } from "tinypool";
import type { Plan } from "../../simulation/plan.js";
import { runTask, type Task } from "./simulation-task.js";
import { replyWith } from "./workers.js";

/** Results are copied or shared, never transferred: after one transfer, V8 checks every typed array for detachment. */
export default function reply(task: Task): Promise<unknown> {
  return replyWith(() => runTask(Tinypool.workerData as Plan, task));
}
