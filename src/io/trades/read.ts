import type { TradeFile } from "../../book/entry.js";
import { checkDate, partsOf } from "../../dates/day.js";
import { chunksOf, type FileContent, peek, type ReadOptions, type RecordOptions } from "../source.js";
import { badMap, checkMap } from "../table/column-map.js";
import { decode, startsWith } from "../table/decode.js";
import { labelKey } from "../table/row.js";
import { jsonEntries } from "./from-json.js";
import { openTable } from "./from-table.js";

/** The year of time 0. Without a date no trade may have one, so any year will do. */
export const yearOf = (date: string | undefined): number =>
  date === undefined ? 2000 : partsOf(checkDate("date", date))[0];

async function isJson(head: Uint8Array, { encoding }: ReadOptions): Promise<boolean> {
  if (startsWith(head, "PK\x03\x04")) return false;
  const [text = ""] = await peek(decode(chunksOf(head), { encoding }));
  return /^\s*(\[\s*([{\]/]|$)|\{|\/[/*])/.test(text);
}

/** Only exposure reads a counterparty. For the others its column is left out, so that one map serves them all. */
function withUsableMap(options: RecordOptions): RecordOptions {
  if (options.map === undefined || "hasCounterparties" in options) return options;
  const fields = Object.entries(checkMap(options.map));
  const map = fields.map(([header, field]) => [header, labelKey(field) === "counterparty" ? "" : field]);
  return { ...options, map: Object.fromEntries(map) };
}

/**
 * Streams a JSON list or a table, known by content. `year` is that of time 0, for two-digit years.
 * A row that cannot be read is an entry with a `fault`; the caller reports that, and the entry's `doubts`.
 */
export async function openTrades(source: FileContent, options: RecordOptions, year: number): Promise<TradeFile> {
  const [head, chunks] = await peek(chunksOf(source));
  if (!head || !(await isJson(head, options))) return openTable(chunks, withUsableMap(options), year);
  if (Object.keys(checkMap(options.map)).length > 0) throw badMap("it is for a table, and this file is JSON");
  return { mayHave: () => true, batches: jsonEntries(decode(chunks, options), options) };
}
