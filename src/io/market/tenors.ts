// The maturity that a label names: alone, inside a description, or inside a code.

import { plainText } from "../../dates/plain-text.js";
import { parseTenor, timeUnit } from "../../dates/tenor.js";
import type { Cell, Row } from "../table/row.js";
import { PUBLISHERS } from "./publishers.js";

/** Jahre or jaar, and ans, años or anni. Only in a table of rates is one such letter sure to mean years. */
const YEAR_SUFFIXES = ["j", "a", ...PUBLISHERS.flatMap(({ yearSuffix }) => yearSuffix ?? [])];
const YEAR_LETTER = new RegExp(String.raw`^(\d{1,2}(?:[.,]\d+)?) ?(?:${YEAR_SUFFIXES.join("|")})$`, "i");
/** Longer than any tenor in words, so that a description is passed over quickly. */
const MAX_TENOR_LENGTH = 40;
/** 5Y5Y and 3M1Y are forward periods, unlike 1Y6M. */
const FORWARD_PERIOD = /^\d+ ?(y ?\d+ ?y|m ?\d+ ?[my])$/i;

/** Years from a label that is a tenor and nothing else; NaN from any other. */
export function wholeTenor(label: Cell): number {
  const text = String(label);
  if (text.length > MAX_TENOR_LENGTH || FORWARD_PERIOD.test(text)) return Number.NaN;
  return parseTenor(text.replace(YEAR_LETTER, "$1Y"));
}

export const isTenor = (label: Cell): boolean => !Number.isNaN(wholeTenor(label));

const COUNT_AND_WORD =
  /(?<![\d.,])(\d+(?:[.,]\d+)?)[ _-]?(年[期物債]?|[かヶカケ个個箇]?月|[週周日天]|년물?|개월|[주일]|\p{Script=Latin}+)(?:\((?:e|s|en)\))?/gu;
/** A band of maturities, as in "1 to 3 year", 1YTO3Y, "3-5 ans" or "over 10 years". */
const BAND_BEFORE =
  /((?<![\p{L}\d.,])\d{1,2}(?:[.,]\d)? ?\p{L}{0,6} ?(to|bis|à|tot|till?|and|und)|\d[ym]r?to|(?<![\p{L}\d.,-])\d{1,2}(?:[.,]\d)?(y|m)? ?[-–~]|\d\/|(?<!\p{L})(over|under|above|below|up to|than|über|unter|plus de|más de|oltre)|[<>≤≥])[ ._]?$/iu;
const BAND_AFTER = /^ ?(\+(?! ?\d)|(and|or) (over|more|above|longer)|(to|bis) \d|以[上下内]|[-–~]\d+ ?[ym]\b)/i;

export interface FoundTenor {
  /** NaN for a band or a forward period, which has no one maturity. */
  readonly years: number;
  /** The text without it. */
  readonly rest: string;
}

/** In a code, D is as likely "daily" as days, and 025YR is no 25 years. */
function isDoubtful(before: string, count: string, word: string, after: string): boolean {
  if (/^[ja]$/i.test(word)) return word !== word.toUpperCase() || /\S$/.test(before) || /^\w/.test(after);
  if (word.startsWith("年") || word.startsWith("년")) return count.length === 4;
  return /[a-z]$/i.test(before) && (/^d$/i.test(word) || (/^y/i.test(word) && /^\d{3}/.test(count)));
}

/** "5 years 6 months" is one tenor, unless an index follows. "5Y 6M" is as likely a swap against a six-month rate. */
const YEARS_AND_MONTHS = /\b(\d+)[ -]years?,? (?:and )?(\d+)[ -]months?\b(?! \w*(?:ibor|bbsw|float))/i;

/** The first tenor in a text. */
export function findTenor(text: string): FoundTenor | undefined {
  // A date such as 2024年3月28日 is made of the words for tenors.
  const plain = plainText(text)
    .replace(/\d{4}[年년] ?\d\d?[月월]( ?\d\d?[日일])?/g, "")
    .replace(YEARS_AND_MONTHS, "$1Y$2M");
  let [start, end] = [-1, -1];
  for (const { 0: all, 1: count, 2: word, index } of plain.matchAll(COUNT_AND_WORD)) {
    if (start >= 0 && index !== end) break;
    const isUnit = timeUnit(word) !== undefined || isTenor(count + word);
    if (!isUnit || (start < 0 && isDoubtful(plain.slice(0, index), count, word, plain.slice(index + all.length))))
      continue;
    if (start < 0) start = index;
    end = index + all.length;
  }
  if (start < 0) return undefined;
  const [before, after] = [plain.slice(0, start), plain.slice(end)];
  const isBand = BAND_BEFORE.test(before) || BAND_AFTER.test(after);
  return {
    years: isBand ? Number.NaN : wholeTenor(plain.slice(start, end).replace(/\(.*\)/, "")),
    rest: (before + after)
      .replace(/\(\)/, "")
      .replace(/\s+/g, " ")
      .replace(/^[ _.,:–-]+|[ _.,:–-]+$/g, ""),
  };
}

const FRENCH = /(?<!\p{L})(taux|[ée]ch[ée]ances?|maturités?|durée)(?!\p{L})|^\d+ ?(a|ans?|s|mois)$/iu;

/** J is jours, not Jahre, in a table that is in French or runs from J through M to Y. S is then semaines. */
export function withFrenchDays(rows: readonly Row[]): readonly Row[] {
  const has = (pattern: RegExp): boolean =>
    rows.slice(0, 200).some(({ cells }) => cells.some((cell) => typeof cell === "string" && pattern.test(cell)));
  if (!has(/\d ?[JS]$/i)) return rows;
  const isYearly = [2, 3, 5].every((count) => has(new RegExp(`^${count} ?J$`, "i")));
  const hasDaysFirst = /\|\d+ ?J\|(.*\|)?\d+ ?[WM]\|(.*\|)?\d+ ?Y\|/i.test(
    `|${rows
      .slice(0, 200)
      .flatMap(({ cells }) => cells.filter(isTenor))
      .slice(0, 100)
      .join("|")}|`,
  );
  if (!hasDaysFirst && (isYearly || !has(FRENCH))) return rows;
  const spelled = (cell: Cell): Cell =>
    typeof cell === "string"
      ? cell.replace(/(?<=^| )(\d+) ?J$/i, "$1 jours").replace(/(?<=^| )(\d+) ?S$/i, "$1 semaines")
      : cell;
  return rows.map((row) => ({ ...row, cells: row.cells.map(spelled) }));
}
