// Why a set is not believable: it is absurd on its face, or far from its history.

import { total } from "../../numerics/sums.js";
import { inPercent, rateName, type ScenarioFigureRow } from "./figures.js";
import type { ScenarioHistoryRow } from "./history.js";
import { termLabel } from "./probe.js";
import type { ScenarioYieldRow } from "./yields.js";

/** One rate of the set, with its history if there is one. */
export interface Rate {
  readonly tenor: number;
  readonly start: number;
  /** By horizon. */
  readonly rows: readonly ScenarioFigureRow[];
  readonly past: ScenarioHistoryRow | undefined;
}

/** The lowest policy rate has been −0.75%, and the lowest government yields about −1%. */
const ABSURD = { lowMean: -0.01, lowTail: -0.05, negativeShare: 0.5, highMean: 0.15, volatility: 0.03 };
/** Each is wider than the misses of a sound estimate, and narrower than those of independent factors. */
const GROSS = { volatility: 1.5, correlation: 0.3, mean: 0.02, spread: 3, negativeShare: 0.15, invertedShare: 0.25 };
/** In standard errors. A history with few changes knows its own volatility only roughly. */
const BEYOND_CHANCE = 3;
/** In the history's standard deviations. A history moves so far in about 1 year of 80, so it is no figure for a mean. */
const STEEPEST_MOVE = 2.5;
/** In years. A shorter history may lie within one cycle of rates, so its levels say little about the long run. */
export const SHORTEST_HISTORY = 10;

const at = ({ horizon }: ScenarioFigureRow, tenor: number): string => `the ${rateName(tenor)} at ${termLabel(horizon)}`;

/** The first of each kind, with the longest horizon first. Limits give way to a start or a history that is as extreme. */
export function absurdities(rates: readonly Rate[]): string[] {
  const first = (fault: (row: ScenarioFigureRow, rate: Rate) => string | false): string[] =>
    rates.flatMap((rate) => [...rate.rows].reverse().flatMap((row) => fault(row, rate) || [])).slice(0, 1);
  return [
    ...first((row, { start, past }) => {
      const highest = Math.max(ABSURD.highMean, 2 * start, past?.p95 ?? 0);
      const isAbsurd = row.mean < Math.min(0, start) + ABSURD.lowMean || row.mean > highest;
      return isAbsurd && `${at(row, row.tenor)} has a mean of ${inPercent(row.mean)}`;
    }),
    ...first(
      (row) =>
        row.tenor > 0 &&
        row.p1 < ABSURD.lowTail &&
        `${at(row, row.tenor)} is below ${inPercent(row.p1)} on 1% of paths`,
    ),
    ...first((row, { start, past }) => {
      const isAbsurd =
        row.tenor > 0 && start > 0 && !past && row.horizon >= 10 && row.negativeShare > ABSURD.negativeShare;
      return isAbsurd && `${at(row, row.tenor)} is negative on ${inPercent(row.negativeShare)} of paths`;
    }),
    ...first((row, { past }) => {
      const highest = Math.max(ABSURD.volatility, row.mean / 2, 2 * (past?.volatility || 0));
      return (
        row.tenor > 0 &&
        row.volatility > highest &&
        `${at(row, row.tenor)} has a volatility of ${inPercent(row.volatility)} a year`
      );
    }),
  ];
}

export interface Difference {
  /** The gap over the most that is not gross. */
  readonly size: number;
  readonly words: string;
}

const beside = (size: number, subject: string, ours: number, theirs: number): Difference => ({
  size,
  words: `${subject} is ${inPercent(ours)}, against ${inPercent(theirs)}`,
});

/** `rows` are one rate's, and both they and `past` are of changes over `step` years. */
export function volatilityDifference(
  rows: readonly ScenarioFigureRow[],
  past: ScenarioHistoryRow,
  step: number,
  name = "volatility",
): Difference {
  const volatility = Math.sqrt(total(rows.map((row) => row.volatility ** 2)) / rows.length);
  // From n changes, the log of a volatility has a standard error of 1/√(2n).
  const limit = Math.max(Math.log(GROSS.volatility), BEYOND_CHANCE * Math.sqrt(step / (2 * past.years)));
  const size = Math.abs(Math.log(volatility / past.volatility)) / limit;
  return beside(size, `the ${name} of the ${rateName(past.tenor)}`, volatility, past.volatility);
}

/** A model can have all of a history's moments, and still rush from today's curve to its own mean. */
function earlyMove({ tenor, start, rows: [first] }: Rate, { volatility }: ScenarioHistoryRow): Difference {
  const usual = volatility * Math.sqrt(Math.max(1, first.horizon));
  return {
    size: Math.abs(first.mean - start) / usual / STEEPEST_MOVE,
    words: `the mean of ${at(first, tenor)} is already ${inPercent(first.mean)}, from ${inPercent(start)}, against a usual move of ${inPercent(usual)}`,
  };
}

function differencesOf(rate: Rate, step: number): Difference[] {
  const { tenor, start, rows, past } = rate;
  if (!past) return [];
  const last = rows[rows.length - 1];
  const moves = volatilityDifference(rows, past, step);
  if (past.years < SHORTEST_HISTORY) return [moves];

  const where = at(last, tenor);
  const [spread, pastSpread] = [last, past].map(({ p5, p95 }) => p95 - p5);
  // Early on, a set is still near today's curve, wherever that lies. Its mean may be anywhere on its way from there.
  const isSettled = last.horizon >= SHORTEST_HISTORY;
  const meanGap = Math.max(last.mean - Math.max(start, past.mean), Math.min(start, past.mean) - last.mean);
  const negativeGap = isSettled || start > 0 ? last.negativeShare - past.negativeShare : 0;
  const widthRatio = Math.max(spread / pastSpread, isSettled ? pastSpread / spread : 0);
  const invertedGap = isSettled ? Math.abs(last.invertedShare - past.invertedShare) : 0;
  return [
    moves,
    earlyMove(rate, past),
    beside(meanGap / GROSS.mean, `the mean of ${where}`, last.mean, past.mean),
    beside(widthRatio / GROSS.spread, `the width from the 5th to the 95th percentile of ${where}`, spread, pastSpread),
    beside(negativeGap / GROSS.negativeShare, `the negative share of ${where}`, last.negativeShare, past.negativeShare),
    beside(invertedGap / GROSS.invertedShare, `the inverted share of ${where}`, last.invertedShare, past.invertedShare),
  ];
}

/** The worst of each kind. `yields` has a row for each of `rates`, and `step` is the set's output step. */
export function grossDifferences(
  rates: readonly Rate[],
  yields: readonly ScenarioYieldRow[],
  step: number,
  shortSteps: readonly Difference[],
): string[] {
  const correlations = rates.flatMap(({ tenor, past }, i) =>
    (past?.correlations.slice(0, i) ?? []).map((theirs, j): Difference => {
      const ours = yields[i].correlations[j];
      const pair = `changes in the ${rateName(rates[j].tenor)} and the ${rateName(tenor)}`;
      const words = `${pair} correlate at ${ours.toFixed(2)}, against ${theirs.toFixed(2)}`;
      return { size: Math.abs(ours - theirs) / GROSS.correlation, words };
    }),
  );
  const byKind: Difference[][] = [[...shortSteps]];
  for (const rate of rates)
    for (const [kind, one] of differencesOf(rate, step).entries()) byKind[kind] = [...(byKind[kind] ?? []), one];
  return [...byKind, correlations].flatMap((ofKind) => {
    const [worst] = ofKind.filter(({ size }) => size > 1).sort((a, b) => b.size - a.size);
    return worst?.words ?? [];
  });
}
