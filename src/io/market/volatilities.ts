import {
  DEFAULT_FREQUENCIES,
  type MarketVolatilities,
  type VolatilityQuote,
} from "../../calibration/volatility-quotes.js";
import { checkChoice, checkOptions, checkWhole } from "../../checks.js";
import { located, show } from "../../errors.js";
import { VOLATILITY_TYPES, type VolatilityType } from "../../instruments/implied.js";
import { hasUnit, looksNumeric, movePoint, NumberReader } from "../numbers.js";
import { checkWidth, openRecords, splitHeader } from "../records.js";
import { type Cell, filledCells, isComment, labelKey, type Row, type Sheet } from "../row.js";
import { badFile, collect, READ_OPTIONS, type ReadOptions, type Source, wholeFile } from "../source.js";
import { allRows, openSheets } from "../table.js";
import { parseFrequency, parseTenor } from "../tenor.js";
import { isMissing, statedChoice, statedConventions, wordsOf } from "./labels.js";
import { PLACES, UNIT_NAMES, type Unit } from "./publishers.js";

export interface VolatilityFileOptions extends ReadOptions {
  /** Needed only where neither the file's words nor the size of its numbers tell. */
  readonly volatilityType?: VolatilityType;
  /** Payments a year, for quotes that do not give it: by default 1 for a swaption, and 4 for a cap. */
  readonly frequency?: number;
}

/** A quote whose volatility is still as written, unless its cell has a unit of its own. */
interface Written {
  readonly quote: VolatilityQuote;
  readonly isMarked: boolean;
}

const VOLATILITY_LABELS = ["", "normal", "lognormal", "black", "bachelier", "implied", "atm", "flat"].flatMap(
  (kind) => [`${kind}vol`, `${kind}volatility`],
);
const LAYOUT = {
  columns: {
    type: ["instrument"],
    expiry: ["optionexpiry", "optiontenor", "start"],
    tenor: ["swaptenor", "term", "length"],
    maturity: [],
    volatility: [...VOLATILITY_LABELS, "quote", "normal", "lognormal"],
    strike: [],
    frequency: [],
  },
  required: ["volatility"],
  text: ["type"],
} as const;

const TYPE_WORDS: Record<VolatilityType, RegExp> = {
  normal: /(?<!log ?)\bnormal|\bbachelier/,
  lognormal: /\blog ?normal|\bblack/,
};

const isTime = (cell: Cell): boolean => looksNumeric(cell) || !Number.isNaN(parseTenor(String(cell)));

/** The column of expiries: the one so named, or else the first. */
function cornerOf(header: Row, below: Row | undefined): number {
  const named = header.cells.findIndex((cell) => /^(option ?)?expir/i.test(String(cell)));
  return named >= 0 ? named : (below?.cells ?? []).findIndex((cell) => cell !== "");
}

/** Tenors across the top, and a row with an expiry below them. Every row here has a time or a number. */
function findGridHeader(rows: readonly Row[]): number {
  return rows.slice(0, 100).findIndex((row, n) => {
    const corner = cornerOf(row, rows[n + 1]);
    return !isTime(row.cells[corner] ?? "") && isTime(rows[n + 1]?.cells[corner] ?? "");
  });
}

function readGrid(
  [header, ...rows]: readonly Row[],
  sheet: Sheet,
  { decimal, frequency, onNote }: VolatilityFileOptions,
): Written[] {
  const numbers = new NumberReader(
    rows.flatMap((row) => row.cells),
    sheet.delimiter,
    decimal,
  );
  const corner = cornerOf(header, rows[0]);
  const isIgnored = (column: number): boolean =>
    column !== corner && Boolean(header.cells[column]) && !isTime(header.cells[column]);
  const ignored = header.cells.filter((_, column) => isIgnored(column));
  if (ignored.length > 0) onNote?.(`ignored ${ignored.map(show).join(", ")}; a grid has a column for each tenor`);
  const read = (row: Row, column: number, isTenor: boolean): number => {
    const cell = row.cells[column] ?? "";
    try {
      const value = isTenor && !looksNumeric(cell) ? parseTenor(String(cell)) : numbers.read(cell);
      if (!(value > 0) || (isTenor && hasUnit(cell)))
        throw badFile(`expected ${isTenor ? "a tenor such as 10Y" : "a positive volatility"}, got ${show(cell)}`);
      return value;
    } catch (error) {
      throw located(error, `line ${row.line}, column ${column + 1}`);
    }
  };
  return rows.flatMap((row) => {
    checkWidth(row, header, sheet.delimiter);
    const expiry = read(row, corner, true);
    return [...row.cells.keys()]
      .filter((column) => column !== corner && !isIgnored(column) && !isMissing(row.cells[column]))
      .map((column) => ({
        quote: {
          type: "swaption",
          expiry,
          maturity: expiry + read(header, column, true),
          volatility: read(row, column, false),
          frequency,
        },
        isMarked: hasUnit(row.cells[column]),
      }));
  });
}

async function readRows(bytes: Uint8Array, isOfCaps: boolean, options: VolatilityFileOptions): Promise<Written[]> {
  const { reader, batches } = await openRecords(bytes, LAYOUT, options);
  const rows = (await collect(batches)).flat().filter((row) => !isMissing(reader.text(row, "volatility") ?? ""));
  return rows.map((row) => {
    const fault = (name: string, problem: string): Error => badFile(`${reader.place(row, name)}: ${problem}`);
    const kind = labelKey(reader.text(row, "type") ?? (isOfCaps ? "cap" : "swaption"));
    if (!/^(swaption|payer|receiver|cap|floor)s?$/.test(kind))
      throw fault("type", `expected swaption or cap, got ${show(reader.text(row, "type"))}`);
    const type = /^(cap|floor)/.test(kind) ? "cap" : "swaption";
    const frequency =
      parseFrequency(reader.text(row, "frequency") ?? "") ?? reader.number(row, "frequency") ?? options.frequency;
    const [expiry, tenor, end] = (["expiry", "tenor", "maturity"] as const).map((name) => reader.time(row, name));
    const maturity = end ?? (tenor === undefined ? undefined : (expiry ?? 0) + tenor);
    if (maturity === undefined) throw fault("tenor", "expected a tenor or a maturity");
    if (expiry === undefined && type === "swaption")
      throw fault("expiry", "a swaption needs an expiry; for a cap, add a column type");
    const strike = /^atmf?$/i.test(reader.text(row, "strike") ?? "") ? undefined : reader.number(row, "strike");
    if (Math.abs(strike ?? 0) >= 0.5)
      throw fault("strike", `${show(strike)} looks like a percentage; write it with %, or as a decimal`);
    const volatility = reader.number(row, "volatility") ?? 0;
    if (!(volatility > 0)) throw fault("volatility", `expected a positive volatility, got ${show(volatility)}`);
    // A spot cap leaves out the caplet that has already fixed.
    const quote = {
      type,
      expiry: expiry ?? 1 / (frequency ?? DEFAULT_FREQUENCIES.cap),
      maturity,
      volatility,
      strike,
      frequency,
    } as const;
    return { quote, isMarked: hasUnit(reader.text(row, "volatility") ?? "") || reader.hasUnit("volatility") };
  });
}

/** Normal volatilities lie between about 4 and 400 bp, and lognormal ones between 4% and 400%, so size tells the unit. */
function settle(
  written: readonly Written[],
  stated: VolatilityType | undefined,
  statedUnit: Unit | undefined,
): [VolatilityType, Unit] {
  const bare = written.filter(({ isMarked }) => !isMarked);
  const sizes = (bare.length ? bare : written).map(({ quote }) => quote.volatility).sort((a, b) => a - b);
  const size = sizes[sizes.length >> 1];
  const known = bare.length ? statedUnit : "decimal";
  if (known)
    return [stated ?? (known !== "bp" && movePoint(size, PLACES[known]) > 0.04 ? "lognormal" : "normal"), known];
  if (stated === "lognormal") return [stated, size > 4 ? "percent" : "decimal"];
  if (size > 4 || size <= 0.04) return ["normal", size > 4 ? "bp" : "decimal"];
  if (stated) return [stated, "percent"];
  throw badFile(
    `${show(size)} could be a lognormal volatility, or a normal one in percent; give --volatility-type normal or lognormal`,
  );
}

/**
 * Reads swaption or cap volatilities: a grid with expiries down and tenors across, or rows with `expiry`, `tenor` (or
 * `maturity`) and `volatility`, and optionally `type`, `strike` and `frequency`.
 *
 * @example
 * ```ts
 * import { readVolatilities } from "ecir/io";
 *
 * console.log(await readVolatilities("Normal (bp),2Yr,10Yr\n6Mo,95,84\n5Yr,90,81"));
 * ```
 */
export async function readVolatilities(
  source: Source,
  options: VolatilityFileOptions = {},
): Promise<MarketVolatilities> {
  checkOptions(options, [...READ_OPTIONS, "volatilityType", "frequency"]);
  if (options.volatilityType !== undefined) checkChoice("volatilityType", options.volatilityType, VOLATILITY_TYPES);
  if (options.frequency !== undefined) checkWhole("frequency", options.frequency, 1, 12);
  const bytes = await wholeFile(source);
  const sheets = await openSheets(bytes, { ...options, onNote: undefined });
  const tables = await Promise.all(sheets.map(async (sheet) => ({ sheet, all: await allRows(sheet) })));
  const { sheet, all } = tables.find((table) => table.all.some((row) => row.cells.some(looksNumeric))) ?? tables[0];
  const rows = all.filter((row) => !isComment(row));
  const isVolatility = (cell: Cell): boolean =>
    (LAYOUT.columns.volatility as readonly string[]).includes(splitHeader(cell).key);
  const isLength = (cell: Cell): boolean => /tenor|matur|term|length/i.test(String(cell));
  const recordHeader = rows
    .slice(0, 100)
    .findLast(({ cells }) => cells.some(isVolatility) && cells.some(isLength) && !cells.some(isTime));
  const numbered = rows.filter((row) => row.cells.some(isTime));
  const gridAt = findGridHeader(numbered);
  const header = recordHeader ?? numbered[gridAt];
  const isGrid = !recordHeader;
  if (!header) throw badFile("expected a grid of expiries by tenors, or the columns expiry, tenor and volatility");

  const titles = all.filter((row) => row.line < header.line).flatMap(filledCells);
  const text = [...titles, ...header.cells.filter((cell) => isGrid || isVolatility(cell)), sheet.name ?? ""]
    .join("\n")
    .slice(0, 20_000);
  const isOfCaps = /\b(caps?|floors?)\b/.test(wordsOf(text));
  if (isGrid && isOfCaps)
    throw badFile("a grid is read as swaptions; give caps as rows of maturity, strike and volatility");
  const written = isGrid
    ? readGrid(numbered.slice(gridAt), sheet, options)
    : await readRows(bytes, isOfCaps, { ...options, sheet: sheet.name });
  if (written.length === 0) throw badFile("the file has no volatilities");

  const stated = options.volatilityType ?? statedChoice(text, TYPE_WORDS);
  const [volatilityType, unit] = settle(written, stated, statedConventions(text).unit);
  const quotes = written.map(({ quote, isMarked }) => ({
    ...quote,
    volatility: movePoint(quote.volatility, isMarked ? 0 : PLACES[unit]),
  }));
  const kinds = new Set(
    quotes.map(({ type = "swaption", frequency }) => `${type}s (frequency ${frequency ?? DEFAULT_FREQUENCIES[type]})`),
  );
  const how = written.every(({ isMarked }) => isMarked) ? "as marked" : UNIT_NAMES[unit];
  const doubt = stated ? "" : "; the file does not name the type, and --volatility-type overrides it";
  options.onNote?.(`${quotes.length} ${volatilityType} volatilities ${how}, of ${[...kinds].join(" and ")}${doubt}`);
  return { volatilityType, quotes };
}
