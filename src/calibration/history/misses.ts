// How a set of parameters accounts for the history.

import { dot } from "../../numerics/chebyshev.js";
import { filterOf, loadingsOf, type Parameters } from "./filter.js";
import type { Panel, PanelDate } from "./panel.js";

export interface Account {
  readonly logLikelihood: number;
  /** The factors on each date. */
  readonly states: readonly (readonly number[])[];
  /** Their standard deviations on the last, given the parameters. */
  readonly stateErrors: readonly number[];
  /** The share of the dates on which each factor is at 0. */
  readonly sharesAtZero: readonly number[];
  /** Root mean squares over all zero rates, and for each maturity of the panel. */
  readonly rmse: number;
  readonly rmseByMaturity: readonly number[];
  readonly worst: { readonly miss: number; readonly maturity: number; readonly on: PanelDate };
}

/** The filter reads `panel`. The misses are those of `whole`, which has the same dates and may have more maturities. */
export function accountOf(panel: Panel, parameters: Parameters, whole = panel): Account {
  const { dates, maturities, patterns } = whole;
  const n = parameters.factors.length;
  const trace = { states: new Float64Array(n * dates.length), variances: new Float64Array(n) };
  const logLikelihood = filterOf(panel)(parameters, trace);
  const states = dates.map((_, t) => Array.from(trace.states.subarray(t * n, (t + 1) * n)));
  const loadings = loadingsOf(parameters, maturities);
  const [squares, counts] = [maturities.map(() => 0), maturities.map(() => 0)];
  let worst = { miss: 0, maturity: maturities[0], on: dates[0] };
  dates.forEach((on, t) => {
    patterns[on.pattern].forEach((i, k) => {
      const miss = Math.abs(loadings[i].intercept + dot(loadings[i].slopes, states[t]) - on.rates[k]);
      squares[i] += miss * miss;
      counts[i]++;
      if (miss > worst.miss) worst = { miss, maturity: maturities[i], on };
    });
  });
  return {
    logLikelihood,
    states,
    stateErrors: Array.from(trace.variances, Math.sqrt),
    sharesAtZero: parameters.factors.map((_, j) => states.filter((x) => x[j] === 0).length / dates.length),
    rmse: Math.sqrt(squares.reduce((a, b) => a + b) / counts.reduce((a, b) => a + b)),
    rmseByMaturity: squares.map((sum, i) => Math.sqrt(sum / counts[i])),
    worst,
  };
}
