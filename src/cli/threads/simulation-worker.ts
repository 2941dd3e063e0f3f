import { Tinypool } from "tinypool";
import { EcirError, errorData } from "../../diagnostics/errors.js";
import type { Plan } from "../../simulation/plan.js";
import { runTask, type Task } from "./simulation-task.js";

/** Results are copied or shared, never transferred: after one transfer, V8 checks every typed array for detachment. */
export default async function reply(task: Task): Promise<unknown> {
  try {
    return await runTask(Tinypool.workerData as Plan, task);
  } catch (error) {
    if (error instanceof EcirError) return { fault: errorData(error) };
    throw error;
  }
}
