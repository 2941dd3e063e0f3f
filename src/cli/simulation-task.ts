import { pathCsv } from "../io/scenario-csv.js";
import type { Block } from "../simulation/block.js";
import type { Plan } from "../simulation/plan.js";
import { drawPaths, type ScenarioPath } from "../simulation/scenarios.js";
import { tallyBlock } from "../simulation/tally.js";

/** The work that a thread does on a block. `counts` is shared with the main thread, and has one user at a time. */
export type Task =
  | { readonly kind: "tally"; readonly blocks: readonly Block[]; readonly counts: Uint32Array }
  | { readonly kind: "csv"; readonly block: Block };

/** Each block's sums, or the bytes of CSV rows. */
export interface Results {
  tally: Float64Array[];
  csv: Uint8Array[];
}

/** A double and its comma. */
const LONGEST_CELL = 26;

function csvBytes(paths: readonly ScenarioPath[]): Uint8Array {
  const [{ times, zeroRates }] = paths;
  const bytes = Buffer.allocUnsafeSlow(paths.length * times.length * (4 + zeroRates.length) * LONGEST_CELL);
  const length = paths.reduce((used, path) => used + bytes.write(pathCsv(path), used, "latin1"), 0);
  return bytes.subarray(0, length);
}

export function runTask(plan: Plan, task: Task): Results[Task["kind"]] {
  if (task.kind === "tally") return task.blocks.map((block) => tallyBlock(plan, block, task.counts));
  return [csvBytes(drawPaths(plan, task.block))];
}
