import { type Command, Option } from "commander";
import { note } from "../../diagnostics/diagnostic.js";
import { columnsOf } from "../../io/write/format.js";
import { type ExperimentOptions, type ExperimentRow, paperExperiments } from "../../paper/experiments.js";
import { SCHEMES } from "../../simulation/options.js";
import { addExamples, parseWhole } from "../flags.js";
import { say } from "../messages.js";
import { addOutputFlags, Output, type OutputFlags } from "../output/output.js";
import { SCHEME_HELP } from "../sampling-flags.js";

/** The accuracy that the paper claims for five terms. */
const PAPER_ERROR = 1e-5;

function verdict({ volatility, error, errorToMonteCarlo, standardError }: ExperimentRow): string {
  const [exact, simulated, noise] = [error, errorToMonteCarlo, standardError].map((value) =>
    Math.abs(value).toExponential(1),
  );
  const claim = `${Math.abs(error) <= PAPER_ERROR ? "within" : "outside"} the paper's 1e-5`;
  const proof = 2 * standardError > PAPER_ERROR ? ", too large to show 1e-5" : "";
  return `sigma = ${volatility}: five terms miss the exact price by ${exact}, ${claim}, and Monte Carlo by ${simulated}; its standard error is ${noise}${proof}`;
}

async function run(flags: ExperimentOptions & OutputFlags): Promise<void> {
  const { seed, paths, steps, scheme, antithetic } = flags;
  const output = new Output(flags);
  // A trial of two paths has the same columns, and takes no time.
  if (flags.columns) output.checkColumns(columnsOf(paperExperiments({ paths: 2, steps: 1 })));
  const rows = paperExperiments({ seed, paths, steps, scheme, antithetic });
  await output.plot(({ experimentChart }) => experimentChart(rows));
  await output.finish(rows);
  for (const row of rows) if (row.terms === 5) say(note("result", verdict(row)));
}

export function addPaper(program: Command): void {
  const command = program
    .command("paper")
    .description("run the three experiments of the paper's section 4")
    .option("--seed <n>", "draw r at time 0.8 from one Euler path, as the paper does (default: r = 0.5)", parseWhole)
    .option("--paths <n>", "how many Monte Carlo paths to draw (default: 100000)", parseWhole)
    .option("--steps <n>", "the time steps of each path (default: 200)", parseWhole)
    .addOption(new Option("--scheme <scheme>", `${SCHEME_HELP} (default: euler)`).choices(SCHEMES))
    .option("--antithetic", "draw paths in mirrored pairs")
    .action(run);
  addOutputFlags(command, { plot: "draw the three-panel figure" });
  addExamples(command, "ecir paper --plot figure.svg", "ecir paper --seed 7");
}
