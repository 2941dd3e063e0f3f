import { EXACT_TENOR, tenorLabel } from "../../dates/tenor.js";
import type { Column, ColumnBlock } from "../../simulation/columns.js";
import type { YieldPlan } from "../../simulation/yield-plan.js";
import { COMMA, NEWLINE, textCell } from "./csv-rows.js";
import { cellRoom, writeNumber, writeShortest } from "./digits.js";

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** zeroRate10Y, zeroRateAnnual10Y, parYieldSemiannual10Y, flooredZeroRate10Y. */
export function yieldName({ type, compounding, floor, tenors }: YieldPlan, index: number): string {
  const rule = compounding === "continuous" ? "" : capitalised(compounding);
  const name = `${type === "par" ? "parYield" : "zeroRate"}${rule}${tenorLabel(tenors[index], EXACT_TENOR)}`;
  return floor ? `floored${capitalised(name)}` : name;
}

export function columnName(yields: YieldPlan, column: Column): string {
  if (column.kind === "yield") return yieldName(yields, column.index);
  if (column.kind === "zeroRate") return `zeroRate${tenorLabel(yields.tenors[column.index], EXACT_TENOR)}`;
  return column.kind === "factor" ? `x${column.index + 1}` : column.kind;
}

/** The header of the long layout. */
export function scenarioColumns(yields: YieldPlan, columns: readonly Column[]): string[] {
  return ["path", "time", ...columns.map((column) => columnName(yields, column))];
}

/** Enough bytes for a block's rows: as CSV in either layout, or as Parquet. */
export function blockRoom(lanes: number, stops: number, columns: number, decimals?: number): number {
  return lanes * (stops + 1) * (columns + 2) * cellRoom(decimals) + 64 * (columns + 2);
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A block in the long layout, a line for each path and time. Returns the part of `room` that it fills. */
export function longCsv<Room extends ArrayBufferLike>(
  block: ColumnBlock,
  room: Uint8Array<Room>,
  decimals?: number,
): Uint8Array<Room> {
  const { lanes, values } = block;
  const [out, paths, times] = [viewOf(room), Float64Array.from(block.paths), Float64Array.from(block.times)];
  let at = 0;
  for (let lane = 0, row = 0; lane < lanes; lane++) {
    const label = block.labels && new TextEncoder().encode(`,${textCell(block.labels[lane])}`);
    for (let n = 0; n < times.length; n++, row++) {
      at = writeShortest(out, at, paths, lane);
      out.setUint8(at, COMMA);
      at = writeNumber(out, at + 1, times, n, decimals);
      if (label) for (let i = 0; i < label.length; i++) room[at++] = label[i];
      for (let column = 0; column < values.length; column++) {
        out.setUint8(at, COMMA);
        at = writeNumber(out, at + 1, values[column], row, decimals);
      }
      out.setUint8(at++, NEWLINE);
    }
  }
  return room.subarray(0, at);
}

/** A block in the wide layout, a line for each path. Returns a part of `room` for each column's file. */
export function wideCsv(block: ColumnBlock, room: Uint8Array, decimals?: number): Uint8Array[] {
  const { lanes, times, values } = block;
  const [out, paths] = [viewOf(room), Float64Array.from(block.paths)];
  const parts: Uint8Array[] = [];
  let at = 0;
  for (const column of values) {
    const start = at;
    for (let lane = 0, row = 0; lane < lanes; lane++) {
      at = writeShortest(out, at, paths, lane);
      for (let n = 0; n < times.length; n++, row++) {
        out.setUint8(at, COMMA);
        at = writeNumber(out, at + 1, column, row, decimals);
      }
      out.setUint8(at++, NEWLINE);
    }
    parts.push(room.subarray(start, at));
  }
  return parts;
}
