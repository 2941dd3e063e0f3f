// A representative subset of paths, by the significance measure of the American Academy of Actuaries' picking tool.

import { badArgument, checkTime, checkWhole, MAX_TIME } from "../diagnostics/checks.js";
import { note } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import type { Model } from "../model/model.js";
import { MAX_LANES } from "../numerics/random.js";
import { runBlock, splitRun } from "./block.js";
import type { SimulationOptions } from "./options.js";
import { type Plan, planSimulation } from "./plan.js";
import type { YieldOptions } from "./yield-plan.js";
import { fillYields } from "./yields.js";

/** Keeps a representative subset of the paths. Each keeps its index and its values. */
export interface PickOptions {
  /** How many to keep. The paths are ranked by significance, and the middle one of each of this many strata is kept. */
  readonly pick?: number;
  /** The tenor, in years, whose yield ranks the paths; 20 by default. It need not be among `tenors`. */
  readonly pickTenor?: number;
}

export const PICK_OPTIONS = ["pick", "pickTenor"];

/** The Academy ranks by the 20-year yield over the first 30 years. */
const DEFAULT_TENOR = 20;
const RANKED_YEARS = 30;
/** Ranking holds 12 bytes for each path. */
const MAX_RANKED_PATHS = 1e7;

/** Each path's Σ vₙ², the square of its significance, where vₙ = Π (1 + y/2)^(−2Δt) over the steps up to n. */
function squaredSignificances(plan: Plan, onProgress?: (share: number) => void): Float64Array {
  const step = (plan.horizon - plan.at) / plan.steps;
  const lastStep = Math.max(1, Math.round(RANKED_YEARS / step));
  const sums = new Float64Array(plan.paths);
  const blocks = splitRun(plan, MAX_LANES);
  for (let n = 0; n < blocks.count; n++) {
    const block = blocks.at(n);
    const [yields, squares] = [new Float64Array(block.lanes), new Float64Array(block.lanes).fill(1)];
    const offset = block.first - plan.firstPath;
    runBlock(plan, block, (stop, lanes) => {
      if (stop === 0 || stop > lastStep) return;
      fillYields(plan, stop, lanes, [yields]);
      for (let lane = 0; lane < lanes; lane++) {
        squares[lane] *= Math.exp(-4 * step * Math.log1p(yields[lane] / 2));
        sums[offset + lane] += squares[lane];
      }
    });
    onProgress?.((n + 1) / blocks.count);
  }
  if (!sums.every(Number.isFinite)) throw new EcirError("unresolved", "the yields are too extreme to rank the paths");
  return sums;
}

/** The plan of the scenario files: that of the run, with only the picked paths if the options ask for some. */
export function withPicks(
  model: Model,
  plan: Plan,
  options: SimulationOptions & YieldOptions & PickOptions,
  onProgress?: (share: number) => void,
): Plan {
  const { pick, pickTenor = DEFAULT_TENOR } = options;
  const { paths, firstPath, horizon } = plan;
  if (pick === undefined) {
    if (options.pickTenor === undefined) return plan;
    const problem = phrase`${option("pickTenor")} needs ${option("pick")}`;
    throw new EcirError("invalid-argument", problem, { field: "pickTenor" });
  }
  checkWhole("pick", pick, 1, paths);
  checkTime("pickTenor", pickTenor, 1e-6, MAX_TIME - horizon);
  if (paths > MAX_RANKED_PATHS) throw badArgument("paths", `at most ${MAX_RANKED_PATHS} to pick from`, paths);

  const measures = squaredSignificances(
    planSimulation(model, { ...options, every: 1, tenors: [pickTenor] }),
    onProgress,
  );
  const ranked = Uint32Array.from(measures.keys()).sort((a, b) => measures[a] - measures[b] || a - b);
  const middles = Array.from({ length: pick }, (_, stratum) => ranked[Math.floor(((stratum + 0.5) * paths) / pick)]);
  const picked = middles.sort((a, b) => a - b).map((index) => firstPath + index);
  const words = `${pick} of the ${paths} paths are picked, by the significance of their ${show(pickTenor)}-year yields; a summary or a report is of all ${paths}`;
  return { ...plan, picked, diagnostics: [...plan.diagnostics, note("result", words)] };
}
