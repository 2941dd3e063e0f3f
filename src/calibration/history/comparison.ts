// The real-world model beside the history that it came from.

import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { option, phrase, type Words } from "../../diagnostics/phrase.js";
import { tenorName } from "./doubts.js";
import { type Dynamics, modelMoments } from "./dynamics.js";
import { loadingsOf, type Parameters } from "./filter.js";
import { HORIZONS } from "./moment-errors.js";
import type { HistoryMoments } from "./moments.js";

/** One zero rate, in the history and in real-world scenarios. Volatilities are yearly, from monthly changes. */
export interface HistoryComparisonRow {
  readonly maturity: number;
  readonly historyVolatility: number;
  /** Half a year on. */
  readonly earlyVolatility: number;
  /** 30 years on, like the model's mean and correlation. */
  readonly modelVolatility: number;
  readonly historyMean: number;
  readonly modelMean: number;
  /** Of its changes with those of the last row's rate. */
  readonly historyCorrelation: number;
  readonly modelCorrelation: number;
}

/** Beyond these a set of scenarios is plainly unlike its history: a ratio, and two differences. */
const LIMITS = { volatility: 1.5, correlation: 0.2, mean: 0.01 };

const percent = (rate: number): string => `${(100 * rate).toFixed(2)}%`;

function tableOf(rows: readonly HistoryComparisonRow[]): Diagnostic[] {
  if (rows.length === 0) return [];
  const lines = rows.map(
    (row) =>
      `${tenorName(row.maturity).padStart(4)}: volatility ${percent(row.modelVolatility)} (${percent(row.historyVolatility)}), ` +
      `mean ${percent(row.modelMean)} (${percent(row.historyMean)}), ` +
      `correlation ${row.modelCorrelation.toFixed(2)} (${row.historyCorrelation.toFixed(2)})`,
  );
  const longest = tenorName(rows[rows.length - 1].maturity);
  const title = `real-world zero rates ${HORIZONS.far} years on, with the history's in brackets; correlations are with ${longest}`;
  return [title, ...lines].map((line) => note("result", line));
}

interface Gap {
  /** As a multiple of its limit. */
  readonly size: number;
  readonly words: string;
}

function worstOf(gaps: readonly Gap[], advice: Words): Diagnostic[] {
  const [worst] = gaps.filter(({ size }) => size > 1).sort((a, b) => b.size - a.size);
  return worst ? [warning("disagreement", phrase`in real-world scenarios ${worst.words}; ${advice}`)] : [];
}

export function compareWithHistory(
  { tenors, correlations, step }: HistoryMoments,
  parameters: Parameters,
  dynamics: Dynamics,
  isShiftGiven: boolean,
): { comparison: HistoryComparisonRow[]; diagnostics: Diagnostic[] } {
  const names = tenors.map(({ maturity }) => tenorName(maturity));
  const loadings = loadingsOf(
    parameters,
    tenors.map(({ maturity }) => maturity),
  );
  const [early, far] = [HORIZONS.first, HORIZONS.far].map((time) => modelMoments(dynamics, loadings, time, step));
  const last = tenors.length - 1;
  const comparison = tenors.map(({ maturity, volatility, mean }, k) => ({
    maturity,
    historyVolatility: volatility,
    earlyVolatility: early.volatilities[k],
    modelVolatility: far.volatilities[k],
    historyMean: mean,
    modelMean: far.means[k],
    historyCorrelation: correlations[k][last],
    modelCorrelation: far.correlation(k, last),
  }));

  const horizons = [
    { at: early, when: "in the first year" },
    { at: far, when: `${HORIZONS.far} years on` },
  ];
  const volatilityGaps = horizons.flatMap(({ at, when }) =>
    tenors.map(({ volatility }, k) => ({
      size: Math.abs(Math.log(at.volatilities[k] / volatility)) / Math.log(LIMITS.volatility),
      words: `the ${names[k]} rate has a volatility of ${percent(at.volatilities[k])} ${when}, and the history's is ${percent(volatility)}`,
    })),
  );
  const correlationGaps = horizons.flatMap(({ at, when }) =>
    correlations.flatMap((row, k) =>
      row.slice(0, k).map((past, l) => ({
        size: Math.abs(at.correlation(k, l) - past) / LIMITS.correlation,
        words: `changes of the ${names[l]} and ${names[k]} rates correlate at ${at.correlation(k, l).toFixed(2)} ${when}, and the history's at ${past.toFixed(2)}`,
      })),
    ),
  );
  const meanGaps = tenors.map(({ mean, isThroughout }, k) => ({
    size: isThroughout ? Math.abs(far.means[k] - mean) / LIMITS.mean : 0,
    words: `the ${names[k]} rate has a mean of ${percent(far.means[k])} ${HORIZONS.far} years on, and the history's is ${percent(mean)}`,
  }));
  const advice = isShiftGiven
    ? phrase`try more ${option("factors")}, or leave out ${option("shift")}, which holds the pricing parameters at the likelihood's peak`
    : phrase`try another number of ${option("factors")}, or another period`;
  const warnings = [volatilityGaps, correlationGaps, meanGaps].flatMap((gaps) => worstOf(gaps, advice));
  return { comparison, diagnostics: [...tableOf(comparison), ...warnings] };
}
