import type { Command } from "commander";
import type { EstimateOptions } from "../../calibration/history/one-rate.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import type { HistoryFileOptions } from "../../io/market/history.js";
import { addQuoteFlags, type CurveFlags } from "../curve-flags.js";
import { addExamples, addFileFlags, parseNumber, parseWhole, readOptionsFrom } from "../flags.js";
import { withInput } from "../input.js";
import { say } from "../messages.js";
import { MODEL_OUT_HELP, ModelOutput } from "../output/model-output.js";
import { addOutputFlags, type OutputFlags } from "../output/output.js";
import { withProgress } from "../progress.js";

interface Flags extends HistoryFileOptions, CurveFlags, EstimateOptions, OutputFlags {
  readonly factors?: number;
}

async function fromCurves(path: string, factors: number, flags: Flags): Promise<void> {
  const { readCurveHistory } = await import("../../io/market/curve-history.js");
  const { estimateFactors } = await import("../../calibration/history/factors.js");
  const { series, from, to, unit, quotes: quoteType, compounding, convention, shift } = flags;
  const options = { ...readOptionsFrom(flags), series, from, to, unit, quoteType, compounding, convention };
  const output = new ModelOutput(flags);
  output.checkColumns(["parameter", "value", "standardError"]);
  const history = await withInput(path, (source) => readCurveHistory(source, options));
  const estimate = await withProgress("Estimating", async (onProgress) =>
    estimateFactors(history, { factors, shift, onProgress }),
  );
  await output.plot((charts) => charts.factorChart(estimate));
  await output.finishWith(estimate.model, estimate.rows);
  diagnosticsOf(estimate).forEach(say);
}

async function run(path: string, flags: Flags): Promise<void> {
  if (flags.factors !== undefined) return fromCurves(path, flags.factors, flags);
  const stray = (["plot", "quotes", "compounding", "convention"] as const).find((name) => flags[name] !== undefined);
  if (stray) throw new EcirError("invalid-argument", `--${stray} needs --factors, and a history of curves`);
  const { readHistory } = await import("../../io/market/history.js");
  const { estimateModel } = await import("../../calibration/history/one-rate.js");
  const { series, from, to, unit, shift } = flags;
  const output = new ModelOutput(flags);
  const estimate = await withInput(path, async (source) =>
    estimateModel(await readHistory(source, { ...readOptionsFrom(flags), series, from, to, unit }), { shift }),
  );
  await output.finishWith(estimate.model, estimate.rows);
  diagnosticsOf(estimate).forEach(say);
}

export function addEstimate(program: Command): void {
  const command = program
    .command("estimate")
    .description("estimate a model from the history of one rate, or several factors from a history of curves")
    .argument("<file>", "dates and rates, such as a FRED or Treasury download, or - for standard input")
    .option("--factors <count>", "estimate 1 to 5 factors from whole curves, by a Kalman filter", parseWhole)
    .option("--series <name>", "the rate to take: a name, or a tenor such as 3M; with --factors, the curve")
    .option("--from <YYYY-MM-DD>", "the first date to use")
    .option("--to <YYYY-MM-DD>", "the last date to use")
    .option(
      "--shift <rate>",
      "take this off the rates first (default: 0, unless over 5% are zero or negative; with --factors, 0 to 20% below the lowest rate)",
      parseNumber,
    )
    .action(run);
  addQuoteFlags(command);
  addOutputFlags(command, {
    out: MODEL_OUT_HELP,
    plot: "with --factors: draw the factors through time, and the miss by maturity",
  });
  addFileFlags(command);
  addExamples(
    command,
    "ecir estimate TB3MS.csv --from 1990-01-01 --out base.json",
    "ecir estimate treasury-archive.csv --factors 3 --out base.json --plot factors.svg",
    "ecir fit curve.csv --model base.json --out model.json",
  );
}
