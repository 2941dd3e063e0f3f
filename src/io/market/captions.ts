// What the rows above the quotes say of each column: a header of several rows, rows of metadata, or a legend.

import { timeUnit } from "../../dates/tenor.js";
import { show } from "../../diagnostics/errors.js";
import { badFile } from "../source.js";
import { looksLikeDate } from "../table/dates.js";
import { looksNumeric } from "../table/numbers.js";
import { splitHeader } from "../table/record-header.js";
import { type Cell, filledCells, type Row } from "../table/row.js";
import { otherKindOf } from "./kinds.js";
import { isCode, isFlag, isMissing, roleOf } from "./labels.js";
import { isTenor } from "./tenors.js";
import { isOneOf } from "./vocabulary.js";

export interface Caption {
  /** What names the column, apart from its header. */
  readonly names: readonly string[];
  /** What may state its conventions, but does not tell one curve from another. */
  readonly remarks: readonly string[];
}

export interface Heading {
  readonly header: Row | undefined;
  /** By column. */
  readonly captions: readonly Caption[];
  /** The lines that speak of single columns, and so are no titles. */
  readonly lines: ReadonlySet<number>;
}

/** The first cells of rows that describe the columns. */
const METADATA = {
  unit: isOneOf(
    "unit, units, unit of measure, units of measure, Einheit, unité, unidad, unidades, unità, unidade, enhet, eenheid, descripción de las unidades, 単位, 单位",
  ),
  multiplier: isOneOf("multiplier, unit multiplier, dimension, magnitude, Multiplikator"),
  other: isOneOf(
    `source*, Quelle*, fuente*, fonte*, frequen*, frecuencia*, periodicit*, decimal*, dezimal*, publi*, last update*,
    updated*, Stand vom*, comment*, Kommentar*, Bemerkung*, note, notes, nota, notas, method*, time format*,
    Format der Zeit*, category*, Kategorie*, número secuencial*, BBK*`,
  ),
};
const namesColumns = isOneOf("title, description, series description, name");

export function metadataKind({ cells }: Row): keyof typeof METADATA | undefined {
  // The same word may head a column, beside other headers.
  if (cells.slice(1).some((cell) => roleOf(cell) !== undefined)) return undefined;
  return (["unit", "multiplier", "other"] as const).find((kind) => METADATA[kind](cells[0]));
}

function checkMultipliers({ cells, line }: Row): void {
  const isScale = (cell: Cell): boolean =>
    /^[1-9][\d,. ]*0$|^[2-9]$|^0[.,]0*1$|^-\d$|hundred|thousand|tausend|[mb]illi|miles/i.test(String(cell)) &&
    Number(cell) !== 1;
  const scaled = cells.slice(1).find(isScale);
  if (scaled !== undefined)
    throw badFile(`line ${line}: a column is scaled by ${show(scaled)}, so it holds no plain rates; remove it`);
}

/** The counts of a row such as "months: | 1 | 2", if it is one. */
function countsOf(row: Row): Cell[] | undefined {
  const [corner = "", ...counts] = filledCells(row);
  const { key, toYears = timeUnit(key) } = splitHeader(corner);
  return toYears && counts.length > 1 && counts.every(looksNumeric) ? counts : undefined;
}

/** Moves the unit from the corner to each count. */
function asTenors(row: Row): Row {
  const [corner] = filledCells(row);
  const { key, unit, toYears } = splitHeader(corner);
  const word = toYears ? unit : timeUnit(key) && String(corner).replace(/\P{L}/gu, "");
  // A spreadsheet that adds up twelfths leaves counts such as 2.9999999.
  const tidy = (count: Cell): Cell =>
    Math.abs(Number(count) - Math.round(Number(count))) < 1e-5 ? Math.round(Number(count)) : count;
  return { ...row, cells: row.cells.map((cell) => (cell === "" || cell === corner ? "" : `${tidy(cell)} ${word}`)) };
}

const namesIn = (row: Row): number =>
  row.cells.filter((cell) => roleOf(cell) !== undefined || looksNumeric(cell) || isTenor(cell)).length;

/** The row that labels the columns, and the lines that it is made of. */
function findHeader(above: readonly Row[]): [header: Row | undefined, lines: number[]] {
  const scales = above.filter(countsOf);
  if (scales.length > 0) {
    const whole = scales.find((row) => countsOf(row)?.every((count) => Number.isInteger(Number(count))));
    return [asTenors(whole ?? scales[0]), scales.map(({ line }) => line)];
  }
  const wide = above.filter((row) => filledCells(row).length >= 2);
  const [before, last] = [wide.at(-2), wide.at(-1)];
  if (!last) return [above.findLast((row) => row.cells[0] === ""), []];
  if (!before || before.cells.length !== last.cells.length) return [last, []];
  const isCodes = (row: Row): boolean => filledCells(row).every((cell) => isCode(String(cell)));
  if (isCodes(before) && namesIn(last) === 0) return [before, []];
  // A row of units may come between the header and the quotes. A label that is merged over both rows is no unit.
  const units = { ...last, cells: last.cells.map((cell, i) => (last.merged?.has(i) ? "" : cell)) };
  if (namesIn(before) <= namesIn(units)) return [last, []];
  const withUnit = (label: Cell, unit: string): Cell =>
    unit && !looksNumeric(label) && !isTenor(label) ? `${label} (${unit})` : label;
  const cells = before.cells.map((label, i) => withUnit(label, String(units.cells[i]).replace(/^[([]|[)\]]$/g, "")));
  return [{ ...before, cells }, []];
}

/** A row's text for each of the columns, if it speaks of them one by one or in groups, and is no title. */
function textsOf(row: Row, columns: readonly number[]): string[] | undefined {
  const texts = columns.map((column) => String(row.cells[column] ?? ""));
  const filled = texts.filter(Boolean);
  if (filled.length === 0 || filled.some(looksLikeDate)) return undefined;
  // A row of bare numbers may only number the columns, so it says nothing of them.
  if (filled.every(looksNumeric) && roleOf(row.cells[0]) !== "maturity") return undefined;
  if (filled.length === texts.length || metadataKind(row) || namesColumns(row.cells[0])) return texts;
  if (filled.length < 2 || (row.cells[0] !== "" && roleOf(row.cells[0]) === undefined)) return undefined;
  // The name of a group stands above its first column.
  for (let i = 1; i < texts.length; i++) texts[i] ||= texts[i - 1];
  return texts;
}

/** Whether a row is a title spread over cells, such as "Currency | EUR | Type | Zero". Names of curves would repeat. */
function isTitleOver(texts: readonly string[], labels: readonly Cell[]): boolean {
  const allDiffer = (cells: readonly Cell[]): boolean => new Set(cells).size === cells.length;
  if (texts.every(isCode)) return false;
  return labels.every(isTenor) && allDiffer(labels) && allDiffer(texts) && !texts.some(otherKindOf);
}

/** Reads the rows above the quotes. */
export function readHeading(above: readonly Row[]): Heading {
  const hasPlainRow = above.some((row) => !metadataKind(row) && row.cells.slice(1).some((cell) => cell !== ""));
  const kindOf = (row: Row): ReturnType<typeof metadataKind> => (hasPlainRow ? metadataKind(row) : undefined);
  const [found, used] = findHeader(above.filter((row) => !kindOf(row)));
  const lines = new Set(used);
  if (!found) return { header: undefined, captions: [], lines };

  const others = above.filter(({ line }) => line !== found.line && !lines.has(line));
  // In a header of two rows, "Date" may stand in the upper one.
  const upper = others.findLast((row) => row.line === found.line - 1 && filledCells(row).length > 1);
  const cells = found.cells.map((cell, i) => {
    const over = upper?.cells[i] ?? "";
    return cell === "" && (roleOf(over) || isFlag(over)) ? over : cell;
  });
  const corner = cells[0] === "" || roleOf(cells[0]) ? 0 : Math.max(cells.findIndex(roleOf), 0);
  const columns = [...cells.keys()].filter(
    (i) => i > corner && cells[i] !== "" && !isFlag(cells[i]) && !roleOf(cells[i]),
  );
  const captions = cells.map(() => ({ names: [] as string[], remarks: [] as string[] }));
  for (const row of others) {
    const kind = kindOf(row);
    const named = kind || filledCells(row).length < 2 ? -1 : cells.indexOf(row.cells[0]);
    if (kind === "multiplier" && row.line > found.line - others.length) checkMultipliers(row);
    if (columns.includes(named)) {
      captions[named].names.push(...filledCells(row).slice(1).map(String));
      lines.add(row.line);
      continue;
    }
    const isPair =
      columns.length === 1 && row.line < found.line && row.cells[0] !== "" && !kind && !isCode(`${cells[1]}`);
    const texts = isPair || kind === "multiplier" || kind === "other" ? undefined : textsOf(row, columns);
    if (
      !texts ||
      (!kind &&
        isTitleOver(
          texts,
          columns.map((column) => cells[column]),
        ))
    )
      continue;
    const isUnit = kind === "unit" || texts.every((text) => /^[([].*[)\]]$|^%|^(per ?cent|bps?)$/i.test(text));
    // Columns in different units must not make one curve.
    const isRemark = isUnit && new Set(texts.filter(Boolean)).size === 1;
    for (const [i, text] of texts.entries()) {
      if (!isMissing(text) && text !== cells[columns[i]])
        captions[columns[i]][isRemark ? "remarks" : "names"].push(text);
    }
    if (new Set(texts).size > 1) lines.add(row.line);
  }
  return { header: { ...found, cells }, captions, lines };
}
