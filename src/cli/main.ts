#!/usr/bin/env node
import { inspect } from "node:util";
import { CommanderError } from "commander";
import { EcirError } from "../diagnostics/errors.js";
import { addServe } from "./commands/serve.js";
import { addUi } from "./commands/ui.js";
import { complain, hasWarned } from "./messages.js";
import { ReaderLeft } from "./output/destination.js";
import { isClosedPipe } from "./output/stream.js";
import { createProgram } from "./program.js";

const [FAILED, BAD_INPUT, WARNED] = [1, 2, 3];

/** Reports a failure in one line, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof ReaderLeft) return 0;
  if (error instanceof EcirError || (error instanceof Error && "syscall" in error)) complain(error);
  else complain({ code: "internal", message: inspect(error) });
  return error instanceof EcirError ? BAD_INPUT : FAILED;
}

const program = createProgram(addUi, addServe);

// A stream that fails must not end the process, which may have files to finish. Writers of rows see their own errors.
process.stdout.on("error", (error) => {
  if (!isClosedPipe(error)) process.exitCode = FAILED;
});
process.stderr.on("error", () => {});

/** A failure's own status comes first. */
function applyStrict(): void {
  if (process.exitCode || !hasWarned() || !program.commands.some((command) => command.opts().strict)) return;
  process.exitCode = WARNED;
  // A server is still running, and ends only by a signal.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit());
}

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error) || process.exitCode;
  // An unfinished pipe would keep the process alive.
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}
applyStrict();
