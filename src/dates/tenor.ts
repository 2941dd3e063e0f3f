import { plainText } from "./plain-text.js";

type Unit = readonly [names: RegExp, toYears: (count: number) => number];

const anyOf = (words: string): RegExp => new RegExp(`^(${words.replaceAll(" ", "|")})$`);

/** English, German, French, Spanish, Italian, Portuguese, the Nordic languages, Dutch, Japanese, Chinese and Korean. */
const UNITS: readonly Unit[] = [
  [
    anyOf("y yrs? years? jahr(en?)? ans? ann[ée]es? a[ñn]os? ann[oi] år vuosi vuotta jaar jaren 年[期物債]? 년물?"),
    (count) => count,
  ],
  [
    anyOf(
      "m mos? mths? months? monat(en?)? mois m[eê]s mes(es|e|i) mån(ad(er)?|ed(er)?)? mnd mdr kk maand(en)? [かヶカケ个個箇]?月 개월",
    ),
    (count) => count / 12,
  ],
  [
    anyOf("w wks? weeks? wochen? semaines? semanas? settiman[ae] veck(a|or) u[kg]er? weken [週周] 주"),
    (count) => (7 * count) / 365,
  ],
  [anyOf("d days? tag(en?)? jours? d[ií]as? giorn[oi] dag(ar|er|en|e)? [日天] 일"), (count) => count / 365],
];

/** How to turn a count of this unit into years, if it is a unit of time. */
export function timeUnit(name: string): ((count: number) => number) | undefined {
  return UNITS.find(([names]) => names.test(name.toLowerCase()))?.[1];
}

const PART = /(\d+(?:[.,]\d+)?|\.\d+)[ _-]?(\p{L}+)\.? ?/uy;

/** Years from a tenor such as 6M, "10 Yr", "1.5 Month" or 1Y6M; NaN from anything else. */
export function parseTenor(label: string): number {
  // No tenor is this long, and the limit keeps a long cell from costing time.
  const text = label.length > 40 ? "" : plainText(label).trim();
  if (/^(o\/?n|overnight)$/i.test(text)) return 1 / 365;
  let years = text ? 0 : Number.NaN;
  for (PART.lastIndex = 0; PART.lastIndex < text.length; ) {
    const match = PART.exec(text);
    const toYears = match && timeUnit(match[2]);
    // 1,000 days could be a thousand or one.
    if (!toYears || /^[1-9]\d*,\d{3}$/.test(match[1])) return Number.NaN;
    years += toYears(Number(match[1].replace(",", ".")));
  }
  return years;
}

/** The units of a label, in the order in which they are tried. A label counts whole `step`s of its unit. */
const LABEL_UNITS = [
  { name: "years", letter: "Y", perYear: 1, step: 1 },
  { name: "months", letter: "M", perYear: 12, step: 1 },
  { name: "halfMonths", letter: "M", perYear: 24, step: 0.5 },
  { name: "weeks", letter: "W", perYear: 365 / 7, step: 1 },
  { name: "days", letter: "D", perYear: 365, step: 1 },
] as const;

export interface TenorStyle {
  /** A unit is used for times below this many years. By default that is 2 for months and 1 for days. */
  readonly below?: { readonly [Name in (typeof LABEL_UNITS)[number]["name"]]?: number };
  /** How far a count may be from whole. The default takes a month that was saved to eight decimals. */
  readonly slack?: number;
  /** The significant digits of a time that no unit fits, which is given in years. */
  readonly digits?: number;
}

/** For the name of a column: two different times never share a label. A double has at most 17 digits. */
export const EXACT_TENOR: TenorStyle = { below: { months: Infinity, days: Infinity }, slack: 0, digits: 17 };

/** A time as a tenor: 10Y, 18M, 7D, or else years such as 0.3Y. */
export function tenorLabel(years: number, { below, slack = 1e-6, digits = 6 }: TenorStyle = {}): string {
  const limits = { years: Infinity, months: 2, halfMonths: 0, weeks: 0, days: 1, ...below };
  for (const { name, letter, perYear, step } of LABEL_UNITS) {
    const count = Math.round(perYear * years);
    const isWhole = count > 0 && perYear * Math.abs(count / perYear - years) <= slack;
    if (isWhole && years < limits[name]) return `${count * step}${letter}`;
  }
  return `${Number(years.toPrecision(digits))}Y`;
}

const FREQUENCIES = new Map(
  Object.entries({ annual: 1, yearly: 1, semiannual: 2, semi: 2, quarterly: 4, monthly: 12 }),
);

/** Payments a year from a word such as "quarterly" or a period such as 3M; undefined from anything else. */
export function parseFrequency(label: string): number | undefined {
  return (
    FREQUENCIES.get(label.toLowerCase().replace(/[ -]|(?<=annual)ly$/g, "")) ?? (1 / parseTenor(label) || undefined)
  );
}
