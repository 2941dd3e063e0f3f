import type { Fields } from "./csv-rows.js";
import { type DisplayOptions, displayer, printable } from "./display.js";

export interface TableOptions extends DisplayOptions {
  /** A terminal's width. Without one, each row is a line, however long. */
  readonly width?: number;
}

const GAP = "  ";
/** Longer text pushes its own row along, and not the whole column. */
const MOST_TEXT_WIDTH = 60;
/** The columns that tell one row from another. */
const NAMES_A_ROW = /^(id|counterparty|type|expiry|maturity|strike|time|order|parameter|volatility|terms)$/;
const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60\uffe0-\uffe6]/gu;

/** In a terminal's cells. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "").replace(DOUBLE_WIDTH, "..")].length;
}

const spaces = (count: number): string => " ".repeat(Math.max(0, count));
const padEnd = (text: string, width: number): string => text + spaces(width - widthOf(text));
const widest = (widths: readonly number[]): number => widths.reduce((a, b) => Math.max(a, b), 0);

function wholeLength(number: string): number {
  const point = number.search(/[.e]/);
  return point < 0 ? number.length : point;
}

interface Column {
  /** Its place among the cells of a row. */
  readonly index: number;
  readonly name: string;
  readonly heading: string;
  readonly width: number;
  pad(cell: string): string;
}

function textColumn(index: number, name: string, cells: readonly string[], mostWidth: number): Column {
  const width = Math.max(widthOf(name), widest(cells.map(widthOf).filter((each) => each <= mostWidth)));
  return { index, name, width, heading: padEnd(name, width), pad: (cell) => padEnd(cell, width) };
}

/** The decimal points line up. */
function numberColumn(index: number, name: string, cells: readonly string[]): Column {
  const after = widest(cells.map((cell) => cell.length - wholeLength(cell)));
  const width = Math.max(widthOf(name), widest(cells.map(wholeLength)) + after);
  const pad = (cell: string): string => (spaces(width - after - wholeLength(cell)) + cell).padEnd(width);
  return { index, name, width, heading: spaces(width - widthOf(name)) + name, pad };
}

const spanOf = (columns: readonly Column[]): number =>
  columns.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length);

/** Splits the columns into blocks that fit. Each block repeats those that name the row. */
function blocksOf(columns: readonly Column[], width: number): Column[][] {
  if (spanOf(columns) <= width) return [[...columns]];
  const named = columns.filter(({ name }) => NAMES_A_ROW.test(name));
  const keys = named.length > 0 ? named : [columns[0]];
  while (keys.length > 1 && spanOf(keys) > width / 2) keys.pop();
  const blocks = [[...keys]];
  for (const column of columns.filter((each) => !keys.includes(each))) {
    const last = blocks[blocks.length - 1];
    if (last.length === keys.length || spanOf([...last, column]) <= width) last.push(column);
    else blocks.push([...keys, column]);
  }
  return blocks;
}

/** Turns batches of rows into an aligned table. */
export class TableRows {
  private readonly displays: ReturnType<typeof displayer>[];
  private blocks: Column[][] | undefined;
  /** On a terminal, a lone first row waits to see whether it is the only one. */
  private held: Fields | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly options: TableOptions,
  ) {
    this.displays = names.map((name) => displayer(name, options));
  }

  next(batch: readonly Fields[]): string {
    const rows = this.held ? [this.held, ...batch] : batch;
    const isFirst = this.blocks === undefined;
    this.held = isFirst && rows.length === 1 && this.options.width !== undefined ? rows[0] : undefined;
    if (this.held) return "";
    const lines = rows.map((row) => this.cellsOf(row));
    // A single block runs on under its heading. Several start afresh with each batch.
    if (this.blocks?.length === 1) return this.body(this.blocks[0], lines);
    this.blocks = blocksOf(this.measure(rows, lines), this.options.width ?? Number.POSITIVE_INFINITY);
    const headings = (block: Column[]): string => block.map(({ heading }) => heading).join(GAP);
    const texts = this.blocks.map((block) => `${headings(block).trimEnd()}\n${this.body(block, lines)}`);
    return (isFirst ? "" : "\n") + texts.join("\n");
  }

  /** A table of one row goes down the page. */
  end(): string {
    const row = this.held;
    if (!row) return "";
    const [labels, cells] = [this.names.map(printable), this.cellsOf(row)];
    const isNumber = this.names.map((name) => typeof row[name] === "number");
    const labelWidth = widest(labels.map(widthOf));
    const point = widest(cells.filter((_, i) => isNumber[i]).map(wholeLength));
    const aligned = cells.map((cell, i) => (isNumber[i] ? spaces(point - wholeLength(cell)) + cell : cell));
    return labels.map((label, i) => `${(padEnd(label, labelWidth) + GAP + aligned[i]).trimEnd()}\n`).join("");
  }

  private cellsOf(row: Fields): string[] {
    return this.names.map((name, i) => this.displays[i](row[name], row));
  }

  private measure(rows: readonly Fields[], lines: readonly string[][]): Column[] {
    const mostTextWidth = Math.min(MOST_TEXT_WIDTH, (this.options.width ?? Number.POSITIVE_INFINITY) / 2);
    return this.names.map((name, i) => {
      const cells = lines.map((line) => line[i]);
      return rows.some((row) => typeof row[name] === "string")
        ? textColumn(i, printable(name), cells, mostTextWidth)
        : numberColumn(i, printable(name), cells);
    });
  }

  private body(block: readonly Column[], lines: readonly string[][]): string {
    const { width } = this.options;
    const line = (cells: readonly string[]): string => {
      const padded = block.map(({ index, pad }) => pad(cells[index]));
      // On a terminal, an id too long for its column gets a line of its own.
      if (width !== undefined && block.length > 1 && widthOf(padded[0]) > block[0].width)
        padded[0] += `\n${spaces(block[0].width)}`;
      return `${padded.join(GAP).trimEnd()}\n`;
    };
    return lines.map(line).join("");
  }
}
