import { cellRoom, writeNumber } from "./digits.js";

export type Value = string | number | boolean | null | undefined;
export type Fields = Readonly<Record<string, Value>>;

export const COMMA = 0x2c;
export const NEWLINE = 0x0a;

/** Needs no quotation marks, apostrophe or encoding. */
const PLAIN_TEXT = /^\w[\w .:/-]*$/;
const NUMBER = new Float64Array(1);
const encoder = new TextEncoder();

/** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text (OWASP, CSV injection). */
export function textCell(text: string): string {
  const safe = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const isFraction = (value: Value): boolean => Number.isFinite(value) && !Number.isInteger(value);

/** Turns batches of rows into the bytes of a CSV file. */
export class CsvRows {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private at = 0;
  private readonly isError: boolean[];
  /** The columns with no fraction in the first batch. Their whole numbers get no decimals. */
  private isWhole: boolean[] | undefined;

  constructor(
    private readonly columns: readonly string[],
    private readonly decimals: number | undefined,
  ) {
    this.isError = columns.map((column) => /error/i.test(column));
  }

  /** The first batch comes with the header. */
  next(rows: readonly Fields[]): Uint8Array {
    const { columns } = this;
    this.at = 0;
    if (!this.isWhole) {
      this.isWhole = columns.map((column) => !rows.some((row) => isFraction(row[column])));
      this.line(Object.fromEntries(columns.map((column) => [column, column])), this.isWhole);
    }
    for (const row of rows) this.line(row, this.isWhole);
    return this.bytes.slice(0, this.at);
  }

  private line(row: Fields, isWhole: readonly boolean[]): void {
    const { columns } = this;
    let i = 0;
    // Fields that come in the columns' order are read without a search by name.
    for (const key in row) {
      if (key !== columns[i]) break;
      this.cell(row[key], i, isWhole[i++]);
    }
    for (; i < columns.length; i++) this.cell(row[columns[i]], i, isWhole[i]);
    this.reserve(1);
    this.bytes[this.at++] = NEWLINE;
  }

  private cell(value: Value, column: number, isWhole: boolean): void {
    if (column > 0) this.bytes[this.at++] = COMMA;
    if (typeof value === "number") this.number(value, isWhole, this.isError[column]);
    else if (typeof value !== "string") this.text(String(value ?? ""));
    else if (PLAIN_TEXT.test(value)) this.plainText(value);
    else this.text(textCell(value));
  }

  private number(value: number, isWhole: boolean, isError: boolean): void {
    const decimals = isWhole && Number.isInteger(value) ? undefined : this.decimals;
    this.reserve(cellRoom(decimals));
    if (Number.isNaN(value)) return;
    // An error of 0 would claim that the result is exact.
    if (isError && decimals !== undefined && value !== 0 && Math.abs(value) <= 0.5 / 10 ** decimals) {
      this.plainText(value.toExponential(1));
    } else {
      NUMBER[0] = value;
      this.at = writeNumber(this.view, this.at, NUMBER, 0, decimals);
    }
  }

  private plainText(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[this.at++] = text.charCodeAt(i);
  }

  private text(text: string): void {
    this.reserve(3 * text.length);
    if (text) this.at += encoder.encodeInto(text, this.bytes.subarray(this.at)).written;
  }

  /** Makes room for a cell and its separator. */
  private reserve(length: number): void {
    if (this.at + length < this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.at + length + 1));
    grown.set(this.bytes);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }
}
