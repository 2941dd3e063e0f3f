// The flags that settle a run's paths. Commands that share them draw the same paths.

import { type Command, Option } from "commander";
import { typedCoefficient } from "../io/typed.js";
import { MEASURES, type SimulationOptions } from "../simulation/options.js";
import { parseNumber, parseWhole } from "./flags.js";
import { addSamplingFlags, type SamplingFlags, samplingFrom } from "./sampling-flags.js";

export type PathFlags = SamplingFlags & Partial<SimulationOptions>;

export function addEveryFlag(command: Command, results: string): void {
  command.option("--every <n>", `give ${results} only after each n steps (default: 1)`, parseWhole);
}

export function addPathFlags(command: Command): void {
  addSamplingFlags(command, "Paths:");
  command
    .optionsGroup("Measure:")
    .addOption(
      new Option(
        "--measure <measure>",
        "real-world paths are for projection, and price nothing (default: pricing)",
      ).choices(MEASURES),
    )
    .option("--real-world-kappa <value>", "for one factor: its real-world mean reversion", typedCoefficient)
    .option("--real-world-theta <value>", "for one factor: its real-world level, without the shift", typedCoefficient)
    .option("--long-run-rate <rate>", "the mean short rate that real-world paths settle at, such as 3.5%", parseNumber);
}

/** All but the horizon, which each command settles in its own way. */
export function pathsFrom(flags: PathFlags): Omit<SimulationOptions, "horizon"> {
  const { every, measure, realWorldKappa, realWorldTheta, longRunRate } = flags;
  return { every, measure, realWorldKappa, realWorldTheta, longRunRate, ...samplingFrom(flags) };
}
