import type { EstimateRow, RateHistory } from "../calibration/history/one-rate.js";
import { dayOf, parseIsoDate, partsOf } from "../dates/day.js";
import { RATE_AXIS, TIME_AXIS } from "./curve.js";
import { type ChartPanel, figure, type Point, type Series } from "./figure.js";
import type { ChartOptions } from "./options.js";

interface Dated {
  readonly time: number;
  readonly date?: string;
}

/** More dates than this add bytes and no detail. */
const MOST_POINTS = 1500;

function calendarYear(date: string): number {
  const day = parseIsoDate(date);
  const [year] = partsOf(day);
  const first = dayOf(year, 1, 1);
  return year + (day - first) / (dayOf(year + 1, 1, 1) - first);
}

/** The axes for rates on these dates, and a way to trace one along them. */
export function timeline<Entry extends Dated>(
  entries: readonly Entry[],
): [Pick<ChartPanel, "xLabel" | "yLabel" | "isWholeX">, (read: (entry: Entry) => number) => Point[]] {
  const stride = Math.ceil(entries.length / MOST_POINTS);
  const shown = entries.filter((_, t) => (entries.length - 1 - t) % stride === 0);
  const [first] = entries;
  // An axis of whole years needs over three of them to have enough labels.
  const isCalendar = entries.every(({ date }) => date) && entries[entries.length - 1].time - first.time > 3;
  const place = ({ time, date }: Dated): number => (isCalendar && date ? calendarYear(date) : time);
  const xLabel = isCalendar ? "Year" : first.date ? `Years since ${first.date}` : TIME_AXIS;
  return [
    { xLabel, yLabel: RATE_AXIS, isWholeX: isCalendar },
    (read) => shown.map((one) => [place(one), 100 * read(one)]),
  ];
}

/** One rate through time, and the level that it is estimated to revert to. */
export function historyChart(history: RateHistory, rows: readonly EstimateRow[], options: ChartOptions): string {
  const { times, rates, dates } = history;
  const [axes, trace] = timeline(Array.from(times, (time, i) => ({ time, date: dates?.[i], rate: rates[i] })));
  const [theta, shift] = ["theta", "shift"].map((name) => rows.find(({ parameter }) => parameter === name)?.value);
  const series: Series[] = [{ name: "Observed", points: trace(({ rate }) => rate) }];
  if (theta !== undefined) {
    const name = shift === undefined ? "Level θ" : "Level θ plus the shift";
    series.push({ name, points: trace(() => theta + (shift ?? 0)), style: "dashed" });
  }
  return figure([{ title: "The rate and its long-run level", ...axes, series }], options);
}
