import type { Command } from "commander";
import type { CreditFitOptions } from "../../calibration/credit/types.js";
import { diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import type { CreditFileOptions } from "../../io/market/credit/read.js";
import { readSpec } from "../../io/model-file.js";
import { unitOption } from "../curve-flags.js";
import { addExamples, addFileFlags, parseNumber, readOptionsFrom } from "../flags.js";
import { withInput } from "../input.js";
import { addMapFlag, type MapFlags, mapFrom } from "../map-flag.js";
import { keepOptionName, say } from "../messages.js";
import { loadModel } from "../model-flags.js";
import { ModelOutput } from "../output/model-output.js";
import { addOutputFlags, type OutputFlags } from "../output/output.js";
import { withProgress } from "../progress.js";

interface Flags
  extends Omit<CreditFileOptions, "map">,
    Omit<CreditFitOptions, "base" | "volatilities">,
    MapFlags,
    OutputFlags {
  readonly base?: string;
  readonly volatilities?: string;
}

const COLUMNS = ["issuer", "tenor", "maturity", "quote", "fitted", "missBp", "survival", "intensity"];

/** What the files beside the quotes say of κ and σ. */
async function loadDynamics(flags: Flags): Promise<CreditFitOptions> {
  const { base, volatilities } = flags;
  const { readCreditVolatilities } = await import("../../io/market/credit/volatilities.js");
  const reading = { ...readOptionsFrom(flags), sheet: undefined };
  return {
    ...(base !== undefined && { base: await withInput(base, (source) => readSpec(source, { onDiagnostic: say })) }),
    ...(volatilities !== undefined && {
      volatilities: await withInput(volatilities, (source) => readCreditVolatilities(source, reading)),
    }),
  };
}

async function run(modelPath: string, path: string, flags: Flags): Promise<void> {
  const { readCreditQuotes } = await import("../../io/market/credit/read.js");
  const { fitCredit } = await import("../../calibration/credit/fit.js");
  const { formatCredit } = await import("../../io/credit-file.js");
  const { date, unit, kappa, sigma, recovery, keepGoing } = flags;
  keepOptionName("base");
  const output = new ModelOutput(flags);
  output.checkColumns(COLUMNS);
  const model = await loadModel(modelPath, {});
  const reading = { ...readOptionsFrom(flags), map: await mapFrom(flags), date, unit, modelDate: model.date };
  const quotes = await withInput(path, (source) => readCreditQuotes(source, reading));
  const options = { ...(await loadDynamics(flags)), kappa, sigma, recovery, date, keepGoing };
  const fit = await withProgress("Fitting", async (onProgress) => fitCredit(model, quotes, { ...options, onProgress }));
  await output.plot(({ creditChart }) => creditChart(fit));
  await output.finishWithText(() => formatCredit(fit.credit), fit.rows);
  diagnosticsOf(fit).forEach(say);
  if (output.isLost)
    say(note("result", phrase`the issuers were not saved; ${option("out", "credit.json")} saves them`));
}

export function addCredit(program: Command): void {
  const command = program
    .command("credit")
    .description("fit each issuer's default intensity to quotes of credit default swaps")
    .argument("<model>", "the model file of interest rates, which discounts")
    .argument("<quotes>", "par spreads, or quoted spreads or upfronts with their coupon; or - for standard input")
    .option("--recovery <share>", "the recovery of issuers whose quotes have none (default: 40%)", parseNumber)
    .option(
      "--date <YYYY-MM-DD>",
      "the day to take, or the date of a file without one (default: the model's, or the latest)",
    )
    .addOption(unitOption())
    .option("--keep-going", "leave out an issuer that cannot be fitted, with a warning")
    .action(run);
  command
    .optionsGroup("The intensity's dynamics, which quotes do not determine:")
    .option("--kappa <value>", "its speed of mean reversion, per year", parseNumber)
    .option("--sigma <value>", "its volatility, as in sigma·√x·dW", parseNumber)
    .option("--base <file>", "take both from a model that ecir estimate made from a history of spreads")
    .option("--volatilities <file>", "fit them to Black volatilities of options on the swaps");
  addOutputFlags(command, {
    out: "save the credit file as JSON; - prints it in place of the rows",
    plot: "draw the quotes beside the fit, the chance of survival and the intensity",
  });
  addFileFlags(command);
  addMapFlag(command);
  addExamples(
    command,
    "ecir credit model.json cds-quotes.csv --out credit.json --plot credit.svg",
    "ecir credit model.json cds-quotes.csv --kappa 0.3 --sigma 0.1 --keep-going --out credit.json",
    "ecir value model.json credit-book.csv --credit credit.json --risk",
  );
}
