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

const FREQUENCIES = new Map(
  Object.entries({ annual: 1, yearly: 1, semiannual: 2, semi: 2, quarterly: 4, monthly: 12 }),
);

/** Payments a year from a word such as "quarterly" or a period such as 3M; undefined from anything else. */
export function parseFrequency(label: string): number | undefined {
  return (
    FREQUENCIES.get(label.toLowerCase().replace(/[ -]|(?<=annual)ly$/g, "")) ?? (1 / parseTenor(label) || undefined)
  );
}
