// What a number format says that a number means (ECMA-376 part 1, 18.8.30 and 18.8.31).

import { plainText } from "../../../dates/plain-text.js";
import { timeUnit } from "../../../dates/tenor.js";
import type { Archive } from "../zip.js";
import { unescaped, visitPart } from "./xml.js";

export interface Meaning {
  /** Under `percent` 0.04 is shown as 4%. */
  readonly kind: "number" | "percent" | "date" | "time";
  /** Text after a `number` that changes its sense, as in 0"M" or 0.00\%. */
  readonly unit?: string;
  /** Other text beside a `number`, as in 0" bonds". */
  readonly words?: string;
}

export type NumberFormat = (value: number) => Meaning;

/** Ids that a file need not define, each with a code of the same meaning. Those from 27 to 36 and 50 up are Asian. */
const BUILT_IN: readonly [code: string, ids: readonly number[]][] = [
  ["0%", [9, 10, 67, 68]],
  [
    "d",
    [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81],
  ],
  ["h", [18, 19, 20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80]],
];
/** Excel's own limit is 255. */
const MAX_CODE_LENGTH = 1000;

/** Quoted text, an escaped character, padding, a bracket, a word, or one character. */
const TOKEN = /"[^"]*"?|[\\_*].|\[[^\]]*\]?|general|am\/pm|a\/p|e[+-]|./gis;
const DIGIT = /^([0#?]|general)$/i;
const CONDITION = /^\[(<=|>=|<>|<|>|=) *([-+.\de]+)\]$/i;
const RATE_UNIT = /^(%|pct|per ?cent)|^(bps?\b|basis points?|‱)/i;
/** The denominator of a fraction, as in # ??/32, which only rounds the display. */
const DENOMINATOR = /^\/ ?\d+ ?(nds|ths)?/;
/** Whether 5 shown as 5k is 5 or 5000 cannot be told. J, A, S and Q may be tenors, as 10J is in German. */
const SCALE_WORD =
  /^([kbtjasq]|mm|mn|mln|mio|mill?|bn|bln|mrd|md|tn|tsd|ths|thou|(thousand|[mb]illion|milliard|lakh|crore)(s|en)?|тыс|млн)$/i;
/** Looks like a tenor or a scale, but is none: "per year", the T of T+2, and the letters of A$ and S/. */
const HARMLESS = /(\b(per|a) |\/ ?)\p{L}+|\bp\.a\b|^T$|\b[AS]\$|^S\//giu;
const SCALE_OR_TENOR_SIGN = /000|[‰百千万萬億亿천만억年月週周日天년월주일]/;
/** A currency changes no number. */
const CURRENCY_CODES = new Set(Intl.supportedValuesOf("currency"));
const CURRENCY_SIGN = /^([A-Z]{0,3}\p{Sc}|kr|fr|sfr|zł|kč|ft|lei|rs|rp|rm|r|euros?|円|元|원|руб|p\.?a)\.?$/iu;

function isCurrency(text: string): boolean {
  return CURRENCY_CODES.has(text) || CURRENCY_SIGN.test(text);
}

function literalOf(token: string): string {
  if (token.startsWith("[")) {
    // With a locale, as in [$лв.-402], it is that country's currency.
    const [, symbol = "", locale] = /^\[\$([^\]-]*)(-)?/.exec(token) ?? [];
    return locale && !RATE_UNIT.test(symbol) ? "" : symbol;
  }
  return /^[_*]/.test(token) ? "" : token.replace(/^["\\]|"$/g, "");
}

/** What some tokens print, less signs and brackets at the ends. */
function wordsOf(tokens: readonly string[]): string {
  const text = plainText(tokens.map(literalOf).join("")).replace(DENOMINATOR, "");
  return text.replace(/[()]/g, "").replace(/^[\s+\-−]+|[\s+\-−]+$/g, "");
}

/** Whether text is, or holds, a unit of time or a scale such as the M of MEUR. */
function changesSense(text: string): boolean {
  const words = text.replace(HARMLESS, "").match(/\p{L}+/gu) ?? [];
  const bare = words.map((word) => word.replace(/[A-Z]{3}(?=[a-z]*$)/, (code) => (isCurrency(code) ? "" : code)));
  return SCALE_OR_TENOR_SIGN.test(text) || bare.some((word) => SCALE_WORD.test(word) || timeUnit(word));
}

/** Text that changes the number's sense is its unit, so that it is read as one or refused. */
function textBeside(tokens: readonly string[]): Pick<Meaning, "unit" | "words"> {
  const isDigit = (token: string): boolean => DIGIT.test(token);
  const isFraction = tokens.includes("/");
  const last = tokens.findLastIndex((token) => isDigit(token) || (isFraction && /^\d$/.test(token)));
  const rest = tokens.slice(last + 1);
  // Commas after the digits only scale the display: 0.0,,"M" shows 5000000 as 5.0M.
  if (rest[0] === "," || tokens.join("").includes(",.")) return {};
  const before = wordsOf(tokens.slice(0, tokens.findIndex(isDigit)));
  const after = wordsOf(rest).replace(/^(nds|ths)\b/, "");
  const [isRate, isPercent] = RATE_UNIT.exec(after) ?? [];
  if (isRate) return { unit: isPercent ? "%" : "bp" };
  if (before === "%") return { unit: "%" };
  const texts = [after, before].filter((text) => /[\p{L}\d‰]/u.test(text) && !isCurrency(text));
  const unit = texts.find((text) => changesSense(text) || /%|\bbps?\b/i.test(text));
  if (unit === undefined) return { words: texts[0] };
  // Digits must not run into the number's own.
  return { unit: /^[\p{L}‰]/u.test(unit) ? unit : ` (${unit})` };
}

function meaningOf(tokens: readonly string[]): Meaning {
  const has = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  const hasTime = has(/^([hs]|\[(h+|m+|s+)\])$/i);
  const hasDigits = has(DIGIT);
  // Beside hours or seconds, m is minutes. Digits in a date are fractions of a second; without one, 0 bps is no time.
  if (!hasDigits || has(/^:$/) || (hasTime && tokens.join("").includes("s.0"))) {
    if (has(/^[yd]$/i) || (!hasTime && has(/^m$/i))) return { kind: "date" };
    if (hasTime) return { kind: "time" };
  }
  if (has(/^%$/)) return { kind: "percent" };
  return { kind: "number", ...(hasDigits && textBeside(tokens)) };
}

function conditionOf(tokens: readonly string[]): ((value: number) => boolean) | undefined {
  const [, signs, written] = tokens.map((token) => CONDITION.exec(token)).find(Boolean) ?? [];
  const bound = Number(written);
  return signs ? (value) => signs.includes(value < bound ? "<" : value > bound ? ">" : "=") : undefined;
}

/** Sections are for positive numbers, negative ones and zero, unless they have conditions of their own. */
export function parseFormat(code: string): NumberFormat {
  const parts: string[][] = [[]];
  for (const token of code.slice(0, MAX_CODE_LENGTH).match(TOKEN) ?? []) {
    if (token === ";") parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  const numeric = parts.slice(0, 3).filter((tokens, i) => i === 0 || !tokens.includes("@"));
  const usual = [(value: number) => value > 0 || (value === 0 && numeric.length < 3), (value: number) => value < 0];
  const sections = numeric.map((tokens, i) => ({
    meaning: meaningOf(tokens),
    applies: conditionOf(tokens) ?? (i < numeric.length - 1 ? usual[i] : () => true),
  }));
  return (value) => (sections.find(({ applies }) => applies(value)) ?? sections[0]).meaning;
}

/** The number format of each cell style. */
export function readFormats(archive: Archive, path: string): NumberFormat[] {
  const codes = new Map(BUILT_IN.flatMap(([code, ids]) => ids.map((id) => [id, code])));
  const styles: number[] = [];
  // Conditional formats and named styles have elements of the same names, in other lists.
  let list: string | undefined;
  visitPart(archive, path, {
    open(name, attributes) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      else if (list === "cellXfs" && name === "xf") styles.push(Number(attributes().numFmtId ?? 0));
      else if (list === "numFmts" && name === "numFmt")
        codes.set(Number(attributes().numFmtId), unescaped(attributes().formatCode ?? ""));
    },
    close(name) {
      if (name === list) list = undefined;
    },
  });
  const formats = new Map<number, NumberFormat>();
  return styles.map((id) => {
    const format = formats.get(id) ?? parseFormat(codes.get(id) ?? "General");
    formats.set(id, format);
    return format;
  });
}
