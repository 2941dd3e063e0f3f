import { type Block, type Blocks, splitRun } from "./block.js";
import { DISCOUNTS, type Observer, X } from "./lanes.js";
import { runPlainBlock } from "./plain-block.js";
import type { Plan, Stop } from "./plan.js";
import { drawInKernel, kernelFor, totalsOf } from "./simd/block.js";
import type { Kernel } from "./simd/kernel.js";

/** Sums over paths, for each stop. Rates and squares are taken about the exact means, so that a variance does not cancel. */
export enum Sum {
  Rate,
  RateSquared,
  /** Of the discount; squared by pairs if paths are antithetic. */
  Discount,
  DiscountSquared,
  RateTimesDiscount,
  Lowest,
  Highest,
}

export const SUMS_PER_STOP = 7;

/** Bins for each stop's histogram of x: fewer on a very fine time grid, to keep them all to about 8 MB. */
export function binCount({ stops }: Plan): number {
  return Math.max(64, Math.min(1024, Math.floor(2 ** 21 / (stops.length - 1))));
}

export function histogramLength(plan: Plan): number {
  return binCount(plan) * plan.stops.length;
}

/**
 * Bins are equal in √x, so they are finest near 0, where paths gather when the Feller condition fails. By Cantelli's
 * inequality, the 5% and 95% quantiles of any law are within 4.4 deviations of its mean.
 */
export function binRange({ mean, deviation }: Stop, bins: number): [lowRoot: number, binsPerUnit: number] {
  const low = Math.sqrt(Math.max(0, mean - 5 * deviation));
  return [low, Math.min(1e300, (bins - 1) / (Math.sqrt(mean + 5 * deviation) - low))];
}

/** Leaves the first bin to the values at or below the range, so that an atom at 0 has a bin of its own. */
const JUST_UNDER_ONE = 1 - 1e-12;

function tallyRates(
  stop: Stop,
  lanes: number,
  sums: Float64Array,
  at: number,
  counts: Uint32Array,
  offset: number,
  bins: number,
): void {
  const { mean } = stop;
  const [low, binsPerUnit] = binRange(stop, bins);
  const lastBin = bins - 1;
  let sum = 0;
  let squares = 0;
  let lowest = X[0];
  let highest = X[0];
  for (let lane = 0; lane < lanes; lane++) {
    const value = X[lane];
    const gap = value - mean;
    sum += gap;
    squares += gap * gap;
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    const place = (Math.sqrt(value) - low) * binsPerUnit + JUST_UNDER_ONE;
    counts[offset + (place < lastBin ? (place > 0 ? place | 0 : 0) : lastBin)]++;
  }
  sums[at + Sum.Rate] = sum;
  sums[at + Sum.RateSquared] = squares;
  sums[at + Sum.Lowest] = lowest;
  sums[at + Sum.Highest] = highest;
}

/** The exact mean of exp(−∫x). */
export function discountCentre({ expectedDiscount, shiftDiscount }: Stop): number {
  return shiftDiscount > 0 ? expectedDiscount / shiftDiscount : 0;
}

function tallyDiscounts(stop: Stop, lanes: number, isPaired: boolean, sums: Float64Array, at: number): void {
  const centre = discountCentre(stop);
  let sum = 0;
  let squares = 0;
  let weighted = 0;
  let lane = 0;
  for (; lane + 1 < lanes; lane += 2) {
    const first = DISCOUNTS[lane] - centre;
    const second = DISCOUNTS[lane + 1] - centre;
    const pair = first + second;
    sum += DISCOUNTS[lane] + DISCOUNTS[lane + 1];
    squares += isPaired ? pair * pair : first * first + second * second;
    weighted += X[lane] * DISCOUNTS[lane] + X[lane + 1] * DISCOUNTS[lane + 1];
  }
  if (lane < lanes) {
    sum += DISCOUNTS[lane];
    squares += (DISCOUNTS[lane] - centre) ** 2;
    weighted += X[lane] * DISCOUNTS[lane];
  }
  sums[at + Sum.Discount] = sum;
  sums[at + Sum.DiscountSquared] = squares;
  sums[at + Sum.RateTimesDiscount] = weighted;
}

/** Blocks of at most about four million steps in all, so that progress is reported often and threads share the work evenly. */
export function tallyBlocks(plan: Plan): Blocks {
  return splitRun(plan, 2 ** 22 / (plan.steps + 1));
}

/** Watches one block as it is drawn. It sets `sums`, and adds to `counts`. */
export function tallyObserver(plan: Plan, sums: Float64Array, counts: Uint32Array): Observer {
  const bins = binCount(plan);
  return (n, lanes) => {
    tallyRates(plan.stops[n], lanes, sums, n * SUMS_PER_STOP, counts, n * bins, bins);
    tallyDiscounts(plan.stops[n], lanes, plan.antithetic, sums, n * SUMS_PER_STOP);
  };
}

export function tallyPlainBlock(plan: Plan, block: Block, counts: Uint32Array): Float64Array {
  const sums = newSums(plan);
  runPlainBlock(plan, block, tallyObserver(plan, sums, counts));
  return sums;
}

function tallySimdBlock(kernel: Kernel, plan: Plan, block: Block, counts: Uint32Array): Float64Array {
  const { lanes } = block;
  const bins = binCount(plan);
  const sums = newSums(plan);
  const row = totalsOf(kernel, plan, lanes).byteOffset;
  const stopCounts = kernel.words("COUNTS", bins);
  const stopSums = kernel.doubles("SUMS", SUMS_PER_STOP);
  drawInKernel(kernel, plan, block, (n) => {
    const stop = plan.stops[n];
    const [low, binsPerUnit] = binRange(stop, bins);
    stopCounts.set(counts.subarray(n * bins, (n + 1) * bins));
    kernel.functions.tallyRates(row, lanes, stop.mean, low, binsPerUnit, bins - 1);
    kernel.functions.tallyDiscounts(row, lanes, discountCentre(stop), plan.antithetic);
    counts.set(stopCounts, n * bins);
    sums.set(stopSums, n * SUMS_PER_STOP);
  });
  return sums;
}

/** Draws a block and returns its sums. It adds to `counts`, which are whole, and so may be pooled in any order. */
export function tallyBlock(plan: Plan, block: Block, counts: Uint32Array): Float64Array {
  const kernel = kernelFor(plan);
  return kernel ? tallySimdBlock(kernel, plan, block, counts) : tallyPlainBlock(plan, block, counts);
}

export function newSums({ stops }: Plan): Float64Array {
  const sums = new Float64Array(stops.length * SUMS_PER_STOP);
  for (let at = 0; at < sums.length; at += SUMS_PER_STOP) sums[at + Sum.Lowest] = Infinity;
  return sums;
}

export function addSums(total: Float64Array, block: Float64Array): void {
  for (let at = 0; at < total.length; at += SUMS_PER_STOP) {
    for (let i = at; i < at + Sum.Lowest; i++) total[i] += block[i];
    total[at + Sum.Lowest] = Math.min(total[at + Sum.Lowest], block[at + Sum.Lowest]);
    total[at + Sum.Highest] = Math.max(total[at + Sum.Highest], block[at + Sum.Highest]);
  }
}
