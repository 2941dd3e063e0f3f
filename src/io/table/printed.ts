// Reads rows back from the two formats, other than CSV, that the command prints.

import { badFile, MAX_FILE_BYTES } from "../source.js";
import { columnsOf } from "../write/format.js";
import type { Cell, Row } from "./row.js";

const GAP = / {2,}/;

async function wholeText(texts: AsyncIterable<string>): Promise<string> {
  let whole = "";
  for await (const text of texts) {
    whole += text;
    if (whole.length > MAX_FILE_BYTES)
      throw badFile(`the file is larger than the limit of ${MAX_FILE_BYTES >> 20} MB; use CSV`);
  }
  return whole;
}

/** Columns that only runs of spaces keep apart. */
export function isAligned(head: string): boolean {
  const lines = head.trimStart().split("\n", 2);
  return !/[\t;|,]/.test(head) && lines.length === 2 && lines.every((line) => GAP.test(line.trim()));
}

export async function* alignedRows(texts: AsyncIterable<string>): AsyncGenerator<Row[]> {
  const rows = (await wholeText(texts))
    .split("\n")
    .map((text, i) => ({ line: i + 1, cells: text.trim().split(GAP) }))
    .filter(({ cells }) => cells[0] !== "");
  const uneven = rows.find(({ cells }) => cells.length !== rows[0].cells.length);
  if (uneven) throw badFile(`line ${uneven.line}: spaces do not show which column each cell is in; use CSV`);
  yield rows;
}

export const isJsonList = (head: string): boolean => /^\s*\[\s*\{/.test(head);

/** Far more columns than the command prints. Every row gets a cell for each key. */
const MAX_KEYS = 200;

function parseList(text: string): Record<string, unknown>[] {
  try {
    return JSON.parse(text).map((item: unknown) => ({ ...(item as object) }));
  } catch {
    throw badFile("the file starts as a JSON list of rows, but is not whole JSON");
  }
}

function cellOf(value: unknown): Cell {
  if (typeof value === "object" && value !== null) throw badFile("the JSON rows hold lists or objects; use CSV");
  return typeof value === "number" ? value : String(value ?? "").trim();
}

/** The keys are the header. Lines count as the command prints them: the bracket, then one for each row. */
export async function* jsonRows(texts: AsyncIterable<string>): AsyncGenerator<Row[]> {
  const items = parseList(await wholeText(texts));
  const keys = columnsOf(items);
  if (keys.length === 0) throw badFile("the file is empty");
  if (keys.length > MAX_KEYS) throw badFile(`the JSON rows have more than ${MAX_KEYS} keys; use CSV`);
  const rows = items.map((item, i) => ({ line: i + 2, cells: keys.map((key) => cellOf(item[key])) }));
  yield [{ line: 1, cells: keys }, ...rows];
}
