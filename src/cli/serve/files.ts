// The files that come in requests: tables, text, and the models that are kept between requests.

import { createHash } from "node:crypto";
import { show } from "../../diagnostics/errors.js";
import { isComment } from "../../io/table/row.js";
import type { HeldFile } from "../session.js";
import { badRequest, type Fields, isObject, RequestError } from "./request.js";

/** Past either limit, the models that were used longest ago are dropped. A client can teach them again. */
const MAX_MODELS = 64;
const MAX_MODEL_BYTES = 64 << 20;

/** The byte-order mark keeps text from being decoded as anything else. */
const encoded = (text: string): Buffer => Buffer.from(text.startsWith("\uFEFF") ? text : `\uFEFF${text}`);

/** Models and credit files, in the order of their last use. */
export class KeptModels {
  private readonly files = new Map<string, HeldFile>();

  keep(text: string): { key: string; text: string } {
    const key = createHash("sha256").update(text).digest("hex");
    this.get(key, text);
    return { key, text };
  }

  /** Text teaches the key, or replaces what it stood for. */
  get(key: string, text?: string): HeldFile {
    let file = this.files.get(key);
    const bytes = text === undefined ? undefined : encoded(text);
    if (bytes && !(file && bytes.equals(file.bytes))) file = { bytes, readings: new Map() };
    if (!file) throw new RequestError("unknown-model", `no model has the key ${show(key)}; send its text too`, "model");
    this.files.delete(key);
    this.files.set(key, file);
    let size = [...this.files.values()].reduce((sum, each) => sum + each.bytes.length, 0);
    for (const [oldest, dropped] of this.files) {
      if (this.files.size <= MAX_MODELS && size <= MAX_MODEL_BYTES) break;
      this.files.delete(oldest);
      size -= dropped.bytes.length;
    }
    return file;
  }
}

/** Text that a reader could take for a separator, a comment or the start of JSON. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^[\s#[{]|\s$/;

/** A table goes through the readers of files as CSV, so that it is checked and understood as a file is. */
function csvOf(table: unknown, field: string, hasDecimalComma: boolean): string {
  const { columns, rows }: Fields = isObject(table) ? table : {};
  if (!Array.isArray(columns) || !Array.isArray(rows)) throw badRequest(field, "a table of columns and rows", table);
  const cell = (value: unknown): string => {
    if (value === null) return "";
    if (typeof value === "object") throw badRequest(field, "text, a number or null in each cell", value);
    const text = typeof value === "number" && hasDecimalComma ? String(value).replace(".", ",") : String(value);
    return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const line = (row: unknown, n: number): string => {
    if (!Array.isArray(row)) throw badRequest(field, `a list for row ${n}`, row);
    if (row.length !== columns.length) throw badRequest(field, `${columns.length} cells in row ${n}`, row.length);
    const text = row.map(cell).join(",");
    if (n > 0 && text.startsWith('"') && isComment({ line: n, cells: row.map((value) => String(value ?? "").trim()) }))
      throw badRequest(field, `a first cell in row ${n} that does not mark a comment with #`, row[0]);
    // A lone column gets a comma too, which shows that a point is a decimal point.
    return columns.length === 1 ? `${text},\n` : `${text}\n`;
  };
  return [columns, ...rows].map(line).join("");
}

/** Gives each file of a request the word that stands for it, which is also its name in messages. */
export class RequestFiles {
  readonly held = new Map<string, HeldFile>();
  private readonly paths: ReadonlySet<unknown>;

  constructor(
    private readonly request: { readonly arguments: readonly unknown[]; readonly options: Fields },
    private readonly models: KeptModels,
  ) {
    this.paths = new Set([...request.arguments, ...Object.values(request.options).flat()]);
  }

  wordFor(file: unknown, field: string): string {
    if (typeof file === "string" && !file.includes("\0")) return file;
    const fields = isObject(file) ? file : {};
    const content = this.contentOf(fields, field);
    if (!content) throw badRequest(field, "a path, or an object with a table, text or a model", file);
    const kind = ["table", "model"].find((key) => key in fields) ?? "text";
    // An equals sign would make the name a pair of --map.
    const name = typeof fields.name === "string" ? fields.name.replaceAll("=", " ") : `the ${kind}`;
    let word = name;
    for (let n = 2; word === "-" || this.held.has(word) || this.paths.has(word); n++) word = `${name} (${n})`;
    this.held.set(word, content);
    return word;
  }

  private contentOf({ table, text, model, base64 }: Fields, field: string): HeldFile | undefined {
    if (table !== undefined) return { bytes: encoded(csvOf(table, field, this.request.options.decimal === "comma")) };
    if (typeof base64 === "string") return { bytes: Buffer.from(base64, "base64") };
    if (text !== undefined && typeof text !== "string") return undefined;
    if (typeof model === "string") return this.models.get(model, text);
    return text === undefined ? undefined : { bytes: encoded(text) };
  }
}
