// The panels of a fit to volatilities.

import * as Plot from "@observablehq/plot";
import type { VolatilityRow } from "../calibration/volatility/fit.js";
import { tenorLabel } from "../dates/tenor.js";
import { withMinusSign } from "../io/write/display.js";
import type { Model } from "../model/model.js";
import { sortedUnique } from "../numerics/sorted.js";
import { marketOf } from "../pricing/market.js";
import { TIME_AXIS, trace } from "./curve.js";
import type { ChartPanel, WidePanel } from "./figure.js";

export interface NamedLine {
  readonly name: string;
  at(time: number): number;
}

/** Where a quote is drawn: as numbers, which order the rows and columns. */
interface Layout {
  readonly title: string;
  readonly yLabel: string;
  readonly xLabel: string;
  y(row: VolatilityRow): number;
  x(row: VolatilityRow): number;
  xName(x: number): string;
}

const ROW_HEIGHT = 22;
const MARGINS = { marginTop: 42, marginLeft: 64, marginRight: 12, marginBottom: 4 };
const WIDEST_CELL = 100;
/** In pixels: a narrower cell has no room for its number. */
const NARROWEST_NUMBER = 20;
/** In basis points. Misses of a near-perfect fit stay pale. */
const LEAST_SCALE = 2;
/** The column of the strikes that differ with each maturity, as those at the money do. */
const OWN_STRIKE = -1e9;

export function sigmaLines(model: Model): NamedLine[] {
  return marketOf(model).factors.map(({ dynamics }, n, { length }) => ({
    name: length > 1 ? `σ(t) of factor ${n + 1}` : "σ(t)",
    at: (time) => Math.sqrt(2 * dynamics.halfVariance.at(time)),
  }));
}

/** Up to a little past the last step. */
export function sigmaPanel(lines: readonly NamedLine[], rows: readonly VolatilityRow[]): ChartPanel {
  const horizon = 1.05 * Math.max(...rows.map(({ type, expiry, maturity }) => (type === "cap" ? maturity : expiry)));
  const series = lines.map(({ name, at }) => ({ name, points: trace(at, 0, horizon, 1) }));
  return { title: "Volatility", xLabel: TIME_AXIS, yLabel: "σ (per year)", series, isFromZero: true };
}

const rounded = (value: number): number => Number(value.toFixed(6));

/** The axes' times are rounded to six decimals, so a count of days may be 2e-4 from whole. */
export const tenorName = (years: number): string =>
  tenorLabel(years, { below: { days: 60 / 365 }, slack: 5e-4, digits: 4 });

export const expiryOf = ({ expiry }: VolatilityRow): number => rounded(expiry);
export const tenorOf = ({ expiry, maturity }: VolatilityRow): number => rounded(maturity - expiry);

const SWAPTIONS: Layout = {
  title: "Swaptions",
  yLabel: "Expiry",
  xLabel: "Tenor",
  y: expiryOf,
  x: tenorOf,
  xName: tenorName,
};

function capLayout(rows: readonly VolatilityRow[]): Layout {
  const maturities = new Set(rows.map(({ maturity }) => maturity)).size;
  const isQuarterPercent = (strike: number): boolean => Number.isInteger(rounded(400 * strike));
  const isShared = (strike: number): boolean =>
    isQuarterPercent(strike) || rows.filter((row) => row.strike === strike).length > Math.max(1, maturities / 2);
  return {
    title: "Caps",
    yLabel: "Maturity",
    xLabel: "Strike",
    y: ({ maturity }) => rounded(maturity),
    x: ({ strike }) => (isShared(strike) ? rounded(strike) : OWN_STRIKE),
    xName: (strike) => (strike === OWN_STRIKE ? "ATM, other" : `${rounded(100 * strike)}%`),
  };
}

function missName(miss: number, digits: number): string {
  return Number.isFinite(miss) ? withMinusSign(miss, Math.abs(miss) < 100 ? digits : 0) : "n/a";
}

function missMap(rows: readonly VolatilityRow[], layout: Layout): WidePanel {
  const worst = new Map<string, { x: number; y: number; miss: number }>();
  for (const row of rows) {
    const cell = { x: layout.x(row), y: layout.y(row), miss: row.missBp };
    const key = `${cell.x} ${cell.y}`;
    if (Number.isNaN(cell.miss) || Math.abs(cell.miss) >= Math.abs(worst.get(key)?.miss ?? 0)) worst.set(key, cell);
  }
  const cells = [...worst.values()];
  const [xs, ys] = [sortedUnique(cells.map(({ x }) => x)), sortedUnique(cells.map(({ y }) => y))];
  const scale = Math.max(LEAST_SCALE, ...cells.map(({ miss }) => Math.abs(miss)).filter(Number.isFinite));
  const shared = cells.length < rows.length ? " A cell with several quotes shows its worst." : "";
  return {
    title: `${layout.title}: misses in bp`,
    caption: `Fitted less quoted volatility. Orange is too high and blue too low, and deepest at ${missName(scale, 1)} bp.${shared}`,
    plot(width) {
      const margins = MARGINS.marginLeft + MARGINS.marginRight;
      const cellWidth = Math.min(WIDEST_CELL, (width - margins) / xs.length);
      // In pixels: a narrower cell has no room for a decimal.
      const isTight = cellWidth < 38;
      const text = ({ miss }: { miss: number }): string => missName(miss, isTight ? 0 : 1);
      const title = ({ x, y, miss }: (typeof cells)[number]): string =>
        `${layout.yLabel} ${tenorName(y)}, ${layout.xLabel.toLowerCase()} ${layout.xName(x)}: ${missName(miss, 2)} bp`;
      const ticks = xs.filter((_, n) => n % Math.ceil(30 / cellWidth) === 0);
      const axis = { type: "band", tickSize: 0, padding: 0.04, labelAnchor: "center" } as const;
      return {
        ...MARGINS,
        width: margins + cellWidth * xs.length,
        height: MARGINS.marginTop + MARGINS.marginBottom + Math.max(2, ys.length) * ROW_HEIGHT,
        x: { ...axis, axis: "top", domain: xs, ticks, label: layout.xLabel, tickFormat: layout.xName },
        y: { ...axis, domain: ys, label: layout.yLabel, tickFormat: tenorName },
        color: {
          type: "linear",
          domain: [-scale, 0, scale],
          range: ["#5aa7d6", "#f5f5f5", "#ec9150"],
          unknown: "#bbb",
        },
        marks: [
          Plot.cell(cells, { x: "x", y: "y", fill: "miss", title }),
          cellWidth < NARROWEST_NUMBER ? null : Plot.text(cells, { x: "x", y: "y", text, fontSize: isTight ? 10 : 12 }),
        ],
      };
    },
  };
}

/** Of a cube, the quotes at the money alone: each cell's worst would be a wing's, which the miss by offset shows. */
function swaptionMap(rows: readonly VolatilityRow[]): WidePanel {
  const central = rows.filter(({ offset }) => !offset);
  const cellsIn = (some: readonly VolatilityRow[]): number =>
    new Set(some.map((row) => `${expiryOf(row)} ${tenorOf(row)}`)).size;
  const isCube = central.length < rows.length && 2 * cellsIn(central) > cellsIn(rows);
  return isCube ? missMap(central, { ...SWAPTIONS, title: "Swaptions at the money" }) : missMap(rows, SWAPTIONS);
}

/** A heat map for the swaptions, and one for the caps. */
export function missMaps(rows: readonly VolatilityRow[]): WidePanel[] {
  return (["swaption", "cap"] as const).flatMap((type) => {
    const own = rows.filter((row) => row.type === type);
    if (own.length === 0) return [];
    return type === "cap" ? missMap(own, capLayout(own)) : swaptionMap(own);
  });
}
