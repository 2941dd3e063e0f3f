import { checkOptions } from "../diagnostics/checks.js";
import { createModel, type Model } from "../model/model.js";
import { monteCarloPrice } from "../simulation/monte-carlo.js";
import { MAX_PATHS, type SamplingOptions } from "../simulation/options.js";
import { simulatePaths } from "../simulation/scenarios.js";
import { dysonSeries } from "./series.js";

/** For the Monte Carlo price: by default 100,000 paths of 200 `euler` steps. */
export interface ExperimentOptions extends Pick<SamplingOptions, "paths" | "steps" | "scheme" | "antithetic"> {
  /** With a seed, r at time 0.8 is drawn from one Euler path, as in the paper. Without, it is 0.5. */
  readonly seed?: number;
}

export interface ExperimentRow {
  /** The paper's σ(s). */
  readonly volatility: string;
  readonly rate: number;
  /** How many terms are summed, 1 to 5. They are of order 0, 2, 3, 4 and 5 in T − t. */
  readonly terms: number;
  readonly partialSum: number;
  readonly exactPrice: number;
  /** The partial sum less the exact price. */
  readonly error: number;
  readonly monteCarloPrice: number;
  readonly standardError: number;
  /** The partial sum less the Monte Carlo price: what the paper reports. */
  readonly errorToMonteCarlo: number;
  readonly seriesMilliseconds: number;
  readonly monteCarloMilliseconds: number;
}

export const PAPER_VOLATILITIES = ["1 - t", "exp(-t)", "sin(t)"];
export const PAPER_BOND = { at: 0.8, maturity: 1 };
const PAPER_RATE = 0.5;

export function paperModel(sigma: string): Model {
  return createModel({ r0: PAPER_RATE, ou: { k: 0, sigma, dimension: 1 } });
}

function timed<T>(work: () => T): [result: T, milliseconds: number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

function drawRate(model: Model, seed: number): number {
  const [{ shortRates }] = simulatePaths(model, {
    horizon: PAPER_BOND.at,
    steps: 800,
    paths: 1,
    scheme: "euler",
    seed,
  });
  return shortRates[800];
}

function runExperiment(volatility: string, index: number, options: ExperimentOptions): ExperimentRow[] {
  const { seed, paths = 100_000, steps = 200, scheme = "euler", antithetic } = options;
  const model = paperModel(volatility);
  const rate = seed === undefined ? PAPER_RATE : drawRate(model, seed);
  const bond = { ...PAPER_BOND, rate };
  const [{ rows, frozenB, exactPrice }, seriesMilliseconds] = timed(() => dysonSeries(model, { ...bond, order: 2 }));
  // Path 0 gave the rate. Each experiment has paths of its own, so that their errors are independent.
  const sampling = { seed, paths, steps, scheme, antithetic, firstPath: (index + 1) * MAX_PATHS };
  const [{ price, standardError }, monteCarloMilliseconds] = timed(() =>
    monteCarloPrice(model, { ...bond, ...sampling }),
  );

  // The paper's (4.1) for d = 1: P = exp(−(T − t)·r)·(A₀ + A₁·r + …).
  let sum = 0;
  return [1, rows[1].A0Term, rows[1].A1Term * rate, rows[2].A0Term, rows[2].A1Term * rate].map((term, n) => {
    sum += term;
    const partialSum = Math.exp(-frozenB * rate) * sum;
    return {
      volatility,
      rate,
      terms: n + 1,
      partialSum,
      exactPrice,
      error: partialSum - exactPrice,
      monteCarloPrice: price,
      standardError,
      errorToMonteCarlo: partialSum - price,
      seriesMilliseconds,
      monteCarloMilliseconds,
    };
  });
}

/**
 * The three experiments of the paper's section 4: k = 0, d = 1, t = 0.8 and T = 1. Five rows for each volatility.
 *
 * @example
 * ```ts
 * import { paperExperiments } from "ecir";
 *
 * console.table(paperExperiments({ paths: 10_000 }), ["volatility", "terms", "error", "standardError"]);
 * ```
 */
export function paperExperiments(options: ExperimentOptions = {}): ExperimentRow[] {
  checkOptions(options, ["seed", "paths", "steps", "scheme", "antithetic"]);
  return PAPER_VOLATILITIES.flatMap((volatility, index) => runExperiment(volatility, index, options));
}
