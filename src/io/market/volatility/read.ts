import {
  checkDisplacement,
  DEFAULT_FREQUENCIES,
  describeQuote,
  type MarketVolatilities,
} from "../../../calibration/volatility/quotes.js";
import { SWAP_CONVENTIONS, type SwapConvention } from "../../../dates/convention.js";
import { checkChoice, checkOptions, checkWhole } from "../../../diagnostics/checks.js";
import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { option, phrase } from "../../../diagnostics/phrase.js";
import { VOLATILITY_TYPES, type VolatilityType } from "../../../pricing/implied.js";
import { badFile, type FileContent, READ_OPTIONS, type ReadOptions, wholeFile } from "../../source.js";
import { looksNumeric, movePoint } from "../../table/numbers.js";
import { faultHint, filledCells, HEADER_ROWS, isComment, labelKey } from "../../table/row.js";
import { allRows, openSheets } from "../../table/table.js";
import { guessUnit, PLACES, type RateUnit, sizesOf, UNIT_NAMES, VOLATILITY_DIVIDE } from "../../table/unit.js";
import { isMaturity } from "../header.js";
import { isBroken, statedChoice, statedConventions } from "../labels.js";
import { mentions, wordsOf } from "../vocabulary.js";
import { isAtTheMoney, isCapGrid, namesCaps, readCapGrid, STRIKE_UNIT } from "./caps.js";
import { missingDisplacement, statedDisplacement } from "./displacement.js";
import { findGridHeader, Grid, isExtra, readSwaptionGrid, type Written } from "./grid.js";
import { isVolatility, readRows } from "./rows.js";

export interface VolatilityFileOptions extends ReadOptions {
  /** Needed only where neither the file's words nor the size of its numbers tell. */
  readonly volatilityType?: VolatilityType;
  /** Payments a year, for quotes that do not give it: by default 1 for a swaption, and 4 for a cap. */
  readonly frequency?: number;
  /** The shift of shifted lognormal volatilities, as a decimal, where the file does not give it. */
  readonly displacement?: number;
  /** The market whose dates and day count the swaptions and caps have. */
  readonly convention?: SwapConvention;
}

const TYPE_WORDS: Record<VolatilityType, RegExp> = {
  normal: /(?<!log ?)\bnormal|\bbachelier/,
  lognormal: /\blog ?normal|\bblack|\bsln\b/,
};

const isLength = mentions("*tenor*, *matur*, *term*, *length*");
/** Normal volatilities that all stay below 60 bp are rare, and lognormal ones below 60% are usual. */
const LOW_NORMAL = 0.006;
/** A surface spans less than this factor, and a misread unit is off by 100. */
const WIDEST_SPAN = 10;

/** The shift that the quotes share, where they have none of their own. The option overrides the title, with a warning. */
function settleDisplacement(
  written: readonly Written[],
  stated: number | undefined,
  words: string,
  options: VolatilityFileOptions,
): number | undefined {
  const { displacement = stated } = options;
  const own = written.map(({ quote }) => quote.displacement);
  if (stated !== undefined && displacement !== stated)
    tell(
      options,
      warning("disagreement", phrase`${option("displacement")} overrides the file, which says ${show(stated)}`),
    );
  if (options.displacement !== undefined && own.some((shift) => (shift ?? displacement) !== displacement))
    tell(
      options,
      warning("left-out", phrase`${option("displacement")} applies only to the quotes that have no shift of their own`),
    );
  const isShifted =
    /(?<!\b(non|not|no) )\b(shift(ed)?|displace(d|ment)|sln)\b/.test(wordsOf(words)) || own.some(Boolean);
  if (isShifted && displacement === undefined && own.includes(undefined)) throw missingDisplacement();
  return displacement;
}

/** The type and the unit. Either one settles the other. With neither, the volatilities are taken for normal ones. */
function settle(
  written: readonly Written[],
  stated: VolatilityType | undefined,
  statedUnit: RateUnit | undefined,
): [VolatilityType, RateUnit] {
  const bare = written.filter(({ isMarked }) => !isMarked);
  const numbers = (bare.length ? bare : written).map(({ quote }) => quote.volatility);
  const size = sizesOf(numbers).median;
  const known = bare.length ? statedUnit : "decimal";
  const isLognormal = known && known !== "bp" && movePoint(size, PLACES[known]) > VOLATILITY_DIVIDE;
  const type = stated ?? (isLognormal ? "lognormal" : "normal");
  const { unit } = guessUnit(`${type}Volatility`, numbers, known);
  // Normal volatilities in percent have the sizes of lognormal ones as decimals.
  if (stated || known || unit !== "percent") return [type, unit];
  throw badFile(
    phrase`${show(size)} could be a lognormal volatility, or a normal one in percent; give ${option("volatilityType", "normal", "lognormal")}`,
  );
}

/** A cell with its own unit, far from all the bare ones, shows that one of the two was misread. */
function checkUnitsAgree(written: readonly Written[], quotes: MarketVolatilities["quotes"]): void {
  const bare = quotes.filter((_, n) => !written[n].isMarked).map(({ volatility }) => volatility);
  if (bare.length === 0) return;
  const [least, most] = [bare.reduce((a, b) => Math.min(a, b)), bare.reduce((a, b) => Math.max(a, b))];
  const odd = quotes.find(({ volatility }) => volatility > WIDEST_SPAN * most || volatility < least / WIDEST_SPAN);
  if (odd) throw badFile(`${describeQuote(odd)} has a unit that makes it unlike the rest; write all in one unit`);
}

/**
 * Reads swaption or cap volatilities: a grid of expiries by tenors, or of cap maturities by strikes, or rows with
 * `expiry`, `tenor` (or `maturity`) and `volatility`, and optionally `type`, `strike`, `frequency`, `weight` and `shift`.
 *
 * @example
 * ```ts
 * import { readVolatilities } from "ecir/io";
 *
 * console.log(await readVolatilities("Normal (bp),2Yr,10Yr\n6Mo,95,84\n5Yr,90,81"));
 * ```
 */
export async function readVolatilities(
  source: FileContent,
  options: VolatilityFileOptions = {},
): Promise<MarketVolatilities> {
  checkOptions(options, [...READ_OPTIONS, "volatilityType", "frequency", "displacement", "convention"]);
  if (options.convention !== undefined) checkChoice("convention", options.convention, SWAP_CONVENTIONS);
  if (options.volatilityType !== undefined) checkChoice("volatilityType", options.volatilityType, VOLATILITY_TYPES);
  if (options.frequency !== undefined) checkWhole("frequency", options.frequency, 1, 12);
  if (options.displacement !== undefined) checkDisplacement(options.displacement, "lognormal");
  const bytes = await wholeFile(source);
  // A table of rows is opened again by `readRows`, which gives the notes.
  const sheets = await openSheets(bytes, { ...options, onNote: undefined, onDiagnostic: undefined });
  const tables = await Promise.all(sheets.map(async (sheet) => ({ sheet, all: await allRows(sheet) })));
  const { sheet, all } = tables.find((table) => table.all.some((row) => row.cells.some(looksNumeric))) ?? tables[0];
  const rows = all.filter((row) => !isComment(row));
  const recordHeader = rows
    .slice(0, HEADER_ROWS)
    .findLast(({ cells }) => cells.some(isVolatility) && cells.some(isLength) && !cells.some(isMaturity));
  const numbered = rows.filter(
    (row) =>
      row.cells.some(isMaturity) ||
      (row.cells.some(isAtTheMoney) && row.cells.some(isLength)) ||
      row.cells.filter(isBroken).length > 1,
  );
  const gridAt = findGridHeader(numbered);
  const header = recordHeader ?? numbered[gridAt];
  const isGrid = !recordHeader;
  if (!header)
    throw badFile(
      `expected a grid of expiries by tenors, or the columns expiry, tenor and volatility${faultHint(rows)}`,
    );

  const labels = header.cells.filter((cell) => isGrid || isVolatility(cell)).map(String);
  const own =
    isGrid || labels.length === 1
      ? labels
      : labels.filter((label) => statedChoice(label, TYPE_WORDS) === (options.volatilityType ?? ""));
  if (!isGrid && own.length !== 1)
    throw badFile(
      phrase`the file has the columns ${labels.map(show).join(" and ")}; pick one with ${option("volatilityType")}`,
    );
  const titles = all.filter((row) => row.line < header.line).map((row) => filledCells(row).join("\n"));
  const named = own.filter((label) => !isMaturity(label) && !isExtra(label));
  // A title's shift may be in the cell beside its name.
  const lines = titles.map((title) => title.replace(/(?<=(shift|displacement)[^\n]{0,8})\n/gi, " "));
  const [statedShift, words] = statedDisplacement([...lines, ...named, sheet.name ?? ""].join("\n").slice(0, 20_000));
  const text = words.replace(STRIKE_UNIT, "");
  const readGrid = (): Written[] => {
    const grid = new Grid(header, numbered.slice(gridAt + 1), sheet, options);
    return isCapGrid(grid, words)
      ? readCapGrid(grid, words, options.frequency)
      : readSwaptionGrid(grid, options.frequency);
  };
  const [written, kind] = isGrid
    ? [readGrid(), ""]
    : await readRows(bytes, namesCaps(text), own[0], { ...options, sheet: sheet.name });
  if (written.length === 0) throw badFile("the file has no volatilities");
  const displacement = settleDisplacement(written, statedShift, `${text} ${kind}`, options);
  const shifts = new Set(written.map(({ quote }) => quote.displacement ?? displacement ?? 0));
  const isShifted = [...shifts].some(Boolean);
  if (/(\/ ?|per |a )day\b|\bdaily (bps?|basis)/.test(wordsOf(text)))
    throw badFile("the volatilities are per day; multiply them by √252 for a year");

  const said = options.volatilityType ?? statedChoice(kind, TYPE_WORDS) ?? statedChoice(text, TYPE_WORDS);
  if (isShifted && said === "normal") throw badFile("a shift is for lognormal volatilities, but these are normal ones");
  const stated = isShifted ? "lognormal" : said;
  const statedUnit = statedConventions(text).unit;
  const [volatilityType, unit] = settle(written, stated, statedUnit);
  const quotes = written.map(({ quote, isMarked }) => ({
    ...quote,
    volatility: movePoint(quote.volatility, isMarked ? 0 : PLACES[unit]),
  }));
  checkUnitsAgree(written, quotes);
  const kinds = new Set(
    quotes.map(({ type = "swaption", frequency }) => `${type}s (frequency ${frequency ?? DEFAULT_FREQUENCIES[type]})`),
  );
  const how = written.every(({ isMarked }) => isMarked) ? "as marked" : UNIT_NAMES[unit];
  if (!stated && !statedUnit && unit === "bp" && quotes.every(({ volatility }) => volatility < LOW_NORMAL)) {
    tell(
      options,
      warning(
        "unit",
        phrase`these numbers were read as basis points, but could be lognormal percentages; ${option("volatilityType")} settles it`,
      ),
    );
  }
  const convention = options.convention ?? SWAP_CONVENTIONS.find((name) => labelKey(name) === labelKey(kind));
  if (convention && quotes.some(({ type }) => type === "cap"))
    tell(
      options,
      warning(
        "approximation",
        "each caplet's rate is taken as fixed in advance; quotes of caps compounded in arrears give too high a sigma",
      ),
    );
  const shifted = isShifted
    ? `, shifted by ${shifts.size > 1 ? "their own amounts" : `${movePoint([...shifts][0], -2)}%`}`
    : "";
  const what = `${convention ? `${convention} ` : ""}${[...kinds].join(" and ")}`;
  tell(options, note("reading", `${quotes.length} ${volatilityType} volatilities ${how}${shifted}, of ${what}`));
  return { volatilityType, ...(displacement && { displacement }), ...(convention && { convention }), quotes };
}
