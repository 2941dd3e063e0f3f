import { type Command, Option } from "commander";
import { DEFAULT_KAPPA, DEFAULT_SIGMA } from "../../calibration/curve/base.js";
import type { CurveFit, FitOptions } from "../../calibration/curve/fit.js";
import type { MarketCurve } from "../../calibration/curve/quotes.js";
import { quoteRows } from "../../calibration/volatility/quote-rows.js";
import { diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { wholeFile } from "../../io/source.js";
import { columnsOf } from "../../io/write/format.js";
import type { VolatilityType } from "../../pricing/implied.js";
import { addCurveFlags, type CurveFlags, loadCurve } from "../curve-flags.js";
import { addExamples, addFileFlags, parseNumber, parseWhole, readOptionsFrom } from "../flags.js";
import { nameOf, withInput } from "../input.js";
import { say } from "../messages.js";
import { addModelFlags, loadModel, type ModelFlags, overlay } from "../model-flags.js";
import { MODEL_OUT_HELP, ModelOutput } from "../output/model-output.js";
import { addOutputFlags, type OutputFlags } from "../output/output.js";
import { withProgress } from "../progress.js";

interface Flags extends CurveFlags, Omit<ModelFlags, "shift">, OutputFlags {
  readonly model?: string;
  /** False for --no-shift. */
  readonly shift: boolean;
  readonly shiftOnly?: boolean;
  readonly shiftTarget?: number;
  readonly longRunRate?: number;
  readonly volatilities?: readonly string[];
  readonly fixing?: "advance" | "arrears";
  readonly volatilityType?: VolatilityType;
  readonly displacement?: number;
  readonly frequency?: number;
  readonly fitKappa?: boolean;
  readonly factors?: number;
}

const VOLATILITY_COLUMNS = ["type", "expiry", "maturity", "strike", "quote", "fitted", "missBp", "status", "offset"];

/** The fit, with a row for each quote of either file. */
async function fitAll(curve: MarketCurve, options: FitOptions, flags: Flags): Promise<[CurveFit, readonly object[]]> {
  const { volatilities: paths, fixing, volatilityType, displacement, convention, frequency, fitKappa } = flags;
  if (paths === undefined) {
    if (fixing !== undefined) throw new EcirError("invalid-argument", "--fixing needs --volatilities");
    if (flags.factors !== undefined) {
      throw new EcirError(
        "invalid-argument",
        "--factors needs --volatilities; ecir estimate finds factors from a history",
      );
    }
    if (displacement !== undefined) throw new EcirError("invalid-argument", "--displacement needs --volatilities");
    if ((volatilityType ?? frequency ?? fitKappa) !== undefined) {
      throw new EcirError("invalid-argument", "--fit-kappa, --volatility-type and --frequency need --volatilities");
    }
    const fit = (await import("../../calibration/curve/fit.js")).fitCurve(curve, options);
    return [fit, fit.rows];
  }
  const { readVolatilities } = await import("../../io/market/volatility/read.js");
  const { fitVolatility } = await import("../../calibration/volatility/fit.js");
  const reading = { ...readOptionsFrom(flags), sheet: undefined, volatilityType, displacement, convention, frequency };
  const files = [];
  for (const path of paths) files.push({ name: nameOf(path), content: await withInput(path, wholeFile) });
  const volatilities = await readVolatilities(files, { ...reading, fixing });
  (await import("../short-work.js")).compileForShortWork();
  const fit = await withProgress("Fitting", async (onProgress) =>
    fitVolatility(curve, volatilities, { ...options, fitKappa, factors: flags.factors, onProgress }),
  );
  return [fit, quoteRows(curve, fit.rows, fit.volatilityRows)];
}

async function run(path: string, flags: Flags): Promise<void> {
  const { shift, ...given } = flags;
  const output = new ModelOutput(flags, flags.model);
  const base = flags.model === undefined ? overlay({}, given) : await loadModel(flags.model, given);
  const mode = flags.shiftOnly ? "shift-only" : shift ? "full" : "no-shift";
  const curve = await loadCurve(path, flags, flags.volatilities !== undefined);
  if (flags.volatilities !== undefined)
    output.checkColumns([...new Set([...VOLATILITY_COLUMNS, ...columnsOf(curve.quotes)])]);
  const { shiftTarget, longRunRate } = flags;
  const [fit, rows] = await fitAll(curve, { base, mode, shiftTarget, longRunRate }, flags);
  await output.plot(({ fitChart }) => fitChart(curve, fit));
  await output.finishWith(fit.model, rows);
  diagnosticsOf(fit).forEach(say);
  if (output.isLost) say(note("result", phrase`the model was not saved; ${option("out", "model.json")} saves it`));
}

export function addFit(program: Command): void {
  const command = program
    .command("fit")
    .description("fit a model to a yield curve, and to option volatilities")
    .argument("<file>", "a publisher's download or your own table, or - for standard input")
    .option("--model <file>", "a base model, which gives kappa and sigma")
    .option("--no-shift", "fit theta(t) alone: the paper's model, which may miss")
    .addOption(
      new Option("--shift-only", "keep the base model whole, and fit the shift alone (CIR++)").conflicts("shift"),
    )
    .option(
      "--shift-target <rate>",
      "aim the shift at this, such as -2%, to leave room for volatility (default: 0, or fitted to the volatilities)",
      parseNumber,
    )
    .option(
      "--long-run-rate <rate>",
      "the mean short rate that real-world paths settle at; it changes no price",
      parseNumber,
    )
    .action(run);
  addCurveFlags(command);
  command
    .optionsGroup("Volatility:")
    .option(
      "--volatilities <file>",
      "fit a step sigma(t) to swaption or cap quotes, as rows, a grid or a cube; repeat it for several files",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option("--fit-kappa", "fit a constant kappa even if the base gives one (default: where the quotes determine it)")
    .option("--factors <n>", "fit up to 3 factors, each with its own kappa and sigma(t) (default: 1)", parseWhole)
    .addOption(
      new Option("--volatility-type <type>", "the kind of volatility quoted, where the file does not say").choices([
        "normal",
        "lognormal",
      ]),
    )
    .addOption(
      new Option("--fixing <when>", "when the rates of quoted caps are fixed, where the file does not say").choices([
        "advance",
        "arrears",
      ]),
    )
    .option("--displacement <rate>", "the shift of shifted lognormal quotes, such as 3%", parseNumber)
    .option(
      "--frequency <n>",
      "the payments a year of the quoted options (default: 1 for swaptions, 4 for caps)",
      parseWhole,
    );
  addModelFlags(command, `Base model (by default, kappa is ${DEFAULT_KAPPA} and sigma ${DEFAULT_SIGMA}):`, ["shift"]);
  addOutputFlags(command, {
    out: MODEL_OUT_HELP,
    plot: "draw the quotes, the fitted curve, its forwards and theta, and any volatility misses",
  });
  addFileFlags(command);
  addExamples(
    command,
    "ecir fit daily-treasury-rates.csv --out model.json --plot fit.svg",
    "ecir fit curve.csv --volatilities swaptions.csv --out model.json",
    "ecir fit EIOPA_RFR.xlsx --series Euro --kappa 0.1 --sigma 0.05 --out model.json",
  );
}
