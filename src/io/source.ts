import { EcirError, show } from "../errors.js";

/** The content of a file: its bytes, a stream of them, a browser's File, or text that is already decoded. Never a path. */
export type FileContent = Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array> | string;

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
}

export const READ_OPTIONS = ["encoding", "decimal", "dateOrder", "sheet", "onNote", "onWarning"];

export function doubt({ onNote, onWarning = onNote }: ReadOptions, warning: string): void {
  onWarning?.(warning);
}

export function badFile(message: string): EcirError {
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

function bytesOf(source: FileContent): Uint8Array | AsyncIterable<Uint8Array> {
  if (source instanceof Blob) return slicesOf(source);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (typeof source !== "string") return source;
  if (/^[^\n{[,;]{1,300}\.(json|csv|tsv|txt|xlsx)$/i.test(source)) {
    throw new EcirError(
      "invalid-argument",
      `expected a file's content, got the path ${show(source)}; read the file first`,
    );
  }
  return new TextEncoder().encode(`\uFEFF${source}`);
}

/** The bytes in chunks of one size, so that what is detected does not depend on how a pipe delivered them. */
export async function* chunksOf(source: FileContent): AsyncGenerator<Uint8Array> {
  const bytes = bytesOf(source);
  const isStream = typeof bytes === "object" && bytes !== null && Symbol.asyncIterator in bytes;
  if (!isStream && !ArrayBuffer.isView(bytes)) {
    throw new EcirError("invalid-argument", "expected a file's content: a Uint8Array, a stream of them, or text");
  }
  let pending: Uint8Array = new Uint8Array(0);
  for await (const part of isStream ? bytes : [bytes]) {
    pending = pending.length ? join([pending, part], pending.length + part.length) : part;
    for (; pending.length >= CHUNK_BYTES; pending = pending.subarray(CHUNK_BYTES))
      yield pending.subarray(0, CHUNK_BYTES);
  }
  if (pending.length) yield pending;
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
