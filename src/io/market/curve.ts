import type { MarketCurve } from "../../calibration/curve/quotes.js";
import { checkDate, type Day, isoDate } from "../../dates/day.js";
import { tenorLabel } from "../../dates/tenor.js";
import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { command, option, phrase } from "../../diagnostics/phrase.js";
import { sortedUnique } from "../../numerics/sorted.js";
import { badFile, type FileContent, type ReadOptions } from "../source.js";
import { DateReader, looksLikeDate } from "../table/dates.js";
import { openMarketTable } from "./choose-table.js";
import { type CurveFileOptions, checkCurveOptions } from "./curve-options.js";
import { basisOf, curveOf, settleQuotes } from "./curve-quotes.js";
import { roleOf, statedConventions } from "./labels.js";
import { type MarketTable, PLAIN_LAYOUT } from "./layout.js";
import { nominalLines } from "./left-out.js";
import { withMiddles } from "./middles.js";
import { doubtGaps, type Line, listNames, type Observation, Observations } from "./observations.js";
import { checkCalculated, doubtShape } from "./sense.js";
import { chooseSeries, forwardRefusal, isForward, KINDS } from "./series.js";
import { mayHoldSwaps } from "./swap-rates.js";

/** A file's curves, read once, for a caller that wants many days. */
export interface CurveFile {
  readonly series: readonly string[];
  /** Ascending; empty for a file without dates. */
  dates(options: CurveFileOptions): string[];
  curve(options: CurveFileOptions): MarketCurve;
  /** False if the file or the options say that the quotes are something else. */
  mayHoldSwaps(options: CurveFileOptions): boolean;
}

const DATE_IN_TEXT =
  /\b(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/. ](\d\d?|[a-z]{3,9})[-/. ]\d{4}|[a-z]{3,9} \d\d?,? \d{4})\b/gi;

/** A column of dates gives maturities, and not the days of a history, if each row has its own date and its own tenor or discount factor. */
function asCurve(table: MarketTable): MarketTable {
  const { rows, header, valueColumns, roles } = table;
  const { date, maturity, series } = roles;
  const isUnique = (column: number): boolean => new Set(rows.map((row) => row.cells[column])).size === rows.length;
  if (date === undefined || rows.length < 2 || !isUnique(date)) return table;
  if (maturity !== undefined) return isUnique(maturity) ? { ...table, roles: { maturity, series } } : table;
  const isDiscount = (column: number): boolean =>
    statedConventions(String(header[column])).quoteType === "discount" && !/\d/.test(String(header[column]));
  return valueColumns.some(isDiscount) ? { ...table, roles: { maturity: date, series } } : table;
}

/** Empty if the lines make no curve. */
function placedLines({ lines, table }: Observations): Line[] {
  const placed = lines.filter((line) => line.maturity !== undefined || table.roles.maturity !== undefined);
  const known = table.publisher?.series ? placed.filter((line) => line.rule) : placed;
  return known.length > 1 || table.roles.maturity !== undefined ? known : [];
}

/** A spoilt curve counts, so that it is reported and no other table stands in for it. */
function holdsCurve(table: MarketTable, { dateOrder, decimal }: ReadOptions): boolean {
  const labels = [...table.header, ...table.titles.flatMap(({ cells }) => cells)];
  if (labels.some((label) => roleOf(label) === "maturity")) return true;
  try {
    return placedLines(new Observations(asCurve(table), { dateOrder, decimal })).length > 0;
  } catch {
    return true;
  }
}

function curveLines(file: Observations): Line[] {
  const { lines, table } = file;
  const known = placedLines(file);
  if (known.length > 0) return known;
  if (lines.length > 0 && lines.every(isForward)) throw forwardRefusal("the file");
  if (lines.length > 1 && lines.every((line) => line.kind))
    throw badFile(
      `the file holds ${[...new Set(lines.map((line) => line.kind))].join(" and ")}, and no curve of nominal rates`,
    );
  const spoilt =
    table.roles.maturity === undefined ? table.header.findIndex((label) => roleOf(label) === "maturity") : -1;
  if (spoilt >= 0 && spoilt !== table.roles.date) {
    const [{ line, cells }] = table.rows;
    throw badFile(
      `line ${line}, column ${spoilt + 1}: expected years or a tenor such as 6M, got ${show(cells[spoilt] ?? "")}`,
    );
  }
  const what =
    lines.length === 1
      ? `one rate over time, ${show(lines[0].label)}`
      : `the series ${listNames(
          lines.map((line) => line.label),
          5,
        )}`;
  if (table.roles.date === undefined)
    throw badFile(`found no maturities, in a column or in headers such as 6M and 10Y; ${PLAIN_LAYOUT}`);
  throw badFile(
    phrase`the file is a history of ${what}, not a yield curve, which has several maturities; ${command("estimate")} reads histories${lines.length > 1 ? `. If it is a curve, ${PLAIN_LAYOUT}` : ""}`,
  );
}

function chooseDay(days: readonly Day[], wanted: Day | undefined): Day {
  if (wanted === undefined || days.includes(wanted)) return wanted ?? days[days.length - 1];
  const neighbours = [days.findLast((day) => day < wanted), days.find((day) => day > wanted)].filter(
    (day) => day !== undefined,
  );
  throw badFile(
    `there are no quotes for ${isoDate(wanted)}; the nearest ${neighbours.length > 1 ? "dates are" : "date is"} ${neighbours.map(isoDate).join(" and ")}`,
  );
}

/** The one date that the titles give, such as "Zero curve, 2024-03-28". */
function titleDay(file: Observations): Day | undefined {
  const text = file.table.titles.map((row) => row.cells.join(" ").slice(0, 1000)).join("\n");
  const published = file.table.publisher?.date?.(text);
  const found = published ? [published] : [...new Set(text.match(/\b\d{4}-\d\d-\d\d\b|\b\d\d?\.\d\d?\.\d{4}\b/g))];
  return found.length === 1 && looksLikeDate(found[0]) ? file.date(found[0], "the title") : undefined;
}

/** The `date` option dates a file that has no column of dates, with a warning if the title has another date. */
function doubtDate({ table }: Observations, wanted: Day, options: ReadOptions): void {
  const text = table.titles.map((row) => row.cells.join(" ").slice(0, 1000)).join("\n");
  const written = (text.match(DATE_IN_TEXT) ?? []).filter(looksLikeDate);
  const mayBeWanted = (date: string): boolean =>
    (["day-first", "month-first"] as const).some((order) => {
      try {
        return new DateReader([], order).read(date) === wanted;
      } catch {
        return false;
      }
    });
  if (written.length > 0 && !written.some(mayBeWanted))
    tell(
      options,
      warning("disagreement", phrase`${option("date", isoDate(wanted))} overrides the title, which says ${written[0]}`),
    );
}

/** A series' quotes by day, or all under undefined if the file has no dates. */
type Quotes = ReadonlyMap<Day | undefined, readonly Observation[]>;

function quotesOf(file: Observations, lines: readonly Line[]): Quotes {
  const quotes = new Map<Day | undefined, Observation[]>();
  for (const one of file.of(lines)) if (!quotes.get(file.dayOf(one))?.push(one)) quotes.set(file.dayOf(one), [one]);
  return quotes;
}

export const daysOf = (quotes: Quotes): Day[] => sortedUnique([...quotes.keys()].filter((day) => day !== undefined));

function curveOn(file: Observations, lines: readonly Line[], byDay: Quotes, options: CurveFileOptions): MarketCurve {
  const days = daysOf(byDay);
  const { publisher } = file.table;
  const wanted = options.date === undefined ? undefined : checkDate("date", options.date);
  const own = days.length
    ? days
    : [(publisher?.date ? undefined : wanted) ?? titleDay(file) ?? wanted].filter((day) => day !== undefined);
  const day = own.length ? chooseDay(own, wanted) : undefined;
  const chosen = byDay.get(days.length ? day : undefined) ?? [];
  if (chosen.length === 0) throw badFile(`the series ${show(lines[0].series)} has no quotes`);

  if (wanted !== undefined && days.length === 0 && !publisher?.date) doubtDate(file, wanted, options);

  const { values, unit, ...kind } = settleQuotes(file, lines, chosen, options);
  const curve = curveOf(file, chosen, values, day, kind, options);
  const { date, quoteType, quotes } = curve;
  if (quotes.length === 1 && days.length > 1 && new Set(lines.map((line) => line.maturity)).size === 1) {
    throw badFile(phrase`the file is a history of one rate, not a yield curve; ${command("estimate")} reads histories`);
  }

  const source = [publisher?.name, lines[0].series && show(lines[0].series), date ?? "no date"]
    .filter(Boolean)
    .join(", ");
  const span = [quotes[0], quotes[quotes.length - 1]]
    .map(({ maturity }) => tenorLabel(maturity, { slack: 1e-4, digits: 3 }))
    .join(" to ");
  tell(
    options,
    note(
      "reading",
      `${source}${wanted === undefined && days.length > 1 ? " (the latest)" : ""}: ${quotes.length} ${KINDS[quoteType]} ${unit}${basisOf(curve, kind)}, ${span}`,
    ),
  );
  const gaps =
    (days.length ? lines.filter((line) => (line.day ?? day) === day).length : lines.length * lines[0].rows.length) -
    chosen.length;
  if (gaps > 0)
    tell(options, note("left-out", `skipped ${gaps} ${gaps > 1 ? "maturities" : "maturity"} with no quote`));
  doubtGaps(file.faultyGaps(lines, days.length ? day : undefined), options);
  // A download taken during the day may have only its first quotes: half as many as the day before, or fewer.
  const fuller = days.findLast((other) => (byDay.get(other)?.length ?? 0) >= 2 * chosen.length);
  if (wanted === undefined && fuller !== undefined && fuller === days.at(-2)) {
    tell(
      options,
      warning(
        "reading",
        phrase`the latest day has only ${chosen.length} of the quotes; ${option("date", isoDate(fuller))} has more`,
      ),
    );
  }
  if (quotes.length === 1 && gaps > 1)
    tell(options, warning("undetermined", "only one maturity has a quote, so the curve is flat"));
  doubtShape(curve, options);
  return curve;
}

interface Curves {
  readonly file: Observations;
  readonly all: readonly Line[];
  select(options: CurveFileOptions): [lines: Line[], quotes: Quotes];
}

export async function openCurves(source: FileContent, readOptions: ReadOptions): Promise<Curves> {
  const table = await openMarketTable(source, readOptions, (one) => holdsCurve(one, readOptions));
  checkCalculated(table);
  const { table: quoted, sides } = withMiddles(asCurve(table), readOptions);
  const file = new Observations(quoted, readOptions);
  if (file.table.publisher?.refusal) throw badFile(file.table.publisher.refusal);
  const all = curveLines(file);
  const middles = all.filter(({ column }) => !sides.includes(column));
  const known = new Map<string, Quotes>();
  const select = (options: CurveFileOptions): [lines: Line[], quotes: Quotes] => {
    const lines = chooseSeries(file, options.series === undefined ? nominalLines(middles) : all, options);
    const quotes = known.get(lines[0].series) ?? quotesOf(file, lines);
    known.set(lines[0].series, quotes);
    return [lines, quotes];
  };
  return { file, all, select };
}

export async function openCurveFile(source: FileContent, readOptions: ReadOptions): Promise<CurveFile> {
  const { file, all, select } = await openCurves(source, readOptions);
  return {
    series: [...new Set(all.map((line) => line.series))],
    dates: (options) => daysOf(select(options)[1]).map(isoDate),
    curve: (options) => curveOn(file, ...select(options), options),
    mayHoldSwaps: (options) => mayHoldSwaps(file, select(options)[0][0], options),
  };
}

/**
 * Reads one day's yield curve from a publisher's download or a table of your own. `onNote` is told which date, quote
 * type, unit and compounding were taken.
 *
 * @throws `EcirError` `invalid-file` if the file leaves something open, naming the option that settles it.
 * @example
 * ```ts
 * import { readCurve } from "ecir/io";
 *
 * console.log(await readCurve("tenor,zero rate (%)\n6M,3.8\n10Y,4.2", { onNote: console.log }));
 * ```
 */
export async function readCurve(source: FileContent, options: CurveFileOptions = {}): Promise<MarketCurve> {
  checkCurveOptions(options, ["date"]);
  return (await openCurveFile(source, options)).curve(options);
}
