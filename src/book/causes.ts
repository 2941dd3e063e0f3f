// Why a file's figures differ from ours: each likely misreading is tried on a sample of the rows.

import { BOND_CONVENTIONS, CONVENTIONS } from "../dates/convention.js";
import { isoDate, parseIsoDate } from "../dates/day.js";
import { DAY_COUNTS } from "../dates/day-count.js";
import { option, phrase, type Words } from "../diagnostics/phrase.js";
import { simpleYield } from "../trades/bond-quote.js";
import { agrees, type Case, type Comparison, compare, compareAtBestLag, type Figures } from "./compare.js";
import { type FigureName, STATED_FIGURES } from "./stated.js";

interface Cause {
  readonly words: Words;
  /** The row as it would be read without the mistake. */
  mend(one: Case): Case;
  /** A date fixes the settlement, so no other lag is tried. */
  readonly isDate?: boolean;
}

/** A cause must mend this share of the sample. Real files have odd rows that nothing mends. */
const MENDED = 2 / 3;
/** Among so many dates, one would fit fewer rows by chance. */
const ROWS_FOR_A_DATE = 3;
/** A month's end is the furthest that a report usually lags. A mistyped year is tried too. */
const DAYS_OFF = [...Array.from({ length: 45 }, (_, n) => n + 1), 365, 366].flatMap((days) => [-days, days]);

const withTerms = (words: Words, terms: (trade: Figures) => object): Cause => ({
  words,
  mend: (one) => ({ ...one, trade: { ...one.trade, ...terms(one.trade as unknown as Figures) } }),
});

function scaled(field: string, factor: number, advice: Words): Cause {
  const size = factor > 1 ? `${factor} times too small` : `${Math.round(1 / factor)} times too large`;
  return withTerms(phrase`the unit: ${field} is read ${size}; ${advice}`, (trade) =>
    trade[field] === undefined ? {} : { [field]: trade[field] * factor },
  );
}

const UNITS = [
  ...["coupon", "marketYield", "marketPrice"].flatMap((field) => [
    scaled(field, 0.01, phrase`give ${option("map", `HEADER=${field}(%)`)}`),
    scaled(field, 100, phrase`give ${option("map", `HEADER=${field}(decimal)`)}`),
  ]),
  ...[1e-3, 0.01, 100, 1e3, 1e6].map((factor) =>
    scaled("notional", factor, "give the face in the unit of the market value"),
  ),
];

const TERMS = [
  ...BOND_CONVENTIONS.map((convention) =>
    withTerms(phrase`the convention; give ${option("convention", convention)}`, () => ({ convention })),
  ),
  ...DAY_COUNTS.map((dayCount) =>
    withTerms(`the day count; add a dayCount column with ${dayCount}`, () => ({ dayCount })),
  ),
  ...[1, 2, 4, 12].map((frequency) =>
    withTerms(`the coupons' frequency; add a frequency column with ${frequency}`, () => ({ frequency })),
  ),
];

const frequencyOf = ({ trade }: Case): number =>
  trade.frequency ?? CONVENTIONS[trade.convention ?? "us-treasury"].frequency;

/** The file's yields are ours in another form. */
const restated = (words: string, convert: (rate: number, figures: Figures, one: Case) => number): Cause => ({
  words,
  mend: (one) => ({
    ...one,
    restate: (figures, trade) => ({
      ...figures,
      marketYield: convert(figures.marketYield, figures, { ...one, trade }),
      yieldToWorst: convert(figures.yieldToWorst, figures, { ...one, trade }),
    }),
  }),
});

/** What 1 grows to in `years` at one of our yields. */
const growth = (rate: number, one: Case, years: number): number =>
  (1 + rate / frequencyOf(one)) ** (frequencyOf(one) * years);

const FORMS = [
  restated("that the file's yield is to worst, and ours to maturity", (_, { yieldToWorst }) => yieldToWorst),
  restated("that the file's yields are compounded annually", (rate, _, one) => growth(rate, one, 1) - 1),
  restated("that the file's yields are compounded twice a year", (rate, _, one) => 2 * (growth(rate, one, 0.5) - 1)),
  restated(
    "that the file has simple interest in a bond's last period",
    (rate, _, { trade, date }) => simpleYield(trade, { date }) ?? rate,
  ),
];

function otherDates(sample: readonly Case[]): Cause[] {
  const [{ date, stated }] = sample;
  if (date === undefined) return [];
  const nearby = sample.length < ROWS_FOR_A_DATE ? [] : DAYS_OFF.map((days) => isoDate(parseIsoDate(date) + days));
  return [...(stated.asOf ? [stated.asOf] : []), ...nearby].map((other) => ({
    words: phrase`the date; give ${option("date", other)}`,
    mend: (one) => ({ ...one, date: other }),
    isDate: true,
  }));
}

/** How many figures of all kinds agree once a cause is removed, or 0 if it leaves too many of `name` unexplained. */
function scoreOf(cause: Cause, name: FigureName, sample: readonly Case[]): number {
  let [score, unmended] = [0, 0];
  for (const one of sample) {
    const mended = cause.mend(one);
    const comparisons: Comparison[] = cause.isDate ? compare(mended) : compareAtBestLag(mended).comparisons;
    const agreeing = comparisons.filter(agrees);
    if (!agreeing.some((each) => each.name === name) && ++unmended > (1 - MENDED) * sample.length) return 0;
    score += agreeing.length;
  }
  return score;
}

/** `sample` has rows whose figure `name` differs. A unit, a convention or a date is blamed only if most rows do. */
export function likelyCause(name: FigureName, sample: readonly Case[], isMost: boolean): Words | undefined {
  const { kind, ours } = STATED_FIGURES[name];
  const isBelowOurs = (one: Case): boolean => compare(one).some((each) => each.name === name && each.difference > 0);
  const hasCall = ({ trade }: Case): boolean => (trade.firstCall ?? trade.calls) !== undefined;
  const figures = sample.flatMap((one) => compare(one)).length;
  let best: { words?: Words; score: number } = { score: 0 };
  for (const cause of [
    ...(kind === "yield" ? FORMS : []),
    ...(isMost ? [...UNITS, ...TERMS, ...otherDates(sample)] : []),
  ]) {
    const score = scoreOf(cause, name, sample);
    if (score > best.score) best = { words: cause.words, score };
    if (score >= figures) break;
  }
  if (best.words || ours !== "yieldToWorst") return best.words;
  const uncalled = sample.filter((one) => !hasCall(one) && isBelowOurs(one));
  return uncalled.length >= MENDED * sample.length
    ? "calls that the file does not list; add a firstCall column"
    : undefined;
}
