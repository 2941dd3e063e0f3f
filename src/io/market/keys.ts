// The columns of text that tell the series of a long table apart, whatever they are called.

import { show } from "../../diagnostics/errors.js";
import { looksLikeDate } from "../table/dates.js";
import { looksNumeric } from "../table/numbers.js";
import type { Cell, Row } from "../table/row.js";
import { otherKindOf } from "./kinds.js";
import { isFlag, isMissing, type Role, statedConventions } from "./labels.js";
import type { Conventions } from "./publishers/publisher.js";
import { findTenor } from "./tenors.js";
import { isOneOf } from "./vocabulary.js";

export interface Shape {
  /** Empty if the table has none. */
  readonly header: readonly Cell[];
  readonly rows: readonly Row[];
  /** The column that plays each role. */
  readonly roles: Partial<Record<Role, number>>;
  readonly valueColumns: readonly number[];
}

const namesAttribute = isOneOf("*type*, *kind*, *unit*, *compound*, *measure*, *descri*, *indicator*, *variable*");
const namesTiming = isOneOf("*settle*, *start*, *date*, *freq*");
const namesSampling = isOneOf("*freq*, *collection*");

const cellsAt = ({ cells }: Row, columns: readonly number[]): string => columns.map((i) => cells[i] ?? "").join(" ");

/** Each column of text that has no role, with its distinct cells. */
function attributesOf({ header, rows, roles, valueColumns }: Shape): [column: number, texts: string[]][] {
  const taken = [...Object.values(roles), ...valueColumns];
  const isText = (cell: Cell): boolean => !isMissing(cell) && !looksNumeric(cell) && !looksLikeDate(cell);
  return [...header.keys()]
    .filter(
      (i) => !taken.includes(i) && !isFlag(header[i]) && isText(rows.find(({ cells }) => cells[i])?.cells[i] ?? ""),
    )
    .map((i) => [i, [...new Set(rows.map(({ cells }) => String(cells[i] ?? "")))]]);
}

/** A column that says what the rates are. "Spot" under "settlement" does not. */
const describesRates = (header: Cell): boolean => namesAttribute(header) && !namesTiming(header);

/** What every row says alike, such as the instrument and the unit. A frequency would pass for a compounding. */
export function sharedAttributes(table: Shape, isSdmx: boolean): string[] {
  const counts = (label: Cell): boolean => (isSdmx ? !namesSampling(label) : describesRates(label));
  if (!table.header.some(counts)) return [];
  return attributesOf(table)
    .filter(([column, texts]) => texts.length === 1 && counts(table.header[column]))
    .map(([, [text]]) => text);
}

/** The warning for rows that are read alike, though a column gives them different conventions. */
export function mixedConventions(
  { header }: Shape,
  rows: readonly Row[],
  conventions: readonly (keyof Conventions)[],
): string | undefined {
  for (const column of [...header.keys()].filter((i) => describesRates(header[i]))) {
    const texts = new Set(rows.map(({ cells }) => cells[column] ?? "").filter((cell) => !looksNumeric(cell)));
    const stated = [...texts].map((text) => statedConventions(String(text)));
    for (const convention of conventions) {
      const found = [...new Set(stated.flatMap((one) => one[convention] ?? []))];
      if (found.length > 1)
        return `the column ${show(header[column])} mixes ${found.join(" and ")}, but all rows are read alike; convert them to one`;
    }
  }
  return undefined;
}

/**
 * Makes one column of series from those that are needed to leave one row to a date and maturity, and from any that
 * sets real or forward rates apart.
 */
export function withSeriesKey(table: Shape): Pick<Shape, "rows" | "roles"> {
  const { rows, roles, header } = table;
  const places = [roles.date, roles.maturity].filter((column) => column !== undefined);
  const namesTenors = ([, texts]: [number, string[]]): number => Number(texts.slice(0, 50).some(findTenor));
  const varying = attributesOf(table)
    .filter(([, texts]) => texts.length > 1)
    .sort((a, b) => (roles.maturity === undefined ? namesTenors(b) - namesTenors(a) : a[1].length - b[1].length));
  if (places.length === 0 || varying.length === 0) return { rows, roles };

  const keys = roles.series === undefined ? [] : [roles.series];
  const countWith = (more: number[]): number => new Set(rows.map((row) => cellsAt(row, [...places, ...more]))).size;
  const tellsKinds = (column: number): boolean => {
    const texts = new Set(rows.map(({ cells }) => String(cells[column] ?? "")));
    return new Set([...texts].slice(0, 200).map(otherKindOf)).size > 1;
  };
  let count = countWith(keys);
  for (const [column] of varying) {
    const finer = count < rows.length ? countWith([...keys, column]) : count;
    const mixesKinds = !keys.some(tellsKinds) && tellsKinds(column);
    if (finer > count || mixesKinds) keys.push(column);
    count = finer;
  }
  if (keys.length < 2) return { rows, roles: { ...roles, series: keys[0] } };
  return {
    rows: withJoined(
      rows,
      keys.sort((a, b) => a - b),
      header.length,
    ),
    roles: { ...roles, series: header.length },
  };
}

/** For a history, where each maturity of each curve is a series. */
export function byTenorAndSeries(
  { rows, roles, header }: Shape,
  date: number,
  maturity: number,
): Pick<Shape, "rows" | "roles"> {
  const { series } = roles;
  if (series === undefined || new Set(rows.map((row) => cellsAt(row, [date, series]))).size === rows.length)
    return { rows, roles: { date, series: series ?? maturity } };
  const joined = header.length + 1;
  return { rows: withJoined(rows, [series, maturity], joined), roles: { date, series: joined } };
}

/** Puts the joined text of some columns in a new one. */
function withJoined(rows: readonly Row[], columns: readonly number[], target: number): Row[] {
  return rows.map((row) => ({
    ...row,
    cells: Array.from({ length: target + 1 }, (_, i) => (i < target ? (row.cells[i] ?? "") : cellsAt(row, columns))),
  }));
}
