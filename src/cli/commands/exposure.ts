import type { Command } from "commander";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { checkDecimals } from "../../io/write/format.js";
import { addExamples, addFileFlags, parseNumber, parseTime } from "../flags.js";
import { withInput } from "../input.js";
import { addMapFlag } from "../map-flag.js";
import { say } from "../messages.js";
import { addModelFlags } from "../model-flags.js";
import { isStandardOutput } from "../output/destination.js";
import { openExposureArray, openExposureFile } from "../output/exposure-file.js";
import { addOutputFlags, type OutputFlags, summaryOutput } from "../output/output.js";
import { addEveryFlag, addPathFlags, type PathFlags, pathsFrom } from "../path-flags.js";
import { type Slice, session } from "../session.js";
import { checkThreads } from "../threads/workers.js";
import {
  addBookArguments,
  addValuationFlags,
  bookArgumentsFrom,
  type ValuationFlags,
  valuationFrom,
} from "../valuation-flags.js";

interface Flags extends ValuationFlags, PathFlags, OutputFlags {
  readonly confidence?: number;
  readonly shares?: boolean;
}

function checkFlags({ shares, credit, measure, out, format, threads, decimals }: Flags): void {
  const refuse = (message: string): never => {
    throw new EcirError("invalid-argument", message);
  };
  if (shares && credit === undefined) refuse("--shares splits each counterparty's cva, so it needs --credit");
  if (shares && measure === "real-world") refuse("--shares splits a price, and real-world paths price nothing");
  if (shares && isStandardOutput(out)) refuse("--shares and --out - cannot both print; give --out a file");
  if (format === "json" && isStandardOutput(out)) refuse("--out - prints the paths as CSV, not JSON");
  checkThreads(threads);
  checkDecimals(decimals);
}

function possibleColumns({ shares, credit, measure }: Flags): string[] {
  if (shares) return ["id", "counterparty", "cva"];
  const values = ["counterparty", "time", "meanValue", "valueP5", "valueP50", "valueP95", "pfe"];
  if (measure === "real-world") return values;
  const losses = credit === undefined ? [] : ["cva", "cvaStandardError"];
  return [...values, "discountedValue", "epe", "ene", "standardError", ...losses];
}

async function run(first: string, second: string | undefined, flags: Flags): Promise<void> {
  checkFlags(flags);
  const [{ planExposureOfFile }, { summariseExposure }, { exposureOnThreads }] = await Promise.all([
    import("../../io/trades/exposure.js"),
    import("../../book/exposure/summary.js"),
    import("../threads/exposure-runner.js"),
  ]);
  const { model, tradesPath } = await bookArgumentsFrom(first, second, flags);
  const { out, horizon, confidence, paths } = flags;
  const output = summaryOutput(flags, paths);
  output.checkColumns(possibleColumns(flags));
  const takeSliceStep = session().client?.takeSliceStep;
  const startFile = out === undefined || takeSliceStep ? undefined : openExposureFile(out, flags.decimals);
  const options = { ...(await valuationFrom(flags)), ...pathsFrom(flags), horizon, confidence };
  const plan = await withInput(tradesPath, (source) => planExposureOfFile(model, source, options));
  const file = await startFile?.(plan);
  const write = session().client?.wants("paths") ? openExposureArray(plan, file?.write) : file?.write;
  const drawSlice = async (slice: Slice) => {
    const part = { ...plan, simulation: { ...plan.simulation, ...slice } };
    const own = out === undefined ? undefined : await openExposureFile(out, flags.decimals)(part);
    const tallies = await exposureOnThreads(part, flags.threads, own?.write);
    await own?.end();
    return tallies;
  };
  const tallies = await (takeSliceStep?.({ command: "exposure", plan, drawSlice }) ??
    exposureOnThreads(plan, flags.threads, write));
  if (!tallies) return;
  const result = summariseExposure(plan, tallies);
  await file?.end();
  await output.plot(({ exposureChart }) => exposureChart(result));
  const rows = flags.shares ? (result.shares ?? []) : result.rows;
  await output.finish(isStandardOutput(out) ? undefined : rows);
  diagnosticsOf(result).forEach(say);
}

export function addExposure(program: Command): void {
  const command = program
    .command("exposure")
    .description("value a book along simulated paths: each counterparty's exposure through time, and its CVA")
    .option("--horizon <time>", "the last time, in years or as a tenor (default: the last payment)", parseTime)
    .option("--confidence <level>", "the quantile that pfe is, such as 99% (default: 95%)", parseNumber)
    .option("--shares", "print each trade's share of its counterparty's cva, in place of the profile")
    .action(run);
  addEveryFlag(command, "the profile and the paths");
  addBookArguments(command);
  addValuationFlags(command, "the counterparties and issuers, as ecir credit saves them; it adds cva");
  addPathFlags(command);
  addModelFlags(command);
  addOutputFlags(command, {
    out: "write each counterparty's value and payments on every path to a .csv or .parquet file; - prints them in place of the profile",
    plot: "draw the profiles through time",
  });
  addFileFlags(command);
  addMapFlag(command);
  addExamples(
    command,
    "ecir exposure model.json trades.csv --credit credit.json --plot exposure.svg",
    "ecir exposure model.json trades.csv --credit credit.json --shares",
    "ecir exposure model.json trades.csv --measure real-world --horizon 1 --every 12 --out values.parquet",
  );
}
