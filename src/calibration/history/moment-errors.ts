// How far a real-world model is from a history's moments, as errors whose squares add up to a cost.

import { type Dynamics, modelMoments } from "./dynamics.js";
import type { Loading } from "./filter.js";
import { type HistoryMoments, PEGGED } from "./moments.js";

/** In years. Scenarios are held to the history at each, since volatility changes with the factors' levels. */
export const HORIZONS = { first: 0.5, middle: 10, far: 30 };

/**
 * The root mean square error of each kind that costs 1. Volatilities and deviations are compared by logarithms. The
 * last five are looser, as a history holds few independent years; they set the speeds of mean reversion.
 */
const SCALES = {
  volatility: 0.04,
  correlation: 0.04,
  yearlyVolatility: 0.2,
  deviation: 0.2,
  spreadDeviation: 0.15,
  middleMean: 0.015,
  farMean: 0.004,
};
/** One bad tenor is worse than several fair ones, so a volatility that is out by this ratio counts double. */
const BAD_RATIO = 1.3;

export function momentErrorsOf(history: HistoryMoments): (loadings: Loading[], model: Dynamics) => number[] {
  const { tenors, correlations, step, reference } = history;
  const every = [...tenors.keys()];
  const whole = every.filter((k) => tenors[k].isThroughout);
  const yearly = every.filter((k) => tenors[k].yearlyVolatility > PEGGED);
  const spreads = whole.filter((k) => tenors[k].spreadDeviation > PEGGED);
  const pairs = every.flatMap((k) =>
    every.filter((l) => l < k && Number.isFinite(correlations[k][l])).map((l) => [k, l]),
  );

  return (loadings, model) => {
    const errors: number[] = [];
    const add = <Item>(scale: number, items: readonly Item[], errorOf: (item: Item) => number): void => {
      for (const item of items) errors.push(errorOf(item) / (scale * Math.sqrt(items.length)));
    };
    const horizons = Object.values(HORIZONS).map((time) => modelMoments(model, loadings, time, step));
    const perHorizon = Math.sqrt(horizons.length);
    // With one factor, every correlation is 1 whatever is done.
    const isSeveral = model.factors.length > 1;
    for (const { volatilities, correlation } of horizons) {
      add(SCALES.volatility * perHorizon, every, (k) => {
        const error = Math.log(volatilities[k] / tenors[k].volatility);
        return error * (1 + (error / Math.log(BAD_RATIO)) ** 2);
      });
      if (isSeveral) add(SCALES.correlation * perHorizon, pairs, ([k, l]) => correlation(k, l) - correlations[k][l]);
    }

    const [, middle, far] = horizons;
    const { volatilities } = modelMoments(model, loadings, HORIZONS.far, 1);
    const variance = (k: number): number => far.covariance(k, k);
    const spreadVariance = (k: number): number => variance(k) + variance(reference) - 2 * far.covariance(k, reference);
    // Rounding can leave a spread's variance at or below 0.
    const logRatio = (squared: number, past: number): number =>
      Math.log(Math.max(PEGGED ** 2, squared) / past ** 2) / 2;
    add(SCALES.yearlyVolatility, yearly, (k) => Math.log(volatilities[k] / tenors[k].yearlyVolatility));
    add(SCALES.deviation, whole, (k) => logRatio(variance(k), tenors[k].deviation));
    if (isSeveral) add(SCALES.spreadDeviation, spreads, (k) => logRatio(spreadVariance(k), tenors[k].spreadDeviation));
    add(SCALES.middleMean, whole, (k) => middle.means[k] - tenors[k].mean);
    add(SCALES.farMean, whole, (k) => far.means[k] - tenors[k].mean);
    return errors;
  };
}
