// The user's own word on what the columns of a table hold.

import { plainText } from "../../dates/plain-text.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase, type Words } from "../../diagnostics/phrase.js";
import type { ColumnMap } from "../source.js";
import { type Cell, labelKey, type Row } from "./row.js";

export const badMap = (cause: Words): EcirError =>
  new EcirError("invalid-argument", phrase`${option("map")}: ${cause}`, { field: "map" });

/** Far more than any export has, and few enough to match against each of a file's first rows. */
export const MOST_COLUMNS = 1000;

export function checkMap(map: unknown = {}): ColumnMap {
  if (Object.prototype.toString.call(map) !== "[object Object]")
    throw badMap(`expected a plain object of headers and their fields, got ${show(map)}`);
  const entries = Object.entries(map as object);
  if (entries.length > MOST_COLUMNS) throw badMap(`it has more than the limit of ${MOST_COLUMNS} headers`);
  for (const [header, field] of entries) {
    if (typeof field !== "string") throw badMap(`expected a field's name for ${show(header)}, got ${show(field)}`);
  }
  return map as ColumnMap;
}

const asTyped = (label: Cell): string => plainText(String(label).slice(0, 200)).trim();

/** Ways to spell a header, from the strictest: as typed, as a key, and as a key without the unit in brackets. */
const spellingsOf = (label: Cell): string[] => {
  const text = asTyped(label);
  return [text, labelKey(text), labelKey(text.replace(/[([].*/, ""))];
};

/** For each header of the map, the columns of this row that it names. `#3` names the third. */
export function columnsNamed(row: Row, map: ColumnMap): Map<string, number[]> {
  const headers = Object.keys(map);
  const cells = headers.length > 0 ? row.cells.slice(0, MOST_COLUMNS).map(spellingsOf) : [];
  const find = (header: string): number[] => {
    const [text, key] = spellingsOf(header);
    for (const [way, wanted] of [text, key, key].entries()) {
      const found = cells.flatMap((cell, index) => (wanted !== "" && cell[way] === wanted ? [index] : []));
      if (found.length > 0) return found;
      const place = Number(/^#(\d+)$/.exec(text)?.[1]);
      if (place >= 1 && place <= cells.length) return [place - 1];
    }
    return [];
  };
  return new Map(headers.map((header) => [header, find(header)]));
}

/** The field that the map gives each column, by index. It is empty for a column to ignore. */
export function fieldsGiven(row: Row, map: ColumnMap): Map<number, string> {
  const named = [...columnsNamed(row, map)];
  return new Map(named.flatMap(([header, indexes]) => indexes.map((index) => [index, map[header].trim()] as const)));
}

/** A longer list would bury the rest of its message. */
const MOST_LISTED = 60;

export function listHeaders({ cells }: Row): string {
  const headers = cells.filter((cell) => cell !== "");
  const more = headers.length > MOST_LISTED ? ` and ${headers.length - MOST_LISTED} more` : "";
  return `${headers.slice(0, MOST_LISTED).map(show).join(", ")}${more}`;
}

/** Each header of the map must be in the row, and leave no doubt about its column. */
export function checkHeadersNamed(row: Row, map: ColumnMap): void {
  const namedBy = new Map<number, string>();
  for (const [header, indexes] of columnsNamed(row, map)) {
    if (indexes.length === 0)
      throw badMap(`the file has no column ${show(header)}; line ${row.line} has ${listHeaders(row)}`);
    if (indexes.length > 1 && map[header].trim() !== "") {
      const [first, second] = indexes.map((index) => index + 1);
      throw badMap(`${show(header)} fits columns ${first} and ${second}; name one by its place, as in "#${second}"`);
    }
    for (const index of indexes) {
      const other = namedBy.get(index) ?? header;
      if (map[other] !== map[header]) throw badMap(`${show(other)} and ${show(header)} both name column ${index + 1}`);
      namedBy.set(index, header);
    }
  }
}
