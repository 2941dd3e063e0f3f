import { type Command, InvalidArgumentError, Option } from "commander";
import { COMPOUNDINGS } from "../../dates/compounding.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { checkDecimals } from "../../io/write/format.js";
import type { SimulationOptions } from "../../simulation/options.js";
import { type PickOptions, withPicks } from "../../simulation/pick.js";
import { type Plan, planSimulation } from "../../simulation/plan.js";
import { summarise } from "../../simulation/summary.js";
import { YIELD_TYPES, type YieldFloor, type YieldOptions } from "../../simulation/yield-plan.js";
import { addEvidenceFlags, type EvidenceFlags, readEvidence } from "../evidence-flags.js";
import { addExamples, addStateFlags, listOf, parseNumber, parseTime, parseWhole, stateFrom } from "../flags.js";
import { addIssuerFlag, type IssuerFlags, loadModelOrIssuer } from "../issuer-flag.js";
import { say } from "../messages.js";
import { addModelFlags } from "../model-flags.js";
import { isStandardOutput } from "../output/destination.js";
import { addOutputFlags, type OutputFlags, summaryOutput } from "../output/output.js";
import { openReport } from "../output/report.js";
import { openScenarioArray, openScenarioFiles, type ScenarioFileFlags } from "../output/scenario-files.js";
import { addEveryFlag, addPathFlags, pathsFrom } from "../path-flags.js";
import { withProgress } from "../progress.js";
import { type Slice, session } from "../session.js";
import { tallyOnThreads } from "../threads/simulation-runner.js";
import { LAYOUTS } from "../threads/simulation-task.js";
import { checkThreads } from "../threads/workers.js";

interface Flags
  extends IssuerFlags,
    OutputFlags,
    EvidenceFlags,
    SimulationOptions,
    YieldOptions,
    PickOptions,
    ScenarioFileFlags {
  readonly report?: string;
}

function parseFloor(text: string): YieldFloor {
  const parts = text.split(",");
  if (parts.length !== 2) throw new InvalidArgumentError("Expected a threshold and a fraction, such as 0.4%,0.2.");
  const [threshold, fraction] = parts.map(parseNumber);
  return { threshold, fraction };
}

function optionsFrom(flags: Flags): SimulationOptions & YieldOptions {
  const { horizon, tenors, yields, compounding, yieldFloor } = flags;
  return { horizon, ...pathsFrom(flags), tenors, yields, compounding, yieldFloor };
}

function summaryColumns({ measure }: Plan): string[] {
  const targets = measure === "real-world" ? ["bondPrice", "expectedDiscount"] : ["bondPrice"];
  const quantiles = [5, 25, 50, 75, 95].map((level) => `rateP${level}`);
  return ["time", "meanRate", "rateVariance", "meanDiscount", "standardError", ...targets, ...quantiles];
}

const FOR_AN_ISSUER =
  "a discount or a bond price is a chance of survival, and a yield is the mean intensity over its tenor";

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { tenors = [], out } = flags;
  const { client } = session();
  const isChecked = (flags.report ?? flags.history ?? flags.criteria) !== undefined || client?.wants("html");
  const keepsPaths = out !== undefined || client?.wants("paths");
  if (tenors.length > 0 && !keepsPaths && !isChecked) {
    throw new EcirError(
      "invalid-argument",
      "--tenors adds columns to the scenario file, so it needs --out or --report",
    );
  }
  const needOut = keepsPaths ? (["layout"] as const) : (["layout", "factorColumns", "pick", "pickTenor"] as const);
  const name = needOut.find((key) => flags[key] !== undefined);
  if (name && out === undefined)
    throw new EcirError("invalid-argument", phrase`${option(name)} is for the scenario file, so it needs --out`);
  if (isStandardOutput(out) && flags.format === "json")
    throw new EcirError("invalid-argument", "--out - prints the paths as CSV, not JSON");
  const model = await loadModelOrIssuer(path, flags, FOR_AN_ISSUER);
  const options = { ...optionsFrom(flags), ...stateFrom(flags, model) };
  const evidence = await readEvidence(flags);
  const plan = planSimulation(model, options);
  checkThreads(flags.threads);
  checkDecimals(flags.decimals);
  const output = summaryOutput({ ...flags, columns: keepsPaths ? undefined : flags.columns }, plan.paths);
  output.checkColumns(summaryColumns(plan));
  const picking = { ...options, pick: flags.pick, pickTenor: flags.pickTenor };
  const written = await withProgress("Ranking", async (report) => withPicks(model, plan, picking, report));
  const takeSliceStep = client?.takeSliceStep;
  const writeScenarios = out === undefined || takeSliceStep ? undefined : openScenarioFiles(out, written, flags);
  const writeArray = client?.wants("paths") ? openScenarioArray(written, flags) : undefined;
  const writeReport = isChecked ? openReport(flags.report, model, { ...options, ...evidence }) : undefined;
  written.diagnostics.filter(({ severity }) => severity === "note").forEach(say);
  // The paths come first, so that a reader who wants only a few does not wait for the summary of them all.
  const draw = async () => {
    const [ofFiles, ofArray] = [await writeScenarios?.(), await writeArray?.()];
    return ofFiles ?? ofArray ?? tallyOnThreads(plan, flags.threads);
  };
  const drawSlice = async (slice: Slice) => {
    const part = { ...plan, ...slice };
    const write = out === undefined ? undefined : openScenarioFiles(out, part, flags);
    return (await write?.()) ?? tallyOnThreads(part, flags.threads);
  };
  const tallies = await (takeSliceStep?.({ command: "simulate", plan, drawSlice }) ?? draw());
  if (!tallies) return;
  const simulation = summarise(model, plan, tallies, options);
  const doubts = (await writeReport?.()) ?? [];
  await output.plot(({ fanChart }) => fanChart(simulation));
  await output.finish(isStandardOutput(out) ? undefined : simulation.rows);
  // The summary and the report both carry the plan's warnings.
  const warnings = [...diagnosticsOf(simulation), ...doubts].filter(({ severity }) => severity === "warning");
  for (const one of new Map(warnings.map((each) => [each.message, each])).values()) say(one);
}

export function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .description("simulate the short rate: a summary at each time, and a file of scenarios")
    .argument("[model]", "a model file or a credit file, or - for standard input")
    .requiredOption("--horizon <time>", "the last time, in years or as a tenor", parseTime)
    .action(run);
  addEveryFlag(command, "the summary and the scenarios");
  addIssuerFlag(command);
  addStateFlags(command);
  addPathFlags(command);
  command
    .optionsGroup("Scenario file:")
    .option("--tenors <list>", "add the yields of these tenors, such as 1,5,10", listOf(parseTime))
    .addOption(new Option("--yields <type>", "zero rates or par yields (default: zero)").choices(YIELD_TYPES))
    .addOption(
      new Option(
        "--compounding <rule>",
        "how zero rates compound (default: continuous), or how often par bonds pay (default: semiannual)",
      ).choices(COMPOUNDINGS),
    )
    .option("--yield-floor <k,m>", "real-world only: a yield s below k becomes k + m(s − k)", parseFloor)
    .option("--pick <n>", "write only n representative paths, by the Academy's significance measure", parseWhole)
    .option("--pick-tenor <tenor>", "the yield that ranks the paths for --pick (default: 20Y)", parseTime)
    .option("--factor-columns", "add each factor's x, as x1, x2, …")
    .addOption(
      new Option(
        "--layout <layout>",
        "wide: a file for each rate or tenor, with a row per path and a column per time (default: long)",
      ).choices(LAYOUTS),
    );
  addModelFlags(command);
  addOutputFlags(command, {
    out: "write every path to a .csv, .parquet or .xlsx file; - prints them in place of the summary",
    columns: "only these columns, with commas between: of the summary, or with --out of the scenario file",
    plot: "draw the quantiles of the short rate through time",
  });
  command.option("--report <file.html>", "test the paths against the model, and write the results as a web page");
  addEvidenceFlags(command);
  addExamples(
    command,
    "ecir simulate model.json --horizon 30 --steps 360 --paths 100000 --plot fan.svg",
    "ecir simulate model.json --horizon 30 --paths 1000 --tenors 1,5,10 --out scenarios.parquet",
    "ecir simulate factors.json --measure real-world --horizon 30 --every 12 --tenors 1,10 --yields par --layout wide --out set.csv",
  );
}
