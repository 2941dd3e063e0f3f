import type { FactorEstimate } from "../calibration/history/factors.js";
import { checkOptions } from "../diagnostics/checks.js";
import { MATURITY_AXIS } from "./curve.js";
import { figure, type Series } from "./figure.js";
import { timeline } from "./history.js";
import type { ChartOptions } from "./options.js";

/**
 * The estimated factors through time, the short rate that they add up to, and the miss by maturity, as the text of an
 * SVG file.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { estimateFactors } from "ecir";
 * import { factorChart } from "ecir/charts";
 * import { readCurveHistory } from "ecir/io";
 *
 * const history = await readCurveHistory(readFileSync("examples/curves.csv"));
 * console.log(factorChart(estimateFactors(history, { factors: 2 })));
 * ```
 */
export function factorChart({ states, shift, misses }: FactorEstimate, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const [axes, trace] = timeline(states);
  const factors = states[0].state.map(
    (_, j): Series => ({ name: `x${j + 1}`, points: trace(({ state }) => state[j]) }),
  );
  const shortRate: Series = {
    name: `The factors plus the shift of ${Number((100 * shift).toPrecision(3))}%`,
    points: trace(({ state }) => state.reduce((sum, x) => sum + x, shift)),
    colour: 3,
  };
  const byMaturity: Series = {
    name: "Root mean square",
    points: misses.map(({ maturity, rmseBp }) => [maturity, rmseBp]),
    style: "line-dots",
    colour: 3,
  };
  return figure(
    [
      { title: "Factors, slowest first", ...axes, series: factors, isFromZero: true },
      { title: "Short rate", ...axes, series: [shortRate] },
      {
        title: "Miss of the zero rates",
        xLabel: MATURITY_AXIS,
        yLabel: "Basis points",
        series: [byMaturity],
        isFromZero: true,
      },
    ],
    options,
  );
}
