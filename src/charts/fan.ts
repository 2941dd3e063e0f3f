import { checkOptions } from "../diagnostics/checks.js";
import type { Simulation, SimulationRow } from "../simulation/summary.js";
import { TIME_AXIS } from "./curve.js";
import { figure, type Point, type Series } from "./figure.js";
import type { ChartOptions } from "./options.js";

type Plotted = Exclude<keyof SimulationRow, "expectedDiscount">;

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
  const line = (column: Plotted): Point[] => shown.map((row) => [row.time, 100 * row[column]]);
  const band = (low: Plotted, high: Plotted): Point[] =>
    shown.map((row) => [row.time, 100 * row[low], 100 * row[high]]);
  const series: Series[] = [
    { name: "5% to 95%", points: band("rateP5", "rateP95"), style: "band", colour: 0, opacity: 0.15 },
    { name: "25% to 75%", points: band("rateP25", "rateP75"), style: "band", colour: 0, opacity: 0.3 },
    { name: "Median", points: line("rateP50"), colour: 0 },
    { name: "Mean", points: line("meanRate"), style: "dashed", colour: 1 },
  ];
  const title = `Simulated short rate${measure === "real-world" ? ", real-world" : ""}`;
  return figure([{ title, xLabel: TIME_AXIS, yLabel: "Short rate (% a year)", series }], options);
}
