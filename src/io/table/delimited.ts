import Papa from "papaparse";
import { badFile, peek } from "../source.js";
import { looksNumeric } from "./numbers.js";
import { alignedRows, isAligned, isJsonList, jsonRows } from "./printed.js";
import { hasContent, type Row, type Sheet } from "./row.js";

/** In order of preference: a comma may also be a decimal separator. */
const DELIMITERS = ["\t", ";", "|", ","];
const MAX_ROW_LENGTH = 1 << 20;

type Split = Pick<Papa.ParseResult<string[]>, "data" | "errors"> & { meta: { cursor: number } };

function split(text: string, delimiter: string, isPartial: boolean, preview = 0): Split {
  return new Papa.Parser({ delimiter, newline: "\n", preview }).parse(text, 0, isPartial);
}

/** The delimiter that leaves the most rows with no other delimiter in a cell, other than inside a number. */
function detectDelimiter(text: string): string {
  const isClean = (cell: string): boolean => looksNumeric(cell) || !/[\t;|,]/.test(cell.trim());
  const scores = DELIMITERS.map((delimiter) => {
    const rows = split(text, delimiter, false, 200).data;
    const clean = rows.filter((cells) => cells.every(isClean));
    const isSingleColumn = rows.every((cells) => cells.length === 1);
    // Where every row is unclean, as with commas in the header and in quoted names, most cells decide.
    const widest = Math.max(...rows.map((cells) => cells.length), 0);
    const isNumberColumn = isSingleColumn && delimiter === ";" && clean.length === rows.length;
    return isNumberColumn ? Infinity : isSingleColumn ? -1 : clean.length + 1 - 1 / widest;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Every kind of line end as "\n", also where a chunk ends between "\r" and "\n". */
async function* unifyLineEnds(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let endedInReturn = false;
  for await (const text of texts) {
    yield (endedInReturn && text[0] === "\n" ? text.slice(1) : text).replace(/\r\n?/g, "\n");
    endedInReturn = text.endsWith("\r");
  }
}

/** Also removes the quotes that a space after the delimiter hides from the parser, and the ="…" that keeps an id as text. */
function tidy(cell: string): string {
  const trimmed = cell.trim();
  if (trimmed[0] === "=" && /^="[^"]*"$/.test(trimmed)) return trimmed.slice(2, -1).trim();
  return cell[0] === " " && /^"[^"]*"$/.test(trimmed) ? trimmed.slice(1, -1).trim() : trimmed;
}

/** The same as `split` for text with no quotation marks, but quicker. */
function splitUnquoted(text: string, delimiter: string, isPartial: boolean): Split {
  const whole = isPartial ? text.slice(0, text.lastIndexOf("\n") + 1) : `${text}\n`;
  const data: string[][] = [];
  let next = whole.indexOf(delimiter);
  for (let at = 0; at < whole.length; ) {
    const end = whole.indexOf("\n", at);
    const cells: string[] = [];
    for (; next >= 0 && next < end; next = whole.indexOf(delimiter, at)) {
      cells.push(whole.slice(at, next));
      at = next + 1;
    }
    cells.push(whole.slice(at, end));
    data.push(cells);
    at = end + 1;
  }
  return { data, errors: [], meta: { cursor: whole.length } };
}

async function* parseRows(texts: AsyncIterable<string>, delimiter: string): AsyncGenerator<Row[]> {
  let pending = "";
  let line = 1;
  function* take(isPartial: boolean): Generator<Row[]> {
    const hasQuotes = pending.includes('"');
    const { data, errors, meta } = (hasQuotes ? split : splitUnquoted)(pending, delimiter, isPartial);
    const mayHaveSpaces = /[^\n!-~]/.test(pending);
    const badRow = errors.at(0)?.row;
    const rows: Row[] = [];
    for (let index = 0; index < data.length; index++) {
      const cells = data[index];
      if (index === badRow) throw badFile(`line ${line}: a quotation mark is out of place or never closed`);
      const row = { line: line++, cells: hasQuotes || mayHaveSpaces ? cells.map(tidy) : cells };
      if (hasQuotes) line += cells.join("").split("\n").length - 1;
      if (hasContent(row) && !(row.line === 1 && /^sep=.?$/i.test(cells[0]))) rows.push(row);
    }
    pending = pending.slice(meta.cursor);
    if (pending.length > MAX_ROW_LENGTH) {
      throw badFile(
        `line ${line}: the row is longer than ${MAX_ROW_LENGTH} characters; is a quotation mark left open?`,
      );
    }
    if (rows.length > 0) yield rows;
  }
  // One chunk is held back, so that a small file is a single batch.
  for await (const text of texts) {
    if (text && pending) yield* take(true);
    pending += text;
  }
  yield* take(false);
}

export async function readDelimited(decoded: AsyncIterable<string>): Promise<Sheet> {
  const [head = "", texts] = await peek(unifyLineEnds(decoded));
  if (/^\s*<(!doctype|html|\?xml)/i.test(head)) throw badFile("the file is a web page or XML, not a table");
  if (isJsonList(head)) return { batches: jsonRows(texts) };
  if (isAligned(head)) return { batches: alignedRows(texts) };
  const delimiter = /^"?sep=(.)"?\n/i.exec(head)?.[1] ?? detectDelimiter(head);
  return { delimiter, batches: parseRows(texts, delimiter) };
}
