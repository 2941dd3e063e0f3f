import { type Diagnosed, diagnosed, messagesOf, warning } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import type { Model } from "../model/model.js";
import { evenlySpaced } from "../numerics/sorted.js";
import { correlationOf } from "./correlated/copula.js";
import { jointSteps } from "./correlated/covariance.js";
import { discountEffects } from "./correlated/discount.js";
import { discountMoment } from "./laws.js";
import { motionOf } from "./measure.js";
import type { Measure, MeasureOptions } from "./options.js";
import { overflowAdvice, type Plan } from "./plan.js";
import { binCount, binRange, discountCentre, SUMS_PER_STOP, Sum } from "./tally.js";

/** The paths at one time. With a single path or pair, the variance or the standard error is NaN. */
export interface SimulationRow {
  readonly time: number;
  readonly meanRate: number;
  readonly rateVariance: number;
  /** The mean of exp(−∫r) from the start. */
  readonly meanDiscount: number;
  /** Of `meanDiscount`: the sample's, or the model's own where the sample plainly understates it. */
  readonly standardError: number;
  /** By the series: what `meanDiscount` should be under the pricing measure. */
  readonly bondPrice: number;
  /** Under the real-world measure alone: what `meanDiscount` should be. It is not a price. */
  readonly expectedDiscount?: number;
  /** Quantiles of the short rate, from a histogram. */
  readonly rateP5: number;
  readonly rateP25: number;
  readonly rateP50: number;
  readonly rateP75: number;
  readonly rateP95: number;
}

export interface Simulation extends Diagnosed {
  /** One for the start, and one for each `every` steps. */
  readonly rows: readonly SimulationRow[];
  /** Doubts: a mean discount that misses its exact value by more than chance allows, long steps, or an unlikely input. */
  readonly warnings: readonly string[];
  /** Set under the real-world measure, as are `notes`. */
  readonly measure?: Measure;
  /** What the measure means for this model, such as a factor that has no real-world parameters. */
  readonly notes?: readonly string[];
}

export interface Tallies {
  readonly sums: Float64Array;
  readonly counts: Uint32Array;
}

const LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

/** Interpolates inside a bin. The outer bins reach to the lowest and highest values seen. */
function quantiles(plan: Plan, n: number, counts: Uint32Array, lowest: number, highest: number): number[] {
  const bins = binCount(plan);
  const [low, binsPerUnit] = binRange(plan.stops[n], bins);
  const edge = (bin: number): number =>
    bin === 0
      ? lowest
      : bin === bins
        ? highest
        : Math.min(highest, Math.max(lowest, (low + (bin - 1) / binsPerUnit) ** 2));
  let bin = 0;
  let below = 0;
  return LEVELS.map((level) => {
    const rank = level * plan.paths;
    while (below + counts[n * bins + bin] < rank) below += counts[n * bins + bin++];
    return edge(bin) + ((edge(bin + 1) - edge(bin)) * (rank - below)) / counts[n * bins + bin];
  });
}

function sampleVariance(sum: number, squares: number, count: number): number {
  return count > 1 ? Math.max(0, squares - (sum * sum) / count) / (count - 1) : Number.NaN;
}

function rowAt(plan: Plan, n: number, { sums, counts }: Tallies): SimulationRow {
  const { paths, antithetic } = plan;
  const stop = plan.stops[n];
  const sum = (which: Sum): number => sums[n * SUMS_PER_STOP + which];
  if (!Number.isFinite(sum(Sum.RateSquared) + sum(Sum.DiscountSquared) + stop.shiftDiscount)) {
    throw new EcirError("unresolved", `the paths overflow by t = ${show(stop.time)}; ${overflowAdvice(plan)}`);
  }
  const [lowest, highest] = [sum(Sum.Lowest), sum(Sum.Highest)];
  const toRate = (x: number): number => (n === 0 ? plan.rate : stop.shift + Math.min(highest, Math.max(lowest, x)));
  const [rateP5, rateP25, rateP50, rateP75, rateP95] = quantiles(plan, n, counts, lowest, highest).map(toRate);
  const samples = antithetic ? paths / 2 : paths;
  const deviation = Math.sqrt(
    sampleVariance(sum(Sum.Discount) - paths * discountCentre(stop), sum(Sum.DiscountSquared), samples) * samples,
  );
  return {
    time: stop.time,
    meanRate: toRate(stop.mean + sum(Sum.Rate) / paths),
    rateVariance: lowest === highest && paths > 1 ? 0 : sampleVariance(sum(Sum.Rate), sum(Sum.RateSquared), paths),
    meanDiscount: stop.shiftDiscount * (sum(Sum.Discount) / paths),
    standardError: (stop.shiftDiscount * deviation) / paths,
    bondPrice: stop.bondPrice,
    ...(plan.measure === "real-world" && { expectedDiscount: stop.expectedDiscount }),
    rateP5,
    rateP25,
    rateP50,
    rateP75,
    rateP95,
  };
}

/** The true standard error of the mean discount, from its second moment. */
function trueStandardError(model: Model, plan: Plan, options: MeasureOptions): (n: number) => number {
  const { motions } = motionOf(model, { ...options, measure: plan.measure });
  const state = plan.factors.map(({ start }) => start);
  const meanSquare = discountMoment(motions, state, plan, 2);
  const correlation = correlationOf(model, plan);
  const joint = correlation && jointSteps(motions, state, evenlySpaced(plan.at, plan.horizon, plan.steps), correlation);
  const effectAfter = joint && discountEffects(joint, state, 2);
  return (n) => {
    const stop = plan.stops[n];
    const variance =
      meanSquare(stop.time) * Math.exp(effectAfter?.(n * plan.every).value ?? 0) - discountCentre(stop) ** 2;
    return stop.shiftDiscount * Math.sqrt(Math.max(0, variance) / plan.paths);
  };
}

/** A scheme that has no bias is flagged in fewer than one run in this many. */
const FALSE_ALARM_ODDS = 1000;
/** A relative miss that does not matter, however small the standard error is. */
const NEGLIGIBLE = 1e-9;

/**
 * Whether the sample's own error stands, though it is below that of independent paths. Antithetic pairs do have less
 * error, but it takes a thousand of them, and a discount that is not very skewed, to measure it.
 */
function trustsPairs({ antithetic, paths, stops }: Plan, n: number, trueError: number): boolean {
  const { isTame, expectedDiscount } = stops[n];
  return antithetic && paths >= 2000 && isTame && trueError * Math.sqrt(paths) < expectedDiscount;
}

const targetOf = (row: SimulationRow): number => row.expectedDiscount ?? row.bondPrice;

/** `options` are those that the plan was made from. */
export function summarise(model: Model, plan: Plan, tallies: Tallies, options: MeasureOptions): Simulation {
  const isRealWorld = plan.measure === "real-world";
  const labels = isRealWorld && { measure: plan.measure, notes: messagesOf(plan.diagnostics, "note") };
  const rows = plan.stops.map((_, n) => rowAt(plan, n, tallies));
  // A normal score passes z with a chance below exp(−z²/2), and each row after the first is one more chance.
  const allowed = Math.sqrt(2 * Math.log(FALSE_ALARM_ODDS * (rows.length - 1)));
  const doubts = new Map(plan.stops.map(({ time, discountDoubt }) => [time, Math.expm1(discountDoubt)]));
  const scoreOf = (row: SimulationRow): number =>
    Math.max(0, Math.abs(row.meanDiscount - targetOf(row)) - (doubts.get(row.time) ?? 0) * targetOf(row)) /
    ((row.standardError || 0) + NEGLIGIBLE * targetOf(row) + Number.MIN_VALUE);
  const suspects = [...rows.keys()].filter((n) => scoreOf(rows[n]) > allowed);
  if (suspects.length === 0) return { rows, ...diagnosed(plan.diagnostics), ...labels };

  // A small or skewed sample understates its own error.
  const trueErrorAt = trueStandardError(model, plan, options);
  for (const n of suspects) {
    const trueError = trueErrorAt(n);
    if (!trustsPairs(plan, n, trueError))
      rows[n] = { ...rows[n], standardError: Math.max(rows[n].standardError || 0, trueError) };
  }
  const doubted = suspects.map((n) => rows[n]);
  const worst = doubted.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a));
  // With an error of a quarter of the value, four standard errors reach 0, and the test can see nothing.
  const swamped = doubted.find((row) => row.standardError > targetOf(row) / 4);
  const target = isRealWorld ? `${plan.mixture ? "a" : "an exact"} real-world mean` : "a bond price";
  const miss = (row: SimulationRow): string =>
    `at t = ${show(row.time)} the mean discount is ${show(row.meanDiscount)} against ${target} of ${show(targetOf(row))}`;
  const warnings = swamped
    ? [
        warning(
          "sampling",
          `${miss(swamped)}: paths too rare to be drawn carry most of it; use more paths, or the series`,
        ),
      ]
    : [];
  if (scoreOf(worst) > allowed) {
    const remedy = plan.scheme === "euler" ? "use more steps, or the qe scheme" : "use more steps";
    warnings.unshift(
      warning(
        "sampling",
        `${miss(worst)}, more than chance allows with a standard error of ${worst.standardError.toExponential(1)}; ${remedy}`,
      ),
    );
  }
  return { rows, ...diagnosed([...warnings, ...plan.diagnostics]), ...labels };
}
