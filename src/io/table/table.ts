import { badArgument } from "../../diagnostics/checks.js";
import { note, tell } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, chunksOf, collect, type FileContent, peek, type ReadOptions, wholeFile } from "../source.js";
import { decode, startsWith } from "./decode.js";
import { readDelimited } from "./delimited.js";
import type { Row, Sheet } from "./row.js";

/** A workbook, in an archive, in an archive. */
const MAX_ZIP_DEPTH = 3;

/** A hidden sheet is read only if it is named. */
function chooseSheets(sheets: readonly Sheet[], options: ReadOptions): Sheet[] {
  const { sheet } = options;
  const wanted = sheet?.trim().toLowerCase();
  const chosen = sheets.filter(({ name, isHidden }) =>
    wanted === undefined ? !isHidden : name?.toLowerCase() === wanted,
  );
  if (chosen.length === 0) {
    const problem =
      wanted === undefined
        ? phrase`every sheet is hidden, so name one with ${option("sheet")}`
        : `there is no sheet ${show(sheet)}`;
    const names = sheets.map(({ name, isHidden }) => show(name) + (isHidden ? " (hidden)" : ""));
    throw badFile(phrase`${problem}; the sheets are ${names.join(", ")}`);
  }
  const hidden = sheets.filter(({ isHidden }) => isHidden).map(({ name }) => show(name));
  if (wanted === undefined && hidden.length > 0)
    tell(
      options,
      note(
        "left-out",
        phrase`skipped the hidden ${hidden.length > 1 ? "sheets" : "sheet"} ${hidden.join(", ")}; ${option("sheet")} reads one`,
      ),
    );
  return chosen;
}

async function sheetsOf(source: FileContent, options: ReadOptions, depth: number): Promise<Sheet[]> {
  const [head, chunks] = await peek(chunksOf(source));
  if (!head) throw badFile("the file is empty");
  if (!startsWith(head, "PK\x03\x04")) return [await readDelimited(decode(chunks, options))];
  if (depth > MAX_ZIP_DEPTH) throw badFile("the archives are nested too deep; unpack them first");
  if (options.sheet !== undefined && typeof options.sheet !== "string")
    throw badArgument("sheet", "a name", options.sheet);

  const [{ openArchive }, { readWorkbook }] = await Promise.all([import("./zip.js"), import("./workbook.js")]);
  const archive = openArchive(await wholeFile(chunks));
  const sheets = readWorkbook(archive);
  if (sheets) return chooseSheets(sheets, options);

  const { name, bytes, sheet } = (await import("./bundle.js")).chooseMember(archive, options.sheet);
  if (sheet !== undefined && !startsWith(bytes, "PK\x03\x04"))
    throw badFile(`there is no sheet or file ${show(sheet)}; the archive's table is ${show(name)}`);
  tell(options, note("reading", `read ${show(name)} from the archive`));
  try {
    return await sheetsOf(bytes, { ...options, sheet }, depth + 1);
  } catch (error) {
    throw located(error, show(name));
  }
}

/**
 * The one reader of tables: CSV, TSV, xlsx, the command's own output, or a zip archive of one, known by content. Text
 * is one sheet, and CSV streams. Empty rows are gone; titles and headers are for the caller to find.
 */
export function openSheets(source: FileContent, options: ReadOptions): Promise<Sheet[]> {
  return sheetsOf(source, options, 1);
}

export async function allRows(sheet: Sheet): Promise<Row[]> {
  return (await collect(sheet.batches)).flat();
}
