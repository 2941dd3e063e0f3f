import { badArgument, checkOptions, checkWhole } from "../../diagnostics/checks.js";
import { EcirError } from "../../diagnostics/errors.js";
import { createModel, type Model } from "../../model/model.js";
import { standardErrors } from "../../numerics/quasi-likelihood.js";
import { likelihoodOf, parametersAt } from "./coordinates.js";
import { doubtsAbout, tenorName } from "./doubts.js";
import type { FactorParameters, Parameters } from "./filter.js";
import { type Account, accountOf } from "./misses.js";
import { type CurveHistory, type Panel, panelOf } from "./panel.js";
import { type Solution, search } from "./search.js";

export interface FactorEstimateOptions {
  /** How many, from 1 to 5. */
  readonly factors: number;
  /** The constant shift. By default, the shallowest of a few that keeps the factors off zero and the fit as good. */
  readonly shift?: number;
  /** Is told the share done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface FactorEstimateRow {
  /**
   * For factor 1, the slowest: `kappa1`, `theta1` (`drift1` if κ is not positive), `sigma1`, `realWorldKappa1`,
   * `realWorldTheta1` and its last value `x1`. After the factors: `shift`, `noiseBp`, `rmseBp`, and `rmseBp3M` and the like.
   */
  readonly parameter: string;
  readonly value: number;
  /** Robust to misses that persist. NaN for the shift and the misses. */
  readonly standardError: number;
}

/** The factors as the curves up to one date show them. */
export interface FactorState {
  readonly time: number;
  readonly date?: string;
  readonly state: readonly number[];
}

export interface FactorEstimate {
  /** It has `realWorld` parameters, and starts from the last curve's date and state. */
  readonly model: Model;
  readonly rows: readonly FactorEstimateRow[];
  readonly shift: number;
  /** One for each curve. */
  readonly states: readonly FactorState[];
  /** The root mean square miss of all zero rates, in basis points. */
  readonly rmseBp: number;
  /** The same for each maturity. */
  readonly misses: readonly { readonly maturity: number; readonly rmseBp: number }[];
  /** The filter's Gaussian quasi-likelihood. */
  readonly logLikelihood: number;
  readonly warnings: readonly string[];
}

const MOST_FACTORS = 5;
const HIGHEST_THETA = 0.5;
/** Misses are taken to persist for up to two years, or an eighth of a short history. */
const PERSISTENCE = { years: 2, share: 1 / 8 };
/** The share of the progress that goes to the bootstrap, and the share done when the search ends. */
const PROGRESS = { bootstrap: 0.4, search: 0.95 };

function checkPanel({ patterns, dates }: Panel, factors: number): void {
  const widest = patterns.reduce((most, { length }) => Math.max(most, length), 0);
  if (widest <= factors) throw badArgument("factors", `fewer than the maturities on a curve (${widest})`, factors);
  const [first] = dates;
  if (dates.every(({ rates }) => rates.every((rate, k) => rate === first.rates[k])))
    throw new EcirError("unresolved", "the likelihood has no maximum: the curves never move");
}

function persistentDates({ dates }: Panel): number {
  const years = dates[dates.length - 1].time - dates[0].time;
  return Math.ceil(dates.length * Math.min(PERSISTENCE.share, PERSISTENCE.years / years));
}

/** Near κ = 0, θ is so large that it would look like a mistyped percentage, so the file gives the drift. */
const levelOf = (kappa: number, drift: number) =>
  drift < HIGHEST_THETA * kappa ? { theta: drift / kappa } : { drift };

function parameterRows(panel: Panel, solution: Solution, account: Account): FactorEstimateRow[] {
  const { point, shift } = solution;
  const errorOf = standardErrors(likelihoodOf(panel, shift), solution, persistentDates(panel));
  const row = (parameter: string, read: (parameters: Parameters) => number): FactorEstimateRow => ({
    parameter,
    value: read(parametersAt(point, shift)),
    standardError: errorOf((near) => read(parametersAt(near, shift))),
  });
  const recent = { ...panel, dates: panel.dates.slice(-1000) };
  const factorRows = parametersAt(point, shift).factors.flatMap(({ kappa }, j) => {
    const own = (name: string, read: (factor: FactorParameters) => number): FactorEstimateRow =>
      row(`${name}${j + 1}`, ({ factors }) => read(factors[j]));
    const fromParameters = row("", (parameters) => accountOf(recent, parameters).states[recent.dates.length - 1][j]);
    return [
      own("kappa", (factor) => factor.kappa),
      kappa > 0 ? own("theta", (factor) => factor.drift / factor.kappa) : own("drift", (factor) => factor.drift),
      own("sigma", (factor) => factor.sigma),
      own("realWorldKappa", (factor) => factor.realWorldKappa),
      own("realWorldTheta", (factor) => factor.drift / factor.realWorldKappa),
      {
        parameter: `x${j + 1}`,
        value: account.states[panel.dates.length - 1][j],
        standardError: Math.hypot(account.stateErrors[j], fromParameters.standardError),
      },
    ];
  });
  return [...factorRows, plainRow("shift", shift), row("noiseBp", ({ noise }) => 1e4 * noise)];
}

const plainRow = (parameter: string, value: number): FactorEstimateRow => ({
  parameter,
  value,
  standardError: Number.NaN,
});

function modelOf({ factors, shift }: Parameters, { date, state }: FactorState): Model {
  return createModel({
    date,
    factors: factors.map((factor, j) => ({
      x0: state[j],
      kappa: factor.kappa,
      ...levelOf(factor.kappa, factor.drift),
      sigma: factor.sigma,
      realWorld: { kappa: factor.realWorldKappa, ...levelOf(factor.realWorldKappa, factor.drift) },
    })),
    shift,
  });
}

/**
 * Independent factors with constant coefficients, from a history of curves, by the quasi-likelihood of a Kalman filter.
 * The shapes of the curves give the pricing parameters, and their movement the real-world ones.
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
  const warnings: string[] = [];
  const panel = panelOf(history, warnings, stage(0, PROGRESS.bootstrap));
  checkPanel(panel, factors);

  const solution = search(panel, factors, shift, stage(PROGRESS.bootstrap, PROGRESS.search));
  const parameters = parametersAt(solution.point, solution.shift);
  const account = accountOf(panel, parameters);
  const rmseBp = 1e4 * account.rmse;
  const misses = panel.maturities.map((maturity, i) => ({ maturity, rmseBp: 1e4 * account.rmseByMaturity[i] }));
  const rows = [
    ...parameterRows(panel, solution, account),
    plainRow("rmseBp", rmseBp),
    ...misses.map((miss) => plainRow(`rmseBp${tenorName(miss.maturity)}`, miss.rmseBp)),
  ];
  const states = panel.dates.map(({ time, date }, t) => ({ time, date, state: account.states[t] }));
  const model = modelOf(parameters, states[states.length - 1]);
  warnings.push(...doubtsAbout(panel, solution, account, rows), ...model.warnings);
  onProgress?.(1);
  return { model, rows, shift: solution.shift, states, rmseBp, misses, logLikelihood: account.logLikelihood, warnings };
}
