// Every quote of a table as one flat sequence, whatever its layout.

import { type Day, isoDate, partsOf, yearsBetween } from "../../dates/day.js";
import { timeUnit } from "../../dates/tenor.js";
import { tell, warning } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../source.js";
import { DateReader, looksLikeDate } from "../table/dates.js";
import { hasUnit, looksNumeric, NumberReader } from "../table/numbers.js";
import { noteStrangeUnit, splitHeader } from "../table/record-header.js";
import { type Cell, faultAt, type Row, usedCell } from "../table/row.js";
import { otherKindOf } from "./kinds.js";
import { isMissing, type Meaning, maturityOf, meaningOf, statedConventions, statedTimeUnit } from "./labels.js";
import { type MarketTable, titleOf } from "./layout.js";
import type { Conventions, OtherKind } from "./publishers/publisher.js";

/** One column, or in a long table the part of it that has one key. */
export interface Line extends Meaning {
  readonly label: string;
  readonly column: number;
  readonly rows: Row[];
  /** Set where the column is headed by a date. */
  readonly day?: Day;
  /** Set where its labels say that these are no nominal rates. */
  readonly kind?: OtherKind;
}

export interface Observation {
  readonly line: Line;
  readonly row: Row;
  readonly cell: Cell;
}

export function listNames(names: readonly string[], most = 60): string {
  return names.slice(0, most).map(show).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

export function placeOf({ row, line }: Observation): string {
  return `line ${row.line}, column ${line.column + 1}`;
}

export function doubtGaps([first, ...rest]: readonly string[], options: ReadOptions): void {
  if (first)
    tell(
      options,
      warning("left-out", `left out a quote${rest.length ? ` and ${rest.length} more like it` : ""}: ${first}`),
    );
}

export class Observations {
  readonly lines: readonly Line[];
  private readonly numbers: NumberReader;
  private readonly dates: DateReader;
  /** Reads maturities, whose two-digit years fall in the century that starts with `year`. */
  private readonly datesFrom: (year: number) => DateReader;
  private readonly bareUnit: ((count: number) => number) | undefined;
  private readonly hasFaults: boolean;
  private readonly days = new Map<Cell, Day>();

  constructor(
    readonly table: MarketTable,
    options: ReadOptions,
  ) {
    const { rows, roles, header, captions, valueColumns, sheet, publisher } = table;
    const cellsOf = (column: number | undefined): Cell[] =>
      column === undefined ? [] : rows.map((row) => row.cells[column] ?? "");
    const sample = rows
      .slice(0, 500)
      .flatMap((row) => [roles.maturity ?? -1, ...valueColumns].map((column) => row.cells[column] ?? ""));
    this.numbers = new NumberReader(sample, sheet.delimiter, options.decimal);
    const dated = [...cellsOf(roles.date), ...cellsOf(roles.maturity), ...header];
    this.dates = new DateReader(dated, options.dateOrder, publisher?.dateOrder).orByEvenSteps(dated, options);
    this.datesFrom = (year) => new DateReader([], this.dates.order, undefined, year);
    this.hasFaults = rows.some((row) => row.faults);
    this.bareUnit = statedTimeUnit(`${header[roles.maturity ?? -1] ?? ""}\n${titleOf(table)}`);

    if (roles.maturity !== undefined) noteStrangeUnit(header[roles.maturity] ?? "", options);
    const groups = new Map<string, Row[]>();
    for (const row of rows) {
      const key = String(usedCell(row, roles.series ?? -1));
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
    const { key: keyName, toYears: keyUnit = timeUnit(keyName) ?? this.bareUnit } = splitHeader(
      header[roles.series ?? -1] ?? "",
    );
    const repeats = new Set(valueColumns.map((column) => header[column])).size < valueColumns.length;
    this.lines = [...groups].flatMap(([key, own]) =>
      valueColumns.map((column): Line => {
        const title = header[column] ?? (valueColumns.length > 1 ? `column ${column + 1}` : "");
        if (looksLikeDate(title)) {
          const named = roles.maturity === undefined ? meaningOf(key, publisher) : { series: key };
          const day = this.date(title, "the header");
          return { ...named, label: key, kind: otherKindOf(key), column, rows: own, day };
        }
        const { names = [], remarks = [] } = captions[column] ?? {};
        const isKeyed = key !== "" && valueColumns.length === 1;
        // Where a header comes twice, the group above it tells the columns apart.
        const label = isKeyed ? key : [key, repeats && names[0], title].filter((part) => part || part === 0).join(" ");
        const meaning = isKeyed ? meaningOf(key, publisher) : meaningOf(title, publisher, names);
        const kind = meaning.rule ? meaning.rule.kind : otherKindOf([label, ...names, ...remarks].join("\n"));
        // With a column of maturities, a tenor in a label is only part of a name.
        if (roles.maturity !== undefined && !meaning.rule) return { series: label, label, kind, column, rows: own };
        return {
          ...meaning,
          ...(isKeyed && looksNumeric(key) && keyUnit && { maturity: keyUnit(meaning.maturity ?? 0) }),
          ...(looksNumeric(title) && this.bareUnit && { maturity: this.bareUnit(meaning.maturity ?? 0) }),
          series: valueColumns.length > 1 ? `${key} ${meaning.series}`.trim() : meaning.series,
          label,
          kind,
          column,
          rows: own,
        };
      }),
    );
  }

  /** The cells that are not gaps. */
  *of(lines: readonly Line[]): Generator<Observation> {
    for (const line of lines) {
      for (const row of line.rows) {
        const cell = row.cells[line.column] ?? "";
        if (!isMissing(cell)) yield { line, row, cell };
      }
    }
  }

  /** The gaps among these lines that a workbook's #N/A or merged cell leaves: on one day, or on all. */
  faultyGaps(lines: readonly Line[], day?: Day): string[] {
    if (!this.hasFaults) return [];
    return lines.flatMap((line) =>
      line.rows
        .filter((row) => row.faults?.has(line.column) && isMissing(row.cells[line.column]))
        .filter(
          (row) => day === undefined || (line.day ?? this.days.get(row.cells[this.table.roles.date ?? -1])) === day,
        )
        .flatMap((row) => faultAt(row, line.column) ?? []),
    );
  }

  date(cell: Cell, place: string): Day {
    try {
      const day = this.days.get(cell) ?? this.dates.read(cell, this.table.sheet.epoch);
      if (Number.isNaN(day)) throw badFile(`expected a date, got ${show(cell)}`);
      this.days.set(cell, day);
      return day;
    } catch (error) {
      throw located(error, place);
    }
  }

  dayOf({ line, row }: Observation): Day | undefined {
    const column = this.table.roles.date;
    if (column === undefined) return line.day;
    return (
      this.days.get(row.cells[column]) ?? this.date(usedCell(row, column), `line ${row.line}, column ${column + 1}`)
    );
  }

  /** The cell in the column of maturities or times, in years. */
  timeOf({ row }: Observation, origin: Day | undefined): number {
    const { roles, header } = this.table;
    const column = roles.maturity ?? -1;
    const cell = usedCell(row, column);
    const place = `line ${row.line}, column ${column + 1}`;
    if (looksLikeDate(cell)) {
      if (origin === undefined)
        throw badFile(phrase`${place}: the maturity is a date, so give the curve's own with ${option("date")}`);
      this.date(cell, place);
      return yearsBetween(origin, this.datesFrom(partsOf(origin)[0] - 1).read(cell));
    }
    const { key, toYears = timeUnit(key) ?? this.bareUnit } = splitHeader(header[column] ?? "");
    const count = hasUnit(cell) ? Number.NaN : this.number(cell, place);
    const years = Number.isNaN(count) ? maturityOf(String(cell)) : (toYears?.(count) ?? count);
    if (Number.isNaN(years)) throw badFile(`${place}: expected years or a tenor such as 6M, got ${show(cell)}`);
    return years;
  }

  number(cell: Cell, place: string): number {
    try {
      return this.numbers.read(cell);
    } catch (error) {
      throw located(error, place);
    }
  }

  /** A line's label, and all that the rows above and the columns beside it say of it. */
  descriptionOf({ label, column }: Line): string {
    const { names = [], remarks = [] } = this.table.captions[column] ?? {};
    return [label, ...names, ...remarks].join("\n");
  }

  /** What the file says of a series: its publisher's rule for it, then its label, the titles and the publisher. */
  conventionsOf(line: Line): Conventions {
    const { publisher, header, captions } = this.table;
    const { names = [], remarks = [] } = captions[line.column] ?? {};
    const stated = [line.label, String(header[line.column] ?? ""), ...names, ...remarks, titleOf(this.table)].map(
      statedConventions,
    );
    const sources = [line.rule ?? {}, ...(publisher?.series ? [publisher, ...stated] : [...stated, publisher ?? {}])];
    const first = <Key extends keyof Conventions>(key: Key): Conventions[Key] =>
      sources.find((source) => source[key])?.[key];
    return { quoteType: first("quoteType"), compounding: first("compounding"), unit: first("unit") };
  }
}

/** Refuses two different quotes for the same thing, and drops a plain repeat. */
export function withoutRepeats<Item extends { at: number; value: number; source: Observation }>(
  items: Item[],
  what: (item: Item) => string,
): Item[] {
  return items
    .sort((a, b) => a.at - b.at)
    .filter((item, i) => {
      const before = items[i - 1];
      if (before?.at !== item.at) return true;
      if (before.value === item.value) return false;
      throw badFile(`${placeOf(before.source)} and ${placeOf(item.source)} give different quotes for ${what(item)}`);
    });
}

export function describeDays(days: readonly Day[]): string {
  return `${isoDate(days[0])} to ${isoDate(days[days.length - 1])}`;
}
