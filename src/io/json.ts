import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { show } from "../diagnostics/errors.js";
import { badFile, chunksOf, collect, type FileContent, limited, type ReadOptions } from "./source.js";
import { decode } from "./table/decode.js";

/** Models and trades nest a few deep, and the parser recurses. */
const MAX_DEPTH = 32;

export async function readText(source: FileContent, options: ReadOptions): Promise<string> {
  return (await collect(decode(limited(chunksOf(source)), options))).join("");
}

/**
 * JSON, with comments and trailing commas allowed. Unlike JSON.parse it refuses a repeated key, and names the line of
 * a fault. `lines` holds the line on which each item of the outermost list starts. `origin` is where the text
 * starts in its file, from 0.
 */
export function parseJson(text: string, origin = { line: 0, column: 0 }): { value: unknown; lines: number[] } {
  if (!text.trim()) throw badFile("the file is empty");
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  const lines: number[] = [];
  const firstLine = origin.line + 1;
  let key = "";
  const add = (value: unknown, _offset: number, _length: number, line: number): void => {
    const parent = open[open.length - 1];
    if (open.length === 2) lines.push(firstLine + line);
    if (Array.isArray(parent)) parent.push(value);
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: unknown[] | Record<string, unknown>, line: number): void => {
    add(container, 0, 0, line);
    if (open.push(container) > MAX_DEPTH)
      throw badFile(`line ${firstLine + line}: JSON may nest at most ${MAX_DEPTH} deep`);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line) {
        if (Object.hasOwn(open[open.length - 1], name))
          throw badFile(`line ${firstLine + line}: ${show(name)} is given twice`);
        key = name;
      },
      onError(code: ParseErrorCode, offset, length, line, column) {
        const problem = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        const found = length > 0 ? `at ${show(text.slice(offset, offset + length))}` : "at the end";
        throw badFile(
          `line ${firstLine + line}, column ${column + 1 + (line === 0 ? origin.column : 0)}: not valid JSON: ${problem.toLowerCase()} ${found}`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return { value: root[0], lines };
}

/** Indented JSON in which a list of numbers fills its lines, so that a table stays readable. */
export function formatJson(value: unknown): string {
  const fill = (_list: string, indent: string, items: string): string => {
    const flat = items.trim().replace(/\s+/g, " ");
    const rows = `${flat} `.match(/\S.{0,100} /g) ?? [];
    return rows.length > 1
      ? `[\n${rows.map((row) => indent + row.trim()).join("\n")}\n${indent.slice(2)}]`
      : `[${flat}]`;
  };
  return `${JSON.stringify(value, null, 2).replace(/\[\n( +)([-\d][-+\de.,\s]*)\]/g, fill)}\n`;
}
