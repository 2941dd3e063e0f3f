import { pathCsv } from "../io/scenario-csv.js";
import { runBlock } from "../simulation/block.js";
import type { Plan } from "../simulation/plan.js";
import { drawPaths } from "../simulation/scenarios.js";
import { newSums, tallying } from "../simulation/tally.js";

export type ScenarioFormat = "csv" | "parquet";

/** Some consecutive blocks of paths. */
export interface Task {
  readonly from: number;
  readonly to: number;
  /** Shared with the main thread, and used by one task at a time. */
  readonly counts: Uint32Array;
  readonly format: ScenarioFormat | undefined;
}

export interface BlockResult {
  readonly sums: Float64Array<ArrayBuffer>;
  /** The bytes of CSV rows, or the columns of a Parquet row group. */
  readonly csv?: Uint8Array<ArrayBuffer>;
  readonly columns?: Float64Array<ArrayBuffer>[];
}

export async function runTask(plan: Plan, { from, to, counts, format }: Task): Promise<BlockResult[]> {
  const parquet = format === "parquet" ? await import("../io/scenario-parquet.js") : undefined;
  return Array.from({ length: to - from }, (_, i): BlockResult => {
    const sums = newSums(plan);
    const observe = tallying(plan, sums, counts);
    if (format === undefined) {
      runBlock(plan, from + i, observe);
      return { sums };
    }
    const paths = drawPaths(plan, from + i, observe);
    if (parquet) return { sums, columns: parquet.pathColumns(paths) };
    const parts = paths.map((path) => Buffer.from(pathCsv(path), "latin1"));
    return { sums, csv: new Uint8Array(Buffer.concat(parts)) };
  });
}
