// Each counterparty's value and payments, on every path at every time. The writers are those of a scenario file, so
// that the two spell `path` and `time` alike.

import type { ExposurePlan } from "../../book/exposure/plan.js";
import { badArgument } from "../../diagnostics/checks.js";
import { blockRoom, longCsv } from "../../io/write/scenario-csv.js";
import type { Block } from "../../simulation/block.js";
import type { ColumnBlock } from "../../simulation/columns.js";
import { session } from "../session.js";
import type { WriteBlock } from "../threads/exposure-runner.js";
import type { BlockPaths } from "../threads/exposure-task.js";
import { openDestination, stopIfUnread } from "./destination.js";
import { extensionOf } from "./output.js";
import { PathFile, pathNumbers } from "./path-file.js";
import { shownTimes } from "./scenario-files.js";

const HEADER = ["path", "time", "counterparty", "value", "payments"];
/** Rows are encoded about this many at a time, so that memory does not grow with the counterparties. */
const ROWS_AT_ONCE = 2 ** 16;
/** A character takes at most three bytes, and a label's comma, quotation marks and length fewer than eight. */
const labelRoom = (name: string): number => 3 * name.length + 8;

export interface ExposureFile {
  readonly write: WriteBlock;
  end(): Promise<void>;
}

interface Encoder {
  readonly start: string | Uint8Array;
  next(part: ColumnBlock, room: Uint8Array): Uint8Array;
  end?(): Uint8Array;
}

async function parquetEncoder(): Promise<Encoder> {
  const { encodeRowGroup, ScenarioParquet } = await import("../../io/write/scenario-parquet.js");
  const file = new ScenarioParquet(HEADER, true);
  return { start: file.start(), next: (part, room) => file.next(encodeRowGroup(part, room)), end: () => file.end() };
}

function csvEncoder(times: readonly number[], decimals: number | undefined): Encoder {
  shownTimes(times, decimals);
  return { start: `${HEADER.join(",")}\n`, next: (part, room) => longCsv(part, room, decimals) };
}

/** A block's series, one for each path and counterparty in that order, `size` at a time. */
function* partsOf(plan: ExposurePlan, block: Block, drawn: BlockPaths, size: number): Generator<ColumnBlock> {
  const { counterparties, times } = plan;
  const count = block.lanes * counterparties.length;
  for (let first = 0; first < count; first += size) {
    const series = Array.from({ length: Math.min(size, count - first) }, (_, n) => ({
      lane: Math.floor((first + n) / counterparties.length),
      party: (first + n) % counterparties.length,
    }));
    const gather = (source: Float64Array): Float64Array => {
      const column = new Float64Array(series.length * times.length);
      let row = 0;
      for (const { lane, party } of series)
        for (let n = 0; n < times.length; n++) column[row++] = source[(party * times.length + n) * block.lanes + lane];
      return column;
    };
    yield {
      lanes: series.length,
      paths: series.map(({ lane }) => block.first + lane),
      times,
      labels: series.map(({ party }) => counterparties[party]),
      values: [gather(drawn.values), gather(drawn.payments)],
    };
  }
}

/** Opens the file at once, so that a bad path fails before the work. Returns the step that starts it. */
export function openExposureFile(path: string, decimals?: number): (plan: ExposurePlan) => Promise<ExposureFile> {
  const extension = extensionOf(path);
  if (!["", "csv", "txt", "parquet"].includes(extension)) throw badArgument("--out", "a .csv or .parquet file", path);
  const send = openDestination(path);
  return async (plan) => {
    const { times, counterparties } = plan;
    const encoder = extension === "parquet" ? await parquetEncoder() : csvEncoder(times, decimals);
    const size = Math.ceil(ROWS_AT_ONCE / times.length);
    const longest = counterparties.reduce((most, name) => Math.max(most, labelRoom(name)), 0);
    const room = new Uint8Array(blockRoom(size, times.length, 3, decimals) + size * times.length * longest);
    await send(encoder.start);
    return {
      async write(block, drawn) {
        for (const part of partsOf(plan, block, drawn, size)) {
          await send(encoder.next(part, room));
          stopIfUnread();
        }
      },
      async end() {
        if (encoder.end) await send(encoder.end());
      },
    };
  };
}

/** For a client that wants the paths as an array. Each block then goes on to `next`. */
export function openExposureArray(plan: ExposurePlan, next?: WriteBlock): WriteBlock {
  const { counterparties, times, simulation } = plan;
  const file = new PathFile({ names: HEADER.slice(-2), paths: pathNumbers(simulation), counterparties, times });
  session().pathFile = file;
  return async (block, drawn) => {
    for (const { values } of partsOf(plan, block, drawn, Math.ceil(ROWS_AT_ONCE / times.length))) file.append(values);
    await next?.(block, drawn);
  };
}
