import { Tinypool, type Transferable } from "tinypool";
import type { Plan } from "../simulation/plan.js";
import { runTask, type Task } from "./simulation-task.js";

export default function work(task: Task): unknown {
  const results = runTask(Tinypool.workerData as Plan, task);
  // CSV is moved, as a copy would double its memory. Sums are copied: one move slows every typed array in the thread.
  if (task.kind === "tally") return results;
  const movable = {
    [Tinypool.valueSymbol]: results,
    [Tinypool.transferableSymbol]: results.map(({ buffer }) => buffer),
  };
  return Tinypool.move(movable as unknown as Transferable);
}
