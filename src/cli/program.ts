import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { addCredit } from "./commands/credit.js";
import { addCurve } from "./commands/curve.js";
import { addEstimate } from "./commands/estimate.js";
import { addExposure } from "./commands/exposure.js";
import { addFit } from "./commands/fit.js";
import { addPaper } from "./commands/paper.js";
import { addPrice } from "./commands/price.js";
import { addSeries } from "./commands/series.js";
import { addSimulate } from "./commands/simulate.js";
import { addValue } from "./commands/value.js";
import { addYield } from "./commands/yield.js";
import { addExamples } from "./flags.js";
import { complain } from "./messages.js";

/** The commands that do a job and end, followed by any others. */
export function createProgram(...others: ((program: Command) => void)[]): Command {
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
    ...others,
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
  return program;
}
