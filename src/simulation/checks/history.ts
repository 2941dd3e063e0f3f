// A set's figures again, measured through time on a history.

import { lastAtMost } from "../../numerics/sorted.js";
import { total } from "../../numerics/sums.js";
import { figuresFrom, LOW_FOR_LONG, PERCENTILES, SAME_TIME, type ScenarioFigures } from "./figures.js";

/** A history, quoted as the set is. */
export interface PastRates {
  readonly times: readonly number[];
  /** For the short rate and then each tenor: its value at each time, or NaN. */
  readonly columns: readonly (readonly number[])[];
}

/** One rate over all the dates of a history. */
export interface ScenarioHistoryRow extends ScenarioFigures {
  /** 0 for the short rate. */
  readonly tenor: number;
  /** The time that this rate's dates cover, without long gaps. */
  readonly years: number;
  /** Of changes over one output step, with the short rate and then each tenor. NaN where the history lacks one. */
  readonly correlations: readonly number[];
}

/** With fewer changes that do not overlap, a volatility is uncertain by over a fifth. */
const FEWEST_CHANGES = 12;

const meanOf = (values: readonly number[]): number => total(values) / values.length;
const known = (values: readonly number[]): number[] => values.filter((value) => !Number.isNaN(value));
/** The share of the known values that are below 0. */
const shareBelowZero = (values: readonly number[]): number => meanOf(known(values).map((value) => Number(value < 0)));

function covariance(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [first, second].map(meanOf);
  return total(first.map((value, n) => (value - a) * (second[n] - b))) / (first.length - 1);
}

function correlation(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [first, second].map((values) => values.filter((_, n) => !Number.isNaN(first[n] + second[n])));
  return a.length < FEWEST_CHANGES ? Number.NaN : covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

/** From each date to the later one that is nearest to a step on, over the root of the time between. */
function scaledChanges(times: readonly number[], values: readonly number[], step: number): number[] {
  return times.map((time, n) => {
    const before = lastAtMost(times, time + step + SAME_TIME);
    const end = before === n || times[before + 1] - time - step < time + step - times[before] ? before + 1 : before;
    const length = times[end] - time;
    return length >= step / 2 ? (values[end] - values[n]) / Math.sqrt(length) : Number.NaN;
  });
}

/** For each date, the mean over the years of a low spell up to it, less the low rate. */
function spellExcesses(times: readonly number[], values: readonly number[]): number[] {
  return times.map((time, n) => {
    const start = time - LOW_FOR_LONG.years + SAME_TIME;
    if (start < times[0]) return Number.NaN;
    return meanOf(values.slice(lastAtMost(times, start) + 1, n + 1)) - LOW_FOR_LONG.rate;
  });
}

/** A row for each rate that the history has. `step` is the set's output step, so that like is beside like. */
export function historyRows(
  { times, columns }: PastRates,
  tenors: readonly number[],
  step: number,
): ScenarioHistoryRow[] {
  const longest = tenors.indexOf(Math.max(...tenors));
  const spans = columns.map((values) =>
    total(
      known(times.map((time, n) => (Number.isNaN(values[n] + values[n - 1]) ? 0 : Math.min(1, time - times[n - 1])))),
    ),
  );
  const changes = columns.map((values, i) =>
    spans[i] < FEWEST_CHANGES * step ? values.map(() => Number.NaN) : scaledChanges(times, values, step),
  );
  return columns.flatMap((values, i) => {
    const sorted = known(values).sort((a, b) => a - b);
    if (sorted.length === 0) return [];
    const moves = known(changes[i]);
    const figures = figuresFrom((figure) => {
      if (figure === "mean") return meanOf(sorted);
      if (figure === "volatility")
        return moves.length < FEWEST_CHANGES ? Number.NaN : Math.sqrt(covariance(moves, moves));
      if (figure === "negativeShare") return shareBelowZero(values);
      if (figure === "lowForLongShare") return shareBelowZero(spellExcesses(times, values));
      if (figure !== "invertedShare") return sorted[Math.round(PERCENTILES[figure] * (sorted.length - 1))];
      return i === longest ? Number.NaN : shareBelowZero(values.map((value, n) => columns[longest][n] - value));
    });
    const correlations = changes.map((other) => correlation(changes[i], other));
    return [{ tenor: tenors[i], years: spans[i], ...figures, correlations }];
  });
}
