import type { Point, Series } from "./figure.js";

/** Two bands, the median and the mean, in percent. `to` stands between the ends of a band in its name. */
export function fanSeries<Key extends string>(
  rows: readonly Readonly<Record<Key | "time", number>>[],
  [p5, p25, p50, p75, p95, mean]: readonly Key[],
  to: string,
): Series[] {
  const line = (key: Key): Point[] => rows.map((row) => [row.time, 100 * row[key]]);
  const band = (low: Key, high: Key): Point[] => rows.map((row) => [row.time, 100 * row[low], 100 * row[high]]);
  return [
    { name: `5${to}95%`, points: band(p5, p95), style: "band", colour: 0, opacity: 0.15 },
    { name: `25${to}75%`, points: band(p25, p75), style: "band", colour: 0, opacity: 0.3 },
    { name: "Median", points: line(p50), colour: 0 },
    { name: "Mean", points: line(mean), style: "dashed", colour: 1 },
  ];
}
