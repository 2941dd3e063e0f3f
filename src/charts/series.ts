import { checkOptions } from "../diagnostics/checks.js";
import type { ExperimentRow } from "../paper/experiments.js";
import type { DysonSeries, SeriesRow } from "../paper/series.js";
import { type ChartPanel, figure, type Point } from "./figure.js";
import type { ChartOptions } from "./options.js";

/** @internal */
export function errorPanel(
  rows: readonly Pick<SeriesRow, "order" | "priceError" | "resummedError">[],
  exactPrice: number,
): ChartPanel {
  // An error below rounding is drawn at that level, since the axis has no 0.
  const floor = Math.max(1e-300, (exactPrice * Number.EPSILON) / 2);
  const errors = (column: "priceError" | "resummedError"): Point[] =>
    rows.map((row) => [row.order, Math.max(floor, Math.abs(row[column]))]);
  return {
    title: "Error of the price",
    xLabel: "Order",
    yLabel: "Absolute error",
    isLogY: true,
    isWholeX: true,
    series: [
      { name: "The paper's series", points: errors("priceError"), style: "line-dots", colour: 1 },
      { name: "Resummed", points: errors("resummedError"), style: "line-dots", colour: 0 },
    ],
  };
}

/**
 * The paper's terms, and the error of its series and of the resummed one, as the text of an SVG file.
 *
 * @example
 * ```ts
 * import { createModel, dysonSeries } from "ecir";
 * import { convergenceChart } from "ecir/charts";
 *
 * const model = createModel({ r0: 0.03, ou: { k: 0, sigma: 0.05, dimension: 2 } });
 * console.log(convergenceChart(dysonSeries(model, { maturity: 30, order: 20 })));
 * ```
 */
export function convergenceChart({ rows, exactPrice, radius }: DysonSeries, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const panel = errorPanel(rows, exactPrice);
  const sizes = (column: "A0Term" | "A1Term"): Point[] =>
    rows.filter((row) => row[column] !== 0).map((row) => [row.order, Math.abs(row[column])]);
  const terms: ChartPanel = {
    ...panel,
    title: `The paper's terms: radius ${radius < Infinity ? Number(radius.toPrecision(4)) : "infinite"}`,
    yLabel: "Size of the term",
    series: [
      { name: "A₀", points: sizes("A0Term"), style: "line-dots", colour: 1 },
      { name: "A₁", points: sizes("A1Term"), style: "line-dots", colour: 4 },
    ],
  };
  return figure([terms, panel], options);
}

/**
 * The paper's Figure 1: partial sums against Monte Carlo for each volatility, as the text of an SVG file.
 *
 * @example
 * ```ts
 * import { paperExperiments } from "ecir";
 * import { experimentChart } from "ecir/charts";
 *
 * console.log(experimentChart(paperExperiments({ paths: 10_000 })));
 * ```
 */
export function experimentChart(rows: readonly ExperimentRow[], options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const panels = [...new Set(rows.map((row) => row.volatility))].map((volatility, n): ChartPanel => {
    const own = rows.filter((row) => row.volatility === volatility);
    const line = (column: "partialSum" | "exactPrice" | "monteCarloPrice"): Point[] =>
      own.map((row) => [row.terms, row[column]]);
    const band = own.map(
      ({ terms, monteCarloPrice: price, standardError: error }): Point => [terms, price - 2 * error, price + 2 * error],
    );
    return {
      title: `(${"abc"[n]}) σ(t) = ${volatility}`,
      xLabel: "Terms summed",
      yLabel: "Price P(0.8, 1)",
      isWholeX: true,
      series: [
        { name: "±2 s.e.", points: band, style: "band", colour: 1, opacity: 0.15 },
        { name: "Monte Carlo", points: line("monteCarloPrice"), colour: 1 },
        { name: "Exact", points: line("exactPrice"), style: "dashed", colour: 3 },
        { name: "Partial sum", points: line("partialSum"), style: "line-dots", colour: 0 },
      ],
    };
  });
  return figure(panels, options);
}
