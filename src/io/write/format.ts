import { badArgument, checkChoice, checkOptions, checkWhole } from "../../diagnostics/checks.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { CsvRows, type Fields } from "./csv-rows.js";
import { MAX_DECIMALS } from "./digits.js";
import { type TableOptions, TableRows } from "./table-rows.js";

export { displayer, printable } from "./display.js";

export const FORMATS = ["table", "csv", "json"] as const;

/** An aligned table for people, or CSV or JSON at full precision. */
export type RowFormat = "table" | "csv" | "json";

export interface FormatOptions {
  /**
   * For CSV: round to this many decimal places, from 0 to 20. Text and columns of whole numbers stay as they are. An
   * error that would round to 0 keeps two digits, as in 3.1e-16.
   */
  readonly decimals?: number;
}

export function checkDecimals(decimals: number | undefined): void {
  if (decimals !== undefined) checkWhole("decimals", decimals, 0, MAX_DECIMALS);
}

/** A row's keys from one of these on follow the other keys of all rows, so that older columns keep their places. */
const FIRST_TRAILING = new Set(["modifiedDuration", "yieldDv01"]);

/** Every key of any row, in the order of first appearance. */
export function columnsOf(rows: readonly object[]): string[] {
  const [leading, trailing] = [new Set<string>(), new Set<string>()];
  for (const row of rows) {
    let columns = leading;
    for (const column in row) {
      if (FIRST_TRAILING.has(column)) columns = trailing;
      columns.add(column);
    }
  }
  return [...new Set([...leading, ...trailing])];
}

/** The wanted columns in their order, as the rows spell them. */
export function chooseColumns(known: readonly string[], wanted: readonly string[] | undefined): readonly string[] {
  const spelt = wanted?.map((name) => {
    const column = known.find((each) => each.toLowerCase() === name.toLowerCase());
    if (column !== undefined) return column;
    const message = phrase`${option("columns")} names ${show(name)}, but these rows have only ${known.join(", ")}`;
    throw new EcirError("invalid-argument", message);
  });
  return spelt ? [...new Set(spelt)] : known;
}

export interface FormatterOptions extends FormatOptions, TableOptions {
  /** These come first, whatever the rows have. */
  readonly firstColumns?: readonly string[];
  /** Only these, in this order. */
  readonly columns?: readonly string[];
}

/** The columns of an output, from its first rows. */
export function columnsFor(
  rows: readonly object[],
  laterColumns: readonly string[],
  { firstColumns = [], columns }: FormatterOptions,
): readonly string[] {
  const later = Object.fromEntries(laterColumns.map((column) => [column, undefined]));
  return chooseColumns([...new Set([...firstColumns, ...columnsOf([...rows, later])])], columns);
}

/** Turns batches of rows into text or its bytes. The first batch and its `laterColumns` set the columns and widths. */
export class RowFormatter {
  private columns: readonly string[] | undefined;
  private csv: CsvRows | undefined;
  private table: TableRows | undefined;

  constructor(
    private readonly format: RowFormat,
    private readonly options: FormatterOptions = {},
  ) {
    checkChoice("format", format, FORMATS);
    checkDecimals(options.decimals);
    if (options.decimals !== undefined && format !== "csv")
      throw badArgument("format", "csv when decimals are given", format);
  }

  next(batch: readonly object[], laterColumns: readonly string[] = []): string | Uint8Array {
    const rows = batch as readonly Fields[];
    if (rows.length === 0) return "";
    const isFirst = this.columns === undefined;
    this.columns ??= columnsFor(rows, laterColumns, this.options);
    if (this.format === "json") {
      const keys = this.options.columns && [...this.columns];
      return (isFirst ? "[\n" : ",\n") + rows.map((row) => JSON.stringify(row, keys)).join(",\n");
    }
    if (this.format === "table") {
      this.table ??= new TableRows(this.columns, this.options);
      return this.table.next(rows);
    }
    this.csv ??= new CsvRows(this.columns, this.options.decimals);
    return this.csv.next(rows);
  }

  end(): string {
    if (this.format === "json") return this.columns ? "\n]\n" : "[]\n";
    return this.table?.end() ?? "";
  }
}

/**
 * Rows as the command prints them. In CSV, text that a spreadsheet would run as a formula gets a leading apostrophe.
 *
 * @example
 * ```ts
 * import { formatRows } from "ecir/io";
 *
 * console.log(formatRows([{ id: "=1+1", price: 0.97 }], "csv", { decimals: 4 }));
 * ```
 */
export function formatRows(rows: readonly object[], format: RowFormat = "table", options: FormatOptions = {}): string {
  checkOptions(options, ["decimals"]);
  const formatter = new RowFormatter(format, options);
  const body = formatter.next(rows);
  return (
    (typeof body === "string" ? body : new TextDecoder("utf-8", { ignoreBOM: true }).decode(body)) + formatter.end()
  );
}
