// Finds the header of a table of records, and the column of each name.

import { plainText } from "../../dates/plain-text.js";
import { timeUnit } from "../../dates/tenor.js";
import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { badFile, type ReadOptions } from "../source.js";
import { type Cell, HEADER_ROWS, labelKey, type Row, shownFaults } from "./row.js";

/** A table with one record a row: the names of its columns, and the other labels that each may have. */
export interface RecordLayout<Name extends string> {
  readonly columns: Readonly<Record<Name, readonly string[]>>;
  readonly required: readonly NoInfer<Name>[];
  /** The columns that are not numbers. */
  readonly text: readonly NoInfer<Name>[];
  /** Of two columns for one name, the one with the earlier label is read. Otherwise they are refused. */
  readonly isRanked?: boolean;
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
    for (const name of Object.keys(layout.columns) as Name[]) {
      const rank = [name.toLowerCase(), ...layout.columns[name]].indexOf(key);
      if (rank >= 0) return { name, rank };
    }
    const name = layout.nameOf?.(key);
    if (name) return { name, rank: 0 };
  }
  return undefined;
}

/** The row with the most known columns, among those with all that are required. */
export function findHeader<Name extends string>(rows: readonly Row[], layout: RecordLayout<Name>): Row | undefined {
  let best: { row: Row; known: number } | undefined;
  for (const row of rows.slice(0, HEADER_ROWS)) {
    const cells = row.cells.slice(0, 1000);
    const names = new Set(cells.map((cell) => match(cell, layout)?.name));
    names.delete(undefined);
    if (!layout.required.every((name) => names.has(name)) || names.size <= (best?.known ?? 0)) continue;
    if (!cells.some((cell) => layout.foreign?.includes(splitHeader(cell).key))) best = { row, known: names.size };
  }
  return best && layout.fits?.(best.row, rows) === false ? undefined : best?.row;
}

const PLAIN_UNIT = /^(decimal.*|usd|eur|gbp|jpy|chf|cad|aud|[$€£¥])$/i;

export function noteStrangeUnit(header: Cell, options: ReadOptions): void {
  const { unit, places, toYears } = splitHeader(header);
  if (unit && !places && !toYears && !PLAIN_UNIT.test(unit)) {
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

export function mapColumns<Name extends string>(
  header: Row,
  layout: RecordLayout<Name>,
  options: ReadOptions,
): Map<Name, Column> {
  const columns = new Map<Name, Column & { rank: number }>();
  doubtHeader(header, options);
  header.cells.forEach((cell, index) => {
    const { name, rank = 0 } = match(cell, layout) ?? {};
    if (!name) return;
    const earlier = columns.get(name);
    if (earlier && (!layout.isRanked || (earlier.rank === rank && !layout.mayRepeat?.(earlier.key))))
      throw badFile(`line ${header.line}: columns ${earlier.index + 1} and ${index + 1} both give ${name}`);
    if (!earlier || rank < earlier.rank) columns.set(name, { index, rank, ...splitHeader(cell) });
  });
  const nameAt = new Map([...columns].map(([name, { index }]) => [index, name]));
  const ignored: string[] = [];
  header.cells.forEach((cell, index) => {
    const name = nameAt.get(index);
    if (name && !layout.text.includes(name)) noteStrangeUnit(cell, options);
    if (name || cell === "") return;
    const rival = match(cell, layout)?.name;
    if (rival && rival !== "id") {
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
    } else ignored.push(show(cell));
  });
  if (ignored.length > 0) {
    const known = layout.isRanked ? [...columns.keys()] : Object.keys(layout.columns);
    tell(options, note("left-out", `ignored ${ignored.join(", ")}; the columns in use are ${known.join(", ")}`));
  }
  return columns;
}
