import { longCsv, wideCsv } from "../../io/write/scenario-csv.js";
import type { RowGroup } from "../../io/write/scenario-parquet.js";
import type { Block } from "../../simulation/block.js";
import { type Column, type ColumnBlock, drawColumns } from "../../simulation/columns.js";
import type { Observer } from "../../simulation/lanes.js";
import type { Plan } from "../../simulation/plan.js";
import { newSums, tallyBlock, tallyObserver } from "../../simulation/tally.js";

export const LAYOUTS = ["long", "wide"] as const;
export type Layout = (typeof LAYOUTS)[number];

/** The long layout is one file, and the wide one a file for each column. Raw values go to a client. */
export interface ScenarioFiles {
  readonly kind: Layout | "parquet" | "raw";
  readonly columns: readonly Column[];
  readonly decimals?: number;
}

/** The work that a thread does on a block. `counts` and `room` are shared with the main thread, one user at a time. */
export type Task =
  | { readonly kind: "tally"; readonly blocks: readonly Block[]; readonly counts: Uint32Array }
  | (ScenarioFiles & { readonly block: Block; readonly room: Uint8Array; readonly counts?: Uint32Array });

/** The parts of `room` that hold the rows of each file. */
export interface Encoded {
  long: Uint8Array;
  wide: Uint8Array[];
  parquet: RowGroup;
  raw: Float64Array[];
}

export interface Result {
  /** Each block's, if the task has `counts`. */
  readonly sums: readonly Float64Array[];
  readonly encoded?: Encoded[keyof Encoded];
}

let store = new Float64Array(0);

/** As `drawColumns`, but valid only until the next call. Fresh arrays would be a quarter of a Parquet file's time. */
function drawInPlace(plan: Plan, block: Block, columns: readonly Column[], observe?: Observer): ColumnBlock {
  const size = block.lanes * plan.stops.length * columns.length;
  if (store.length < size) store = new Float64Array(size);
  return drawColumns(plan, block, columns, store, observe);
}

function copiedTo(room: Uint8Array, columns: readonly Float64Array[]): Float64Array[] {
  return columns.map((column, i) => {
    const copy = new Float64Array(room.buffer, room.byteOffset + i * column.byteLength, column.length);
    copy.set(column);
    return copy;
  });
}

export async function runTask(plan: Plan, task: Task): Promise<Result> {
  if (task.kind === "tally") return { sums: task.blocks.map((block) => tallyBlock(plan, block, task.counts)) };
  const { kind, block, columns, room, decimals, counts } = task;
  const parquet = kind === "parquet" ? await import("../../io/write/scenario-parquet.js") : undefined;
  const sums = counts ? [newSums(plan)] : [];
  const drawn = drawInPlace(plan, block, columns, counts && tallyObserver(plan, sums[0], counts));
  if (kind === "raw") return { sums, encoded: copiedTo(room, drawn.values) };
  if (parquet) return { sums, encoded: parquet.encodeRowGroup(drawn, room) };
  return { sums, encoded: (kind === "long" ? longCsv : wideCsv)(drawn, room, decimals) };
}
