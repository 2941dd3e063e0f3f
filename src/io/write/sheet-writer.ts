// write-excel-file holds the whole sheet, at about 500 bytes a cell, so a full one would exhaust Node's heap.
// Here rows stream into fflate's zip.

import { Zip, ZipDeflate } from "fflate";
import type { Value } from "./csv-rows.js";
import { checkSheetSize, tooLarge } from "./sheet-limits.js";
import { FIXED_PARTS, SHEET_END, SHEET_PATH, STYLES, sheetStart } from "./sheet-parts.js";

const MAX_TEXT_LENGTH = 32_767;
/** A zip without the 64-bit extension holds no larger file. */
const MAX_XML_BYTES = 2 ** 32 - 1;
const CHUNK_LENGTH = 1 << 16;
const [NUMBER_WIDTH, MOST_WIDTH] = [14, 60];
/** Fixed, so that the same rows give the same bytes. */
const MODIFIED = new Date(2000, 0, 1);
/** Excel's number for 1970-01-01, and the first day that it counts rightly. */
const [UNIX_EPOCH, FIRST_DAY] = [25_569, "1900-03-01"];
const DAY_MS = 86_400_000;

const encoder = new TextEncoder();

/** 0 is A, and 26 is AA. */
function columnLetters(index: number): string {
  return (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** What XML cannot hold is spelt _xHHHH_, as is the underscore of text that looks so (ECMA-376, ST_Xstring). */
function escaped(text: string): string {
  const spelt = (c: string): string => `_x${c.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return text
    .replace(/_(?=x[\da-fA-F]{4})|(?![\t\n\r])[\p{Cc}\ufffe\uffff]/gu, spelt)
    .replace(/[&<>\r]/g, (c) => `&#${c.charCodeAt(0)};`);
}

function textCell(place: string, text: string, style: number): string {
  if (text.length > MAX_TEXT_LENGTH) throw tooLarge(MAX_TEXT_LENGTH, "characters in a cell", text.length);
  return `<c r="${place}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function cell(place: string, value: Value, holdsDates: boolean): string {
  if (Number.isFinite(value)) return `<c r="${place}"><v>${value}</v></c>`;
  if (value === undefined || value === null || value === "" || Number.isNaN(value)) return "";
  const text = String(value);
  if (holdsDates && /^\d{4}-\d\d-\d\d$/.test(text) && text >= FIRST_DAY)
    return `<c r="${place}" s="${STYLES.date}"><v>${UNIX_EPOCH + Date.parse(text) / DAY_MS}</v></c>`;
  return textCell(place, text, STYLES.text);
}

/** Turns rows into the bytes of an .xlsx workbook, as they come. It writes no formula. */
export class SheetWriter {
  private readonly zip: Zip;
  private readonly sheet: ZipDeflate;
  private readonly letters: readonly string[];
  private readonly holdsDates: readonly boolean[];
  private readonly packed: Uint8Array[] = [];
  private xml: string;
  private xmlBytes = 0;
  private rows = 0;

  /** The text in `sample`, some rows, sets the columns' widths. */
  constructor(header: readonly (string | number)[], sample: readonly (readonly Value[])[] = []) {
    this.zip = new Zip((error, bytes) => {
      if (error) throw error;
      this.packed.push(bytes);
    });
    for (const [path, xml] of Object.entries(FIXED_PARTS)) this.open(path).push(encoder.encode(xml), true);
    this.sheet = this.open(SHEET_PATH);
    this.letters = header.map((_, i) => columnLetters(i));
    this.holdsDates = header.map((name) => /^date$|Date$/.test(String(name)));
    const lengthOf = (value: Value): number => (typeof value === "string" ? value.length + 2 : 0);
    const widths = header.map((name, i) =>
      sample.reduce((most, row) => Math.max(most, lengthOf(row[i])), Math.max(NUMBER_WIDTH, lengthOf(name))),
    );
    const headings = header.map((name, i) =>
      typeof name === "string"
        ? textCell(`${this.letters[i]}1`, name, STYLES.heading)
        : `<c r="${this.letters[i]}1" s="${STYLES.heading}"><v>${name}</v></c>`,
    );
    this.xml = `${sheetStart(widths.map((width) => Math.min(width, MOST_WIDTH)))}<row r="1">${headings.join("")}</row>`;
  }

  add(values: ArrayLike<Value>): void {
    checkSheetSize(++this.rows, this.letters.length, false);
    const line = String(this.rows + 1);
    this.xml += `<row r="${line}">`;
    for (let i = 0; i < values.length; i++) this.xml += cell(this.letters[i] + line, values[i], this.holdsDates[i]);
    this.xml += "</row>";
    if (this.xml.length > CHUNK_LENGTH) this.pack(false);
  }

  /** Completes the file. Its last bytes are then there to take. */
  end(): void {
    this.xml += SHEET_END;
    this.pack(true);
    this.zip.end();
  }

  /** The bytes that are ready, each only once. */
  take(): Uint8Array[] {
    return this.packed.splice(0);
  }

  private open(path: string): ZipDeflate {
    const file = new ZipDeflate(path, { level: 1 });
    file.mtime = MODIFIED;
    this.zip.add(file);
    return file;
  }

  private pack(isLast: boolean): void {
    const bytes = encoder.encode(this.xml);
    this.xmlBytes += bytes.length;
    if (this.xmlBytes > MAX_XML_BYTES) throw tooLarge(MAX_XML_BYTES, "bytes", "more");
    this.sheet.push(bytes, isLast);
    this.xml = "";
  }
}
