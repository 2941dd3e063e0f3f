import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { badFile } from "../io/source.js";
import { explainPath, isInput } from "./input.js";

/** A file that takes its name only when the whole command has succeeded. */
export class OutputFile {
  private static readonly all: OutputFile[] = [];
  private descriptor: number | undefined;
  private readonly target: string;
  /** Unset for a device or a pipe, which is written in place. */
  private readonly temporary: string | undefined;
  /** That of the file it replaces. */
  private readonly mode: number | undefined;

  /** Only tries the path. Until the first write there is nothing to clear up, so Ctrl-C stops any work at once. */
  constructor(
    private readonly path: string,
    private readonly mayReplaceInput = false,
  ) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      this.target = existing?.isFile() ? realpathSync(path) : resolve(path);
      if (OutputFile.all.some(({ target }) => target === this.target))
        throw badFile(`${path} is named for two outputs`);
      if (existing && !existing.isFile()) this.descriptor = openSync(path, "w");
      else {
        const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
        this.temporary = join(dirname(this.target), `.${basename(this.target).slice(0, 50)}.${unique}.partial`);
        this.mode = existing?.mode;
        closeSync(openSync(this.temporary, "wx"));
        rmSync(this.temporary);
      }
      OutputFile.all.push(this);
    } catch (error) {
      throw explainPath(error, `write ${path}`);
    }
  }

  write(data: string | Uint8Array): void {
    this.attempt((descriptor) => writeFileSync(descriptor, data));
  }

  private attempt(action: (descriptor: number) => void): void {
    try {
      if (this.descriptor === undefined) {
        OutputFile.discardOnExit();
        this.descriptor = openSync(this.temporary ?? this.path, "wx");
        if (this.mode !== undefined) fchmodSync(this.descriptor, this.mode);
      }
      action(this.descriptor);
    } catch (error) {
      if (error instanceof Error) error.message = `cannot write ${this.path}: ${error.message}`;
      throw error;
    }
  }

  static commitAll(): void {
    for (const file of OutputFile.all) {
      const existing = statSync(file.target, { throwIfNoEntry: false });
      if (existing?.isFile() && isInput(existing) && !file.mayReplaceInput) {
        throw badFile(`${file.path} is an input of this command; write to another file`);
      }
      file.attempt((descriptor) => {
        if (file.temporary) fsyncSync(descriptor);
        closeSync(descriptor);
      });
    }
    for (const { temporary, target } of OutputFile.all) if (temporary) renameSync(temporary, target);
  }

  private static discardOnExit(): void {
    if (process.listenerCount("SIGHUP") > 0) return;
    const discard = (): void => {
      for (const { temporary } of OutputFile.all) if (temporary) rmSync(temporary, { force: true });
    };
    process.once("exit", discard);
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.once(signal, () => {
        discard();
        process.kill(process.pid, signal);
      });
    }
  }
}
