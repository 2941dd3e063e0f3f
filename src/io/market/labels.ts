// What the words of a header or a title say.

import type { Compounding, QuoteType } from "../../calibration/curve/quotes.js";
import { parseTenor, timeUnit } from "../../dates/tenor.js";
import { looksNumeric } from "../table/numbers.js";
import { splitHeader } from "../table/record-header.js";
import { type Cell, isErrorValue } from "../table/row.js";
import type { RateUnit } from "../table/unit.js";
import type { Conventions, Publisher, SeriesRule } from "./publishers/publisher.js";
import { hasCode } from "./publishers.js";
import { findTenor, isTenor, wholeTenor } from "./tenors.js";
import { isOneOf, wordsOf } from "./vocabulary.js";

const namesDate = isOneOf(
  "date, dates, observation date, time period, period, as of, as of date, curve date, effective date, datum, fecha, data, dato, päivä, periodo, zeitraum, end of day, end of month, 基準日, 日付, 日期, 날짜, 일자",
);
const namesMaturity = isOneOf(
  "mat, maturity, maturities, tenor, tenors, term, t, time, ttm, time to maturity, maturity date, laufzeit, échéance, maturité, restlaufzeit, durée, plazo, vencimiento, scadenza, durata, prazo, vencimento, löptid, løpetid, løbetid, looptijd, 期限, 标准期限, 年限, 残存期間, 만기",
);
const namesSeries = isOneOf(
  "series, series id, key, curve, curve name, currency, ccy, country, issuer, path, series code",
);

export type Role = "date" | "maturity" | "series";

export function roleOf(header: Cell): Role | undefined {
  const { key } = splitHeader(header);
  if (namesDate(key)) return "date";
  if (namesMaturity(key) || timeUnit(key)) return "maturity";
  const [, name = "", unit = ""] = /^(\p{L}+) (?:in|en|em|i) (\p{L}+)$/u.exec(String(header)) ?? [];
  if (namesMaturity(name) && timeUnit(unit)) return "maturity";
  return namesSeries(key) ? "series" : undefined;
}

/** A column that only remarks on the quotes beside it. */
export const isFlag = isOneOf(
  "*flag, *flags, *status, *comment, *comments, *footnote, *footnotes, *remark, *remarks, note, notes, source, obs conf, obs com",
);

/** An identifier such as FCMYGBAG2D, as opposed to words. */
export function isCode(text: string): boolean {
  return /^[a-z][\w./:-]*$/i.test(text) && /\d/.test(text);
}

/** How publishers mark a gap. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "string" && /^(|\.+|[-–—−]+|#?n\/?a( n\/a)?|n\.a\.|nd|nan|null|none)$/i.test(cell);
}

/** An error value that is no gap: a quote was meant to be there. */
export function isBroken(cell: Cell): boolean {
  return isErrorValue(cell) && !isMissing(cell);
}

export interface Meaning {
  /** The name of the curve that it belongs to. */
  readonly series: string;
  readonly maturity?: number;
  readonly rule?: SeriesRule;
}

/** Years from a label that is only a maturity: 10Y, Y10 or a bare number. */
export function maturityOf(text: string): number {
  const [, unit, count] = /^([ym])(\d{1,3})$/i.exec(text) ?? [];
  if (unit) return parseTenor(count + unit);
  if (isTenor(text)) return wholeTenor(text);
  return looksNumeric(text) && /^[\d.,]+$/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
}

/** A tenor in words is preferred to one in a code. The text around the tenor is the curve's name. */
function plainMeaning(texts: readonly string[]): Meaning {
  const isWords = (text: string): boolean => !isCode(text) || !Number.isNaN(maturityOf(text));
  const words = texts.filter(isWords);
  const tenorIn = (text: string): ReturnType<typeof findTenor> =>
    Number.isNaN(maturityOf(text)) ? findTenor(text) : { years: maturityOf(text), rest: "" };
  const telling = words.some(tenorIn) ? words : texts;
  const found = telling.map(tenorIn);
  const years = new Set(found.flatMap((tenor) => tenor?.years ?? []));
  const [maturity] = years;
  if (years.size !== 1 || Number.isNaN(maturity)) return { series: texts[0] };
  return { series: nameOf(telling, found), maturity };
}

function nameOf(texts: readonly string[], found: readonly ReturnType<typeof findTenor>[]): string {
  return [...new Set(texts.map((text, i) => found[i]?.rest ?? text).filter(Boolean))].join(", ");
}

/** "10 Yr", "USD 10Y zero" and SVENY10 each name a maturity of some curve. `names` are the column's other labels. */
export function meaningOf(label: Cell, publisher: Publisher | undefined, names: readonly string[] = []): Meaning {
  const texts = [label, ...names].map((text) => String(text).slice(0, 500));
  for (const rule of publisher?.series ?? []) {
    const match = texts.map((text) => rule.label.exec(text)).find(Boolean);
    if (!match) continue;
    const fill = (template: string): string => template.replace(/\$(\d)/g, (_, group) => match[group] ?? "");
    if (!rule.name) return { ...plainMeaning(texts), rule };
    return { series: fill(rule.name), maturity: rule.tenor ? parseTenor(fill(rule.tenor)) : undefined, rule };
  }
  return plainMeaning(texts);
}

type Pattern = Pick<RegExp, "test">;

const QUOTE_WORDS: Record<QuoteType, Pattern> = {
  par: { test: (words) => /\bpar\b|\bswap rates?\b/.test(words) || hasCode(words, "par") },
  zero: /\b(zeros?|spot)\b(?!( coupon)?( bond)? price)|zéro coupon|cup[oó]n cero|n[uo]ll?kupon|nulcoupon|kassazins|即期|スポット|현물/,
  discount: /\bdiscount ?factors?\b|^(df|discount)$|\b(zero( coupon)?( bond)?|zcb) price/,
};
const COMPOUNDING_WORDS: Record<Compounding, RegExp> = {
  continuous: /\bcontinuous/,
  simple: /\bsimple\b/,
  annual: /(?<!semi ?)\bannual(ly)?\b(?= ?($|[),;\n]|compound|coupon|zero|spot|par))|\beffective annual/,
  semiannual: /\bsemi ?annual/,
  quarterly: /\bquarterly (compound|coupon)|compounded quarterly|\(quarterly\)/,
  monthly: /\bmonthly (compound|coupon)|compounded monthly|\(monthly\)/,
};
const UNIT_WORDS: Record<RateUnit, RegExp> = {
  percent: /(?<!\d ?)(%|\bper ?cent|\bpct\b|\bpro[zcs]ent|\bpour ?cent|\bpor ?c(ien|en)t)/,
  decimal: /\bdecimals?\b(?! (place|comma|point))/,
  bp: /(?<!\d ?)\b(bps?|basis points)\b/,
};

/** The choice whose words appear in the text. Undefined if those of several do. */
export function statedChoice<Choice extends string>(
  text: string,
  choices: Record<Choice, Pattern>,
): Choice | undefined {
  const words = wordsOf(text);
  const found = (Object.keys(choices) as Choice[]).filter((choice) => choices[choice].test(words));
  return found.length === 1 ? found[0] : undefined;
}

export function statedConventions(text: string): Conventions {
  return {
    quoteType: statedChoice(text, QUOTE_WORDS),
    compounding: statedChoice(text, COMPOUNDING_WORDS),
    unit: statedChoice(text, UNIT_WORDS),
  };
}

/** The unit of bare maturities, from a title such as "by maturity in months". */
export function statedTimeUnit(text: string): ((count: number) => number) | undefined {
  const words = [...text.matchAll(/(?:\b(?:in|en|em|i) (\p{L}{3,}))|\((\p{L}{3,})(?=\)|(?<=s)\b)/giu)].map(
    ([, after, inside]) => after ?? inside,
  );
  // "In month 3" and "(day count)" give no unit.
  const units = words.filter((word) => !["day", "week", "month"].includes(word.toLowerCase())).map(timeUnit);
  return units.find((toYears) => toYears && toYears(1) < 1);
}
