import { type Command, Option } from "commander";
import { type SamplingOptions, SCHEMES } from "../simulation/options.js";
import { parseWhole } from "./flags.js";

export interface SamplingFlags extends SamplingOptions {
  readonly threads?: number;
}

export function addSamplingFlags(command: Command, heading: string): void {
  command
    .optionsGroup(heading)
    .option("--steps <n>", "equal steps in all (default: 12 a year)", parseWhole)
    .option("--paths <n>", "(default: 10000)", parseWhole)
    .option("--seed <n>", "(default: 1)", parseWhole)
    .addOption(new Option("--scheme <scheme>", "(default: qe)").choices(SCHEMES))
    .option("--antithetic", "draw paths in mirrored pairs")
    .option("--first-path <n>", "start at this path of the run, counted from 0", parseWhole)
    .option("--threads <n>", "never changes the result (default: by the size of the job)", parseWhole);
}

export function samplingFrom({ steps, paths, seed, scheme, antithetic, firstPath }: SamplingFlags): SamplingOptions {
  return { steps, paths, seed, scheme, antithetic, firstPath };
}
