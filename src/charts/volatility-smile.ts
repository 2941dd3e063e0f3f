// The panels of a fit to quotes away from the money.

import type { OffsetMiss, VolatilityRow } from "../calibration/volatility/quote-rows.js";
import { sortedUnique } from "../numerics/sorted.js";
import type { ChartPanel, Point, Series } from "./figure.js";
import { expiryOf, tenorName, tenorOf } from "./volatility.js";

const OFFSET_AXIS = "Strike less the forward rate (bp)";
/** In years: the most traded expiries and lengths. The nearest that were quoted are drawn. */
const SHOWN = { expiries: [1, 10], lengths: [2, 10, 30] };
/** Normal volatilities are below 500 bp, and lognormal ones above 5%. It only chooses the unit of the axis. */
const HIGHEST_NORMAL = 0.05;

/** For each wanted value, the nearest one that is not yet taken, in ascending order. */
function nearestOf(values: readonly number[], wanted: readonly number[]): number[] {
  const left = [...sortedUnique(values)];
  const taken = wanted.flatMap((aim) => left.sort((a, b) => Math.abs(a - aim) - Math.abs(b - aim)).splice(0, 1));
  return taken.sort((a, b) => a - b);
}

/** The quotes that share their option with one at another strike. */
function inSmiles(rows: readonly VolatilityRow[]): VolatilityRow[] {
  const keyOf = (row: VolatilityRow): string => `${row.type} ${expiryOf(row)} ${tenorOf(row)}`;
  const strikes = new Map(rows.map((row) => [keyOf(row), row.strike]));
  const smiles = new Set(rows.filter((row) => row.strike !== strikes.get(keyOf(row))).map(keyOf));
  return rows.filter((row) => smiles.has(keyOf(row)));
}

function smilePanel(title: string, rows: readonly VolatilityRow[], lengthOf: typeof tenorOf): ChartPanel {
  const [scale, unit] = rows.every(({ quote }) => quote < HIGHEST_NORMAL) ? [1e4, "bp"] : [100, "%"];
  const series = nearestOf(rows.map(lengthOf), SHOWN.lengths).flatMap((length, colour): Series[] => {
    const smile = rows.filter((row) => lengthOf(row) === length).sort((a, b) => a.strike - b.strike);
    const points = (key: "quote" | "fitted"): Point[] =>
      smile.map((row) => [1e4 * (row.offset ?? 0), scale * row[key]]);
    return [
      { name: `${tenorName(length)} market`, points: points("quote"), style: "dots", colour },
      { name: "model", points: points("fitted"), colour },
    ];
  });
  return { title, xLabel: OFFSET_AXIS, yLabel: `Volatility (${unit})`, series };
}

function missPanel(misses: readonly OffsetMiss[]): ChartPanel {
  const points = (key: "meanBp" | "rmseBp"): Point[] => misses.map((miss) => [1e4 * miss.offset, miss[key]]);
  return {
    title: "Miss by offset",
    xLabel: OFFSET_AXIS,
    yLabel: "Fitted less quoted (bp)",
    isFromZero: true,
    series: [
      { name: "Mean", points: points("meanBp"), style: "line-dots", colour: 3 },
      { name: "Root mean square", points: points("rmseBp"), style: "line-dots", colour: 4 },
    ],
  };
}

/** Up to two panels of smiles, market beside model, and the miss by offset. None if no option has two strikes. */
export function smilePanels(rows: readonly VolatilityRow[], misses: readonly OffsetMiss[] = []): ChartPanel[] {
  const smiles = inSmiles(rows);
  if (smiles.length === 0 || misses.length === 0) return [];
  const [swaptions, caps] = ["swaption", "cap"].map((type) => smiles.filter((row) => row.type === type));
  const expiries = nearestOf(swaptions.map(expiryOf), SHOWN.expiries.slice(0, caps.length > 0 ? 1 : 2));
  return [
    ...expiries.map((expiry) => {
      const own = swaptions.filter((row) => expiryOf(row) === expiry);
      return smilePanel(`Smiles at ${tenorName(expiry)} expiry, by tenor`, own, tenorOf);
    }),
    ...(caps.length > 0 ? [smilePanel("Cap smiles, by maturity", caps, ({ maturity }) => maturity)] : []),
    missPanel(misses),
  ];
}
