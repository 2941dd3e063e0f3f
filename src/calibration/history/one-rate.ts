import { checkDate } from "../../dates/day.js";
import { badArgument, checkFinite, checkOptions } from "../../diagnostics/checks.js";
import {
  type Diagnosed,
  type Diagnostic,
  diagnosed,
  diagnosticsOf,
  note,
  warning,
} from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { createModel, type Model } from "../../model/model.js";
import { logScaledBesselI } from "../../numerics/bessel.js";
import { dot } from "../../numerics/chebyshev.js";
import { type Maximum, maximise } from "../../numerics/maximise.js";
import { checkTimes } from "./times.js";

/** Observations of the short rate. */
export interface RateHistory {
  /** In years from any origin, increasing. */
  readonly times: ArrayLike<number>;
  /** As decimals. */
  readonly rates: ArrayLike<number>;
  /** That of the last observation, as YYYY-MM-DD. */
  readonly date?: string;
  /** That of each observation, by which a warning names it. */
  readonly dates?: readonly string[];
}

export interface EstimateOptions {
  /** A constant shift to take off the rates first. By default it is 0, unless over 5% of them are 0 or negative. */
  readonly shift?: number;
}

export interface EstimateRow {
  /** `drift` stands in for `theta` if κ is not positive. `shift` is there if it is not 0. */
  readonly parameter: "kappa" | "theta" | "drift" | "sigma" | "shift";
  readonly value: number;
  /** From the observed information. NaN for the shift, which is chosen and not estimated. */
  readonly standardError: number;
}

export interface Estimate extends Diagnosed {
  /** It starts from the last observation. */
  readonly model: Model;
  readonly rows: readonly EstimateRow[];
  readonly logLikelihood: number;
  /** How many were used. */
  readonly observations: number;
}

interface Transition {
  readonly from: number;
  readonly to: number;
  readonly step: number;
  /** The index of the observation that it ends at. */
  readonly index: number;
}

const OBSERVATIONS = { least: 10, most: 200_000 };
/** Leaving out more than this share would misstate where the rate has been. */
const MOST_LEFT_OUT = 0.05;

/**
 * A spike is a step of over 6 deviations that carries 4% of the sum of squared shocks. Up to 5 are named, if together
 * they carry a fifth of that sum: without them σ would be a tenth lower.
 */
const SPIKES = { most: 5, deviations: 6, shareOfEach: 0.04, shareOfAll: 0.2 };

/** The noncentral χ² density (Cox, Ingersoll and Ross, 1985, equation 18), with its exponentials cancelled. */
function logLikelihood(transitions: readonly Transition[], kappa: number, drift: number, sigma: number): number {
  // The density needs an order above −1, which a drift of exactly 0 would reach.
  const order = Math.max(1e-14, (2 * drift) / sigma ** 2) - 1;
  let sum = 0;
  for (const { from, to, step } of transitions) {
    const scale = (kappa === 0 ? 2 / step : (-2 * kappa) / Math.expm1(-kappa * step)) / sigma ** 2;
    const [u, v] = [Math.sqrt(scale * from * Math.exp(-kappa * step)), Math.sqrt(scale * to)];
    sum += Math.log(scale) - (u - v) ** 2 + order * Math.log(v / u) + logScaledBesselI(order, 2 * u * v);
  }
  return sum;
}

function checkHistory(history: RateHistory): [times: number[], rates: number[]] {
  const { length } = history?.rates ?? {};
  if (!(length >= OBSERVATIONS.least && length <= OBSERVATIONS.most)) {
    throw badArgument("rates", `${OBSERVATIONS.least} to ${OBSERVATIONS.most} observations`, length);
  }
  checkTimes(history.times, "rates", length);
  if (history.date !== undefined) checkDate("date", history.date);
  const [times, rates] = [Array.from(history.times), Array.from(history.rates)];
  for (const rate of rates) checkFinite("rates", rate);
  return [times, rates];
}

/** 0 if few rates are at or below 0. Otherwise the highest multiple of 0.5% that is 0.25% or more below them all. */
function defaultShift(rates: readonly number[], warnings: Diagnostic[]): number {
  const count = rates.filter((rate) => rate <= 0).length;
  if (count <= MOST_LEFT_OUT * rates.length) return 0;
  const shift = Math.floor(200 * rates.reduce((a, b) => Math.min(a, b)) - 0.5) / 200;
  const cause = `${count} of ${rates.length} rates are zero or negative`;
  warnings.push(
    warning(
      "assumed",
      phrase`${cause}, so a shift of ${shift} was taken off first; the estimates depend on it, and ${option("shift")} sets another`,
    ),
  );
  return shift;
}

/** √x moves by σ/2·dW, so this is one step's own estimate of σ². */
function squaredShock({ from, to, step }: Transition): number {
  return (4 * (Math.sqrt(to) - Math.sqrt(from)) ** 2) / step;
}

/** Searches in κ, √drift and log σ, where a drift of 0 is an ordinary point. */
function search(transitions: readonly Transition[]): Maximum & { readonly isKappaHeld?: boolean } {
  // The start matches moments: σ from the shocks, and κ from the stationary variance σ²·mean/2κ.
  const total = (f: (transition: Transition) => number): number => transitions.reduce((sum, one) => sum + f(one), 0);
  const years = total(({ step }) => step);
  const mean = total(({ from, step }) => from * step) / years;
  const sigma = Math.sqrt(total(squaredShock) / transitions.length);
  const kappa = (sigma * sigma * mean * years) / (2 * total(({ from, step }) => step * (from - mean) ** 2));
  const start = [kappa, Math.sqrt(kappa * mean), Math.log(sigma)];
  const guesses = [
    sigma / Math.sqrt(mean * years),
    sigma / Math.sqrt(kappa * years),
    1 / Math.sqrt(transitions.length),
  ];
  const found = maximise(
    ([k, root, logSigma]) => logLikelihood(transitions, k, root * root, Math.exp(logSigma)),
    start,
    guesses,
  );
  if (found) return found;
  // The starting κ times a step is 1 less the correlation of neighbouring rates.
  const isMemoryless = (kappa * years) / transitions.length > 0.5;
  const held = isMemoryless && searchWithoutMemory(transitions, mean, years, sigma / Math.sqrt(kappa));
  if (held) return { ...held, isKappaHeld: true };
  throw new EcirError("unresolved", "the likelihood has no maximum: the rates hardly move");
}

/**
 * Where no rate depends on the one before, the likelihood rises with κ for ever. So κ is held where a step leaves a
 * correlation of 1/√n, the least that n steps can tell from none. The rates still settle θ and `spread`, σ/√κ.
 */
function searchWithoutMemory(
  transitions: readonly Transition[],
  mean: number,
  years: number,
  spread: number,
): Maximum | undefined {
  const noise = 1 / Math.sqrt(transitions.length);
  const kappa = (-Math.log(noise) * transitions.length) / years;
  const found = maximise(
    ([root, logSigma]) => logLikelihood(transitions, kappa, root * root, Math.exp(logSigma)),
    [Math.sqrt(kappa * mean), Math.log(spread * Math.sqrt(kappa))],
    [noise * spread * Math.sqrt(kappa), noise],
  );
  if (!found) return undefined;
  const covariance = [[0, 0, 0], ...found.covariance.map((row) => [0, ...row])];
  return { point: [kappa, ...found.point], value: found.value, covariance };
}

/** The few largest steps, if the model all but rules them out and they carry much of σ². */
function findSpikes(transitions: readonly Transition[]): Transition[] {
  const sorted = transitions.toSorted((a, b) => squaredShock(b) - squaredShock(a));
  const sum = (steps: readonly Transition[]): number => steps.reduce((total, step) => total + squaredShock(step), 0);
  const most = Math.min(SPIKES.most, transitions.length >> 2);
  const typical = sum(sorted.slice(most)) / (sorted.length - most);
  const whole = sum(sorted);
  const least = Math.max(SPIKES.deviations ** 2 * typical, SPIKES.shareOfEach * whole);
  const spikes = sorted.slice(0, most).filter((step) => squaredShock(step) > least);
  return sum(spikes) > SPIKES.shareOfAll * whole ? spikes : [];
}

function spikeWarning(transitions: readonly Transition[], { times, dates }: RateHistory, sigma: number): Diagnostic[] {
  const spikes = findSpikes(transitions);
  if (spikes.length === 0) return [];
  const others = transitions.filter((step) => !spikes.includes(step));
  const calm = Math.sqrt(others.reduce((total, step) => total + squaredShock(step), 0) / others.length);
  const ends = spikes
    .map(({ index }) => index)
    .sort((a, b) => a - b)
    .map((index) => (dates?.length === times.length ? dates[index] : `time ${show(times[index])}`));
  const steps = `${spikes.length} of ${transitions.length} steps, to ${ends.join(", ")}`;
  return [
    warning(
      "unlikely-input",
      `the estimate is driven by ${steps}: sigma is ${sigma.toPrecision(3)}, and about ${calm.toPrecision(2)} without them`,
    ),
  ];
}

/**
 * Constant κ, θ and σ from a history of the short rate, by exact maximum likelihood. A rate at or below the shift has
 * no density, so it is left out, with a warning, and the step spans the gap.
 *
 * @throws {@link EcirError} `unresolved` if the history does not determine them.
 * @example
 * ```ts
 * import { createModel, estimateModel, simulatePaths } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const [{ times, shortRates }] = simulatePaths(model, { horizon: 100, paths: 1 });
 * console.table(estimateModel({ times, rates: shortRates }).rows);
 * ```
 */
export function estimateModel(history: RateHistory, options: EstimateOptions = {}): Estimate {
  checkOptions(options, ["shift"]);
  const [times, rates] = checkHistory(history);
  const warnings: Diagnostic[] = [];
  const { shift = defaultShift(rates, warnings) } = options;
  checkFinite("shift", shift);
  const kept = [...rates.keys()].filter((i) => rates[i] > shift);
  if (kept.length < OBSERVATIONS.least)
    throw badArgument("shift", `one below at least ${OBSERVATIONS.least} of the rates`, shift);
  if (kept.length < rates.length) {
    const which = shift === 0 ? "zero or negative" : `at or below the shift of ${show(shift)}`;
    warnings.push(
      warning(
        "left-out",
        phrase`left out ${rates.length - kept.length} of ${rates.length} rates, which are ${which}; a lower ${option("shift")} keeps them`,
      ),
    );
  }
  const transitions = kept
    .slice(1)
    .map((i, n) => ({ from: rates[kept[n]] - shift, to: rates[i] - shift, step: times[i] - times[kept[n]], index: i }));

  const { point, value, covariance, isKappaHeld } = search(transitions);
  const [kappa, root, sigma] = [point[0], point[1], Math.exp(point[2])];
  const error = (...gradient: number[]): number =>
    Math.sqrt(
      dot(
        gradient,
        covariance.map((row) => dot(row, gradient)),
      ),
    );
  // A search only nears the bound, so a thousandth of a standard error counts as reaching it.
  const isAtZero = Math.abs(root) < 1e-3 * error(0, 1, 0);
  const drift = isAtZero ? 0 : root * root;
  const level: EstimateRow =
    kappa > 0
      ? { parameter: "theta", value: drift / kappa, standardError: error(-drift / kappa ** 2, (2 * root) / kappa, 0) }
      : { parameter: "drift", value: drift, standardError: error(0, 2 * root, 0) };
  if (isAtZero)
    warnings.push(
      warning("undetermined", `the best ${level.parameter} is at its bound, 0, where it has no standard error`),
    );
  if (isKappaHeld)
    warnings.push(
      warning(
        "undetermined",
        "no rate depends on the one before, so kappa and sigma are not determined: they may be any higher, and only theta and the spread of the rates are estimated. Check that the rows are a history, in order",
      ),
    );
  if (kappa <= 0)
    warnings.push(
      warning(
        "undetermined",
        "the history shows no mean reversion, so theta does not exist; the drift stands in for it",
      ),
    );
  warnings.push(...spikeWarning(transitions, history, sigma));
  const rows: EstimateRow[] = [
    { parameter: "kappa", value: kappa, standardError: isKappaHeld ? Number.NaN : error(1, 0, 0) },
    isAtZero ? { ...level, standardError: Number.NaN } : level,
    { parameter: "sigma", value: sigma, standardError: isKappaHeld ? Number.NaN : error(0, 0, sigma) },
  ];
  if (shift !== 0) rows.push({ parameter: "shift", value: shift, standardError: Number.NaN });
  const r0 = Math.max(shift, rates[rates.length - 1]);
  const model = createModel({
    date: history.date,
    r0,
    ...Object.fromEntries(rows.map((row) => [row.parameter, row.value])),
  });
  const likelihood = note("result", `the log-likelihood of ${kept.length} rates is ${value.toFixed(4)}`);
  return {
    model,
    rows,
    logLikelihood: value,
    observations: kept.length,
    ...diagnosed([likelihood, ...warnings, ...diagnosticsOf(model)]),
  };
}
