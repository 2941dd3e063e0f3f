import type { Command } from "commander";
import type { EstimateOptions } from "../../calibration/estimate.js";
import type { HistoryFileOptions } from "../../io/market/history.js";
import { unitOption } from "../curve-flags.js";
import { addExamples, addFileFlags, parseNumber, readOptionsFrom } from "../flags.js";
import { withInput } from "../input.js";
import { note, warn } from "../messages.js";
import { MODEL_OUT_HELP, ModelOutput } from "../model-output.js";
import { addOutputFlags, type OutputFlags } from "../output.js";

async function run(path: string, flags: HistoryFileOptions & EstimateOptions & OutputFlags): Promise<void> {
  const { readHistory } = await import("../../io/market/history.js");
  const { estimateModel } = await import("../../calibration/estimate.js");
  const { series, from, to, unit, shift } = flags;
  const output = new ModelOutput(flags);
  const { model, rows, logLikelihood, observations, warnings } = await withInput(path, async (source) =>
    estimateModel(await readHistory(source, { ...readOptionsFrom(flags), series, from, to, unit }), { shift }),
  );
  await output.finishWith(model, rows);
  note(`the log-likelihood of ${observations} rates is ${logLikelihood.toFixed(4)}`);
  warnings.forEach(warn);
}

export function addEstimate(program: Command): void {
  const command = program
    .command("estimate")
    .description("estimate constant kappa, theta and sigma from a rate history, by exact maximum likelihood")
    .argument("<file>", "dates and rates, such as a FRED download, or - for standard input")
    .option("--series <name>", "the rate to take, in a file with several: a name, or a tenor such as 3M")
    .option("--from <YYYY-MM-DD>", "the first date to use")
    .option("--to <YYYY-MM-DD>", "the last date to use")
    .option(
      "--shift <rate>",
      "take this off the rates first (default: 0, unless over 5% are zero or negative)",
      parseNumber,
    )
    .addOption(unitOption())
    .action(run);
  addOutputFlags(command, { out: MODEL_OUT_HELP });
  addFileFlags(command);
  addExamples(
    command,
    "ecir estimate TB3MS.csv --from 1990-01-01 --out base.json",
    "ecir fit curve.csv --model base.json --out model.json",
  );
}
