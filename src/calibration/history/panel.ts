// A history of curves as the filter takes it: continuously compounded zero rates in flat arrays.

import { badArgument } from "../../diagnostics/checks.js";
import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { phrase, type Words, wordsIn } from "../../diagnostics/phrase.js";
import { sortedUnique } from "../../numerics/sorted.js";
import { bootstrapCurve } from "../curve/bootstrap.js";
import type { MarketCurve } from "../curve/quotes.js";
import { checkTimes } from "./times.js";

/** Yield curves through time. Each has whatever maturities were quoted on its day. */
export interface CurveHistory {
  /** In years from any origin, increasing. */
  readonly times: ArrayLike<number>;
  /** One for each time; 10 to 50,000, with at most 2,000 different maturities among them. */
  readonly curves: readonly MarketCurve[];
}

export interface PanelDate {
  readonly time: number;
  readonly date: string | undefined;
  /** An index into the panel's patterns. */
  readonly pattern: number;
  /** One for each maturity of the pattern. */
  readonly rates: Float64Array;
}

export interface Panel {
  readonly maturities: readonly number[];
  /** Each set of maturities that some date has, as indices. */
  readonly patterns: readonly (readonly number[])[];
  readonly dates: readonly PanelDate[];
}

const CURVES = { least: 10, most: 50_000 };
const MOST_MATURITIES = 2000;

export const nameOf = ({ date, time }: Pick<PanelDate, "date" | "time">): string => date ?? `time ${show(time)}`;

function checkHistory(history: CurveHistory): void {
  const length = Array.isArray(history?.curves) ? history.curves.length : undefined;
  if (length === undefined || length < CURVES.least || length > CURVES.most)
    throw badArgument("curves", `${CURVES.least} to ${CURVES.most} curves`, length);
  checkTimes(history.times, "curves", length);
}

/** Bootstraps every curve. One that cannot be is an error with its date, since it is most likely mistyped. */
export function panelOf(history: CurveHistory, doubts: Diagnostic[], onProgress: (share: number) => void): Panel {
  checkHistory(history);
  const oddCurves: Words[] = [];
  const solved = history.curves.map((curve, i) => {
    const stamp = { time: history.times[i], date: curve?.date };
    if (i % 64 === 0) onProgress(i / history.curves.length);
    try {
      const bootstrap = bootstrapCurve(curve);
      const { rows } = bootstrap;
      const [doubt] = diagnosticsOf(bootstrap);
      if (doubt) oddCurves.push(phrase`on ${nameOf(stamp)}, ${wordsIn(doubt)}`);
      return {
        ...stamp,
        tenors: rows.map((row) => row.maturity),
        rates: Float64Array.from(rows, (row) => row.zeroRate),
      };
    } catch (error) {
      throw located(error, nameOf(stamp));
    }
  });
  const more = oddCurves.length > 1 ? ` (and on ${oddCurves.length - 1} more dates)` : "";
  if (oddCurves.length > 0) doubts.push(warning("unlikely-input", phrase`${oddCurves[0]}${more}`));

  const tenorSets = new Map(solved.map(({ tenors }) => [tenors.join(), tenors]));
  const maturities = sortedUnique([...tenorSets.values()].flat());
  if (maturities.length > MOST_MATURITIES)
    throw badArgument("curves", `at most ${MOST_MATURITIES} different maturities`, maturities.length);
  const maturityIndex = new Map(maturities.map((maturity, i) => [maturity, i]));
  const patternIndex = new Map([...tenorSets.keys()].map((key, i) => [key, i]));
  return {
    maturities,
    patterns: [...tenorSets.values()].map((tenors) => tenors.map((tenor) => maturityIndex.get(tenor) ?? 0)),
    dates: solved.map(({ time, date, tenors, rates }) => ({
      time,
      date,
      pattern: patternIndex.get(tenors.join()) ?? 0,
      rates,
    })),
  };
}

/** Every n-th date, back from the last, so that at most `most` are left. */
export function thinned(panel: Panel, most: number): Panel {
  const { length } = panel.dates;
  const stride = Math.ceil(length / most);
  if (stride === 1) return panel;
  const kept = panel.dates.filter((_, i) => (length - 1 - i) % stride === 0);
  const used = [...new Set(kept.map(({ pattern }) => pattern))];
  return {
    maturities: panel.maturities,
    patterns: used.map((pattern) => panel.patterns[pattern]),
    dates: kept.map((date) => ({ ...date, pattern: used.indexOf(date.pattern) })),
  };
}

/** The maturities at which markets quote, in years. */
const KEY_TENORS = [1 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50];
/** No market quotes more maturities than this, so a curve that has more was interpolated. */
const MOST_QUOTES = 20;
/** A dense curve keeps at least this many, which is more than there can be factors. */
const LEAST_KEPT = 6;

const isDense = (maturities: readonly number[]): boolean => maturities.length > MOST_QUOTES;

/** All of a panel's maturities if they are few. Otherwise its two ends, and the key tenors between them. */
export function keyTenorsOf({ maturities }: Panel): readonly number[] {
  if (!isDense(maturities)) return maturities;
  const [first, last] = [maturities[0], maturities[maturities.length - 1]];
  return [first, ...KEY_TENORS.filter((tenor) => tenor > first && tenor < last), last];
}

/** The places on a curve nearest the keys that it spans, or evenly spread ones if that gives too few. */
function keyPlaces(tenors: readonly number[], keys: readonly number[]): number[] {
  if (!isDense(tenors)) return [...tenors.keys()];
  const nearest = (key: number): number =>
    tenors.reduce((best, tenor, k) => (Math.abs(tenor - key) < Math.abs(tenors[best] - key) ? k : best), 0);
  const places = sortedUnique(keys.filter((key) => key >= tenors[0] && key <= tenors[tenors.length - 1]).map(nearest));
  if (places.length >= LEAST_KEPT) return [...places];
  return Array.from({ length: LEAST_KEPT }, (_, k) => Math.round((k * (tenors.length - 1)) / (LEAST_KEPT - 1)));
}

/** The panel without its interpolated maturities, which the filter would count as independent evidence. */
export function atKeyTenors(panel: Panel): Panel {
  if (!panel.patterns.some(isDense)) return panel;
  const keys = keyTenorsOf(panel);
  const places = panel.patterns.map((pattern) =>
    keyPlaces(
      pattern.map((i) => panel.maturities[i]),
      keys,
    ),
  );
  const kept = panel.patterns.map((pattern, p) => places[p].map((k) => pattern[k]));
  const used = sortedUnique(kept.flat());
  return {
    maturities: used.map((i) => panel.maturities[i]),
    patterns: kept.map((pattern) => pattern.map((i) => used.indexOf(i))),
    dates: panel.dates.map((date) => ({
      ...date,
      rates: Float64Array.from(places[date.pattern], (k) => date.rates[k]),
    })),
  };
}
