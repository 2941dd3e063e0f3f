// One run of `simulate` or `exposure`, shared among servers. Every step plans the whole run, so that all slices count
// into the same bins, and the summary and its tests are made once, from the tallies of all the paths.

import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { deflateSync, inflateSync } from "node:zlib";
import { addExposureSums, exposureBlocks, newExposureTallies } from "../../book/exposure/tally.js";
import { badArgument, checkWhole } from "../../diagnostics/checks.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile } from "../../io/source.js";
import type { Blocks } from "../../simulation/block.js";
import type { Plan } from "../../simulation/plan.js";
import type { Tallies } from "../../simulation/summary.js";
import { addSums, histogramLength, newSums, tallyBlocks } from "../../simulation/tally.js";
import { VERSION } from "../../version.js";
import { commitFiles, openDestination } from "../output/destination.js";
import type { Slice, TalliedRun } from "../session.js";
import type { Request } from "./request.js";

/** Cut a run into about `count` slices; draw one, and save its tallies in a file; or merge such files. */
type SliceStep =
  | { readonly step: "cut"; readonly count: number }
  | { readonly step: "draw"; readonly count: number; readonly index: number; readonly tallies: string }
  | { readonly step: "merge"; readonly tallies: readonly string[] };

/** How a command's paths fall into blocks, and how their sums add. */
interface Tallying {
  readonly plan: Plan;
  readonly blocks: Blocks;
  empty(): Tallies;
  addSums(total: Float64Array, sums: Float64Array): void;
}

interface SavedTallies extends Slice, Tallies {
  readonly run: string;
}

/** Far more than a cluster needs, and few enough that their files have five digits. */
const MAX_SLICES = 100_000;

/** These need every path in one place. */
const WHOLE_RUN_OPTIONS = ["pick", "pickTenor", "report", "history", "criteria"];

/** Checks a request's `slices`, and that its command and options can be sliced. */
export function sliceStepOf({ slices: given, command, options: flags, wants }: Request): SliceStep {
  if (command !== "simulate" && command !== "exposure")
    throw new EcirError("invalid-argument", "only simulate and exposure can be cut into slices");
  const field = WHOLE_RUN_OPTIONS.find((name) => (flags[name] ?? undefined) !== undefined);
  if (field) {
    const problem = phrase`${option(field)} needs all the paths in one process, so the run cannot be cut into slices`;
    throw new EcirError("invalid-argument", problem, { field });
  }
  if (flags.layout === "wide") throw badArgument("layout", "long in a run that is cut into slices", flags.layout);
  if (wants.includes("paths") || wants.includes("html"))
    throw new EcirError(
      "invalid-argument",
      "a run that is cut into slices gives no report, and its paths only as files",
    );
  const { step, count, index, tallies } = Object(given);
  if (step === "merge" && Array.isArray(tallies) && tallies.every((file) => typeof file === "string"))
    return { step, tallies };
  if (step !== "cut" && !(step === "draw" && typeof tallies === "string"))
    throw badArgument("slices", "a step that is cut, draw with a file of tallies, or merge with a list of them", given);
  if (flags.plot) throw badArgument("plot", "no chart until the slices are merged", flags.plot);
  checkWhole("slices", count, 1, MAX_SLICES);
  if (step === "draw") checkWhole("index", index, 0, count - 1);
  return { step, count, index, tallies };
}

function tallyingOf({ command, plan }: TalliedRun): Tallying {
  if (command === "simulate") {
    const empty = () => ({ sums: newSums(plan), counts: new Uint32Array(histogramLength(plan)) });
    return { plan, blocks: tallyBlocks(plan), empty, addSums };
  }
  return {
    plan: plan.simulation,
    blocks: exposureBlocks(plan),
    empty: () => newExposureTallies(plan),
    addSums: (total, sums) => addExposureSums(plan, total, sums),
  };
}

/** Whole blocks, and so whole antithetic pairs. A short run has fewer slices than were asked for. */
function cut(blocks: Blocks, wanted: number): Slice[] {
  const count = Math.min(wanted, blocks.count);
  const blockAt = (n: number): number => Math.floor((n * blocks.count) / count);
  return Array.from({ length: count }, (_, n) => {
    const [{ first }, last] = [blocks.at(blockAt(n)), blocks.at(blockAt(n + 1) - 1)];
    return { firstPath: first, paths: last.first + last.lanes - first };
  });
}

/** What the slices of one run share. The model is left out, since another processor may round its plan otherwise. */
function nameOf({ at, horizon, steps, every, measure, paths, firstPath, seed, scheme, antithetic }: Plan): string {
  return JSON.stringify([VERSION, at, horizon, steps, every, measure, paths, firstPath, seed, scheme, antithetic]);
}

function readTallies(file: string): SavedTallies {
  try {
    return deserialize(inflateSync(readFileSync(file)));
  } catch {
    throw badFile(`cannot read the tallies of a slice from ${file}`);
  }
}

/** One file at a time, so that memory does not grow with the slices. */
function merge(run: Tallying, files: readonly string[]): Tallies {
  const total = run.empty();
  const notWhole = badFile("the slices must hold each path of the run once, in order");
  let next = run.plan.firstPath;
  for (const file of files) {
    const { run: name, firstPath, paths, sums, counts } = readTallies(file);
    if (name !== nameOf(run.plan) || sums.length !== total.sums.length || counts.length !== total.counts.length)
      throw badFile(`a slice is from another run, or from a version of ecir other than ${VERSION}`);
    if (firstPath !== next) throw notWhole;
    next += paths;
    run.addSums(total.sums, sums);
    for (let bin = 0; bin < counts.length; bin++) total.counts[bin] += counts[bin];
  }
  if (next !== run.plan.firstPath + run.plan.paths) throw notWhole;
  return total;
}

/** A merge gives the whole run's tallies. The other steps give none, and list their slices in `result`. */
export async function takeStep(
  asked: SliceStep,
  run: TalliedRun,
  result: Record<string, unknown>,
): Promise<Tallies | undefined> {
  const tallying = tallyingOf(run);
  if (asked.step === "merge") return merge(tallying, asked.tallies);
  const slices = cut(tallying.blocks, asked.count);
  result.slices = slices;
  if (asked.step === "cut") return undefined;
  checkWhole("index", asked.index, 0, slices.length - 1);
  const slice = slices[asked.index];
  const write = openDestination(asked.tallies);
  const { sums, counts } = await run.drawSlice(slice);
  const saved: SavedTallies = { run: nameOf(tallying.plan), ...slice, sums, counts };
  await write(deflateSync(serialize(saved), { level: 1 }));
  await commitFiles();
  return undefined;
}
