// The user's own limits on a set's figures.

import { badArgument, checkChoice, checkFinite, checkOptions, checkTime } from "../../diagnostics/checks.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { located } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { FIGURES, type FigureTally, inPercent, rateName, type ScenarioFigures, SHARES } from "./figures.js";
import { termLabel } from "./probe.js";
import { FEWEST_SAMPLES, type ScenarioCheckVerdict } from "./verdict.js";

/** A limit on one figure. It needs `least`, `most` or both, as decimals. */
export interface ScenarioCriterion {
  readonly figure: keyof ScenarioFigures;
  /** In years; 0 for the short rate. */
  readonly tenor: number;
  /** In years. It must be one of the set's output times. */
  readonly horizon: number;
  readonly least?: number;
  readonly most?: number;
}

export interface ScenarioCriterionRow extends ScenarioCriterion {
  /** NaN if the set does not have this figure. */
  readonly simulated: number;
  /** The figure's 95% interval. */
  readonly low: number;
  readonly high: number;
  /** `inconclusive` if a limit lies within the interval, or the set does not have the figure. */
  readonly verdict: ScenarioCheckVerdict;
}

/** Each horizon among them takes a histogram for each tenor. */
export const MAX_CRITERIA = 1000;
/** A warning names this many. The report has the rest. */
const MOST_NAMED = 3;

export function checkCriterion(criterion: ScenarioCriterion): void {
  checkOptions(criterion, ["figure", "tenor", "horizon", "least", "most"]);
  const { figure, tenor, horizon, least, most } = criterion;
  checkChoice("figure", figure, FIGURES);
  checkTime("tenor", tenor);
  checkTime("horizon", horizon);
  if (least === undefined && most === undefined) throw badArgument("least", "a limit, unless most is one", least);
  for (const [name, limit] of Object.entries({ least, most })) {
    if (limit === undefined) continue;
    checkFinite(name, limit);
    const lowest = SHARES.some((share) => share === figure) || figure === "volatility" ? 0 : -1;
    if (limit < lowest || limit > 1)
      throw badArgument(name, `from ${100 * lowest}% to 100%, such as 5% or 0.05`, limit);
  }
  if ((least ?? -Infinity) > (most ?? Infinity)) throw badArgument("least", `at most the upper limit, ${most}`, least);
}

export function checkCriteria(criteria: readonly ScenarioCriterion[]): void {
  if (!Array.isArray(criteria) || criteria.length === 0 || criteria.length > MAX_CRITERIA)
    throw badArgument("criteria", `a list of 1 to ${MAX_CRITERIA} limits`, criteria);
  for (const [i, criterion] of criteria.entries()) {
    try {
      checkCriterion(criterion);
    } catch (error) {
      throw located(error, `criterion ${i + 1}`);
    }
  }
}

export function testCriterion(criterion: ScenarioCriterion, tally: FigureTally, samples: number): ScenarioCriterionRow {
  const { figure, tenor, horizon, least = -Infinity, most = Infinity } = criterion;
  const [simulated, low, high] = tally.measure(figure, tenor, horizon);
  // No number of paths proves a share of 0, so "never" is asked of the set itself.
  const isMet = (low >= least && high <= most) || (most === 0 && simulated === 0 && low === 0);
  const verdict =
    samples < FEWEST_SAMPLES ? "inconclusive" : high < least || low > most ? "fail" : isMet ? "pass" : "inconclusive";
  return { ...criterion, simulated, low, high, verdict };
}

export const criterionName = ({ figure, tenor, horizon }: ScenarioCriterion): string =>
  `${figure} of the ${rateName(tenor)} at ${termLabel(horizon)}`;

export function limitsOf({ least, most }: ScenarioCriterion): string {
  if (least === undefined) return `at most ${inPercent(most ?? Infinity)}`;
  return most === undefined ? `at least ${inPercent(least)}` : `${inPercent(least)} to ${inPercent(most)}`;
}

export function criteriaWarnings(rows: readonly ScenarioCriterionRow[]): Diagnostic[] {
  const found = (row: ScenarioCriterionRow): string =>
    Number.isNaN(row.simulated)
      ? criterionName(row)
      : `${criterionName(row)} is ${inPercent(row.simulated)}, for ${limitsOf(row)}`;
  const list = (isChosen: (row: ScenarioCriterionRow) => boolean): string => {
    const chosen = rows.filter(isChosen);
    const named = chosen.slice(0, MOST_NAMED).map(found).join("; ") + (chosen.length > MOST_NAMED ? "; …" : "");
    return named && `${chosen.length} of the ${rows.length} criteria (${named})`;
  };
  const failed = list(({ verdict }) => verdict === "fail");
  const close = list(({ verdict, simulated }) => verdict === "inconclusive" && !Number.isNaN(simulated));
  const absent = list(({ simulated }) => Number.isNaN(simulated));
  const needs = phrase`each needs its tenor in ${option("tenors")} and its horizon among the output times; an inverted share needs a longer tenor, and a low spell five years`;
  return [
    failed && warning("disagreement", `the scenario set fails ${failed}`),
    close && warning("sampling", phrase`sampling error leaves open ${close}; raise ${option("paths")}`),
    absent && warning("left-out", phrase`the set has no figure for ${absent}: ${needs}`),
  ].filter((one) => one !== "");
}
