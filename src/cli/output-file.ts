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
  private static readonly open: OutputFile[] = [];
  private readonly descriptor: number;
  private readonly target: string;
  /** Unset for a device or a pipe, which is written in place. */
  private readonly temporary: string | undefined;

  constructor(
    private readonly path: string,
    private readonly mayReplaceInput = false,
  ) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      this.target = existing?.isFile() ? realpathSync(path) : resolve(path);
      if (OutputFile.open.some(({ target }) => target === this.target))
        throw badFile(`${path} is named for two outputs`);
      if (!existing || existing.isFile()) {
        const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
        this.temporary = join(dirname(this.target), `.${basename(this.target).slice(0, 50)}.${unique}.partial`);
        OutputFile.discardOnExit();
      }
      this.descriptor = openSync(this.temporary ?? path, this.temporary ? "wx" : "w");
      OutputFile.open.push(this);
      if (existing?.isFile()) fchmodSync(this.descriptor, existing.mode);
    } catch (error) {
      throw explainPath(error, `write ${path}`);
    }
  }

  write(data: string | Uint8Array): void {
    this.attempt(() => writeFileSync(this.descriptor, data));
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (error instanceof Error) error.message = `cannot write ${this.path}: ${error.message}`;
      throw error;
    }
  }

  static commitAll(): void {
    for (const file of OutputFile.open) {
      const existing = statSync(file.target, { throwIfNoEntry: false });
      if (existing?.isFile() && isInput(existing) && !file.mayReplaceInput) {
        throw badFile(`${file.path} is an input of this command; write to another file`);
      }
      file.attempt(() => {
        if (file.temporary) fsyncSync(file.descriptor);
        closeSync(file.descriptor);
      });
    }
    for (const { temporary, target } of OutputFile.open) if (temporary) renameSync(temporary, target);
  }

  private static discardOnExit(): void {
    if (process.listenerCount("SIGHUP") > 0) return;
    const discard = (): void => {
      for (const { temporary } of OutputFile.open) if (temporary) rmSync(temporary, { force: true });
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
