// How a history's zero rates moved: the figures that real-world scenarios are held to.

import { keyTenorsOf, type Panel, type PanelDate } from "./panel.js";

export interface TenorMoments {
  readonly maturity: number;
  /** The standard deviation of a step's change, over the square root of the step. */
  readonly volatility: number;
  readonly mean: number;
  /** The standard deviation of the rate itself. */
  readonly deviation: number;
  /** That of its spread to the reference tenor. */
  readonly spreadDeviation: number;
  /** The volatility from changes over a year, which shows mean reversion. NaN if the history is short. */
  readonly yearlyVolatility: number;
  /** Whether it was quoted nearly throughout. If not, its mean and deviation are those of another period. */
  readonly isThroughout: boolean;
}

export interface HistoryMoments {
  /** In years. */
  readonly step: number;
  readonly tenors: readonly TenorMoments[];
  /** The place of the longest tenor that was quoted throughout. */
  readonly reference: number;
  /** Of the changes, between each pair of tenors. NaN where two were too seldom quoted together. */
  readonly correlations: readonly (readonly number[])[];
}

/** Changes are taken over a month, which is a scenario's usual step, and long enough to drown the noise of quotes. */
const MONTH = 1 / 12;
/** A history under two years long takes shorter steps, so as to have this many. */
const LEAST_STEPS = 24;
/** Changes over a year need a history of this many years. */
const LEAST_YEARS = 5;
/** Fewer changes than this say nothing of a volatility. */
const LEAST_CHANGES = 5;
/** The shares of the dates on which a tenor must be quoted to count at all, and to count as quoted throughout. */
const COVERAGE = { least: 0.5, throughout: 0.9 };
/** A tenor that moves by under 0.1 bp a year is pegged, and no ratio to its volatility means anything. */
export const PEGGED = 1e-5;

export const average = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

const known = (values: readonly number[]): number[] => values.filter(Number.isFinite);

function covariance(left: readonly number[], right: readonly number[]): number {
  const [a, b] = [average(left), average(right)];
  return average(left.map((value, t) => (value - a) * (right[t] - b)));
}

const deviationOf = (values: readonly number[]): number => Math.sqrt(covariance(values, values));

function correlationOf(left: readonly number[], right: readonly number[]): number {
  const [a, b] = [left, right].map((side) => side.filter((_, t) => Number.isFinite(left[t] + right[t])));
  return a.length < LEAST_CHANGES ? Number.NaN : covariance(a, b) / (deviationOf(a) * deviationOf(b));
}

/** Linear between a date's quotes, and NaN outside them. */
function rateAt({ maturities, patterns }: Panel, { pattern, rates }: PanelDate, tenor: number): number {
  const quoted = patterns[pattern];
  const k = quoted.findIndex((i) => maturities[i] >= tenor);
  if (k >= 0 && maturities[quoted[k]] === tenor) return rates[k];
  if (k <= 0) return Number.NaN;
  const [before, after] = [maturities[quoted[k - 1]], maturities[quoted[k]]];
  return rates[k - 1] + ((rates[k] - rates[k - 1]) * (tenor - before)) / (after - before);
}

export function historyMoments(panel: Panel): HistoryMoments {
  const { dates } = panel;
  const gaps = dates.slice(1).map(({ time }, t) => time - dates[t].time);
  const years = dates[gaps.length].time - dates[0].time;
  // Changes overlap, so that a daily history does not depend on the day of the month that is picked.
  const spansNear = (step: number): number[] =>
    dates.slice(Math.max(1, Math.round(step / average(gaps)))).map(({ time }, t) => time - dates[t].time);
  const changesOver = (over: readonly number[], rates: readonly number[]): number[] =>
    over.map((span, t) => (rates[t + dates.length - over.length] - rates[t]) / Math.sqrt(span));
  const spans = spansNear(Math.min(MONTH, years / LEAST_STEPS));
  const yearSpans = years >= LEAST_YEARS && average(gaps) < 1 ? spansNear(1) : [];
  const columns = keyTenorsOf(panel)
    .map((maturity) => {
      const rates = dates.map((date) => rateAt(panel, date, maturity));
      const changes = changesOver(spans, rates);
      const isThroughout = known(rates).length >= COVERAGE.throughout * dates.length;
      return { maturity, rates, changes, isThroughout, volatility: deviationOf(known(changes)) };
    })
    .filter(({ changes }) => known(changes).length >= Math.max(LEAST_CHANGES, COVERAGE.least * spans.length))
    .filter(({ volatility }) => volatility > PEGGED);
  const reference = columns.findLastIndex(({ isThroughout }) => isThroughout);
  return {
    step: average(spans),
    reference,
    tenors: columns.map(({ maturity, rates, volatility, isThroughout }) => ({
      maturity,
      volatility,
      mean: average(known(rates)),
      deviation: deviationOf(known(rates)),
      spreadDeviation: deviationOf(known(rates.map((rate, t) => rate - columns[reference]?.rates[t]))),
      yearlyVolatility: deviationOf(known(changesOver(yearSpans, rates))),
      isThroughout,
    })),
    correlations: columns.map((row) => columns.map(({ changes }) => correlationOf(row.changes, changes))),
  };
}
