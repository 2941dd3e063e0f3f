// The table of estimates and their standard errors.

import { standardErrors } from "../../numerics/quasi-likelihood.js";
import { likelihoodOf, parametersAt } from "./coordinates.js";
import type { Dynamics } from "./dynamics.js";
import type { FactorParameters, Parameters } from "./filter.js";
import { type Account, accountOf } from "./misses.js";
import type { Panel } from "./panel.js";
import type { Solution } from "./search.js";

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

/** Misses are taken to persist for up to two years, or an eighth of a short history. */
const PERSISTENCE = { years: 2, share: 1 / 8 };
/** The filter forgets its start long before this many dates, so the last state needs no more. */
const RECENT_DATES = 1000;

function persistentDates({ dates }: Panel): number {
  const years = dates[dates.length - 1].time - dates[0].time;
  return Math.ceil(dates.length * Math.min(PERSISTENCE.share, PERSISTENCE.years / years));
}

export function parameterRows(panel: Panel, solution: Solution, account: Account): FactorEstimateRow[] {
  const { point, shift } = solution;
  const errorOf = standardErrors(likelihoodOf(panel, shift), solution, persistentDates(panel));
  const row = (parameter: string, read: (parameters: Parameters) => number): FactorEstimateRow => ({
    parameter,
    value: read(parametersAt(point, shift)),
    standardError: errorOf((near) => read(parametersAt(near, shift))),
  });
  const recent = { ...panel, dates: panel.dates.slice(-RECENT_DATES) };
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

/**
 * The rows of the final model, given those of the likelihood's peak. The two are estimates of one thing by two methods,
 * so the distance between them is added to the standard error, in quadrature.
 */
export function matchedRows(
  atPeak: readonly FactorEstimateRow[],
  { factors, shift }: Parameters,
  dynamics: Dynamics,
): FactorEstimateRow[] {
  const errorOf = (parameter: string, value: number): number => {
    const peak = atPeak.find((other) => other.parameter === parameter);
    return peak ? Math.hypot(peak.standardError, value - peak.value) : Number.NaN;
  };
  const factorRows = factors.flatMap(({ kappa, drift, sigma }, j) => {
    const real = dynamics.factors[j];
    const level = kappa > 0 ? { theta: drift / kappa } : { drift };
    const values = { kappa, ...level, sigma, realWorldKappa: real.kappa, realWorldTheta: real.theta, x: real.x0 };
    // Where κ has changed its sign, the peak has the level in its other form. Relative errors then add in quadrature.
    const [otherName, other] = kappa > 0 ? ["drift", drift] : ["theta", drift / kappa];
    const share = Math.hypot(errorOf(`${otherName}${j + 1}`, other) / other, errorOf(`kappa${j + 1}`, kappa) / kappa);
    return Object.entries(values).map(([name, value]) => {
      const error = errorOf(`${name}${j + 1}`, value);
      const standardError = name in level && Number.isNaN(error) ? Math.abs(value) * share : error;
      return { parameter: `${name}${j + 1}`, value, standardError };
    });
  });
  return [...factorRows, plainRow("shift", shift), ...atPeak.filter(({ parameter }) => parameter === "noiseBp")];
}

export const plainRow = (parameter: string, value: number): FactorEstimateRow => ({
  parameter,
  value,
  standardError: Number.NaN,
});
