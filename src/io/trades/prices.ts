// Bond prices as they are quoted: per unit of face, per 100, or in 32nds.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { badTrade } from "../../trades/rules.js";
import { looksLikeDate } from "../table/dates.js";
import { movePoint } from "../table/numbers.js";
import { guessUnit } from "../table/unit.js";

/** What a reader has to say about one trade. */
export interface Remarks {
  /** A note is said once for the file, and a warning stays with its trade. */
  say(diagnostic: Diagnostic): void;
  /** How a number was read. */
  note(message: string): void;
  /** A doubt about the unit of a number. */
  doubt(message: string): void;
}

const THIRTY_SECONDS = /^(\d{1,3})([-–'’:])([0-2]\d|3[01])(?:(\+)|([0-7])| ?([1-7])\/([248])| ?([¼½¾⅛⅜⅝⅞]))?$/;
const EIGHTHS = " ⅛¼⅜½⅝¾⅞";

/** 99-16 is 99 16/32 per 100. A + adds half of a 32nd, and a third digit eighths of one. Undefined for other text. */
export function priceIn32nds(field: string, text: string, remarks: Remarks): number | undefined {
  const match = THIRTY_SECONDS.exec(text.trim());
  if (!match) {
    if (/^\d{1,3}[-–'’:]\d+\+?$/.test(text))
      throw badTrade(field, `${show(text)} is no price in 32nds, which run from 00 to 31, with eighths from 0 to 7`);
    if (/\D.*\D/.test(text) && looksLikeDate(text))
      throw badTrade(field, `${show(text)} is a date; if a spreadsheet made it from 32nds, format the column as text`);
    return undefined;
  }
  const [, whole, mark, ticks, plus, digit = "0", above, below, glyph] = match;
  const eighths = plus
    ? 4
    : glyph
      ? EIGHTHS.indexOf(glyph)
      : above
        ? (8 * Number(above)) / Number(below)
        : Number(digit);
  if (eighths >= 8) throw badTrade(field, `${show(text)} has a fraction of a 32nd that is 1 or more`);
  if (/['’]/.test(mark) && /[57]/.test(digit))
    remarks.doubt(`the last digit of ${show(text)} is read as eighths of a 32nd; futures screens mean quarters by it`);
  remarks.note("prices such as 99-16+ are read in 32nds, per 100 of face");
  return (Number(whole) + (Number(ticks) + eighths / 8) / 32) / 100;
}

/** A price that has no unit, per unit of face. `isAmongHundreds` if others in its column are per 100. */
export function barePrice(field: string, price: number, remarks: Remarks, isAmongHundreds = false): number {
  if (!(price > 0)) return price;
  const { unit, isSure } = guessUnit("price", [price]);
  // A price that is unsure alone follows its column.
  const isPerHundred = (unit === "percent" || (isAmongHundreds && !isSure)) && price < Infinity;
  if (!isPerHundred) {
    if (!isSure || isAmongHundreds)
      remarks.doubt(`${field} = ${show(price)} is read per unit of face; if it is per 100, write ${show(price)}%`);
    return price;
  }
  remarks.note("prices such as 99.5 are read per 100 of face; results are per unit, with par as 1");
  if (unit === "percent" && !isSure)
    remarks.doubt(`${field} = ${show(price)} is read per 100 of face, and is very high`);
  return movePoint(price, 2);
}
