// Volatility from month to month, for a set whose rows are further apart. Yearly changes cannot stand in for it: a
// history has few of them, and fast reversion hides wild months inside a calm year.

import type { Model } from "../../model/model.js";
import { scenarioBlocks } from "../columns.js";
import { type Difference, volatilityDifference } from "./doubts.js";
import { FigureTally, SAME_TIME } from "./figures.js";
import { historyRows, type PastRates } from "./history.js";
import { drawYields, planRun, type Run } from "./run.js";

const MONTH = 1 / 12;
/** Enough to know a volatility within about 3%. */
const PATHS = 500;
/** As far as the estimate aims, which is 30 years. */
const MOST_MONTHS = 360;

/** Draws the set's model again with a row a month. There is an entry for each rate whose history has a volatility. */
export function monthlyDifferences(model: Model, { settings, times, tenors }: Run, past: PastRates): Difference[] {
  if (times[1] - times[0] < MONTH + SAME_TIME) return [];
  const steps = Math.min(MOST_MONTHS, Math.floor((settings.horizon - settings.at + SAME_TIME) / MONTH));
  const horizon = Math.min(settings.horizon, settings.at + steps * MONTH);
  const run = planRun(model, { ...settings, horizon, steps, every: 1, paths: PATHS, firstPath: 0, antithetic: false });
  const tally = new FigureTally(run.times, [0, ...tenors], [], PATHS);
  const blocks = scenarioBlocks(run.plan, run.columns);
  for (let n = 0; n < blocks.count; n++) for (const path of drawYields(run, blocks.at(n))) tally.add(path);
  const figures = tally.rows();
  return historyRows(past, [0, ...tenors], MONTH)
    .filter(({ volatility }) => !Number.isNaN(volatility))
    .map((row) => {
      const own = figures.filter(({ tenor }) => tenor === row.tenor);
      return volatilityDifference(own, row, MONTH, "month-to-month volatility");
    });
}
