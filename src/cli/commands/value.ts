import type { Command } from "commander";
import { EcirError } from "../../errors.js";
import type { ValueOptions } from "../../instruments/value.js";
import type { ReadOptions } from "../../io/source.js";
import { addExamples, addFileFlags, readOptionsFrom } from "../flags.js";
import { withInput } from "../input.js";
import { warn } from "../messages.js";
import { addModelFlags, loadModel, type ModelFlags } from "../model-flags.js";
import { addOutputFlags, Output, type OutputFlags } from "../output.js";
import { withProgress } from "../progress.js";

async function run(
  first: string,
  second: string | undefined,
  flags: ModelFlags & OutputFlags & ReadOptions & ValueOptions,
): Promise<void> {
  const { valueTradeFile } = await import("../../io/trade-values.js");
  const [modelPath, tradesPath] = second === undefined ? [undefined, first] : [first, second];
  if (second === undefined && flags.r0 === undefined) {
    throw new EcirError(
      "invalid-argument",
      "give a model file and a file of trades; --r0, --kappa, --theta and --sigma can stand in for the first",
    );
  }
  const model = await loadModel(modelPath, flags);
  const output = new Output(flags);
  const options = { ...readOptionsFrom(flags), onWarning: undefined, date: flags.date, risk: flags.risk };
  const { rows, warnings } = await withProgress("Valuing", (onProgress) =>
    withInput(tradesPath, (source) => valueTradeFile(model, source, { ...options, onProgress })),
  );
  await output.finish(rows);
  warnings.forEach(warn);
}

export function addValue(program: Command): void {
  const command = program
    .command("value")
    .description("value bonds, bond options, caps, floors, swaptions and callable bonds")
    .usage("[options] [model] <trades>")
    .argument("<model>", "a model file, unless flags stand in for it")
    .argument("[trades]", "a JSON list, or a CSV or xlsx table; - for standard input")
    .option("--risk", "add delta, gamma, DV01, duration, convexity, vega and implied volatility")
    .option("--date <YYYY-MM-DD>", "the date of time 0, for trades with dates (default: the model's)")
    .action(run);
  addModelFlags(command);
  addOutputFlags(command);
  addFileFlags(command);
  addExamples(command, "ecir value model.json trades.csv --risk");
}
