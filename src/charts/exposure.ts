import type { Exposure, ExposureRow } from "../book/exposure/types.js";
import { checkOptions } from "../diagnostics/checks.js";
import { TIME_AXIS } from "./curve.js";
import { type ChartPanel, figure, legendName, type Point, type Series } from "./figure.js";
import type { ChartOptions } from "./options.js";

type Profile = readonly ExposureRow[];
type Figure = Exclude<keyof ExposureRow, "counterparty">;
/** A series of one column, or a band between two. */
type Line = Omit<Series, "points"> & { readonly rows: Profile; readonly columns: readonly Figure[] };

/** The palette has this many colours. */
const MOST_LINES = 5;
/** More times than this add bytes and no detail. */
const MOST_POINTS = 1000;
/** An axis has room for about six characters. */
const SCALES = [
  [1e9, "billions"],
  [1e6, "millions"],
  [1e3, "thousands"],
] as const;

const peakOf = (rows: Profile, column: Figure): number =>
  rows.reduce((most, row) => Math.max(most, Math.abs(row[column] ?? 0)), 0);
const nameOf = ([{ counterparty }]: Profile): string => legendName(counterparty || "No counterparty");

/** It leaves out the lines that the rows have no figures for, and is left out itself if that is all of them. */
function panelOf(title: string, quantity: string, wanted: readonly Line[]): ChartPanel[] {
  const lines = wanted.filter(({ rows, columns }) => rows.some((row) => Number.isFinite(row[columns[0]])));
  if (lines.length === 0) return [];
  const peak = Math.max(...lines.flatMap(({ rows, columns }) => columns.map((column) => peakOf(rows, column))));
  const [scale, unit] = SCALES.find(([size]) => peak >= size) ?? [1];
  const series = lines.map(({ rows, columns, ...style }) => {
    const stride = Math.ceil(rows.length / MOST_POINTS);
    const points = rows
      .filter((_, n) => n % stride === 0 || n === rows.length - 1)
      .map((row): Point => {
        const [y, upper] = columns.map((column) => (row[column] ?? Number.NaN) / scale);
        return upper === undefined ? [row.time, y] : [row.time, y, upper];
      });
    return { ...style, points };
  });
  return [{ title, xLabel: TIME_AXIS, yLabel: unit ? `${quantity} (${unit})` : quantity, series, isFromZero: true }];
}

function panelsOfOne(rows: Profile): ChartPanel[] {
  return [
    ...panelOf(rows[0].counterparty ? `Value with ${nameOf(rows)}` : "Value of the book", "Value then", [
      { rows, name: "5% to 95%", columns: ["valueP5", "valueP95"], style: "band", colour: 0, opacity: 0.2 },
      { rows, name: "Mean", columns: ["meanValue"], colour: 0 },
      { rows, name: "PFE", columns: ["pfe"], style: "dashed", colour: 1 },
    ]),
    ...panelOf("Expected exposure", "Discounted mean", [
      { rows, name: "Positive (EPE)", columns: ["epe"], colour: 0 },
      { rows, name: "Negative (ENE)", columns: ["ene"], colour: 1 },
    ]),
    ...panelOf("CVA up to each time", "CVA", [{ rows, name: "CVA", columns: ["cva"], colour: 2 }]),
  ];
}

function panelsOfMany(profiles: readonly Profile[]): ChartPanel[] {
  const largest = profiles.toSorted((a, b) => peakOf(b, "pfe") - peakOf(a, "pfe")).slice(0, MOST_LINES);
  const lines = (column: Figure): Line[] =>
    largest.map((rows, colour) => ({ rows, name: nameOf(rows), columns: [column], colour }));
  const isCrowd = largest.length < profiles.length;
  const title = isCrowd ? `PFE: the largest ${MOST_LINES} of ${profiles.length}` : "Potential future exposure";
  const expected = panelOf("Expected positive exposure", "Discounted EPE", lines("epe"));
  return [
    ...panelOf(title, "PFE", lines("pfe")),
    ...(expected.length > 0 ? expected : panelOf("Mean value", "Value then", lines("meanValue"))),
    ...panelOf("CVA up to each time", "CVA", lines("cva")),
  ];
}

/**
 * The profiles of exposure through time, as the text of an SVG file. One counterparty is drawn in full. Several have a
 * line each, up to the five with the highest `pfe`.
 *
 * @example
 * ```ts
 * import { createModel, exposure } from "ecir";
 * import { exposureChart } from "ecir/charts";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const swap = { type: "swap", right: "payer", start: 0, maturity: 5, strike: 0.035, frequency: 1 } as const;
 * console.log(exposureChart(exposure(model, [swap], { paths: 1000 })));
 * ```
 */
export function exposureChart({ rows }: Pick<Exposure, "rows">, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const byName = new Map<string | undefined, ExposureRow[]>();
  for (const row of rows) if (!byName.get(row.counterparty)?.push(row)) byName.set(row.counterparty, [row]);
  const profiles = [...byName.values()];
  return figure(profiles.length === 1 ? panelsOfOne(profiles[0]) : panelsOfMany(profiles), options);
}
