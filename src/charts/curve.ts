import type { DiscountCurve } from "../bond/curve.js";
import { checkOptions } from "../diagnostics/checks.js";
import { evenlySpaced } from "../numerics/sorted.js";
import { type ChartPanel, figure, type Point } from "./figure.js";
import type { ChartOptions } from "./options.js";

export const MATURITY_AXIS = "Maturity (years)";
export const RATE_AXIS = "Rate (% a year)";
export const TIME_AXIS = "Time (years)";

/**
 * A function of time, finely enough for a chart.
 * @internal
 */
export function trace(f: (t: number) => number, from: number, to: number, factor = 100): Point[] {
  return evenlySpaced(from, to, 720).map((t) => [t, factor * f(t)]);
}

/** @internal */
export function curvePanel({ at, horizon, zeroRate, forwardRate }: DiscountCurve): ChartPanel {
  return {
    title: "Zero and forward curves",
    xLabel: MATURITY_AXIS,
    yLabel: "Rate (% a year, continuously compounded)",
    series: [
      { name: "Zero rate", points: trace(zeroRate, at, horizon) },
      { name: "Forward rate", points: trace(forwardRate, at, horizon), style: "dashed" },
    ],
  };
}

/**
 * The zero and forward curves, as the text of an SVG file.
 *
 * @example
 * ```ts
 * import { createModel, discountCurve } from "ecir";
 * import { curveChart } from "ecir/charts";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * console.log(curveChart(discountCurve(model, { horizon: 30 })));
 * ```
 */
export function curveChart(curve: DiscountCurve, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  return figure([curvePanel(curve)], options);
}
