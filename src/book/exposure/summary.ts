import { type Diagnostic, diagnosed, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { criticalScore, FEWEST_SAMPLES } from "../../simulation/checks/verdict.js";
import { overflowAdvice } from "../../simulation/plan.js";
import type { ExposurePlan } from "./layout.js";
import { countsPerRow, quantileOf } from "./quantiles.js";
import { sharesOf } from "./shares.js";
import { type ExposureTallies, pathsPerSample, SUMS_PER_ROW, Sum } from "./tally.js";
import type { Exposure, ExposureRow } from "./types.js";

const samplesOf = (plan: ExposurePlan): number => plan.simulation.paths / pathsPerSample(plan);

/** Of the mean. Where all paths agree, as at time 0, rounding in the sums leaves a smaller error than this. */
const ROUNDING = 1e-13;

function estimate(plan: ExposurePlan, sums: Float64Array, row: number, sum: Sum): { mean: number; error: number } {
  const [at, samples] = [row * SUMS_PER_ROW + sum, samplesOf(plan)];
  const [mean, error] = [sums[at] / plan.simulation.paths, Math.sqrt(sums[at + 1] / (samples - 1) / samples)];
  return { mean, error: error < ROUNDING * Math.abs(mean) ? 0 : error };
}

function rowOf(plan: ExposurePlan, { sums, counts }: ExposureTallies, row: number): ExposureRow {
  const { simulation, times, scales } = plan;
  const { paths } = simulation;
  const [set, time] = [Math.floor(row / times.length), times[row % times.length]];
  const own = sums.subarray(row * SUMS_PER_ROW);
  const meanValue = own[Sum.Value] / paths;
  if (!Number.isFinite(meanValue))
    throw new EcirError("unresolved", `the value overflows by t = ${show(time)}; ${overflowAdvice(simulation)}`);
  const width = countsPerRow(scales.length);
  const range = { paths, lowest: own[Sum.Lowest], highest: own[Sum.Highest] };
  const quantile = (share: number): number =>
    quantileOf(share, counts.subarray(row * width, (row + 1) * width), scales[row], range);
  const plain = {
    counterparty: plan.counterparties[set],
    time,
    meanValue,
    valueP5: quantile(0.05),
    valueP50: quantile(0.5),
    valueP95: quantile(0.95),
    pfe: Math.max(0, quantile(plan.confidence)),
  };
  if (simulation.measure === "real-world") return plain;
  const [positive, loss] = [estimate(plan, sums, row, Sum.Positive), estimate(plan, sums, row, Sum.Loss)];
  const [epe, ene] = [positive.mean, own[Sum.Negative] / paths];
  const credit = plan.sets[set].losses && { cva: loss.mean, cvaStandardError: loss.error };
  return { ...plain, discountedValue: epe - ene, epe, ene, standardError: positive.error, ...credit };
}

/** The discounted value and payments must keep their mean. Under the real-world measure that holds at time 0 alone. */
function selfTest(plan: ExposurePlan, sums: Float64Array): Diagnostic[] {
  const { times, sets, simulation } = plan;
  const isSampled = simulation.measure === "pricing";
  const isTooFew = samplesOf(plan) < FEWEST_SAMPLES;
  const tested = isSampled && !isTooFew ? times : [0];
  const limit = criticalScore(sets.length * tested.length);
  const failures = sets.flatMap(({ tolerance }, set) =>
    tested.flatMap((time, n) => {
      const { mean, error } = estimate(plan, sums, set * times.length + n, Sum.Miss);
      const excess = Math.abs(mean) / (tolerance + limit * (error || 0));
      return excess > 1 ? { set, time, mean, error, excess } : [];
    }),
  );
  const few = phrase`too few ${option("paths")} to test the result, or to trust its standard errors`;
  const doubts = isSampled && isTooFew ? [warning("sampling", few)] : [];
  if (failures.length === 0) return doubts;
  const { set, time, mean, error } = failures.reduce((worst, one) => (one.excess > worst.excess ? one : worst));
  const name = plan.counterparties[set];
  const miss = `${mean.toPrecision(3)} at t = ${show(time)}, with a standard error of ${error.toPrecision(2)}`;
  const problem = `the self-test fails${name && ` for ${show(name)}`}: the discounted value and payments miss today's value by ${miss}`;
  return [...doubts, warning("sampling", phrase`${problem}; try more ${option("steps")} or ${option("paths")}`)];
}

export function summariseExposure(plan: ExposurePlan, tallies: ExposureTallies): Exposure {
  const rows = plan.scales.map((_, row) => rowOf(plan, tallies, row));
  const shares = sharesOf(plan, tallies.sums.subarray(rows.length * SUMS_PER_ROW));
  return { rows, ...(shares && { shares }), ...diagnosed([...plan.diagnostics, ...selfTest(plan, tallies.sums)]) };
}
