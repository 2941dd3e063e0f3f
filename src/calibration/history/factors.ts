import { badArgument, checkOptions, checkWhole } from "../../diagnostics/checks.js";
import { type Diagnosed, type Diagnostic, diagnosed, diagnosticsOf, note } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { createModel, type Model } from "../../model/model.js";
import { compareWithHistory, type HistoryComparisonRow } from "./comparison.js";
import { parametersAt } from "./coordinates.js";
import { doubtsAbout, tenorName } from "./doubts.js";
import type { Dynamics } from "./dynamics.js";
import type { Parameters } from "./filter.js";
import { matchHistory } from "./matching.js";
import { accountOf } from "./misses.js";
import { historyMoments } from "./moments.js";
import { atKeyTenors, type CurveHistory, type Panel, panelOf } from "./panel.js";
import { type FactorEstimateRow, matchedRows, parameterRows, plainRow } from "./rows.js";
import { search } from "./search.js";

export interface FactorEstimateOptions {
  /** How many, from 1 to 5. */
  readonly factors: number;
  /** The constant shift. By default it is chosen. Giving it also holds the pricing parameters at the likelihood's peak. */
  readonly shift?: number;
  /** Is told the share done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export type { FactorEstimateRow, HistoryComparisonRow };

/** The factors as the curves up to one date show them. */
export interface FactorState {
  readonly time: number;
  readonly date?: string;
  readonly state: readonly number[];
}

export interface FactorEstimate extends Diagnosed {
  /** It has `realWorld` parameters and, with several factors, a `realWorldCorrelation`. It starts from the last curve's date and state. */
  readonly model: Model;
  readonly rows: readonly FactorEstimateRow[];
  readonly shift: number;
  /** One for each curve. */
  readonly states: readonly FactorState[];
  /** The root mean square miss of all zero rates, in basis points. */
  readonly rmseBp: number;
  /** The same for each maturity. */
  readonly misses: readonly { readonly maturity: number; readonly rmseBp: number }[];
  /** The filter's Gaussian quasi-likelihood, at its peak. */
  readonly logLikelihood: number;
  /** Real-world scenarios beside the history, by maturity. `estimateFactors` always gives it. */
  readonly comparison?: readonly HistoryComparisonRow[];
}

const MOST_FACTORS = 5;
/** The share of the progress that goes to the bootstrap, and the share done when the search ends. */
const PROGRESS = { bootstrap: 0.4, search: 0.85 };

function checkPanel({ patterns, dates }: Panel, factors: number): void {
  const widest = patterns.reduce((most, { length }) => Math.max(most, length), 0);
  if (widest <= factors) throw badArgument("factors", `fewer than the maturities on a curve (${widest})`, factors);
  const [first] = dates;
  if (dates.every(({ rates }) => rates.every((rate, k) => rate === first.rates[k])))
    throw new EcirError("unresolved", "the likelihood has no maximum: the curves never move");
}

/** Near κ = 0, θ passes this and would look like a mistyped percentage, so the file gives the drift instead. */
const HIGHEST_THETA = 0.5;

const levelOf = (kappa: number, drift: number) =>
  drift < HIGHEST_THETA * kappa ? { theta: drift / kappa } : { drift };

function shiftNote(shift: number, isMoved: boolean): Diagnostic {
  const rule = isMoved
    ? "chosen with the other parameters, so that scenarios move as the history did"
    : "the shallowest tried that keeps the factors off zero and the fit as good, or else the deepest";
  return note(
    "assumed",
    phrase`the shift is ${Math.round(100 * shift)}%: ${rule}. Rates can fall that far; ${option("shift")} sets another`,
  );
}

function denseNote(whole: Panel, used: Panel): Diagnostic {
  const counts = `${used.maturities.length} of the ${whole.maturities.length} maturities`;
  return note("left-out", `the estimate uses ${counts}, since so many are interpolated and add no evidence`);
}

function modelOf({ factors, shift }: Parameters, dynamics: Dynamics, date: string | undefined): Model {
  return createModel({
    date,
    factors: factors.map(({ kappa, drift, sigma }, j) => {
      const real = dynamics.factors[j];
      const realWorld = { kappa: real.kappa, ...levelOf(real.kappa, real.kappa * real.theta) };
      return { x0: real.x0, kappa, ...levelOf(kappa, drift), sigma, realWorld };
    }),
    shift,
    ...(factors.length > 1 && { realWorldCorrelation: dynamics.correlation }),
  });
}

/**
 * Factors with constant coefficients, from a history of curves, by the quasi-likelihood of a Kalman filter.
 * The shapes of the curves give the pricing parameters, and the real-world ones and the correlation of the shocks are
 * then set so that scenarios have the history's volatilities, correlations and means.
 *
 * @throws {@link EcirError} `invalid-argument` if the curves have no more maturities than there are factors.
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { estimateFactors } from "ecir";
 * import { readCurveHistory } from "ecir/io";
 *
 * const history = await readCurveHistory(readFileSync("examples/curves.csv"));
 * console.table(estimateFactors(history, { factors: 2 }).rows);
 * ```
 */
export function estimateFactors(history: CurveHistory, options: FactorEstimateOptions): FactorEstimate {
  checkOptions(options, ["factors", "shift", "onProgress"]);
  const { factors, shift, onProgress } = options;
  checkWhole("factors", factors, 1, MOST_FACTORS);
  if (shift !== undefined && !(typeof shift === "number" && Math.abs(shift) < 1))
    throw badArgument("shift", "a rate between -1 and 1, such as -0.2 for -20%", shift);
  const stage = (from: number, to: number) => (share: number) => onProgress?.(from + share * (to - from));
  const doubts: Diagnostic[] = [];
  const whole = panelOf(history, doubts, stage(0, PROGRESS.bootstrap));
  const panel = atKeyTenors(whole);
  checkPanel(panel, factors);

  const solution = search(panel, factors, shift, stage(PROGRESS.bootstrap, PROGRESS.search));
  const atPeak = accountOf(panel, parametersAt(solution.point, solution.shift));
  const peakRows = parameterRows(panel, solution, atPeak);
  const moments = historyMoments(whole);
  const { parameters, isMoved, dynamicsFrom } = matchHistory(panel, moments, solution, shift === undefined);
  const account = accountOf(panel, parameters, whole);
  const dynamics = dynamicsFrom(account.states);
  const { comparison, diagnostics: beside } = compareWithHistory(moments, parameters, dynamics, shift !== undefined);
  const rmseBp = 1e4 * account.rmse;
  const misses = whole.maturities.map((maturity, i) => ({ maturity, rmseBp: 1e4 * account.rmseByMaturity[i] }));
  const rows = [
    ...matchedRows(peakRows, parameters, dynamics),
    plainRow("rmseBp", rmseBp),
    ...misses.map((miss) => plainRow(`rmseBp${tenorName(miss.maturity)}`, miss.rmseBp)),
  ];
  const states = panel.dates.map(({ time, date }, t) => ({ time, date, state: account.states[t] }));
  const model = modelOf(parameters, dynamics, states[states.length - 1].date);
  const { logLikelihood } = atPeak;
  const diagnostics = [
    ...(shift === undefined ? [shiftNote(parameters.shift, isMoved)] : []),
    note("result", `the quasi-log-likelihood of ${states.length} curves is ${logLikelihood.toFixed(2)}`),
    ...(panel === whole ? [] : [denseNote(whole, panel)]),
    ...beside,
    ...doubts,
    ...doubtsAbout(panel, solution, parameters, account, peakRows),
    ...diagnosticsOf(model),
  ];
  onProgress?.(1);
  const found = { model, rows, shift: parameters.shift, states, rmseBp, misses, logLikelihood, comparison };
  return { ...found, ...diagnosed(diagnostics) };
}
