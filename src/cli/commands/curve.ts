import type { Command } from "commander";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { addCurveFlags, type CurveFlags, loadCurve } from "../curve-flags.js";
import { addExamples, addFileFlags } from "../flags.js";
import { say } from "../messages.js";
import { addOutputFlags, Output, type OutputFlags } from "../output/output.js";

async function run(path: string, flags: CurveFlags & OutputFlags): Promise<void> {
  const { bootstrapCurve } = await import("../../calibration/curve/bootstrap.js");
  const output = new Output(flags);
  const curve = await loadCurve(path, flags);
  const bootstrap = bootstrapCurve(curve);
  await output.plot(({ bootstrapChart }) => bootstrapChart(curve));
  const { date } = curve;
  await output.finish(date === undefined ? bootstrap.rows : bootstrap.rows.map((row) => ({ ...row, date })));
  diagnosticsOf(bootstrap).forEach(say);
}

export function addCurve(program: Command): void {
  const command = program
    .command("curve")
    .description("read a yield curve, and bootstrap its discount factors")
    .argument("<file>", "a publisher's download or your own table, or - for standard input")
    .action(run);
  addCurveFlags(command);
  addOutputFlags(command, { plot: "draw the quotes, the curve and its forwards" });
  addFileFlags(command);
  addExamples(
    command,
    "ecir curve daily-treasury-rates.csv --date 2025-09-26",
    "ecir curve mine.csv --quotes zero --unit decimal",
  );
}
