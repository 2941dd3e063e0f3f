// What a block of paths adds to the rows. Blocks depend on the plan alone, so threads cannot change a sum.

import { type Block, type Blocks, splitRun } from "../../simulation/block.js";
import type { ExposurePlan, PathPlan } from "./layout.js";
import { followBook, type SetPosition } from "./paths.js";
import { countsPerRow, countValues } from "./quantiles.js";
import { type ExposedEnd, sharePlaces, tallyShares } from "./shares.js";
import type { StreamPaths } from "./stream-paths.js";

export interface ExposureTallies {
  /** `SUMS_PER_ROW` for each row, and then those of the shares. */
  readonly sums: Float64Array;
  readonly counts: Uint32Array;
}

/** `Positive`, `Loss` and `Miss` each take two places: a sum over paths, and the squares of its gaps from its mean. */
export enum Sum {
  Lowest = 0,
  Highest = 1,
  Paths = 2,
  Value = 3,
  Negative = 4,
  Positive = 5,
  Loss = 7,
  /** The discounted value and payments, less their exact mean. */
  Miss = 9,
}
export const SUMS_PER_ROW = 11;
const SAMPLED = [Sum.Positive, Sum.Loss, Sum.Miss];

/** A block keeps two numbers for each path and step, so this is 32 MB. */
const MAX_PATH_STEPS = 2e6;

export const exposureBlocks = ({ simulation }: PathPlan): Blocks =>
  splitRun(simulation, Math.min(512, MAX_PATH_STEPS / simulation.steps));

const newSums = (plan: ExposurePlan): Float64Array =>
  new Float64Array(plan.scales.length * SUMS_PER_ROW + sharePlaces(plan).length);

export function newExposureTallies(plan: ExposurePlan): ExposureTallies {
  const rows = plan.scales.length;
  return { sums: newSums(plan), counts: new Uint32Array(rows * countsPerRow(rows)) };
}

/** Antithetic paths count in pairs. */
export const pathsPerSample = ({ simulation }: PathPlan): number => (simulation.antithetic ? 2 : 1);

/** In the order of the blocks. Squares merge as in Chan, Golub and LeVeque (1979). */
export function addExposureSums(plan: ExposurePlan, total: Float64Array, block: Float64Array): void {
  const rowsEnd = plan.scales.length * SUMS_PER_ROW;
  for (let at = 0; at < rowsEnd; at += SUMS_PER_ROW) {
    const [before, added] = [total[at + Sum.Paths], block[at + Sum.Paths]];
    const [lowest, highest] = [block[at + Sum.Lowest], block[at + Sum.Highest]];
    total[at + Sum.Lowest] = before ? Math.min(total[at + Sum.Lowest], lowest) : lowest;
    total[at + Sum.Highest] = before ? Math.max(total[at + Sum.Highest], highest) : highest;
    for (const sum of before ? SAMPLED : []) {
      const gap = total[at + sum] / before - block[at + sum] / added;
      total[at + sum + 1] += (gap * gap * before * added) / (before + added) / pathsPerSample(plan);
    }
    for (let i = at + Sum.Paths; i < at + SUMS_PER_ROW; i++) total[i] += block[i];
  }
  for (let i = rowsEnd; i < total.length; i++) total[i] += block[i];
}

function tallySample(values: Float64Array, size: number, sums: Float64Array, at: number): void {
  let [sum, squares] = [0, 0];
  for (let lane = 0; lane < values.length; lane++) sum += values[lane];
  const mean = sum / values.length;
  for (let lane = 0; lane < values.length; lane += size)
    squares += ((values[lane] + values[lane + size - 1]) / 2 - mean) ** 2;
  sums[at] = sum;
  sums[at + 1] = squares;
}

/** Fills a row's sums, but for the loss. `positive` and `miss` are scratch. */
function tallyRow(
  { value, paid, accretion }: SetPosition,
  discount: Float64Array,
  expected: number,
  [positive, miss]: readonly Float64Array[],
  size: number,
  row: Float64Array,
): void {
  let [lowest, highest, sum, negative] = [Infinity, -Infinity, 0, 0];
  for (let lane = 0; lane < value.length; lane++) {
    const worth = value[lane];
    if (worth < lowest) lowest = worth;
    if (worth > highest) highest = worth;
    sum += worth;
    positive[lane] = discount[lane] * Math.max(0, worth);
    negative += discount[lane] * Math.max(0, -worth);
    miss[lane] = discount[lane] * (worth - accretion[lane]) + paid[lane] - expected;
  }
  row.set([lowest, highest, value.length, sum, negative]);
  tallySample(positive, size, row, Sum.Positive);
  tallySample(miss, size, row, Sum.Miss);
}

/** Adds the trapezoid's term for one end of a step to each path's `lost`, and fills the end's weights. */
function addLoss(paths: StreamPaths, set: SetPosition, loss: number, end: ExposedEnd, lost: Float64Array): void {
  const { isStart, weights, discounted } = end;
  const { discount } = isStart ? paths.from : paths.to;
  const [value, paid, sign] = isStart ? [set.previous, set.early, -1] : [set.value, set.late, 1];
  for (let lane = 0; lane < lost.length; lane++) {
    const exposed = discount[lane] * value[lane] + sign * paid[lane];
    const weight = exposed > 0 ? loss / 2 : 0;
    weights[lane] = weight;
    discounted[lane] = weight * discount[lane];
    lost[lane] += weight * exposed;
  }
}

/** Adds the block to `counts`, and returns its sums. */
export function tallyExposureBlock(plan: ExposurePlan, block: Block, counts: Uint32Array): Float64Array {
  const { times, every, scales } = plan;
  const sums = newSums(plan);
  const shareSums = sums.subarray(scales.length * SUMS_PER_ROW);
  const { places } = sharePlaces(plan);
  const [width, size] = [countsPerRow(scales.length), pathsPerSample(plan)];
  const scratch = [new Float64Array(block.lanes), new Float64Array(block.lanes)];
  const ends = [true, false].map((isStart) => ({ isStart, weights: scratch[0], discounted: scratch[1] }));
  const lost = plan.sets.map(() => new Float64Array(block.lanes));
  followBook(plan, block, false, (paths, sets) => {
    const { step } = paths;
    for (const [n, set] of sets.entries()) {
      const { losses, expected } = set.plan;
      if (losses && step > 0) {
        for (const end of ends) {
          addLoss(paths, set, losses[step], end, lost[n]);
          tallyShares(plan, paths, [n, set], end, places[n], shareSums);
        }
      }
      if (step % every) continue;
      const row = n * times.length + step / every;
      const own = sums.subarray(row * SUMS_PER_ROW, (row + 1) * SUMS_PER_ROW);
      tallyRow(set, paths.to.discount, expected[step / every], scratch, size, own);
      if (losses) tallySample(lost[n], size, own, Sum.Loss);
      countValues(set.value, scales[row], counts.subarray(row * width, (row + 1) * width));
    }
  });
  return sums;
}
