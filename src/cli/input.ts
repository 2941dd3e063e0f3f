import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { EcirError, located } from "../diagnostics/errors.js";
import { badFile } from "../io/source.js";
import { say } from "./messages.js";
import { session } from "./session.js";

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
};

/** A failure that the path explains is bad input; any other, such as a full disk, stays as it is. */
export function explainPath(error: unknown, action: string): unknown {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
  return reason ? badFile(`cannot ${action}: ${reason}`) : error;
}

export const nameOf = (path: string): string => (path === "-" ? "standard input" : path);

const isSameFile = (one: Stats, other: Stats): boolean => one.dev === other.dev && one.ino === other.ino;

export const isInput = (file: Stats): boolean => session().inputs.some((input) => isSameFile(input, file));

/** Whether a file is one that a server's requests or replies go through. */
export const carriesRequests = (file: Stats): boolean =>
  session().client !== undefined && [0, 1].some((descriptor) => isSameFile(fstatSync(descriptor), file));

export const isHeld = (path: string): boolean => session().client?.files.has(path) ?? false;

/** The size of a file stream's chunks, so that progress is as fine for a file in memory. */
const CHUNK_BYTES = 1 << 16;

function* inChunks(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** A file's size, and the step that opens it. */
function locate(path: string): { size: number; open(): Chunks } {
  const { client, inputs, reading } = session();
  const held = client?.files.get(path);
  if (held) return { size: held.bytes.length, open: () => inChunks(held.bytes) };
  const stats = path === "-" ? fstatSync(0) : statSync(path);
  if (client && (path === "-" || carriesRequests(stats)))
    throw badFile("a request cannot read it; give a path, a table or text");
  inputs.push(stats);
  const open = (): Chunks => {
    if (path === "-") return process.stdin;
    const stream = createReadStream(path);
    reading.push(stream);
    return stream;
  };
  return { size: stats.size, open };
}

/**
 * Gives `read` the bytes of a file, or of standard input for "-", and puts the file's name on its errors.
 * `onProgress` gets the share that has been read, where the size is known.
 */
export async function withInput<T>(
  path: string,
  read: (source: AsyncIterable<Uint8Array>) => Promise<T>,
  onProgress?: (share: number) => void,
): Promise<T> {
  const isPiped = path === "-";
  if (isPiped && session().hasReadStandardInput) throw badFile('only one file can be "-", standard input');
  session().hasReadStandardInput ||= isPiped;

  async function* bytes({ size, open }: ReturnType<typeof locate>): AsyncGenerator<Uint8Array> {
    let done = 0;
    try {
      for await (const chunk of open()) {
        done += chunk.length;
        if (size > 0) onProgress?.(Math.min(1, done / size));
        yield chunk;
      }
    } catch (error) {
      throw explainPath(error, "read it");
    }
  }
  try {
    return await read(bytes(locate(path)));
  } catch (error) {
    const isOwn = error instanceof EcirError || (error as NodeJS.ErrnoException).syscall === "stat";
    throw isOwn ? located(explainPath(error, "read it"), nameOf(path)) : error;
  }
}

/**
 * As `withInput`, but a file that a server keeps is read only once in each `way`, and what was said is said again.
 * Without a way, it is read afresh.
 */
export async function withKeptInput<T>(
  path: string,
  way: string | undefined,
  read: (source: AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  const own = session();
  const readings = own.client?.files.get(path)?.readings;
  if (!readings || way === undefined) return withInput(path, read);
  const earlier = readings.get(way);
  if (earlier) {
    earlier.said.forEach(say);
    return earlier.value as T;
  }
  own.heard = [];
  const value = await withInput(path, read);
  readings.set(way, { value, said: own.heard });
  own.heard = undefined;
  return value;
}
