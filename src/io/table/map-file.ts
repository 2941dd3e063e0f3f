// A map of columns, kept in a file.

import { located, show } from "../../diagnostics/errors.js";
import { badFile, chunksOf, collect, type FileContent, type ReadOptions, wholeFile } from "../source.js";
import { decode, startsWith } from "./decode.js";
import { type Cell, labelKey } from "./row.js";
import { openSheets } from "./table.js";

type Pair = [header: string, field: string];
type Line = { readonly line: number; readonly cells: readonly Cell[] };

const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, "$2");

/** `HEADER=FIELD`, split at the last sign, since no field has one. */
export function splitPair(text: string): Pair | undefined {
  const [, header, field] = /^(.*)=([^=]*)$/s.exec(text) ?? [];
  return header === undefined ? undefined : [unquoted(header), unquoted(field)];
}

/** `#3` is a column's place, and no comment. */
const isEntry = (text: string): boolean => text.trim() !== "" && !/^\s*#(?!\d+\s*($|[=,;\t]))/.test(text);

/** The title of a table's second column. */
const FIELD_TITLE = /^(ecir)?(field|fieldname|name|to|mapsto|target|meaning)$/;

async function linesOf(bytes: Uint8Array, options: ReadOptions): Promise<Line[]> {
  if (!startsWith(bytes, "PK\x03\x04")) {
    const texts = (await collect(decode(chunksOf(bytes), options))).join("").split(/\r\n?|\n/);
    const lines = texts.flatMap((text, n) => (isEntry(text) ? [{ line: n + 1, cells: [text] }] : []));
    // A comma in such a line belongs to its header.
    if (lines[0]?.cells[0].includes("=")) return lines;
  }
  const [sheet] = await openSheets(bytes, options);
  const rows = sheet ? (await collect(sheet.batches)).flat() : [];
  return rows.filter(({ cells }) => isEntry(cells.join(",")));
}

function pairIn({ line, cells }: Line, isTable: boolean): Pair {
  const [first, second = "", ...rest] = cells.map(String);
  const pair: Pair | undefined = isTable ? [first, second] : splitPair(first.replace(/^"([^"]*)"$/, "$1"));
  if (pair && rest.every((cell) => cell === "")) return pair;
  throw located(badFile(`expected HEADER=FIELD or two columns, got ${show(cells.join(", "))}`), `line ${line}`);
}

/** Reads a line of `HEADER=FIELD` for each column, or a table of two columns. */
export async function readMapFile(source: FileContent, options: ReadOptions): Promise<Pair[]> {
  const lines = await linesOf(await wholeFile(source), options);
  if (lines.length === 0) throw badFile("the file is empty");
  const isTable = lines.some(({ cells }) => (cells[1] ?? "") !== "");
  const pairs = lines.map((line) => pairIn(line, isTable));
  return isTable && FIELD_TITLE.test(labelKey(pairs[0][1])) ? pairs.slice(1) : pairs;
}
