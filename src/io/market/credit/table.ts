// A table of credit quotes or volatilities: its header, and the values of its cells.

import { isoDate } from "../../../dates/day.js";
import { tenorLabel } from "../../../dates/tenor.js";
import { checkChoice } from "../../../diagnostics/checks.js";
import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { located, show } from "../../../diagnostics/errors.js";
import { option, phrase, type Words } from "../../../diagnostics/phrase.js";
import { badFile, type RecordOptions } from "../../source.js";
import { listHeaders } from "../../table/column-map.js";
import { DateReader, looksLikeDate } from "../../table/dates.js";
import { hasUnit, looksNumeric, movePoint, NumberReader } from "../../table/numbers.js";
import { type Cell, doubtDisplay, type Row, type Sheet, staleAmong, usedCell } from "../../table/row.js";
import { guessUnit, PLACES, type Quantity, type RateUnit, UNIT_NAMES, UNITS } from "../../table/unit.js";
import { isMissing } from "../labels.js";
import { wholeTenor } from "../tenors.js";
import type { Column, Field } from "./columns.js";

/** What one sheet holds of the table. All parts have the same columns. */
export interface Part {
  readonly sheet: Sheet;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly titles: readonly Cell[];
}

/** One cell of the table. */
export interface Place {
  readonly row: Row & { readonly sheetName?: string };
  readonly column: Column;
}

export const isFilled = ({ row, column }: Place): boolean => !isMissing(row.cells[column.index] ?? "");
const nameOf = ({ row, column }: Place): string =>
  `${row.sheetName ? `sheet ${show(row.sheetName)}, ` : ""}line ${row.line}, column ${show(column.header)}`;
export const badCell = (place: Place, cause: Words): unknown => located(badFile(cause), nameOf(place));
const cellAt = (place: Place): Cell => usedCell(place.row, place.column.index, () => nameOf(place));

const TEXT_FIELDS: readonly (Field | undefined)[] = ["issuer", "date", "tier", "currency", "clause", undefined];
/** Standard swaps mature on quarterly dates, so their tenors are whole quarters. */
const isWholeQuarters = (years: number): boolean => Number.isInteger(4 * years);

export class CreditTable {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly titles: readonly Cell[];
  private readonly numbers: NumberReader;
  private readonly dates: DateReader;
  private readonly chosen = new Map<Field, Column | undefined>();
  private readonly used = new Set<Column>();

  constructor(
    private readonly parts: readonly Part[],
    private readonly options: RecordOptions,
  ) {
    const [{ columns, sheet }] = parts;
    this.columns = columns;
    this.rows = parts.flatMap(({ rows }) => rows);
    this.titles = parts.flatMap(({ titles }) => titles);
    const cellsOf = (own: readonly Column[]): Cell[] =>
      own.flatMap(({ index }) => this.rows.map(({ cells }) => cells[index] ?? ""));
    const numeric = columns.filter(({ field }) => !TEXT_FIELDS.includes(field));
    this.numbers = new NumberReader(cellsOf(numeric), sheet.delimiter, options.decimal);
    const dated = columns.filter(({ field }) => field === "date" || field === "maturity" || field === "expiry");
    // A maturity in two digits lies ahead, and credit swaps were first quoted in the 1990s.
    this.dates = new DateReader(new Set(cellsOf(dated)), options.dateOrder, undefined, 1990);
  }

  /** The one column of a field. */
  column(field: Field): Column | undefined {
    if (!this.chosen.has(field)) {
      const own = this.columns.filter((column) => column.field === field && column.years === undefined);
      const [best, next] = own.sort((a, b) => a.rank - b.rank);
      if (next?.rank === best?.rank && next)
        throw badFile(
          phrase`columns ${best.index + 1} and ${next.index + 1} both hold the ${field}; ignore one with ${option("map")}`,
        );
      this.chosen.set(field, best);
    }
    return this.chosen.get(field);
  }

  /** The row's cell for a field, unless it is a gap. */
  find(row: Row, field: Field): Place | undefined {
    const column = this.column(field);
    if (!column) return undefined;
    this.used.add(column);
    return isFilled({ row, column }) ? { row, column } : undefined;
  }

  /** A name is taken as it is, since NA and NONE could be tickers. */
  text(row: Row, field: Field): string {
    const column = this.column(field);
    if (column) this.used.add(column);
    return column ? String(cellAt({ row, column })) : "";
  }

  number(place: Place): number {
    const value = this.numbers.read(cellAt(place));
    if (Number.isNaN(value)) throw badCell(place, `expected a number, got ${show(cellAt(place))}`);
    this.used.add(place.column);
    return value;
  }

  date(place: Place): string {
    const day = this.dates.read(cellAt(place), this.parts[0].sheet.epoch);
    if (Number.isNaN(day)) throw badCell(place, `expected a date, got ${show(cellAt(place))}`);
    return isoDate(day);
  }

  /** A tenor, a date, or years. A bare number is a tenor only in a column of tenors. */
  time(place: Place): number | string {
    const cell = cellAt(place);
    const years = wholeTenor(cell);
    if (years > 0) return tenorLabel(years);
    // A number of five to eight digits is a spreadsheet's day number, or a date such as 20301220.
    if (/^\d{5,8}$/.test(String(cell)) || (!looksNumeric(cell) && looksLikeDate(cell))) return this.date(place);
    if (!looksNumeric(cell)) throw badCell(place, `expected a tenor such as 5Y, a date or years, got ${show(cell)}`);
    const count = this.number(place);
    const time = place.column.toYears?.(count) ?? count;
    return place.column.field === "tenor" && isWholeQuarters(time) ? tenorLabel(time) : time;
  }

  /** The cells as decimals. Those with no unit of their own or in their header share one: that of `choice`, or a guess. */
  decimals(
    places: readonly Place[],
    quantity: Quantity,
    what: string,
    choice?: { unit?: RateUnit },
  ): Map<Place, number> {
    const [given, takesUnit] = [choice?.unit, choice !== undefined];
    if (given !== undefined) checkChoice("unit", given, UNITS);
    const isMarked = (place: Place): boolean => hasUnit(cellAt(place));
    const bare = places.filter((place) => !isMarked(place) && place.column.places === 0);
    const sizes = bare.map((place) => this.number(place));
    const { unit, isSure } = guessUnit(quantity, sizes, given);
    const largest = sizes.reduce((most, size) => Math.max(most, Math.abs(size)), 0);
    if (given === undefined && largest > 0) {
      const guess = `${what} have no unit, and are read ${UNIT_NAMES[unit]}: the largest is ${show(100 * movePoint(largest, PLACES[unit]))}%`;
      const advice = phrase`${guess}; if that is wrong, give the unit in the header${takesUnit ? phrase`, or ${option("unit")}` : ""}`;
      tell(this.options, isSure ? note("unit", guess) : warning("unit", advice));
    }
    const placesOf = (place: Place): number => (isMarked(place) ? 0 : place.column.places || PLACES[unit]);
    return new Map(places.map((place) => [place, movePoint(this.number(place), placesOf(place))]));
  }

  /** Tells what was left unread, and any doubt about a workbook's cells in these rows. */
  finish(rows: readonly Row[]): void {
    const indexes = [...this.used].map(({ index }) => index);
    doubtDisplay(rows, indexes, this.options);
    const read = new Set(rows);
    for (const part of this.parts) {
      const own = part.rows.filter((row) => read.has(row));
      const stale = staleAmong(part.sheet, own, indexes);
      if (stale) tell(this.options, warning("reading", stale));
      if (own.length === 0)
        tell(this.options, warning("left-out", `sheet ${show(part.sheet.name)} has no quote on that day`));
    }
    const unread = this.columns.filter(
      (column) => !this.used.has(column) && rows.some((row) => isFilled({ row, column })),
    );
    const headers = listHeaders({ line: 0, cells: unread.map(({ header }) => header) });
    if (headers) tell(this.options, note("left-out", `ignored ${headers}`));
  }
}
