import type { Command } from "commander";
import { diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { dysonSeries, type SeriesOptions } from "../../paper/series.js";
import { addExamples, addStateFlags, listOf, parseTime, parseWhole, stateFrom } from "../flags.js";
import { say } from "../messages.js";
import { addModelFlags, loadModel, type ModelFlags } from "../model-flags.js";
import { addOutputFlags, Output, type OutputFlags } from "../output/output.js";

interface Flags extends ModelFlags, OutputFlags, SeriesOptions {}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { maturity, order, powers } = flags;
  const model = await loadModel(path, flags);
  const output = new Output(flags);
  const series = dysonSeries(model, { maturity, order, powers, ...stateFrom(flags, model) });
  await output.plot(({ convergenceChart }) => convergenceChart(series));
  await output.finish(series.rows);
  say(note("result", `the exact price is ${series.exactPrice}, and N0 is ${show(series.frozenB)}`));
  if (series.radius > 1)
    say(
      note(
        "result",
        `the paper's series converges: its radius of convergence is ${Number(series.radius.toPrecision(6))}`,
      ),
    );
  if (series.rows.some((row) => Number.isNaN(row.price)))
    say(note("result", "price is empty at the orders where the paper's partial sums give no finite number"));
  diagnosticsOf(series).forEach(say);
}

export function addSeries(program: Command): void {
  const command = program
    .command("series")
    .description("the paper's series for one bond, term by term, beside the resummed one")
    .argument("[model]", "a model file, or - for standard input")
    .requiredOption("--maturity <time>", "when the bond pays, in years or as a tenor such as 10Y", parseTime)
    .option("--order <n>", "the highest order, up to 200 (default: 10)", parseWhole)
    .option("--powers <list>", "also give the terms of A_m for these m, such as 2,3", listOf(parseWhole))
    .action(run);
  addStateFlags(command);
  addModelFlags(command);
  addOutputFlags(command, { plot: "draw the error of both forms against the order" });
  addExamples(command, "ecir series --r0 3% --kappa 0 --sigma 0.1 --dimension 2 --maturity 30 --order 20");
}
