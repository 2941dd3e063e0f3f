import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import type { Words } from "../diagnostics/phrase.js";

/** An instance of a global class, where the user's types declare one. Ours then need neither the DOM's nor Node's. */
type Global<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer T }> ? T : never;

/** The content of a file: its bytes, text that is already decoded, a stream of either, or a browser's File. Never a path. */
export type FileContent =
  Uint8Array | ArrayBuffer | Global<"Blob"> | AsyncIterable<Uint8Array | string> | Global<"ReadableStream"> | string;

/** What a file can leave open. Each is needed only where a message asks for it. */
export interface ReadOptions {
  /** The encoding of text that is not Unicode, such as `windows-1251`. */
  readonly encoding?: string;
  /** The decimal separator, for a file whose numbers all look like 1,234. */
  readonly decimal?: "point" | "comma";
  /** For a file whose dates all look like 01/02/2024. */
  readonly dateOrder?: "day-first" | "month-first";
  /** The sheet of a workbook, by name. */
  readonly sheet?: string;
  /** Told of each thing that was assumed or left out. */
  readonly onNote?: (note: string) => void;
  /** Told of each doubt about what was read. By default doubts go to `onNote`. */
  readonly onWarning?: (warning: string) => void;
  /** Told of each note and warning, as data. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export const READ_OPTIONS = ["encoding", "decimal", "dateOrder", "sheet", "onNote", "onWarning", "onDiagnostic"];

/** Headers, each with the field that its column holds, such as `{ Zins: "coupon(%)" }`. An empty field ignores it. */
export type ColumnMap = Readonly<Record<string, string>>;

/** For a table with one record a row. */
export interface RecordOptions extends ReadOptions {
  /** What the columns hold, where their headers do not say or would mislead. */
  readonly map?: ColumnMap;
  /** @internal Told what each column is taken for, even if the table is then refused. */
  readonly onColumns?: (columns: readonly { header: string; field?: string; unit: string }[]) => void;
}

export const RECORD_OPTIONS = [...READ_OPTIONS, "map"];

export function badFile(message: Words): EcirError {
  return new EcirError("invalid-file", message);
}

const CHUNK_BYTES = 1 << 16;
/** For a file that is held whole. Tables of bonds stream, and have no limit. */
export const MAX_FILE_BYTES = 64 << 20;

function join(parts: readonly Uint8Array[], size: number): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** In slices, so that a huge file can be refused before it is all in memory. */
async function* slicesOf(file: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += 16 * CHUNK_BYTES)
    yield new Uint8Array(await file.slice(at, at + 16 * CHUNK_BYTES).arrayBuffer());
}

function notContent(got: string): EcirError {
  return new EcirError("invalid-argument", `expected a file's content (bytes, text or a stream of either), got ${got}`);
}

/** Through its reader, since not every browser can iterate a stream. */
async function* partsOfStream(stream: ReadableStream<unknown>): AsyncGenerator<unknown> {
  if (stream.locked) throw notContent("a stream that is already being read");
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
    reader.releaseLock();
  }
}

/** Also for a buffer from another realm, which `instanceof` misses. */
function asBytes(part: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(part)) return new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
  return /ArrayBuffer\]$/.test(Object.prototype.toString.call(part)) ? new Uint8Array(part as ArrayBuffer) : undefined;
}

function partsOf(source: unknown): Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof source === "string" && /^[^\n{[,;]{1,300}\.(json|csv|tsv|txt|xlsx)$/i.test(source)) {
    throw new EcirError(
      "invalid-argument",
      `expected a file's content, got the path ${show(source)}; read the file first`,
    );
  }
  if (typeof source === "string" || asBytes(source)) return [source];
  if (typeof source !== "object" || source === null) throw notContent(show(source));
  if (source instanceof Blob) return slicesOf(source);
  if ("getReader" in source) return partsOfStream(source as ReadableStream<unknown>);
  if (Symbol.asyncIterator in source) return source as AsyncIterable<unknown>;
  if ("then" in source) throw notContent("a promise; await it first");
  if ("bodyUsed" in source) throw notContent("a response; pass its body");
  throw notContent(source instanceof URL ? "a URL; read the file first" : show(source));
}

/** Text becomes UTF-8 with a byte-order mark, so that it is not decoded as anything else. */
async function* bytesOf(source: FileContent): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let isText: boolean | undefined;
  /** Text that waits for the next part: the mark, or the first half of a surrogate pair. */
  let held = "\uFEFF";
  for await (const part of partsOf(source)) {
    isText ??= typeof part === "string";
    if (isText !== (typeof part === "string")) throw notContent("a stream that mixes text with other things");
    if (typeof part !== "string") {
      const bytes = asBytes(part);
      if (!bytes) throw notContent(`a stream that holds ${show(part)}`);
      yield bytes;
      continue;
    }
    if (part.includes("\0"))
      throw badFile("the text holds zero bytes; pass a workbook or a UTF-16 file as bytes, not as text");
    const text = held + part;
    held = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield encoder.encode(held ? text.slice(0, -1) : text);
  }
  if (isText) yield encoder.encode(held);
}

/** The bytes in chunks of one size, so that what is detected does not depend on how a pipe delivered them. */
export async function* chunksOf(source: FileContent): AsyncGenerator<Uint8Array> {
  // A copy, since a stream may use its buffer again.
  let chunk = new Uint8Array(CHUNK_BYTES);
  let size = 0;
  for await (const part of bytesOf(source)) {
    for (let at = 0; at < part.length; ) {
      const piece = part.subarray(at, at + CHUNK_BYTES - size);
      chunk.set(piece, size);
      at += piece.length;
      size += piece.length;
      if (size < CHUNK_BYTES) continue;
      yield chunk;
      [chunk, size] = [new Uint8Array(CHUNK_BYTES), 0];
    }
  }
  if (size > 0) yield chunk.subarray(0, size);
}

/** Passes chunks on, up to the size limit of a file that is held whole. */
export async function* limited(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw badFile(`the file is larger than the limit of ${MAX_FILE_BYTES >> 20} MB`);
    yield chunk;
  }
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export async function wholeFile(source: FileContent): Promise<Uint8Array<ArrayBuffer>> {
  const parts = await collect(limited(chunksOf(source)));
  return join(
    parts,
    parts.reduce((size, part) => size + part.length, 0),
  );
}

/** The first item, and the whole sequence again. */
export async function peek<T>(items: AsyncIterable<T>): Promise<[first: T | undefined, all: AsyncIterable<T>]> {
  const iterator = items[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncGenerator<T> {
    if (first.done) return;
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [first.done ? undefined : first.value, all()];
}
