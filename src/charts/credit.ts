import { discountCurve } from "../bond/curve.js";
import type { CreditFit, CreditRow } from "../calibration/credit/types.js";
import { checkOptions } from "../diagnostics/checks.js";
import { TIME_AXIS } from "./curve.js";
import { type ChartPanel, figure, legendName, type Point, type Series } from "./figure.js";
import type { ChartOptions } from "./options.js";

/** The palette's colours for issuers. Black is last, since the dots have it. */
const COLOURS = [0, 1, 2, 4, 3];
const BLACK = 3;
const STEPS = 240;
/** More dots than this add bytes and no detail. */
const MOST_DOTS = 2000;
/** Over this ratio of the highest to the lowest, a linear axis flattens all but the riskiest issuers. */
const WIDE_RANGE = 50;

/** The issuers to draw, each with its label: all of a few, or else the riskiest, the median and the safest. */
function chooseIssuers(byIssuer: ReadonlyMap<string, readonly CreditRow[]>): [issuer: string, label: string][] {
  if (byIssuer.size <= COLOURS.length) return [...byIssuer.keys()].map((issuer) => [issuer, legendName(issuer)]);
  const meanIntensity = (rows: readonly CreditRow[]): number => {
    const { survival, maturity } = rows[rows.length - 1];
    return -Math.log(survival) / maturity;
  };
  const names = [...byIssuer].sort(([, a], [, b]) => meanIntensity(b) - meanIntensity(a)).map(([name]) => name);
  const places = { riskiest: 0, median: names.length >> 1, safest: names.length - 1 };
  return Object.entries(places).map(([word, at]) => [names[at], `${legendName(names[at])} (${word})`]);
}

function isWide(values: readonly number[]): boolean {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), 0)];
  return least > 0 && most > WIDE_RANGE * least;
}

/**
 * The quotes beside the fit, the chance of survival and the forward intensity, as the text of an SVG file. Of more than
 * five issuers, the riskiest, the median and the safest have lines, and all have dots.
 *
 * @example
 * ```ts
 * import { createModel, fitCredit } from "ecir";
 * import { creditChart } from "ecir/charts";
 * import { readCreditQuotes } from "ecir/io";
 *
 * const model = createModel({ date: "2025-09-26", r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * console.log(creditChart(fitCredit(model, await readCreditQuotes("Ticker,1Y,5Y\nACME,24bp,88bp"))));
 * ```
 */
export function creditChart({ credit, rows }: Pick<CreditFit, "credit" | "rows">, options: ChartOptions = {}): string {
  checkOptions(options, ["width"]);
  const byIssuer = new Map<string, CreditRow[]>();
  for (const row of rows) if (!byIssuer.get(row.issuer)?.push(row)) byIssuer.set(row.issuer, [row]);
  for (const own of byIssuer.values()) own.sort((a, b) => a.maturity - b.maturity);
  const drawn = chooseIssuers(byIssuer).map(([issuer, name], n) => {
    const own = byIssuer.get(issuer) ?? [];
    const horizon = own[own.length - 1].maturity;
    const curve = discountCurve(credit.issuers[issuer].intensity, { horizon });
    // The last step is short of the horizon, where the intensity may jump.
    const trace = (read: (t: number) => number): Point[] =>
      Array.from({ length: STEPS + 1 }, (_, i) => (horizon * Math.min(i, STEPS - 0.01)) / STEPS).map((t) => [
        t,
        read(t),
      ]);
    return { name, colour: COLOURS[n], own, curve, trace };
  });
  const lines = (points: (one: (typeof drawn)[number]) => Point[]): Series[] =>
    drawn.map((one) => ({ name: one.name, colour: one.colour, points: points(one) }));

  const isCrowd = drawn.length < byIssuer.size;
  const kept = rows.filter((_, n) => n % Math.ceil(rows.length / MOST_DOTS) === 0);
  const dots = (name: string, read: (row: CreditRow) => number): Series => ({
    name,
    points: kept.map((row) => [row.maturity, read(row)]),
    style: "dots",
    colour: BLACK,
    opacity: isCrowd ? 0.25 : undefined,
  });
  const crowd = (read: (row: CreditRow) => number): Series[] => (isCrowd ? [dots(`All ${byIssuer.size}`, read)] : []);
  const scale = (values: readonly number[]): Partial<ChartPanel> =>
    isWide(values) ? { isLogY: true } : { isFromZero: true };
  const panels: ChartPanel[] = [
    {
      title: "Quotes and the fit",
      xLabel: "Maturity (years)",
      yLabel: "Spread or upfront (bp)",
      ...scale(rows.map(({ quote }) => quote)),
      series: [
        dots("Quotes", ({ quote }) => 1e4 * quote),
        ...lines(({ own }) => own.map(({ maturity, fitted }) => [maturity, 1e4 * fitted])),
      ],
    },
    {
      title: "Chance of survival",
      xLabel: TIME_AXIS,
      yLabel: "Survival (%)",
      series: [
        ...crowd(({ survival }) => 100 * survival),
        ...lines(({ curve, trace }) => trace((t) => 100 * curve.price(t))),
      ],
    },
    {
      title: "Forward default intensity",
      xLabel: TIME_AXIS,
      yLabel: "Intensity (% a year)",
      ...scale(rows.map(({ intensity }) => intensity)),
      series: [
        ...crowd(({ intensity }) => 100 * intensity),
        ...lines(({ curve, trace }) => trace((t) => 100 * curve.forwardRate(t))),
      ],
    },
  ];
  return figure(panels, options);
}
