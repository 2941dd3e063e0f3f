import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { EcirError, located } from "../diagnostics/errors.js";
import { badFile } from "../io/source.js";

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

const inputs: Stats[] = [];
let hasReadStandardInput = false;

export function isInput({ dev, ino }: Stats): boolean {
  return inputs.some((input) => input.dev === dev && input.ino === ino);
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
  if (isPiped && hasReadStandardInput) throw badFile('only one file can be "-", standard input');
  hasReadStandardInput ||= isPiped;

  async function* bytes(stats: Stats): AsyncGenerator<Uint8Array> {
    let done = 0;
    try {
      for await (const chunk of isPiped ? process.stdin : createReadStream(path)) {
        done += chunk.length;
        if (stats.size > 0) onProgress?.(Math.min(1, done / stats.size));
        yield chunk;
      }
    } catch (error) {
      throw explainPath(error, "read it");
    }
  }
  try {
    const stats = isPiped ? fstatSync(0) : statSync(path);
    inputs.push(stats);
    return await read(bytes(stats));
  } catch (error) {
    const isOwn = error instanceof EcirError || (error as NodeJS.ErrnoException).syscall === "stat";
    throw isOwn ? located(explainPath(error, "read it"), nameOf(path)) : error;
  }
}
