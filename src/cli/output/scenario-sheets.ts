import { scenarioColumns } from "../../io/write/scenario-csv.js";
import { checkSheetSize } from "../../io/write/sheet-limits.js";
import type { SheetWriter } from "../../io/write/sheet-writer.js";
import { type Column, type ColumnBlock, drawColumns, scenarioBlocks } from "../../simulation/columns.js";
import type { Plan } from "../../simulation/plan.js";
import { withProgress } from "../progress.js";
import type { Layout } from "../threads/simulation-task.js";

type Write = (data: Uint8Array) => Promise<void>;

export function checkScenarioSheets(plan: Plan, columns: readonly Column[], layout: Layout): void {
  const { stops } = plan;
  const paths = plan.picked?.length ?? plan.paths;
  if (layout === "wide") checkSheetSize(paths, 1 + stops.length);
  else checkSheetSize(paths * stops.length, 2 + columns.length);
}

function addLong({ paths, lanes, times, values }: ColumnBlock, [sheet]: readonly SheetWriter[]): void {
  for (let lane = 0; lane < lanes; lane++) {
    for (const [n, time] of times.entries())
      sheet.add([paths[lane], time, ...values.map((column) => column[lane * times.length + n])]);
  }
}

function addWide({ paths, lanes, times: { length }, values }: ColumnBlock, sheets: readonly SheetWriter[]): void {
  for (const [i, column] of values.entries()) {
    for (let lane = 0; lane < lanes; lane++)
      sheets[i].add([paths[lane], ...column.subarray(lane * length, (lane + 1) * length)]);
  }
}

/** Fills one workbook, or in the wide layout one for each column. Packing, not drawing, takes the time. */
export async function writeScenarioSheets(
  plan: Plan,
  columns: readonly Column[],
  layout: Layout,
  writes: readonly Write[],
): Promise<undefined> {
  const { SheetWriter } = await import("../../io/write/sheet-writer.js");
  const isWide = layout === "wide";
  const header = isWide ? ["path", ...plan.stops.map(({ time }) => time)] : scenarioColumns(plan.yields, columns);
  const sheets = writes.map(() => new SheetWriter(header));
  const flush = async (): Promise<void> => {
    for (const [i, sheet] of sheets.entries()) for (const bytes of sheet.take()) await writes[i](bytes);
  };
  const blocks = scenarioBlocks(plan, columns);
  await withProgress("Writing", async (report) => {
    for (let n = 0; n < blocks.count; n++) {
      (isWide ? addWide : addLong)(drawColumns(plan, blocks.at(n), columns), sheets);
      await flush();
      report((n + 1) / blocks.count);
    }
  });
  for (const sheet of sheets) sheet.end();
  await flush();
}
