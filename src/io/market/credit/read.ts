import type { CreditQuote, MarketCredit } from "../../../calibration/credit/types.js";
import { checkDate } from "../../../dates/day.js";
import { checkOptions } from "../../../diagnostics/checks.js";
import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { option, phrase } from "../../../diagnostics/phrase.js";
import { someNames } from "../../../model/credit.js";
import { badFile, type FileContent, RECORD_OPTIONS, type RecordOptions } from "../../source.js";
import { looksNumeric } from "../../table/numbers.js";
import type { Row } from "../../table/row.js";
import type { RateUnit } from "../../table/unit.js";
import { arrangeQuotes, type Entry, entriesOf } from "./layout.js";
import { openCreditTable } from "./open.js";
import { badCell, type CreditTable, type Place } from "./table.js";

export interface CreditFileOptions extends RecordOptions {
  /** The day to take, or the date of a file without one. By default, the latest. */
  readonly date?: string;
  /** The unit of the quotes, where the file does not say. */
  readonly unit?: RateUnit;
  /** @internal The day to take by default, if the file has it. */
  readonly modelDate?: string;
}

/** A vendor's whole file for a day has about 15,000 curves of 11 tenors. */
const MOST_QUOTES = 500_000;
const KIND_NAMES = { parSpread: "par spreads", quotedSpread: "quoted spreads", upfront: "upfronts" };

const counted = (count: number, plural: string): string => `${count} ${count === 1 ? plural.slice(0, -1) : plural}`;

/** The date of the quotes, and their rows. */
function chooseDay(table: CreditTable, options: CreditFileOptions): [string | undefined, readonly Row[]] {
  const { date, modelDate } = options;
  const column = table.column("date");
  if (!column) {
    const inTitles = new Set(table.titles.join(" ").match(/\b\d{4}-\d\d-\d\d\b/g));
    return [date ?? (inTitles.size === 1 ? [...inTitles][0] : undefined), table.rows];
  }
  const terms = [column, table.column("tenor"), table.column("maturity")].map((one) => one?.index);
  const days = new Map<string, Row[]>();
  for (const row of table.rows) {
    // A footnote, or a holiday, has no number.
    if (!row.cells.some((cell, index) => !terms.includes(index) && looksNumeric(cell))) continue;
    const day = table.date(table.find(row, "date") ?? { row, column });
    if (!days.get(day)?.push(row)) days.set(day, [row]);
  }
  const all = [...days.keys()].sort();
  const span = all.length > 1 ? `${all.length} dates, from ${all[0]} to ${all.at(-1)}` : `only ${all[0]}`;
  const chosen = date ?? (modelDate && days.has(modelDate) ? modelDate : all[all.length - 1]);
  const rows = days.get(chosen);
  if (!rows) throw badFile(`there are no quotes on ${chosen}; the file has ${span}`);
  if (date === undefined && all.length > 1) {
    const which = chosen === modelDate ? "the model's" : "the latest";
    tell(options, note("assumed", phrase`the file has ${span}; ${which} is read, and ${option("date")} picks another`));
  }
  return [chosen, rows];
}

/** One name under several tiers, currencies or clauses is several issuers, each named by what sets it apart. */
function withCurveNames(table: CreditTable, entries: readonly Entry[], options: CreditFileOptions): Entry[] {
  const marksOf = ({ quote }: Entry): string[] =>
    (["tier", "currency", "clause"] as const).map((field) => table.text(quote.row, field));
  const seen = new Map<string, Set<string>[]>();
  for (const entry of entries) {
    const before = seen.get(entry.issuer);
    seen.set(
      entry.issuer,
      marksOf(entry).map((mark, n) => (before?.[n] ?? new Set<string>()).add(mark)),
    );
  }
  const split = new Set<string>();
  const named = entries.map((entry) => {
    const marks = marksOf(entry).filter((_, n) => seen.get(entry.issuer)?.[n].size !== 1);
    const issuer = [entry.issuer, ...marks].filter(Boolean).join(" ");
    if (marks.length > 0) split.add(issuer);
    return { ...entry, issuer };
  });
  if (split.size > 0) {
    const why =
      "a name with several tiers, currencies or clauses is one issuer for each, and trades must use these names";
    tell(options, warning("reading", `${why}: ${someNames([...split])}`));
  }
  return named;
}

/** Every number in use, as a decimal. */
function valuesOf(table: CreditTable, entries: readonly Entry[], options: CreditFileOptions): Map<Place, number> {
  const places = (own: readonly Entry[], ...names: ("quote" | "ask" | "coupon" | "recovery")[]): Place[] =>
    own.flatMap((entry) => names.flatMap((name) => entry[name] ?? []));
  const upfronts = entries.filter(({ kind }) => kind === "upfront");
  const spreads = entries.filter(({ kind }) => kind !== "upfront");
  const withCoupon = entries.filter(({ kind }) => kind === "upfront" || kind === "quotedSpread");
  const title = table.titles.join(" ");
  const inTitle = /\b(bps?|basis points)\b/i.test(title)
    ? "bp"
    : /\(%\)|\bin (%|percent)/i.test(title)
      ? "percent"
      : undefined;
  return new Map([
    ...table.decimals(places(spreads, "quote", "ask"), "creditSpread", "the spreads", {
      unit: options.unit ?? inTitle,
    }),
    ...table.decimals(
      places(upfronts, "quote", "ask"),
      "upfront",
      "the upfronts",
      spreads.length ? undefined : options,
    ),
    ...table.decimals(places(withCoupon, "coupon"), "creditCoupon", "the coupons"),
    ...table.decimals(places(entries, "recovery"), "recovery", "the recoveries"),
  ]);
}

function quoteOf(entry: Entry, values: ReadonlyMap<Place, number>): CreditQuote {
  const { kind, issuer, maturity } = entry;
  const [quote = Number.NaN, ask, coupon, recovery] = [entry.quote, entry.ask, entry.coupon, entry.recovery].map(
    (place) => place && values.get(place),
  );
  if (kind === "upfront" && coupon === undefined)
    throw badCell(entry.quote, "an upfront needs its coupon, in a column");
  if (kind === "quotedSpread" && coupon === undefined)
    throw badCell(
      entry.quote,
      phrase`a quoted spread needs its coupon, in a column; ${option("map")} can make it a parSpread`,
    );
  return {
    ...(issuer !== "" && { issuer }),
    maturity,
    [kind === "spread" ? "parSpread" : kind]: ask === undefined ? quote : (quote + ask) / 2,
    ...(coupon !== undefined && { coupon }),
    ...(recovery !== undefined && { recovery }),
  };
}

/** A swap may be listed twice only with the same figures. */
function distinctQuotes(entries: readonly Entry[], values: ReadonlyMap<Place, number>): CreditQuote[] {
  const swaps = new Map<string, [Entry, CreditQuote]>();
  for (const entry of entries) {
    const [key, quote] = [`${entry.maturity} ${entry.issuer}`, quoteOf(entry, values)];
    const [earlier, other] = swaps.get(key) ?? [];
    if (earlier && JSON.stringify(other) !== JSON.stringify(quote)) {
      const swap = `${entry.issuer && `${show(entry.issuer)} at `}${entry.maturity}`;
      const advice = phrase`delete one, or use ${option("map")} to name the column of the issuer, tier, currency, clause or date`;
      throw badCell(entry.quote, phrase`${swap} has another quote on line ${earlier.quote.row.line}; ${advice}`);
    }
    swaps.set(key, [entry, quote]);
  }
  return [...swaps.values()].map(([, quote]) => quote);
}

function describe(
  table: CreditTable,
  entries: readonly Entry[],
  market: MarketCredit,
  options: CreditFileOptions,
): void {
  const kinds = Object.entries(KIND_NAMES).flatMap(([kind, name]) => {
    const count = market.quotes.filter((quote) => kind in quote).length;
    return count > 0 ? [counted(count, name)] : [];
  });
  const issuers = new Set(market.quotes.map(({ issuer }) => issuer)).size;
  const middles = entries.some(({ ask }) => ask) ? ", midway between bid and ask" : "";
  const day = market.date ? `${market.date}: ` : "";
  tell(options, note("reading", `${day}${kinds.join(" and ")} of ${counted(issuers, "issuers")}${middles}`));

  const quoted = new Set(entries.map(({ issuer }) => issuer));
  const across = table.columns.filter(({ isIssuer }) => isIssuer).map(({ rest }) => rest);
  // A line of one cell is a footnote.
  const rows = table.rows.filter(({ cells }) => cells.length > 1);
  const listed = new Set([...across, ...rows.map((row) => table.text(row, "issuer"))]);
  const missing = [...listed].filter((name) => name !== "" && !quoted.has(name));
  if (missing.length > 0)
    tell(options, warning("left-out", `no quote${market.date ? ` on ${market.date}` : ""} for ${someNames(missing)}`));
  if (entries.some(({ kind, coupon }) => kind === "spread" && coupon)) {
    const advice = phrase`if they are quoted spreads, say so in the header, or give their column the field quotedSpread with ${option("map")}`;
    tell(options, warning("assumed", phrase`the spreads are read as par spreads, which need no coupon; ${advice}`));
  }
}

/**
 * Reads one day's quotes of credit default swaps: par spreads, or quoted spreads or upfronts with their coupon. The
 * table has a row for each quote, or tenors across, or issuers across.
 *
 * @example
 * ```ts
 * import { readCreditQuotes } from "ecir/io";
 *
 * const { quotes } = await readCreditQuotes("Ticker,1Y,5Y,Recovery\nACME,24bp,88bp,40%");
 * console.log(quotes);
 * ```
 */
export async function readCreditQuotes(source: FileContent, options: CreditFileOptions = {}): Promise<MarketCredit> {
  checkOptions(options, [...RECORD_OPTIONS, "date", "unit", "modelDate"]);
  if (options.date !== undefined) checkDate("date", options.date);
  const expected = phrase`credit quotes: a column of spreads or upfronts, or tenors such as 5Y across, or issuers across (${option("map")} names a column)`;
  const table = await openCreditTable(source, options, arrangeQuotes, expected);
  const [date, rows] = chooseDay(table, options);
  const entries = entriesOf(table, rows, options);
  if (entries.length === 0) throw badFile(`there are no quotes${date ? ` on ${date}` : ""}`);
  if (entries.length > MOST_QUOTES) throw badFile(`the file has more than the limit of ${MOST_QUOTES} quotes a day`);
  const named = withCurveNames(table, entries, options);
  const market = { ...(date && { date }), quotes: distinctQuotes(named, valuesOf(table, named, options)) };
  describe(table, entries, market, options);
  table.finish(rows);
  return market;
}
