import { show } from "../errors.js";
import { decode, startsWith } from "./decode.js";
import { readDelimited } from "./delimited.js";
import type { Row, Sheet } from "./row.js";
import { badFile, chunksOf, collect, type FileContent, peek, type ReadOptions, wholeFile } from "./source.js";

/**
 * The one reader of tables: CSV, TSV or xlsx, known by content. Text is one sheet, and streams. Empty rows and
 * comment lines are gone; titles and headers are for the caller to find.
 */
export async function openSheets(source: FileContent, options: ReadOptions): Promise<Sheet[]> {
  const [head, chunks] = await peek(chunksOf(source));
  if (!head) throw badFile("the file is empty");
  if (!startsWith(head, "PK\x03\x04")) return [await readDelimited(decode(chunks, options))];

  const { readWorkbook } = await import("./workbook.js");
  const sheets = await readWorkbook(await wholeFile(chunks));
  const wanted = options.sheet?.trim().toLowerCase();
  const chosen = sheets.filter(({ name }) => wanted === undefined || name?.trim().toLowerCase() === wanted);
  if (chosen.length > 0) return chosen;
  throw badFile(
    `there is no sheet ${show(options.sheet)}; the sheets are ${sheets.map((s) => show(s.name)).join(", ")}`,
  );
}

export async function allRows(sheet: Sheet): Promise<Row[]> {
  return (await collect(sheet.batches)).flat();
}
