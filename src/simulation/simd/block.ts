import { MAX_LANES } from "../../numerics/random.js";
import { type Block, DISCOUNTS, FACTORS, firstSlot, type Observer, X } from "../lanes.js";
import type { Plan } from "../plan.js";
import { type Kernel, simdKernel } from "./kernel.js";

/** Undefined where the plain loop must draw this plan. */
export function kernelFor({ scheme }: Plan): Kernel | undefined {
  return scheme === "qe" ? simdKernel() : undefined;
}

/** Where the kernel holds the sum of the factors at a stop. */
export function totalsOf(kernel: Kernel, { factors }: Plan, lanes: number): Float64Array {
  return kernel.doubles(factors.length > 1 ? "TOTALS" : "FACTORS", lanes);
}

/** Draws a block, and leaves its values in the kernel's memory. */
export function drawInKernel(kernel: Kernel, plan: Plan, block: Block, atStop: (stop: number) => void): void {
  const { factors, stops, every, seed, antithetic } = plan;
  const { first, lanes } = block;
  const { functions } = kernel;
  const weights = plan.mixture?.flat();
  if (weights) kernel.doubles("WEIGHTS", weights.length).set(weights);
  for (const [j, { start }] of factors.entries()) functions.startFactor(j, lanes, start, seed, first, antithetic);
  for (let stop = 0, step = 0; stop < stops.length; stop++) {
    for (; step < stop * every; step++) {
      for (let j = 0; j < factors.length; j++) {
        for (const move of factors[j].moves[step]) {
          const { meanSlope, meanIntercept, varianceSlope, varianceIntercept } = move;
          functions.advance(
            j,
            lanes,
            meanSlope,
            meanIntercept,
            varianceSlope,
            varianceIntercept,
            weights !== undefined,
          );
          functions.finishMove(j, lanes, move.before, move.after, move.constant);
        }
      }
    }
    if (factors.length > 1) functions.sumFactors(factors.length, lanes);
    atStop(stop);
  }
}

/** Copies the values to the lanes at each stop, so that an observer never sees the kernel's memory. */
export function runSimdBlock(kernel: Kernel, plan: Plan, block: Block, observe: Observer): void {
  const { lanes } = block;
  const totals = totalsOf(kernel, plan, lanes);
  const discounts = kernel.doubles("DISCOUNTS", lanes);
  const rows = kernel.doubles("FACTORS", MAX_LANES * plan.factors.length);
  const factors = plan.factors.map((_, j) => rows.subarray(firstSlot(j), firstSlot(j) + lanes));
  drawInKernel(kernel, plan, block, (stop) => {
    X.set(totals);
    DISCOUNTS.set(discounts);
    for (let j = 0; j < factors.length; j++) FACTORS.set(factors[j], firstSlot(j));
    observe(stop, lanes);
  });
}
