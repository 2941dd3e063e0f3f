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
import { isTenor } from "../tenors.js";
import { isOneOf } from "../vocabulary.js";
import { checkedDisplacement } from "./displacement.js";
import { fixingIn } from "./fixing.js";
import { isAtTheMoney, isOffsetKey, offsetsAmong } from "./offsets.js";

/** A quote whose volatility is still as written, unless its cell has a unit of its own. */
export interface Written {
  readonly quote: VolatilityQuote;
  readonly isMarked: boolean;
}

/** The expiry and the tenor in a cell such as 1Yx10Y, 1Y10Y or 6M into 2Y. */
export function pairIn(cell: Cell): [expiry: number, tenor: number] | undefined {
  const [, expiry, tenor] =
    /^([\d.]+ ?[dwmy][a-w]*?) ?(?:[x×*/_-]|into)? ?([\d.]+ ?[my][a-z]*)$/i.exec(String(cell)) ?? [];
  return tenor && isTenor(expiry) && isTenor(tenor) ? [parseTenor(expiry), parseTenor(tenor)] : undefined;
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
    const isExpiry = (cell: Cell = ""): boolean => isMaturity(cell) || isErrorValue(cell) || pairIn(cell) !== undefined;
    const isOffset = /^[+−-]\d/.test(`${row.cells[corner]}`) && !row.cells.slice(corner + 1).some(looksNumeric);
    return (isOffset || !isExpiry(row.cells[corner])) && isExpiry(rows[n + 1]?.cells[corner]);
  });
}

const positive = (value: number): number => (value > 0 ? value : Number.NaN);

const namesWeight = isOneOf("weight, weights");
const namesShift = isOneOf("shift, displacement");
const namesFixing = isOneOf("fixing");

/** A column that gives a term of all the quotes in its row. */
export const isExtra = (cell: Cell): boolean =>
  [namesWeight, namesShift, namesFixing].some((names) => names(splitHeader(cell).key));

/** The cells of a grid with times down its side. A bad cell throws with its place. */
export class Grid {
  readonly corner: number;
  readonly numbers: NumberReader;
  private readonly ignored = new Set<number>();
  /** By column: for each row, the nearest at or above it that has a value there. */
  private readonly filled = new Map<number, Map<Row, Row>>();

  constructor(
    readonly header: Row,
    readonly rows: readonly Row[],
    private readonly sheet: Sheet,
    readonly options: ReadOptions,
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

  /** One that may be a spread to the ATM volatility has either sign. */
  volatility(row: Row, column: number, maybeSpread = false): number {
    if (maybeSpread) return this.read(row, column, "a volatility", (cell) => this.numbers.read(cell));
    return this.read(row, column, "a positive volatility", (cell) => positive(this.numbers.read(cell)));
  }

  time(row: Row, column: number): number {
    return this.read(row, column, "a tenor such as 10Y", (cell) =>
      hasUnit(cell) ? Number.NaN : positive(looksNumeric(cell) ? this.numbers.read(cell) : parseTenor(String(cell))),
    );
  }

  /** A label down the side of a cube may be written once for the rows that share it. */
  labelled(row: Row, column: number): Row {
    if (!this.filled.has(column)) {
      const sources = new Map<Row, Row>();
      let above: Row | undefined;
      for (const one of this.rows) {
        if ((one.cells[column] ?? "") !== "") above = one;
        sources.set(one, above ?? one);
      }
      this.filled.set(column, sources);
    }
    return this.filled.get(column)?.get(row) ?? row;
  }

  /** In years. */
  side(row: Row, column = this.corner): number {
    const toYears = statedTimeUnit(String(this.header.cells[column]));
    const time = this.time(row, column);
    return toYears && looksNumeric(row.cells[column] ?? "") ? toYears(time) : time;
  }

  pair(row: Row): [expiry: number, tenor: number] {
    const part = (n: number): number =>
      this.read(row, this.corner, "an expiry and a tenor such as 1Yx10Y", (cell) => pairIn(cell)?.[n] ?? Number.NaN);
    return [part(0), part(1)];
  }

  extras(row: Row): Pick<VolatilityQuote, "weight" | "displacement" | "fixing"> {
    const extras: { weight?: number; displacement?: number } = {};
    this.header.cells.forEach((label, column) => {
      if (!isExtra(label) || (row.cells[column] ?? "") === "") return;
      const { key, places } = splitHeader(label);
      if (namesFixing(key)) {
        Object.assign(extras, fixingIn(row.cells[column], row.line));
        return;
      }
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

/** The offset of each row, from a column beside the expiries. */
function offsetsDown(grid: Grid, column: number): (row: Row) => number {
  const { key, places } = splitHeader(grid.header.cells[column]);
  const cells = grid.rows.map((row) => row.cells[column] ?? "");
  const offsets = offsetsAmong(cells, { places, areRelative: key !== "strike" }, grid.numbers, grid.options);
  return (row) => {
    const cell = grid.labelled(row, column).cells[column] ?? "";
    const offset = isAtTheMoney(cell) ? 0 : offsets.get(cell);
    if (offset === undefined) throw badFile(`line ${row.line}: expected an offset such as ATM+50bp, got ${show(cell)}`);
    return offset;
  };
}

export function readSwaptionGrid(grid: Grid, frequency: number | undefined, maybeSpreads: boolean): Written[] {
  const { header, corner, rows } = grid;
  const holdsOffsets = (label: Cell, column: number): boolean => {
    const { key } = splitHeader(label);
    return key === "strike" ? rows.some((row) => /^(atm|[+−-])/i.test(`${row.cells[column]}`)) : isOffsetKey(key);
  };
  const down = header.cells.findIndex((label, column) => column !== corner && holdsOffsets(label, column));
  grid.use((column) => column === down);
  const offsetOf = down < 0 ? undefined : offsetsDown(grid, down);
  // Swaps are quoted in whole years from 2 years on, and strikes in halves or quarters of a percent.
  const broken = header.cells.filter((cell) => looksNumeric(cell) && /^([2-9]|1\d)[.,]\d*[1-9]/.test(`${cell}`));
  if (broken.length > 1)
    tell(
      grid.options,
      warning(
        "reading",
        `the numbers across, such as ${show(broken[0])}, are read as years but look like strikes; a smile needs the columns expiry and tenor`,
      ),
    );
  // The corner names what runs down the side.
  const isTransposed = /^(swap ?)?(tenor|term|length)/i.test(String(header.cells[corner]));
  return rows.flatMap((row) => {
    const [side, extras] = [grid.side(offsetOf ? grid.labelled(row, corner) : row), grid.extras(row)];
    return grid
      .quoted(row)
      .filter((column) => column !== down)
      .map((column): Written => {
        const top = grid.time(header, column);
        const terms = {
          expiry: isTransposed ? top : side,
          maturity: side + top,
          volatility: grid.volatility(row, column, Boolean(offsetOf) || maybeSpreads),
          ...(offsetOf && { offset: offsetOf(row) }),
        };
        return { quote: { type: "swaption", ...terms, frequency, ...extras }, isMarked: hasUnit(row.cells[column]) };
      });
  });
}
