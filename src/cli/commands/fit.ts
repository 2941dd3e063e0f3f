import { type Command, Option } from "commander";
import { DEFAULT_KAPPA, DEFAULT_SIGMA, hasLevel } from "../../calibration/base.js";
import type { CurveFit, FitOptions } from "../../calibration/fit.js";
import { show } from "../../errors.js";
import type { ModelSpec } from "../../model/spec.js";
import { addCurveFlags, type CurveFlags, loadCurve } from "../curve-flags.js";
import { addExamples, addFileFlags } from "../flags.js";
import { note, warn } from "../messages.js";
import { addModelFlags, loadModel, type ModelFlags, overlay } from "../model-flags.js";
import { MODEL_OUT_HELP, ModelOutput } from "../model-output.js";
import { addOutputFlags, type OutputFlags } from "../output.js";

interface Flags extends CurveFlags, Omit<ModelFlags, "shift">, OutputFlags {
  readonly model?: string;
  /** False for --no-shift. */
  readonly shift: boolean;
  readonly shiftOnly?: boolean;
}

const percent = (rate: number): string => `${(100 * rate).toFixed(3)}%`;

function explainBase(base: Partial<ModelSpec>, mode: FitOptions["mode"], { model }: CurveFit): void {
  const origin = (name: "kappa" | "sigma", fallback: number): string => {
    const value = base.ou ?? base[name];
    return value === undefined
      ? `${name} = ${fallback} by default`
      : typeof value === "number"
        ? `${name} = ${show(value)} as given`
        : `${name} as given`;
  };
  note(
    `${origin("kappa", DEFAULT_KAPPA)}, and ${origin("sigma", DEFAULT_SIGMA)}; a curve does not determine them, so take them from ecir estimate or --volatilities`,
  );
  if (mode !== "shift-only") {
    if (hasLevel(base) || base.r0 !== undefined)
      note("the base model's level and start are replaced; --shift-only keeps them");
    return;
  }
  if (!hasLevel(base)) note(`theta = ${show(model.theta)} by default, from the longest zero rate`);
  if (base.r0 === undefined) note("x starts from the curve's own short rate by default; --r0 sets its start");
}

function explainShift({ model, rows, lowestShift, highestShift }: CurveFit): void {
  const lowest = `the lowest rate that the model can reach in ${show(rows[rows.length - 1].maturity)} years is ${percent(lowestShift)}`;
  note(
    `${model.shift === undefined ? "there is no shift" : `the shift runs from ${percent(lowestShift)} to ${percent(highestShift)}`}; ${lowest}`,
  );
}

async function run(path: string, flags: Flags): Promise<void> {
  const { fitCurve } = await import("../../calibration/fit.js");
  const { shift, ...given } = flags;
  const output = new ModelOutput(flags, flags.model);
  const base = flags.model === undefined ? overlay({}, given) : await loadModel(flags.model, given);
  const mode = flags.shiftOnly ? "shift-only" : shift ? "full" : "no-shift";
  const curve = await loadCurve(path, flags);
  const fit = fitCurve(curve, { base, mode });
  await output.plot(({ fitChart }) => fitChart(curve, fit));
  await output.finishWith(fit.model, fit.rows);
  explainBase(base, mode, fit);
  explainShift(fit);
  fit.warnings.forEach(warn);
  if (flags.out === undefined) note("the model was not saved; --out model.json saves it");
}

export function addFit(program: Command): void {
  const command = program
    .command("fit")
    .description("fit a model to a yield curve")
    .argument("<file>", "a publisher's download or your own table, or - for standard input")
    .option("--model <file>", "a base model, which gives kappa and sigma")
    .option("--no-shift", "fit theta(t) alone: the paper's model, which may miss")
    .addOption(
      new Option("--shift-only", "keep the base model whole, and fit the shift alone (CIR++)").conflicts("shift"),
    )
    .action(run);
  addCurveFlags(command);
  addModelFlags(command, `Base model (by default, kappa is ${DEFAULT_KAPPA} and sigma ${DEFAULT_SIGMA}):`, ["shift"]);
  addOutputFlags(command, { out: MODEL_OUT_HELP, plot: "draw the quotes, the fitted curve, its forwards and theta" });
  addFileFlags(command);
  addExamples(
    command,
    "ecir fit daily-treasury-rates.csv --out model.json --plot fit.svg",
    "ecir fit EIOPA_RFR.xlsx --series Euro --kappa 0.1 --sigma 0.05 --out model.json",
  );
}
