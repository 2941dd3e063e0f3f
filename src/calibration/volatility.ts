import { badArgument, checkOptions } from "../checks.js";
import { EcirError } from "../errors.js";
import { marketOf } from "../instruments/market.js";
import { createModel, dynamicsOf, type Model } from "../model/model.js";
import { withoutOu } from "../model/spec-algebra.js";
import { minimiseSquares } from "../numerics/least-squares.js";
import { sortedUnique } from "../numerics/sorted.js";
import type { Progress } from "../simulation/simulate.js";
import { bootstrapCurve } from "./bootstrap.js";
import { type CurveFit, type FitOptions, fitSpec, judgeFit } from "./fit.js";
import type { MarketCurve } from "./quotes.js";
import {
  describeQuote,
  type MarketVolatilities,
  modelVolatility,
  type Target,
  targetsOf,
} from "./volatility-quotes.js";

export interface VolatilityFitOptions extends FitOptions, Progress {
  /** Fits a constant κ too. That needs some expiry with more than one quote. */
  readonly fitKappa?: boolean;
}

export interface VolatilityRow {
  readonly type: "swaption" | "cap";
  readonly expiry: number;
  readonly maturity: number;
  readonly strike: number;
  readonly quote: number;
  /** The model's volatility, of the same type. */
  readonly fitted: number;
  /** Fitted less quote, in basis points of volatility. */
  readonly missBp: number;
  /** `missed` is a compromise between the quotes of one expiry. `unreachable` means that no σ there gives the quote. */
  readonly status: "fitted" | "missed" | "unreachable";
}

export interface VolatilityFit extends CurveFit {
  /** In the quotes' order. */
  readonly volatilityRows: readonly VolatilityRow[];
}

const MAX_KNOTS = 40;
const SIGMA_RANGE = [1e-4, 3];
const KAPPA_RANGE = [2e-3, 5];
/** A tenth of a basis point of normal volatility. */
const TOLERANCE = 1e-5;
/** An unreachable quote keeps this weight, so that it does not pull the others off. */
const UNREACHABLE_WEIGHT = 1e-3;

/** The step of σ with the worst misses that all have one sign. At a minimum, that means that σ can do no more. */
function worstStuckKnot(
  targets: readonly Target[],
  misses: readonly number[],
  known: ReadonlySet<number>,
): number | undefined {
  const sizes = sortedUnique(targets.map(({ knot }) => knot))
    .filter((knot) => !known.has(knot))
    .map((knot) => {
      const own = misses.filter((_, n) => targets[n].knot === knot);
      return { knot, size: Math.max(Math.min(...own), -Math.max(...own)) };
    });
  return sizes.filter(({ size }) => size > TOLERANCE).sort((a, b) => b.size - a.size)[0]?.knot;
}

/** Fits logarithms: those of σ on each step, and then perhaps that of κ. */
function solve(
  targets: readonly Target[],
  modelAt: (logs: readonly number[]) => Model,
  start: number[],
  steps: number,
  { onProgress }: Progress,
): [Model, Set<number>] {
  const missesAt = (logs: readonly number[]): number[] => {
    const market = marketOf(modelAt(logs));
    return targets.map((target) => modelVolatility(market, target, "normal") - target.normal);
  };
  const [lowest, highest] = [0, 1].map((side) =>
    start.map((_, i) => Math.log((i < steps ? SIGMA_RANGE : KAPPA_RANGE)[side])),
  );
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const typical = mean(targets.map(({ normal }) => normal));
  // Volatilities are about in proportion to σ.
  const scale = Math.max(0.2, Math.min(3, typical / (typical + mean(missesAt(start)))));
  let logs = start.map((log, i) => Math.max(lowest[i], Math.min(highest[i], i < steps ? log + Math.log(scale) : log)));

  const stuck = new Set<number>();
  let iterations = 0;
  const onIteration = (): void => onProgress?.(1 - 0.8 ** ++iterations);
  for (;;) {
    const weights = targets.map(({ knot }) => (stuck.has(knot) ? UNREACHABLE_WEIGHT : 1) / typical);
    const residuals = (at: readonly number[]): number[] => missesAt(at).map((miss, n) => weights[n] * miss);
    logs = minimiseSquares({ residuals, lowest, highest, onIteration }, logs);
    const knot = worstStuckKnot(targets, missesAt(logs), stuck);
    if (knot === undefined) return [modelAt(logs), stuck];
    stuck.add(knot);
  }
}

function findWarnings(rows: readonly VolatilityRow[], fitKappa: boolean): string[] {
  const advice = {
    unreachable:
      "are out of the model's reach at any sigma. Too high a quote needs a lower kappa or shift; too low a one conflicts with earlier expiries",
    missed: `are missed, since one sigma for each expiry cannot match every tenor and strike${fitKappa ? "" : "; --fit-kappa may help"}`,
  };
  return (["unreachable", "missed"] as const).flatMap((status) => {
    const own = rows.filter((row) => row.status === status);
    const [worst] = own.toSorted((a, b) => Math.abs(b.missBp) - Math.abs(a.missBp));
    if (!worst) return [];
    const example = `${describeQuote({ ...worst, volatility: 0 })}, by ${worst.missBp.toFixed(1)} bp`;
    return [`${own.length} of ${rows.length} volatilities ${advice[status]}. The worst is ${example}`];
  });
}

/**
 * Fits a step σ(t) to swaption or cap volatilities, while the curve is fitted as {@link fitCurve} does. σ steps at each
 * swaption expiry and cap maturity, and is flat after the last.
 *
 * @example
 * ```ts
 * import { fitVolatility } from "ecir";
 *
 * const curve = { quoteType: "zero", quotes: [{ maturity: 1, quote: 0.035 }, { maturity: 10, quote: 0.04 }] } as const;
 * const quotes = [{ expiry: 1, maturity: 6, volatility: 0.009 }, { expiry: 5, maturity: 10, volatility: 0.008 }];
 * console.log(fitVolatility(curve, { volatilityType: "normal", quotes }).model.sigma);
 * ```
 */
export function fitVolatility(
  curve: MarketCurve,
  volatilities: MarketVolatilities,
  options: VolatilityFitOptions = {},
): VolatilityFit {
  checkOptions(options, ["base", "mode", "fitKappa", "onProgress"]);
  const { mode, fitKappa = false } = options;
  const bootstrap = bootstrapCurve(curve);
  const first = createModel(fitSpec(curve, bootstrap, options));
  const targets = targetsOf(marketOf(first), volatilities);
  const knots = sortedUnique(targets.map(({ knot }) => knot));
  if (knots.length > MAX_KNOTS) throw badArgument("quotes", `at most ${MAX_KNOTS} different expiries`, knots.length);
  if (fitKappa && knots.length === targets.length) {
    throw new EcirError(
      "invalid-argument",
      "with one quote for each expiry, any kappa fits; add other tenors, or drop --fit-kappa",
    );
  }

  const base = withoutOu({ r0: 0, ...options.base });
  const modelAt = (logs: readonly number[]): Model => {
    const sigma = {
      times: [0, ...knots.slice(0, -1)],
      values: knots.map((_, i) => Math.exp(logs[i])),
      interpolation: "step",
    } as const;
    const kappa = fitKappa ? Math.exp(logs[knots.length]) : base.kappa;
    return createModel(fitSpec(curve, bootstrap, { mode, base: { ...base, r0: options.base?.r0, kappa, sigma } }));
  };
  const { kappa, halfVariance } = dynamicsOf(first);
  const start = knots.map(() => Math.log(Math.min(0.3, Math.max(0.03, Math.sqrt(2 * halfVariance.at(0))))));
  if (fitKappa) start.push(Math.log(Math.min(1, Math.max(0.05, kappa.at(0)))));
  const [model, stuck] = solve(targets, modelAt, start, knots.length, options);

  const market = marketOf(model);
  const volatilityRows = targets.map((target): VolatilityRow => {
    const { type, expiry, maturity, strike, volatility: quote } = target;
    const fitted = modelVolatility(market, target, volatilities.volatilityType);
    const isFitted = Math.abs(modelVolatility(market, target, "normal") - target.normal) <= TOLERANCE;
    const status = isFitted ? "fitted" : stuck.has(target.knot) ? "unreachable" : "missed";
    return { type, expiry, maturity, strike, quote, fitted, missBp: 1e4 * (fitted - quote), status };
  });
  const fit = judgeFit(model, curve, bootstrap);
  return { ...fit, volatilityRows, warnings: [...fit.warnings, ...findWarnings(volatilityRows, fitKappa)] };
}
