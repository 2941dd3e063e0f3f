import { checkOptions } from "../diagnostics/checks.js";
import type { Simulation } from "../simulation/summary.js";
import { TIME_AXIS } from "./curve.js";
import { fanSeries } from "./fan-series.js";
import { figure } from "./figure.js";
import type { ChartOptions } from "./options.js";

/** More times than this add bytes and no detail. */
const MOST_POINTS = 1000;

/**
 * The quantiles and the mean of the short rate over time, as the text of an SVG file.
 *
 * @example
 * ```ts
 * import { createModel, simulate } from "ecir";
 * import { fanChart } from "ecir/charts";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * console.log(fanChart(simulate(model, { horizon: 10 })));
 * ```
 */
export function fanChart({ rows, measure }: Simulation, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const stride = Math.ceil(rows.length / MOST_POINTS);
  const shown = rows.filter((_, n) => n % stride === 0 || n === rows.length - 1);
  const columns = ["rateP5", "rateP25", "rateP50", "rateP75", "rateP95", "meanRate"] as const;
  const series = fanSeries(shown, columns, "% to ");
  const title = `Simulated short rate${measure === "real-world" ? ", real-world" : ""}`;
  return figure([{ title, xLabel: TIME_AXIS, yLabel: "Short rate (% a year)", series }], options);
}
