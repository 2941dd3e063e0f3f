import { parseFrequency, parseTenor } from "../../dates/tenor.js";
import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type FileContent, peek, type ReadOptions, type RecordOptions } from "../source.js";
import { checkMap } from "./column-map.js";
import { missingHeader } from "./missing-header.js";
import { withoutCurrencySigns } from "./money.js";
import { hasUnit, movePoint, NumberReader } from "./numbers.js";
import { type Column, findHeader, mapColumns, type RecordLayout } from "./record-header.js";
import {
  type Cell,
  cellName,
  doubtDisplay,
  faultAt,
  faultHint,
  isComment,
  type Row,
  type Sheet,
  staleAmong,
  usedCell,
} from "./row.js";
import { openSheets } from "./table.js";
import { unitsBelow, withUnits } from "./unit-row.js";

/** Reads the cells of a row by column name. An empty or absent cell is undefined; a bad one throws with its place. */
export class RecordReader<Name extends string> {
  constructor(
    private readonly columns: ReadonlyMap<Name, Column>,
    readonly numbers: NumberReader,
    /** For `DateReader.read`. */
    readonly epoch?: Sheet["epoch"],
  ) {}

  fault(row: Row, name: Name): string | undefined {
    return faultAt(row, this.columns.get(name)?.index ?? -1);
  }

  /** The cell as it stands, even if it has a fault. */
  cell(row: Row, name: Name): Cell {
    const column = this.columns.get(name);
    return column ? (row.cells[column.index] ?? "") : "";
  }

  has(name: Name): boolean {
    return this.columns.has(name);
  }

  get names(): Name[] {
    return [...this.columns.keys()];
  }

  /** Its header, as a key. */
  labelOf(name: Name): string | undefined {
    return this.columns.get(name)?.key;
  }

  /** The decimal places that its header's unit moves. */
  placesOf(name: Name): number {
    return this.columns.get(name)?.places ?? 0;
  }

  /** Whether its header says % or bp. */
  hasUnit(name: Name): boolean {
    return Boolean(this.columns.get(name)?.places);
  }

  /** Whether its header ends in (decimal). */
  saysDecimal(name: Name): boolean {
    const column: (Column & { unit?: string }) | undefined = this.columns.get(name);
    return /^decimal/i.test(column?.unit ?? "");
  }

  place(row: Row, name: string | undefined): string {
    const column = this.columns.get(name as Name);
    return column ? `line ${row.line}, column ${column.index + 1} (${name})` : `line ${row.line}`;
  }

  text(row: Row, name: Name): string | undefined {
    return String(this.used(row, name)) || undefined;
  }

  number(row: Row, name: Name, expected = "a number"): number | undefined {
    return this.read(row, name, expected, this.parseNumber);
  }

  /** A cell of this column, or a part of one, in the column's unit. NaN if it is no number. */
  numberIn(cell: Cell, name: Name): number {
    return this.parseNumber(cell, this.columns.get(name));
  }

  /** Payments a year, from a number, a word or a period. Under a header such as "frequency (months)" it is a period. */
  frequency(row: Row, name: Name): number | undefined {
    if (this.columns.get(name)?.toYears)
      return this.text(row, name) === undefined ? undefined : 1 / (this.time(row, name) ?? 0);
    return parseFrequency(this.text(row, name) ?? "") ?? this.number(row, name);
  }

  /** In years. */
  time(row: Row, name: Name, expected = "a time in years or a tenor such as 6M"): number | undefined {
    return this.read(row, name, expected, this.parseTime);
  }

  private readonly parseNumber = (cell: Cell, column: Column | undefined): number => {
    const value = this.numbers.read(cell);
    return column?.places && !hasUnit(cell) && !Number.isNaN(value) ? movePoint(value, column.places) : value;
  };

  private readonly parseTime = (cell: Cell, { toYears }: Column): number => {
    const count = hasUnit(cell) ? Number.NaN : this.numbers.read(cell);
    return Number.isNaN(count) ? parseTenor(String(cell)) : (toYears?.(count) ?? count);
  };

  private used(row: Row, name: Name): Cell {
    if (!row.faults) return this.cell(row, name);
    return usedCell(row, this.columns.get(name)?.index ?? -1, () => this.place(row, name));
  }

  private read(
    row: Row,
    name: Name,
    expected: string,
    parse: (cell: Cell, column: Column) => number,
  ): number | undefined {
    const column = this.columns.get(name);
    if (!column) return undefined;
    const cell = row.faults ? this.used(row, name) : (row.cells[column.index] ?? "");
    if (cell === "") return undefined;
    try {
      const value = parse(cell, column);
      if (Number.isNaN(value)) throw badFile(`expected ${expected}, got ${show(cell)}`);
      return value;
    } catch (error) {
      throw located(error, this.place(row, name));
    }
  }
}

/** A cell beyond the header means that the row was split in the wrong places. */
export function checkWidth(row: Row, header: Row, delimiter: Sheet["delimiter"]): void {
  if (row.cells.length <= header.cells.length && header.cells[row.cells.length - 1] !== "") return;
  const last = row.cells.findLastIndex((cell) => cell !== "");
  if (delimiter === undefined || last <= header.cells.findLastIndex((cell) => cell !== "")) return;
  const hint = delimiter === "," ? "; a cell with a comma in it needs quotation marks" : "";
  throw located(badFile(`${show(row.cells[last])} has no header${hint}`), `line ${row.line}, column ${last + 1}`);
}

/** A row that has nothing of its own in the columns in use is the lower part of a tall, merged record. */
function continuesAbove({ cells, merged }: Row, used: readonly number[]): boolean {
  return merged !== undefined && used.every((column) => merged.has(column) || (cells[column] ?? "") === "");
}

/** Under a header that is merged sideways, only the first column is read. */
function checkSpannedColumns(row: Row, header: Row, used: readonly number[]): void {
  for (const first of used) {
    for (let column = first + 1; header.cells[column] === "" && header.faults?.has(column); column++) {
      if ((row.cells[column] ?? "") === "") continue;
      const cause = `cell ${cellName(row.line, column)} is under the merged header ${show(header.cells[first])}`;
      throw badFile(`${cause}, which must have one column; unmerge it`);
    }
  }
}

async function* dataRows(
  batches: AsyncIterable<Row[]>,
  header: Row,
  sheet: Sheet,
  used: readonly number[],
  options: ReadOptions,
): AsyncGenerator<Row[]> {
  let stale: string | undefined;
  const unlikeShown: Row[] = [];
  let comment: Row | undefined;
  const isRepeatedHeader = ({ cells }: Row): boolean => header.cells.every((cell, i) => cell === (cells[i] ?? ""));
  for await (const batch of batches) {
    const below = batch.filter((row) => row.line > header.line && !isComment(row) && !isRepeatedHeader(row));
    const rows = below.filter((row) => !continuesAbove(row, used));
    if (!comment) {
      comment = batch.find((row) => row.line > header.line && isComment(row));
      if (comment)
        tell(
          options,
          note("left-out", `line ${comment.line} starts with #, so it and any like it are skipped as comments`),
        );
    }
    if (!stale) {
      stale = staleAmong(sheet, rows, used);
      if (stale) tell(options, warning("reading", stale));
    }
    unlikeShown.push(...(sheet.name === undefined ? [] : rows.filter((row) => row.isHidden || row.words)));
    if (rows.length > 0) yield rows;
  }
  doubtDisplay(unlikeShown, used, options);
}

export interface Records<Name extends string> {
  readonly layout: RecordLayout<Name>;
  readonly reader: RecordReader<Name>;
  /** The rows above the header. */
  readonly title: readonly Row[];
  readonly header: Row;
  /** The first batch. */
  readonly sample: readonly Row[];
  readonly batches: AsyncIterable<Row[]>;
  /** Throws if a row's cells do not line up with the header. */
  checkRow(row: Row): void;
}

/** A layout that needs all that another does, and more, is no advice to someone whose file fits neither. */
function leastDemanding<Name extends string>(layouts: readonly RecordLayout<Name>[]): RecordLayout<Name>[] {
  const needsMore = (one: readonly Name[], other: readonly Name[]): boolean =>
    one.length > other.length && other.every((name) => one.includes(name));
  return layouts.filter((one) => !layouts.some((other) => needsMore(one.required, other.required)));
}

/** Finds the sheet and header of the first layout that fits, and streams the rows below it, unchecked. */
export async function findRecords<Name extends string>(
  source: FileContent,
  layouts: readonly RecordLayout<Name>[],
  options: RecordOptions,
): Promise<Records<Name>> {
  const found: { sheet: Sheet; layout: RecordLayout<Name>; header: Row; batches: AsyncIterable<Row[]> }[] = [];
  const map = checkMap(options.map);
  const heads: Row[][] = [];
  let hint = "";
  for (const sheet of await openSheets(source, options)) {
    const [head = [], batches] = await peek(sheet.batches);
    if (head.length > 0) heads.push(head);
    hint ||= faultHint(head);
    for (const layout of layouts) {
      const header = findHeader(head, layout, map);
      if (!header) continue;
      found.push({ sheet, layout, header, batches });
      break;
    }
  }
  if (heads.length === 0) throw badFile("the file is empty");
  if (found.length === 0) throw missingHeader(heads, leastDemanding(layouts), options, hint);
  found.sort((a, b) => layouts.indexOf(a.layout) - layouts.indexOf(b.layout));
  const [{ sheet, layout, header, batches: allBatches }] = found;
  if (found.length > 1)
    tell(options, note("reading", phrase`read the sheet ${show(sheet.name)}; ${option("sheet")} picks another`));

  const [head = [], rest] = await peek(allBatches);
  const title = head.filter(({ line }) => line < header.line);
  const units = unitsBelow(header, head);
  if (units) tell(options, note("reading", `line ${units.line} is read as the units of the columns`));
  const columns = mapColumns(units ? withUnits(header, units) : header, layout, options);
  const used = [...columns.values()].map(({ index }) => index);
  const money = [...columns].flatMap(([name, { index }]) => (layout.isMoney?.(name) ? [index] : []));
  const [sample, batches] = await peek(
    withoutCurrencySigns(dataRows(rest, { ...header, line: (units ?? header).line }, sheet, used, options), money),
  );
  if (!sample) throw badFile(`there are no rows below the header on line ${header.line}`);
  const numeric = [...columns].filter(([name]) => !layout.text.includes(name));
  const cells = numeric.flatMap(([, { index }]) => sample.map((row) => row.cells[index] ?? ""));
  const numbers = new NumberReader(cells, sheet.delimiter, options.decimal);
  const checkRow = (row: Row): void => {
    checkWidth(row, header, sheet.delimiter);
    if (header.faults) checkSpannedColumns(row, header, used);
  };
  return { layout, header, reader: new RecordReader(columns, numbers, sheet.epoch), title, sample, batches, checkRow };
}

/** The same for one layout, with each row checked. */
export async function openRecords<Name extends string>(
  source: FileContent,
  layout: RecordLayout<Name>,
  options: RecordOptions,
): Promise<{ reader: RecordReader<Name>; batches: AsyncIterable<Row[]> }> {
  const { reader, sample, batches, checkRow } = await findRecords(source, [layout], options);
  sample.forEach(checkRow);
  async function* checked(): AsyncGenerator<Row[]> {
    for await (const rows of batches) {
      if (rows !== sample) rows.forEach(checkRow);
      yield rows;
    }
  }
  return { reader, batches: checked() };
}
