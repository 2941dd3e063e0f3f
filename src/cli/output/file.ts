import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fdatasync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { badFile } from "../../io/source.js";

/** A large file is sent on to the disk after each this many bytes, so that little is left to wait for at its end. */
const SYNC_BYTES = 16 << 20;

const temporaries = new Set<string>();

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function discard(): void {
  for (const path of temporaries) rmSync(path, { force: true });
}

function discardAndEnd(signal: NodeJS.Signals): void {
  discard();
  process.kill(process.pid, signal);
}

export function discardOnExit(temporary: string): void {
  if (temporaries.add(temporary).size > 1) return;
  process.once("exit", discard);
  for (const signal of SIGNALS) process.once(signal, discardAndEnd);
}

/** With nothing left to clear up, a signal again stops any work at once. */
export function keepOnExit(temporary: string): void {
  if (!temporaries.delete(temporary) || temporaries.size > 0) return;
  process.off("exit", discard);
  for (const signal of SIGNALS) process.off(signal, discardAndEnd);
}

/** A free name, in a folder that has been seen to take it. */
export function temporaryIn(folder: string, target: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  const path = join(folder, `.${basename(target).slice(0, 50)}.${unique}.partial`);
  closeSync(openSync(path, "wx"));
  rmSync(path);
  return path;
}

/** Whether the system allows an action. */
function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const buffer = Buffer.allocUnsafe(1 << 20);
  for (let at = start; at < end; ) {
    const length = readSync(from, buffer, 0, Math.min(buffer.length, end - at), at);
    if (length === 0) throw new Error("the temporary file was cut short");
    at += writeSync(to, buffer, 0, length, at);
  }
}

/** Copies into an existing file. The part past its end goes first, so that a full disk leaves it as it was. */
function overwrite(from: number, target: string): void {
  const to = openSync(target, constants.O_WRONLY);
  const [oldSize, newSize] = [fstatSync(to).size, fstatSync(from).size];
  try {
    copyRange(from, to, oldSize, newSize);
  } catch (error) {
    ftruncateSync(to, oldSize);
    throw error;
  }
  copyRange(from, to, 0, Math.min(oldSize, newSize));
  ftruncateSync(to, newSize);
  fsyncSync(to);
  closeSync(to);
}

/**
 * A regular file, written under a temporary name until the whole command has succeeded. It is then renamed; or copied
 * into the old file, where renaming is not allowed or would lose that file's owner or its other names.
 */
export class OutputFile {
  isOpen = true;
  private descriptor: number | undefined;
  private readonly temporary: string;
  private mayRename: boolean;
  private unsynced = 0;
  /** Stays set if it fails, since the system reports a failure only once. */
  private syncing: Promise<void> | undefined;

  /** Only tries the path. Until the first write there is nothing to clear up, so Ctrl-C stops any work at once. */
  constructor(
    readonly path: string,
    readonly target: string,
    readonly existing: Stats | undefined,
  ) {
    // The system would let root through.
    if (existing && (existing.mode & 0o222) === 0) throw badFile(`cannot write ${path}: it is read-only`);
    if (existing) accessSync(target, constants.W_OK);
    const isBeside = !existing || succeeds(() => accessSync(dirname(target), constants.W_OK));
    this.temporary = temporaryIn(isBeside ? dirname(target) : tmpdir(), target);
    this.mayRename = isBeside && (existing?.nlink ?? 1) === 1;
  }

  private open(): number {
    if (this.descriptor !== undefined) return this.descriptor;
    const { existing } = this;
    discardOnExit(this.temporary);
    const descriptor = openSync(this.temporary, "wx+", existing ? 0o600 : 0o666);
    if (existing) {
      this.mayRename &&= succeeds(() => {
        fchownSync(descriptor, existing.uid, existing.gid);
        fchmodSync(descriptor, existing.mode);
      });
    }
    this.descriptor = descriptor;
    return descriptor;
  }

  write(data: string | Uint8Array): void {
    // A block may arrive after its run has failed.
    if (!this.isOpen) return;
    writeFileSync(this.open(), data);
    this.unsynced += data.length;
    if (this.unsynced < SYNC_BYTES || this.syncing) return;
    this.unsynced = 0;
    this.syncing = promisify(fdatasync)(this.open()).then(() => {
      this.syncing = undefined;
    });
    this.syncing.catch(() => {}); // `flush` awaits it.
  }

  /** The last step at which a full disk can show. */
  async flush(): Promise<void> {
    await this.syncing;
    fsyncSync(this.open());
  }

  commit(): void {
    const descriptor = this.open();
    if (!this.existing) renameSync(this.temporary, this.target);
    // A file that is a mount point, as in a container, refuses a rename.
    else if (!(this.mayRename && succeeds(() => renameSync(this.temporary, this.target))))
      overwrite(descriptor, this.target);
    this.descriptor = undefined;
    closeSync(descriptor);
  }

  /** Leaves nothing behind but what was committed. */
  async close(): Promise<void> {
    this.isOpen = false;
    await this.syncing?.catch(() => {});
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    rmSync(this.temporary, { force: true });
    keepOnExit(this.temporary);
  }
}
