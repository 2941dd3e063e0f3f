// Volatility over a month or so, for a set whose rows are further apart. Yearly changes cannot stand in for it: a
// history has few of them, and fast reversion hides wild months inside a calm year.

import type { Model } from "../../model/model.js";
import { scenarioBlocks } from "../columns.js";
import { type Difference, volatilityDifference } from "./doubts.js";
import { FigureTally, SAME_TIME } from "./figures.js";
import { historyRows, type PastRates } from "./history.js";
import { termLabel } from "./probe.js";
import { drawYields, planRun, type Run } from "./run.js";

const MONTH = 1 / 12;
/** Enough to know a volatility within about 3%. */
const PATHS = 500;
/** As far as the estimate aims, in years. */
const LONGEST = 30;

/** The usual gap between the history's dates in whole months, and at least one, so that like is beside like. */
function monthsApart({ times }: PastRates): number {
  const gaps = times
    .slice(1)
    .map((time, n) => time - times[n])
    .sort((a, b) => a - b);
  return Math.max(1, Math.round((gaps[gaps.length >> 1] ?? 0) / MONTH));
}

/** Draws the set's model again at those steps. There is an entry for each rate whose history has a volatility. */
export function shortStepDifferences(model: Model, { settings, times, tenors }: Run, past: PastRates): Difference[] {
  const every = monthsApart(past);
  const step = every * MONTH;
  if (times[1] - times[0] < step + SAME_TIME) return [];
  const steps = every * Math.floor((Math.min(LONGEST, settings.horizon - settings.at) + SAME_TIME) / step);
  if (steps === 0) return [];
  const horizon = Math.min(settings.horizon, settings.at + steps * MONTH);
  const run = planRun(model, { ...settings, horizon, steps, every, paths: PATHS, firstPath: 0, antithetic: false });
  const tally = new FigureTally(run.times, [0, ...tenors], [], PATHS);
  const blocks = scenarioBlocks(run.plan, run.columns);
  for (let n = 0; n < blocks.count; n++) for (const path of drawYields(run, blocks.at(n))) tally.add(path);
  const figures = tally.rows();
  return historyRows(past, [0, ...tenors], step)
    .filter(({ volatility }) => !Number.isNaN(volatility))
    .map((row) => {
      const own = figures.filter(({ tenor }) => tenor === row.tenor);
      return volatilityDifference(own, row, step, `volatility over ${termLabel(step)} steps`);
    });
}
