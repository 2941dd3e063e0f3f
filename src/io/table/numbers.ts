import { plainText } from "../../dates/plain-text.js";
import { checkChoice } from "../../diagnostics/checks.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../source.js";
import type { Cell, Sheet } from "./row.js";

type Separator = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** The marks between thousands are all alike, so the comma of 1 250,000 is a decimal one. */
const WRITTEN: Record<Separator, RegExp> = {
  point: /^[+-]?(?:(?:[1-9]\d{0,2}([, '])\d{3}(?:\1\d{3})*|\d+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/,
  comma: /^[+-]?(?:(?:[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*|\d+)(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?$/,
};
/** Either a decimal with three places or a whole number of thousands. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Before an exponent the same digits are a decimal, since no mantissa is written in thousands. */
const MANTISSA = /^[+-]?[1-9]\d{0,2}([.,])\d{3}e[+-]?\d+$/i;
const SUFFIX = /^(.*?) ?(%|bps?)$/i;
const MAX_NUMBER_LENGTH = 400;

/** Up to 15 digits are a whole number that a double holds exactly, as are these. */
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * The commonest numbers, such as -12.5, read in one pass; NaN for anything else. The one division rounds correctly
 * (Clinger, 1990). A comma before three digits is left out, since it may mark thousands.
 */
function shortDecimal(cell: string, separator: Separator | undefined): number {
  const mark = separator === "point" ? 0x2e : separator === "comma" ? 0x2c : -1;
  const start = cell.charCodeAt(0) === 0x2d ? 1 : 0;
  let markAt = -1;
  let whole = 0;
  for (let i = start; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= 0x30 && code <= 0x39) whole = 10 * whole + (code - 0x30);
    else if (code === mark && markAt < 0) markAt = i;
    else return Number.NaN;
  }
  const digits = cell.length - start - (markAt < 0 ? 0 : 1);
  const places = markAt < 0 ? 0 : cell.length - 1 - markAt;
  if (digits < 1 || digits > 15 || (separator === "comma" && places === 3)) return Number.NaN;
  return (start ? -whole : whole) / POWERS_OF_TEN[places];
}

/** Full-width digits, typographic minus signs and spaces, and an accountant's (5) or 5-. */
function normalise(text: string): string {
  const plain = plainText(text).trim().replace(/[−–]/g, "-").replace(/’/g, "'");
  return plain.replace(/^\(([\d.,].*)\)$/, "-$1").replace(/^([\d.,].*)-$/, "-$1");
}

function splitUnit(text: string): [digits: string, places: number] {
  const normal = text.length > MAX_NUMBER_LENGTH ? "" : normalise(text);
  const match = SUFFIX.exec(normal);
  return match ? [match[1], match[2] === "%" ? 2 : 4] : [normal, 0];
}

function readings(digits: string): Separator[] {
  const mark = MANTISSA.exec(digits)?.[1];
  if (mark) return [mark === "," ? "comma" : "point"];
  return (["point", "comma"] as const).filter((separator) => WRITTEN[separator].test(digits));
}

export function looksNumeric(cell: Cell): boolean {
  if (typeof cell === "number" || !Number.isNaN(shortDecimal(cell, "point"))) return true;
  return readings(splitUnit(cell)[0]).length > 0;
}

/** Whether a number carries its own % or bp. */
export function hasUnit(cell: Cell): boolean {
  if (typeof cell !== "string") return false;
  const last = cell.charCodeAt(cell.length - 1);
  const endsInDigit = last >= 0x30 && last <= 0x39;
  return !endsInDigit && /(%|％|bps?)\)?$/i.test(cell);
}

/** value / 10^places, rounded once, so that 4.22% is the same double as 0.0422. */
export function movePoint(value: number, places: number): number {
  if (places === 0) return value;
  // With up to 8 decimals and 15 digits, one division of exact numbers does it.
  const whole = Math.round(value * 1e8);
  const power = POWERS_OF_TEN[8 + places];
  if (power && whole !== 0 && Math.abs(whole) < 1e15 && whole / 1e8 === value) return whole / power;
  return withPointMoved(value.toExponential(), places);
}

function withPointMoved(written: string, places: number): number {
  const [digits, exponent = 0] = written.split(/e/i);
  return Number(`${digits}e${Number(exponent) - places}`);
}

/** A workbook's cell in % or bp has a point whatever its author's separator, so it is no evidence of that. */
function isWorkbookRate(cell: Cell, delimiter: Sheet["delimiter"]): boolean {
  return delimiter === undefined && hasUnit(cell) && !String(cell).includes(",");
}

/** Reads the numbers of one table, with one decimal separator for the cells that could have either. */
export class NumberReader {
  private separator: Separator | undefined;
  /** The first cell whose value depended on `separator`. */
  private reliedOn: string | undefined;
  private readonly isMixed: boolean;

  /** `sample` holds cells from the columns in use: it is the evidence for the separator. */
  constructor(
    sample: Iterable<Cell>,
    private readonly delimiter: Sheet["delimiter"],
    private readonly given: ReadOptions["decimal"],
  ) {
    if (given !== undefined) checkChoice("decimal", given, ["point", "comma"]);
    const seen = new Set<Separator>();
    for (const cell of sample) {
      if (isWorkbookRate(cell, delimiter)) continue;
      const possible = typeof cell === "string" && /[.,]/.test(cell) ? readings(splitUnit(cell)[0]) : [];
      if (possible.length === 1) seen.add(possible[0]);
    }
    this.separator = given ?? (seen.size === 1 ? [...seen][0] : undefined);
    this.isMixed = seen.size > 1;
  }

  /** The value, with % and bp applied; NaN if the cell is not a finite number. Throws if it is ambiguous. */
  read(cell: Cell): number {
    if (typeof cell === "number") return cell;
    const short = shortDecimal(cell, this.separator);
    if (!Number.isNaN(short)) return short;
    const value = this.parse(cell);
    return Number.isFinite(value) ? value : Number.NaN;
  }

  private parse(cell: string): number {
    if (this.separator === "point" && PLAIN.test(cell)) return Number(cell);
    const [digits, places] = splitUnit(cell);
    const possible = readings(digits);
    if (possible.length === 0) return Number.NaN;
    // Nobody writes thousands of percent.
    const own = digits.includes(",") ? "comma" : "point";
    const isOwn = isWorkbookRate(cell, this.delimiter);
    const isAmongPoints = this.given ? this.given === "point" : this.isMixed;
    const isAmbiguous = AMBIGUOUS.test(digits) || (isAmongPoints && own === "comma" && MANTISSA.test(digits));
    const separator = !isAmbiguous ? possible[0] : places === 2 || isOwn ? own : this.settle(digits, own);
    if (possible.length === 1 && !isOwn && this.reliedOn && !this.given && separator !== this.separator) {
      throw badFile(
        phrase`${show(cell)} and ${show(this.reliedOn)} disagree on the decimal separator; give ${option("decimal")}`,
      );
    }
    const plain = separator === "point" ? digits.replace(/[, ']/g, "") : digits.replace(/[. ']/g, "").replace(",", ".");
    return places ? withPointMoved(plain, places) : Number(plain);
  }

  private settle(digits: string, own: Separator): Separator {
    // Semicolons are the mark of a spreadsheet that writes decimal commas; elsewhere a point is a point.
    if (!this.isMixed && own === "point" && this.delimiter !== ";") this.separator ??= "point";
    if (this.separator === undefined) {
      const [decimal, thousands] = [digits.replace(",", "."), digits.replace(/[.,]/, "")];
      throw badFile(
        phrase`${show(digits)} could be ${decimal} or ${thousands}; give ${option("decimal", "point")} or ${option("decimal", "comma")}`,
      );
    }
    this.reliedOn ??= digits;
    return this.separator;
  }
}
