#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { Command, CommanderError, Option } from "commander";
import { EcirError } from "../diagnostics/errors.js";
import { addCredit } from "./commands/credit.js";
import { addCurve } from "./commands/curve.js";
import { addEstimate } from "./commands/estimate.js";
import { addExposure } from "./commands/exposure.js";
import { addFit } from "./commands/fit.js";
import { addPaper } from "./commands/paper.js";
import { addPrice } from "./commands/price.js";
import { addSeries } from "./commands/series.js";
import { addSimulate } from "./commands/simulate.js";
import { addUi } from "./commands/ui.js";
import { addValue } from "./commands/value.js";
import { addYield } from "./commands/yield.js";
import { addExamples } from "./flags.js";
import { complain, hasWarned } from "./messages.js";
import { ReaderLeft } from "./output/destination.js";
import { isClosedPipe } from "./output/stream.js";

const [FAILED, BAD_INPUT, WARNED] = [1, 2, 3];

/** Reports a failure in one line, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof ReaderLeft) return 0;
  if (error instanceof EcirError || (error instanceof Error && "syscall" in error)) complain(error);
  else complain({ code: "internal", message: inspect(error) });
  return error instanceof EcirError ? BAD_INPUT : FAILED;
}

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
const program = new Command("ecir")
  .description("The extended Cox-Ingersoll-Ross model. Times are in years, and rates are decimals or end in %.")
  .version(version, "-V, --version", "print the version number")
  .helpOption("-h, --help", "print this help")
  .helpCommand("help [command]", "print a command's arguments, flags and examples")
  // The list of commands leaves their arguments to each one's own help.
  .configureHelp({ subcommandTerm: (command) => command.name() })
  .configureOutput({
    outputError: (text) => complain({ code: "usage", message: text.replace(/^error: /, "").trimEnd() }),
  })
  .exitOverride();
for (const add of [
  addPrice,
  addCurve,
  addFit,
  addEstimate,
  addCredit,
  addValue,
  addYield,
  addSimulate,
  addExposure,
  addSeries,
  addPaper,
  addUi,
])
  add(program);
for (const command of program.commands)
  command.addOption(
    new Option("--strict", "do the work, but exit with status 3 if there is any warning").helpGroup("Options:"),
  );
addExamples(
  program,
  "ecir price --r0 3% --kappa 0.3 --theta 4% --sigma 0.1",
  "ecir fit curve.csv --out model.json",
  "ecir value model.json trades.csv --risk",
  "ecir simulate model.json --horizon 30 --out scenarios.csv",
  "ecir value --help",
);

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
