// Finds the header of a table of records, and the column of each name.

import { plainText } from "../../dates/plain-text.js";
import { timeUnit } from "../../dates/tenor.js";
import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { perOwner } from "../../numerics/cache.js";
import { badFile, type ColumnMap, type ReadOptions, type RecordOptions } from "../source.js";
import { badMap, checkHeadersNamed, columnsNamed, fieldsGiven, MOST_COLUMNS } from "./column-map.js";
import { type Cell, HEADER_ROWS, labelKey, type Row, shownFaults } from "./row.js";

/** A table with one record a row: the names of its columns, and the other labels that each may have. */
export interface RecordLayout<Name extends string> {
  readonly columns: Readonly<Record<Name, readonly string[]>>;
  readonly required: readonly NoInfer<Name>[];
  /** The columns that are not numbers. */
  readonly text: readonly NoInfer<Name>[];
  /** Of two columns for one name, the one with the earlier label is read. Otherwise they are refused. */
  readonly isRanked?: boolean;
  /** Whether its reader takes no map of columns. */
  readonly isFixed?: boolean;
  /** Whether a second column with this label is passed over, with a warning, in a ranked table. */
  mayRepeat?(key: string): boolean;
  /** Labels that show the table to be of another kind. */
  readonly foreign?: readonly string[];
  /** Whether the first rows bear out a header that has the required labels. */
  fits?(header: Row, rows: readonly Row[]): boolean;
  /** The name for a label that no list can hold, such as a numbered one. */
  nameOf?(key: string): NoInfer<Name> | undefined;
  /** Whether leaving out a column with this label may change a result. */
  matters?(key: string): boolean;
  /** Labels that another command reads, and that are passed over in silence. */
  readonly passedOver?: readonly string[];
  /** Whether the numbers of this column may have a currency sign. */
  isMoney?(name: NoInfer<Name>): boolean;
}

export interface Column {
  readonly key: string;
  readonly index: number;
  /** Decimal places to move, from "%" or "bp" in the header. */
  readonly places: number;
  readonly toYears: ((count: number) => number) | undefined;
}

const FOOTNOTE_AFTER_UNIT = /(?<=[)\]%]) ?[\p{No}⁽⁾*†‡]+$/u;

/** A header such as "Rate (%)", "rate in %" or "maturity_months" as its name and its unit. */
export function splitHeader(header: Cell): Omit<Column, "index"> & { unit: string } {
  const text = plainText(String(header).slice(0, 200)).trim().replace(FOOTNOTE_AFTER_UNIT, "");
  const bracketed = /^(.*?)[([](?:in )?(.*)[)\]]$/i.exec(text);
  const trailing = /^(.*?)(?:[ _,]+in)?(?:[ _,]*(%)|[ _,]+(pct|percent|bps?|years?|yrs?|months?|weeks?|days?))$/i.exec(
    text,
  );
  const unit = (bracketed?.[2] ?? trailing?.[2] ?? trailing?.[3] ?? "").trim();
  const places = /%|^(pct|per ?cent|per 100$)/i.test(unit) ? 2 : /^(bps?|basis points?)$/i.test(unit) ? 4 : 0;
  return { key: labelKey(bracketed?.[1] ?? trailing?.[1] ?? text), unit, places, toYears: timeUnit(unit) };
}

/** Each label of a layout, with the first column that has it. */
const labelsOf = perOwner((columns: Readonly<Record<string, readonly string[]>>) => {
  const labels = new Map<string, { name: string; rank: number }>();
  for (const [name, others] of Object.entries(columns))
    for (const [rank, label] of [name.toLowerCase(), ...others].entries())
      if (!labels.has(label)) labels.set(label, { name, rank });
  return labels;
});

/** `rank` is 0 for a column's own name, and counts on through its other labels. */
function match<Name extends string>(
  header: Cell,
  layout: RecordLayout<Name>,
): { name: Name; rank: number } | undefined {
  // The whole label comes first, since "Settlement Days" ends in what looks like a unit.
  for (const key of new Set([
    labelKey(
      String(header)
        .slice(0, 200)
        .replace(/[([].*/, ""),
    ),
    splitHeader(header).key,
  ])) {
    const known = labelsOf(layout.columns).get(key);
    if (known) return { name: known.name as Name, rank: known.rank };
    const name = layout.nameOf?.(key);
    if (name) return { name, rank: 0 };
  }
  return undefined;
}

/** The name that a field in a map stands for. It is read as a header would be. */
export const fieldOf = <Name extends string>(field: string, layout: RecordLayout<Name>): Name | undefined =>
  match(field, layout)?.name;

/** The rank of a column that the map names: ahead of any label. */
const MAPPED = -1;

/** What each column could be. Its unit is that of `label`: the map's field if that has one, or else its header. */
export function matchesIn<Name extends string>(
  row: Row,
  layout: RecordLayout<Name>,
  map: ColumnMap,
): ({ name: Name; rank: number; label: Cell } | undefined)[] {
  const given = fieldsGiven(row, map);
  return row.cells.map((cell, index) => {
    const field = given.get(index);
    const found = field !== "" ? match(field ?? cell, layout) : undefined;
    if (!found || field === undefined) return found && { ...found, label: cell };
    return { name: found.name, rank: MAPPED, label: splitHeader(field).unit ? field : cell };
  });
}

/** The row with the most known columns, among those with all that are required and all that the map names. */
export function findHeader<Name extends string>(
  rows: readonly Row[],
  layout: RecordLayout<Name>,
  map: ColumnMap = {},
): Row | undefined {
  if (Object.values(map).some((field) => field.trim() !== "" && !fieldOf(field, layout))) return undefined;
  let best: { row: Row; asMapped: Row; known: number } | undefined;
  for (const row of rows.slice(0, HEADER_ROWS)) {
    const start = { ...row, cells: row.cells.slice(0, MOST_COLUMNS) };
    const names = new Set(matchesIn(start, layout, map).flatMap((found) => found?.name ?? []));
    if (!layout.required.every((name) => names.has(name)) || names.size <= (best?.known ?? 0)) continue;
    if ([...columnsNamed(row, map).values()].some((indexes) => indexes.length === 0)) continue;
    const given = fieldsGiven(row, map);
    const cells = start.cells.map((cell, index) => given.get(index) ?? cell);
    if (!cells.some((cell) => layout.foreign?.includes(splitHeader(cell).key)))
      best = { row, asMapped: { ...row, cells }, known: names.size };
  }
  return best && layout.fits?.(best.asMapped, rows) === false ? undefined : best?.row;
}

export function tellColumns<Name extends string>(
  header: Row,
  layout: RecordLayout<Name>,
  { map = {}, onColumns }: RecordOptions,
): void {
  if (!onColumns) return;
  const matches = matchesIn(header, layout, map).slice(0, MOST_COLUMNS);
  onColumns(
    matches.map((own, index) => {
      const isUsed = own && !matches.some((other) => other?.name === own.name && other.rank < own.rank);
      const cell = header.cells[index];
      return { header: String(cell), field: isUsed ? own.name : undefined, unit: splitHeader(own?.label ?? cell).unit };
    }),
  );
}

const PLAIN_UNIT = /^(decimal.*|usd|eur|gbp|jpy|chf|cad|aud|[$€£¥])$/i;

function strangeUnit(header: Cell): string | undefined {
  const { unit, places, toYears } = splitHeader(header);
  return unit && !places && !toYears && !PLAIN_UNIT.test(unit) ? unit : undefined;
}

export function noteStrangeUnit(header: Cell, options: ReadOptions): void {
  const unit = strangeUnit(header);
  if (unit) {
    tell(
      options,
      warning(
        "unit",
        `${show(unit)} in the header ${show(header)} is no unit that is known, so its numbers are taken as they stand, and times as years`,
      ),
    );
  }
}

export function doubtHeader(header: Row, options: ReadOptions): void {
  const [fault] = shownFaults(header);
  if (fault) tell(options, warning("reading", `a column has no name, because ${fault}`));
}

function checkUnits(map: ColumnMap): void {
  const field = Object.values(map).find(strangeUnit);
  if (field) throw badMap(`the unit of ${show(field)} is not known; use %, bp, years, months, weeks or days`);
}

/**
 * A header that the map overrules is no evidence of what its column means, unless it is a unit such as "Month". A field
 * that is given by another label, such as "tenor", keeps the sense of that.
 */
function mappedKey(header: Cell, field: string, name: string): string {
  const [own, given] = [splitHeader(header).key, splitHeader(field).key];
  if (given !== name.toLowerCase()) return given;
  return timeUnit(own) ? own : "mapped";
}

export function mapColumns<Name extends string>(
  header: Row,
  layout: RecordLayout<Name>,
  options: RecordOptions,
): Map<Name, Column> {
  const { map = {} } = options;
  const columns = new Map<Name, Column & { rank: number }>();
  tellColumns(header, layout, options);
  checkHeadersNamed(header, map);
  checkUnits(map);
  doubtHeader(header, options);
  const [matches, given] = [matchesIn(header, layout, map), fieldsGiven(header, map)];
  const mapped = new Set(matches.map((found) => (found?.rank === MAPPED ? found.name : undefined)));
  matches.forEach((found, index) => {
    if (!found || (found.rank !== MAPPED && mapped.has(found.name))) return;
    const { name, rank, label } = found;
    const earlier = columns.get(name);
    if (earlier && (rank === MAPPED || !layout.isRanked || (earlier.rank === rank && !layout.mayRepeat?.(earlier.key))))
      throw badFile(`line ${header.line}: columns ${earlier.index + 1} and ${index + 1} both give ${name}`);
    const column = { index, rank, ...splitHeader(label) };
    if (rank === MAPPED) column.key = mappedKey(header.cells[index], given.get(index) ?? name, name);
    if (!earlier || rank < earlier.rank) columns.set(name, column);
  });
  const nameAt = new Map([...columns].map(([name, { index }]) => [index, name]));
  const ignored: string[] = [];
  header.cells.forEach((cell, index) => {
    const name = nameAt.get(index);
    if (name && !layout.text.includes(name)) noteStrangeUnit(matches[index]?.label ?? cell, options);
    if (name || cell === "" || given.has(index)) return;
    const rival = matches[index]?.name;
    if (rival && rival !== "id" && !mapped.has(rival)) {
      const used = show(header.cells[columns.get(rival)?.index ?? index]);
      tell(options, warning("left-out", `the column ${show(cell)} is not used, since ${used} gives ${rival}`));
    } else if (!rival && layout.matters?.(labelKey(cell))) {
      tell(
        options,
        warning(
          "left-out",
          `the column ${show(cell)} looks like a term of the trades, but is not used; the results are without it`,
        ),
      );
    } else if (rival || !layout.passedOver?.includes(labelKey(cell))) ignored.push(show(cell));
  });
  if (ignored.length > 0) {
    const known = layout.isRanked ? [...columns.keys()] : Object.keys(layout.columns);
    tell(options, note("left-out", `ignored ${ignored.join(", ")}; the columns in use are ${known.join(", ")}`));
  }
  return columns;
}
