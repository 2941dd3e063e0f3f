import { type Day, dayOf, parseIsoDate } from "../../dates/day.js";
import { plainText } from "../../dates/plain-text.js";
import { checkChoice } from "../../diagnostics/checks.js";
import { note, tell } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../source.js";
import { monthNamed } from "./months.js";
import type { Cell } from "./row.js";

export const DATE_ORDERS = ["day-first", "month-first"] as const;
export type DateOrder = NonNullable<ReadOptions["dateOrder"]>;

const MONTHS_A_YEAR = 12;
/** The year before each Japanese era's first. */
const ERAS: Record<string, number> = { s: 1925, h: 1988, r: 2018, 昭和: 1925, 平成: 1988, 令和: 2018 };
const TIME_OF_DAY = /[t ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?$/;
const WEEKDAY = /^((mon|tues?|wed(nes|s)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|montag),? /;

/** `first` and `second` are the day and the month, in an order that the file must settle. */
type Parts = Partial<Record<"era" | "year" | "quarter" | "month" | "day" | "first" | "second", string>>;

const SPELLINGS = [
  /^(?<year>\d{4})[-/.年] ?(?<month>\d\d?)[-/.月] ?(?<day>\d\d?)[日.]?$/, // 2024-01-31, 2024年1月31日
  /^(?<first>\d\d?)[-/. ] ?(?<second>\d\d?)[-/. ] ?(?<year>\d{4}|\d\d)$/, // 31/01/2024, 1-31-24
  /^(?<era>[shr]|昭和|平成|令和)(?<year>\d\d?)[-/.年](?<month>\d\d?)[-/.月](?<day>\d\d?)日?$/, // R6.1.31, 令和6年1月31日
  /^(?<day>\d\d?)(st|nd|rd|th)?[-/. ]*(?<month>[a-z]{3,10})[-/., ]*(?<year>\d{4}|\d\d)$/, // 31st January 2024, 31Jan24
  /^(?<month>[a-z]{3,10})[-/. ]*(?<day>\d\d?)(st|nd|rd|th)?[-/, ]+(?<year>\d{4}|\d\d)$/, // January 31, 2024
  /^(?<year>\d{4})[- ]?(?<month>[a-z]{3,10})([- ]?(?<day>\d\d?))?$/, // 2024 Jan 31, 2024-Jan
  /^(?<month>[a-z]{3,10})[- ](?<year>\d{4}|\d\d)$/, // Jan 2024, Jan-24
  /^(?<year>\d{4})[- ]?q(?<quarter>[1-4])$/, // 2024Q1
  /^(?<year>(19|20)\d\d)(?<month>0[1-9]|1[0-2])$/, // 202401
  /^(?<year>\d{4})[-/m](?<month>\d\d)$/, // 2024-01, 2024M01
  /^(?<year>(19|2\d)\d\d)(?<month>\d\d)(?<day>\d\d)$/, // 20240131
];

/** From 202401 to a date with its weekday, time and zone. */
const LENGTHS = { least: 6, most: 50 };

function partsOf(cell: Cell): Parts | undefined {
  const raw = String(cell);
  if (raw.length < LENGTHS.least || raw.length > LENGTHS.most) return undefined;
  const text = plainText(raw).toLowerCase().replace(TIME_OF_DAY, "").replace(WEEKDAY, "");
  for (const spelling of SPELLINGS) {
    const parts: Parts | undefined = spelling.exec(text)?.groups;
    if (!parts) continue;
    const { month = "" } = parts;
    const isOtherWord = /^[a-z]/.test(month) && monthNamed(month) === 0;
    return isOtherWord ? undefined : parts;
  }
  return undefined;
}

/** A quarter stands for its first month. */
function monthOf({ month, quarter }: Parts): number {
  if (month === undefined) return 3 * (Number(quarter) - 1) + 1;
  return Number(month) || monthNamed(month);
}

/** A number above 12 is no month, so a date with just one such number shows its order. */
function orderShownBy({ first, second }: Parts): DateOrder | undefined {
  const firstIsDay = Number(first) > MONTHS_A_YEAR;
  const secondIsDay = Number(second) > MONTHS_A_YEAR;
  if (firstIsDay === secondIsDay) return undefined;
  return firstIsDay ? "day-first" : "month-first";
}

export function looksLikeDate(cell: Cell): boolean {
  return !Number.isNaN(parseIsoDate(cell)) || partsOf(cell) !== undefined;
}

/** Excel's day numbers for 1954 to 2119, which is what a date becomes when its cell loses its format. */
const SERIALS = { least: 20_000, most: 80_000 };
/** The day numbered 0 in each of a workbook's date systems. The first holds from March 1900. */
export const EPOCH_1900: Day = -25_569;
export const EPOCH_1904: Day = -24_107;

const SERIAL = /^\d{5}$/;
/** From 1700 to 2099. */
const BARE_YEAR = /^(1[789]|20)\d\d$/;
/** By default a two-digit year is at most this many years ahead. */
const YEARS_AHEAD = 5;
const CENTURY = 100;

function dayOfSerial(serial: number, epoch: Day): Day {
  return serial >= SERIALS.least && serial <= SERIALS.most ? serial + epoch : Number.NaN;
}

/** Leaves room for two missing months in a monthly series. In the wrong order its steps are 1 day and 354. */
const MAX_STEP_RATIO = 3.5;

function hasEvenSteps(days: readonly Day[]): boolean {
  const sorted = [...new Set(days)].sort((a, b) => a - b);
  const steps = sorted.slice(1).map((day, i) => day - sorted[i]);
  steps.sort((a, b) => a - b);
  return steps.length > 0 && steps[steps.length - 1] <= MAX_STEP_RATIO * steps[0];
}

/** Reads the dates of one table, with one order of day and month. */
export class DateReader {
  readonly order: DateOrder | undefined;

  /** `usual` is the publisher's order. A two-digit year is put in the century that starts with `earliestYear`. */
  constructor(
    cells: Iterable<Cell>,
    given: DateOrder | undefined,
    usual?: DateOrder,
    private readonly earliestYear = new Date().getUTCFullYear() + YEARS_AHEAD - (CENTURY - 1),
  ) {
    if (given !== undefined) checkChoice("dateOrder", given, DATE_ORDERS);
    this.order = given;
    let isDotted = false;
    for (const cell of cells) {
      if (this.order) break;
      const parts = partsOf(cell);
      if (parts?.first === undefined) continue;
      this.order = orderShownBy(parts);
      isDotted ||= /^\d+\./.test(String(cell));
    }
    // No country writes the month first with dots.
    this.order ??= isDotted ? "day-first" : usual;
  }

  /**
   * Where nothing else shows the order: a reader for dates that fall on one day of the month, such as the first, if
   * only that order puts them at even steps. Otherwise this reader.
   */
  orByEvenSteps(cells: Iterable<Cell>, options: ReadOptions): DateReader {
    if (this.order) return this;
    const dates = [...new Set(cells)].flatMap((cell) => {
      const parts = partsOf(cell);
      return parts?.first === undefined ? [] : [[this.yearOf(parts), Number(parts.first), Number(parts.second)]];
    });
    const isDayFirst = hasEvenSteps(dates.map(([year, first, second]) => dayOf(year, second, first)));
    const isMonthFirst = hasEvenSteps(dates.map(([year, first, second]) => dayOf(year, first, second)));
    const daysOfMonth = new Set(dates.map(([, first, second]) => (isDayFirst ? first : second)));
    if (isDayFirst === isMonthFirst || daysOfMonth.size > 1) return this;
    const order = isDayFirst ? "day-first" : "month-first";
    tell(
      options,
      note(
        "assumed",
        phrase`the dates are read ${order}, since only that gives even steps; ${option("dateOrder")} sets the order`,
      ),
    );
    return new DateReader([], order, undefined, this.earliestYear);
  }

  /** NaN if the cell is not a date. Throws if it could be either of two. `epoch` is for a bare day number. */
  read(cell: Cell, epoch = EPOCH_1900): Day {
    const iso = parseIsoDate(cell);
    if (!Number.isNaN(iso)) return iso;
    const text = String(cell);
    if (SERIAL.test(text)) return dayOfSerial(Number(text), epoch);
    if (BARE_YEAR.test(text)) return dayOf(Number(text), 1, 1);
    const parts = partsOf(cell);
    if (!parts) return Number.NaN;
    const year = this.yearOf(parts);
    if (parts.first === undefined) return dayOf(year, monthOf(parts), Number(parts.day ?? 1));

    const [first, second] = [Number(parts.first), Number(parts.second)];
    const couldBeEither = first !== second && first <= MONTHS_A_YEAR;
    if (this.order === undefined && couldBeEither) {
      const advice = phrase`give ${option("dateOrder", ...DATE_ORDERS)}`;
      throw badFile(phrase`${show(cell)} could have the day or the month first; ${advice}`);
    }
    return this.order === "month-first" ? dayOf(year, first, second) : dayOf(year, second, first);
  }

  private yearOf({ era, year = "" }: Parts): number {
    if (era) return ERAS[era] + Number(year);
    if (year.length !== 2) return Number(year);
    // The first year, from the earliest on, that ends in these digits.
    const yearsLater = (Number(year) - (this.earliestYear % CENTURY) + CENTURY) % CENTURY;
    return this.earliestYear + yearsLater;
  }
}
