import { existsSync, fstatSync, lstatSync, readdirSync, readlinkSync, write, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { badFile } from "../../io/source.js";

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Whether a write failed only because its reader, such as head, has all that it wants. */
export function isClosedPipe(error: unknown): boolean {
  return ["EPIPE", "ECONNRESET", "EOF"].includes(codeOf(error) ?? "");
}

/** Node holds both ends of the pipes that it makes for itself. Only Linux shows this. */
function isOwnPipe(descriptor: number): boolean {
  const folder = "/proc/self/fd";
  if (!existsSync(folder)) return false;
  const pipe = readlinkSync(`${folder}/${descriptor}`);
  const isReadingEnd = (name: string): boolean => {
    const link = lstatSync(`${folder}/${name}`, { throwIfNoEntry: false });
    return link !== undefined && (link.mode & 0o200) === 0 && readlinkSync(`${folder}/${name}`) === pipe;
  };
  return pipe.startsWith("pipe:") && readdirSync(folder).some(isReadingEnd);
}

/** Refuses a descriptor that the caller did not open for writing. */
export function checkDescriptor(descriptor: number, path: string): void {
  if (descriptor === 1 || descriptor === 2) return;
  try {
    const stats = fstatSync(descriptor);
    const takesText = stats.isFile() || stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice();
    writeSync(descriptor, "");
    if (takesText && !isOwnPipe(descriptor)) return;
  } catch (error) {
    if (isClosedPipe(error) || codeOf(error) === "ENOSPC") return;
  }
  throw badFile(`cannot write ${path}: it is not open for writing`);
}

/** Whether a descriptor is the pipe of standard output under another number, as after 2>&1. */
export function isStandardPipe(descriptor: number): boolean {
  const [own, standard] = [fstatSync(descriptor), fstatSync(1)];
  return own.isFIFO() && own.dev === standard.dev && own.ino === standard.ino;
}

async function writeAll(descriptor: number, data: string | Uint8Array): Promise<void> {
  if (descriptor === 1 || descriptor === 2) {
    const stream = descriptor === 1 ? process.stdout : process.stderr;
    return new Promise((resolve, reject) => stream.write(data, (error) => (error ? reject(error) : resolve())));
  }
  let rest = typeof data === "string" ? Buffer.from(data) : data;
  while (rest.length > 0) {
    try {
      rest = rest.subarray((await promisify(write)(descriptor, rest)).bytesWritten);
    } catch (error) {
      // An inherited pipe may be full and non-blocking.
      if (codeOf(error) !== "EAGAIN") throw error;
      await sleep(1);
    }
  }
}

/** A descriptor, pipe or device, written as the data come. Once its reader has left, the rest is dropped. */
export class OutputStream {
  isOpen = true;

  constructor(private readonly descriptor: number) {}

  async write(data: string | Uint8Array): Promise<void> {
    try {
      if (this.isOpen) await writeAll(this.descriptor, data);
    } catch (error) {
      if (!isClosedPipe(error)) throw error;
      this.isOpen = false;
    }
  }
}
