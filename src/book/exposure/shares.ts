// Each trade's share of the cva: its own discounted value, on the paths where its netting set's is positive. A plain
// trade's value is a sum of the same terms as its set's, so a path only tallies those terms.

import { total } from "../../numerics/sums.js";
import { dateIn, type Exposed, forEachExposed, type Holding } from "./deposits.js";
import type { ExposurePlan } from "./layout.js";
import type { SetPosition } from "./paths.js";
import type { StepEnd, StreamPaths } from "./stream-paths.js";
import type { Form, StreamParts } from "./streams.js";
import type { ExposureShare } from "./types.js";

/** Where a set's tallies start: one for each option, and at each step one for each term of each sum. */
export interface SharePlaces {
  readonly options: number;
  readonly steps: readonly Readonly<Record<Exposed | "exponentials", number>>[];
}

export function sharePlaces({ sets, streams }: ExposurePlan): { places: SharePlaces[]; length: number } {
  let length = 0;
  function take(count: number): number {
    length += count;
    return length - count;
  }
  const places = sets.map(({ options, losses }, n) => ({
    options: take(options.length),
    steps: (losses ? streams.steps[n] : []).map(({ weights, running, early, late }) => ({
      exponentials: take(weights.length),
      running: take(running.entries.length),
      early: take(early.entries.length),
      late: take(late.entries.length),
    })),
  }));
  return { places, length };
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  let lane = 0;
  for (; lane + 3 < a.length; lane += 4)
    sum += a[lane] * b[lane] + a[lane + 1] * b[lane + 1] + (a[lane + 2] * b[lane + 2] + a[lane + 3] * b[lane + 3]);
  for (; lane < a.length; lane++) sum += a[lane] * b[lane];
  return sum;
}

/** One end of a step. `weights` is half of the step's loss on the paths that are exposed there, and 0 on the others. */
export interface ExposedEnd {
  readonly isStart: boolean;
  readonly weights: Float64Array;
  /** The same, times the discount. */
  readonly discounted: Float64Array;
}

export function tallyShares(
  { streams }: ExposurePlan,
  paths: StreamPaths,
  [stream, set]: readonly [number, SetPosition],
  { isStart, weights, discounted }: ExposedEnd,
  { options, steps }: SharePlaces,
  sums: Float64Array,
): void {
  const [valued, end]: [number, StepEnd] = isStart ? [paths.step - 1, paths.from] : [paths.step, paths.to];
  const [paid, sign] = isStart ? (["early", -1] as const) : (["late", 1] as const);
  const tally = ({ entries }: Form, first: number, factor: number): void => {
    for (let i = 0; i < entries.length; i++) sums[first + i] += factor * dot(weights, paths.history[entries[i]]);
  };
  for (let k = 0; k < streams.B[valued].length; k++)
    sums[steps[valued].exponentials + k] += dot(discounted, end.exponentials[k]);
  tally(streams.steps[stream][valued].running, steps[valued].running, 1);
  tally(streams.steps[stream][paths.step][paid], steps[paths.step][paid], sign);
  for (const [i, option] of set.options.entries())
    sums[options + i] += dot(discounted, isStart ? option.previous : option.value) + sign * dot(weights, option[paid]);
}

/** Gives a plain trade's sum over the paths, from the tallies of its set. */
function holdingShares(
  { streams }: ExposurePlan,
  { table, mixtures }: StreamParts,
  stream: number,
  { steps }: SharePlaces,
  sums: Float64Array,
): (holding: Holding) => number {
  const byStep = new Map<number, number[]>();
  /** The tally of a node's bond at each step before it. */
  function talliesOf(node: number): number[] {
    const tallies = byStep.get(node) ?? [];
    byStep.set(node, tallies);
    for (let n = tallies.length; n < mixtures.length && mixtures[n].firstNode <= node; n++) {
      const rank = streams.B[n].length;
      const at = (node - mixtures[n].firstNode) * rank;
      let sum = 0;
      for (let k = 0; k < rank; k++) sum += mixtures[n].weights[at + k] * sums[steps[n].exponentials + k];
      tallies.push(sum);
    }
    return tallies;
  }
  const withoutSpread: number[] = [];
  return ({ deposits, spread }) => {
    const growths = spread === 0 ? undefined : table.times.map((time) => Math.exp(spread * time));
    const ofNode = (node: number): number => {
      if (growths) return talliesOf(node).reduce((sum, tally, n) => sum + tally * growths[n], 0);
      withoutSpread[node] ??= total(talliesOf(node));
      return withoutSpread[node];
    };
    let share = 0;
    for (const deposit of deposits) {
      const start = dateIn(table, deposit.start);
      const { firstNode, nodeWeights, firstEntry, discount, price } = start;
      for (let i = 0; i < nodeWeights.length; i++)
        share += deposit.amount * price * nodeWeights[i] * ofNode(firstNode + i);
      forEachExposed(table, deposit, start, spread, (sum, step, amount) => {
        const { entries } = streams.steps[stream][step][sum];
        for (let i = 0; i < discount.length; i++)
          if (discount[i] !== 0)
            share += amount * discount[i] * sums[steps[step][sum] + entries.indexOf(firstEntry + i)];
      });
    }
    return share;
  };
}

export function sharesOf(plan: ExposurePlan, sums: Float64Array): ExposureShare[] | undefined {
  const { shares, sets, counterparties, simulation } = plan;
  if (!shares) return undefined;
  const { places } = sharePlaces(plan);
  const ofHolding = places.map((own, set) => holdingShares(plan, shares, set, own, sums));
  return shares.members
    .filter(({ set }) => sets[set].losses)
    .map(({ id, set, part }) => {
      const sum = typeof part === "number" ? sums[places[set].options + part] : ofHolding[set](part);
      return { id, counterparty: counterparties[set], cva: sum / simulation.paths };
    });
}
