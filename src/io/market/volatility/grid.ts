import type { VolatilityQuote } from "../../../calibration/volatility/quotes.js";
import { parseTenor } from "../../../dates/tenor.js";
import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { located, show } from "../../../diagnostics/errors.js";
import { badFile, type ReadOptions } from "../../source.js";
import { hasUnit, looksNumeric, movePoint, NumberReader } from "../../table/numbers.js";
import { splitHeader } from "../../table/record-header.js";
import { checkWidth } from "../../table/records.js";
import {
  type Cell,
  doubtDisplay,
  faultAt,
  HEADER_ROWS,
  isErrorValue,
  type Row,
  type Sheet,
  staleAmong,
  usedCell,
} from "../../table/row.js";
import { isMaturity } from "../header.js";
import { isMissing, statedTimeUnit } from "../labels.js";
import { doubtGaps } from "../observations.js";
import { isOneOf } from "../vocabulary.js";
import { checkedDisplacement } from "./displacement.js";

/** A quote whose volatility is still as written, unless its cell has a unit of its own. */
export interface Written {
  readonly quote: VolatilityQuote;
  readonly isMarked: boolean;
}

/** The column of expiries or maturities: the one so named, or else the first. */
function cornerOf(header: Row, below: Row | undefined): number {
  const named = [/^(option ?)?expir/i, /^(cap )?maturit/i]
    .map((name) => header.cells.findIndex((cell) => name.test(String(cell))))
    .find((column) => column >= 0);
  return named ?? (below?.cells ?? []).findIndex((cell) => cell !== "");
}

/** Tenors across the top, and a row with an expiry below them. Every row here has a time or a number. */
export function findGridHeader(rows: readonly Row[]): number {
  return rows.slice(0, HEADER_ROWS).findIndex((row, n) => {
    const corner = cornerOf(row, rows[n + 1]);
    const isExpiry = (cell: Cell = ""): boolean => isMaturity(cell) || isErrorValue(cell);
    return !isExpiry(row.cells[corner]) && isExpiry(rows[n + 1]?.cells[corner]);
  });
}

const positive = (value: number): number => (value > 0 ? value : Number.NaN);

const namesWeight = isOneOf("weight, weights");
const namesShift = isOneOf("shift, displacement");

/** A column that gives a term of all the quotes in its row. */
export const isExtra = (cell: Cell): boolean => [namesWeight, namesShift].some((names) => names(splitHeader(cell).key));

/** The cells of a grid with times down its side. A bad cell throws with its place. */
export class Grid {
  readonly corner: number;
  readonly numbers: NumberReader;
  private readonly ignored = new Set<number>();

  constructor(
    readonly header: Row,
    readonly rows: readonly Row[],
    private readonly sheet: Sheet,
    private readonly options: ReadOptions,
  ) {
    const cells = [header, ...rows].flatMap((row) => row.cells);
    this.numbers = new NumberReader(cells, sheet.delimiter, options.decimal);
    this.corner = cornerOf(header, rows[0]);
  }

  /** Takes the columns with a number or tenor on top, and those named here. Reports the rest, and any gaps. */
  use(isNamed: (column: number) => boolean = () => false): void {
    const { header, rows, sheet, options, ignored } = this;
    header.cells.forEach((cell, column) => {
      const isUsed =
        column === this.corner || isMaturity(cell) || isErrorValue(cell) || isExtra(cell) || isNamed(column);
      if (cell && !isUsed) ignored.add(column);
    });
    const names = [...ignored].map((column) => show(header.cells[column])).join(", ");
    if (names) tell(options, note("left-out", `ignored ${names}; a grid has a column for each tenor or strike`));
    const used = [...header.cells.keys()].filter((column) => !ignored.has(column));
    const stale = staleAmong(sheet, rows, used);
    if (stale) tell(options, warning("reading", stale));
    doubtDisplay(rows, used, options);
    const gapsOf = (row: Row): string[] =>
      [...(row.faults?.keys() ?? [])]
        .filter((column) => (isMaturity(header.cells[column]) || isNamed(column)) && isMissing(row.cells[column]))
        .flatMap((column) => faultAt(row, column) ?? []);
    doubtGaps(rows.flatMap(gapsOf), options);
    for (const row of rows) checkWidth(row, header, sheet.delimiter);
  }

  /** The columns in which a row has a quote. */
  quoted({ cells }: Row): number[] {
    const isQuote = (column: number): boolean =>
      column !== this.corner && !this.ignored.has(column) && !isExtra(this.header.cells[column] ?? "");
    return [...cells.keys()].filter((column) => isQuote(column) && !isMissing(cells[column]));
  }

  private read(row: Row, column: number, expected: string, parse: (cell: Cell) => number): number {
    const cell = usedCell(row, column);
    try {
      const value = parse(cell);
      if (Number.isNaN(value)) throw badFile(`expected ${expected}, got ${show(cell)}`);
      return value;
    } catch (error) {
      throw located(error, `line ${row.line}, column ${column + 1}`);
    }
  }

  rate(row: Row, column: number): number {
    return this.read(row, column, "a rate", (cell) => this.numbers.read(cell));
  }

  volatility(row: Row, column: number): number {
    return this.read(row, column, "a positive volatility", (cell) => positive(this.numbers.read(cell)));
  }

  time(row: Row, column: number): number {
    return this.read(row, column, "a tenor such as 10Y", (cell) =>
      hasUnit(cell) ? Number.NaN : positive(looksNumeric(cell) ? this.numbers.read(cell) : parseTenor(String(cell))),
    );
  }

  /** In years. */
  side(row: Row): number {
    const toYears = statedTimeUnit(String(this.header.cells[this.corner]));
    const time = this.time(row, this.corner);
    return toYears && looksNumeric(row.cells[this.corner] ?? "") ? toYears(time) : time;
  }

  extras(row: Row): Pick<VolatilityQuote, "weight" | "displacement"> {
    const extras: { weight?: number; displacement?: number } = {};
    this.header.cells.forEach((label, column) => {
      if (!isExtra(label) || (row.cells[column] ?? "") === "") return;
      const { key, places } = splitHeader(label);
      const name = namesWeight(key) ? "weight" : "displacement";
      extras[name] = this.read(row, column, `a ${name} of 0 or more`, (cell) => {
        const written = this.numbers.read(cell);
        if (!(written >= 0)) return Number.NaN;
        const value = hasUnit(cell) ? written : movePoint(written, places);
        return name === "weight" ? value : checkedDisplacement(value, hasUnit(cell) || places > 0);
      });
    });
    return extras;
  }
}

export function readSwaptionGrid(grid: Grid, frequency: number | undefined): Written[] {
  const { header, corner, rows } = grid;
  grid.use();
  // The corner names what runs down the side.
  const isTransposed = /^(swap ?)?(tenor|term|length)/i.test(String(header.cells[corner]));
  return rows.flatMap((row) => {
    const [side, extras] = [grid.side(row), grid.extras(row)];
    return grid.quoted(row).map((column): Written => {
      const top = grid.time(header, column);
      const terms = {
        expiry: isTransposed ? top : side,
        maturity: side + top,
        volatility: grid.volatility(row, column),
      };
      return { quote: { type: "swaption", ...terms, frequency, ...extras }, isMarked: hasUnit(row.cells[column]) };
    });
  });
}
