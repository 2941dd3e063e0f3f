// Swaptions named in one cell, such as 1Yx10Y: in a column of rows, or across the top.

import { show } from "../../../diagnostics/errors.js";
import { badFile } from "../../source.js";
import { hasUnit, looksNumeric } from "../../table/numbers.js";
import { splitHeader } from "../../table/record-header.js";
import { type Cell, filledCells, type Row } from "../../table/row.js";
import { isMissing } from "../labels.js";
import { namesCaplets, namesCaps, namesSwaptions, STRIKE_UNIT, strikesOf } from "./caps.js";
import { type Grid, pairIn, type Written } from "./grid.js";
import { isAtTheMoney, isStrike, namesOffsets, offsetsAmong } from "./offsets.js";

/** 1Y6M may be one tenor, so it is a pair only beside others. */
const isSurePair = (cell: Cell = ""): boolean =>
  pairIn(cell) !== undefined && !/^\d+ ?y[a-w]* ?\d+ ?m/i.test(`${cell}`);

/** The column that names each row's swaption, or -1. One that only repeats the row's times does not count. */
export function pairColumn(header: Row, rows: readonly Row[]): number {
  const column = header.cells.findIndex((_, n) => rows.some(({ cells }) => isSurePair(cells[n])));
  const hasTimes = header.cells.some(
    (label, n) => n !== column && /expir|matur|tenor|term|length|tail|start/i.test(`${label}`),
  );
  return hasTimes ? -1 : column;
}

/** Whether a row is all pairs, after any corner. */
export function hasPairsAcross(row: Row): boolean {
  const cells = filledCells(row);
  return cells.some(isSurePair) && cells.slice(1).every(pairIn);
}

/** Whether a row of pairs heads the quotes below it, and is not the title of another table. */
export function headsPairsAcross(row: Row, below: Row | undefined): boolean {
  if (!below || !hasPairsAcross(row)) return false;
  const first = row.cells.findIndex(pairIn);
  const fits = (cell: Cell, n: number): boolean => n < first || isMissing(cell) || Boolean(pairIn(row.cells[n] ?? ""));
  return below.cells.slice(first).some(looksNumeric) && below.cells.every(fits);
}

/** Whether a row heads one quote for each pair below. The title of a cube is narrower, and its header has offsets. */
export function headsPairRows(row: Row, below: readonly Row[]): boolean {
  const column = pairColumn(row, below);
  if (column < 0 || row.cells.some(looksNumeric)) return false;
  const isHeaded = (cell: Cell, n: number): boolean => n === column || cell === "" || (row.cells[n] ?? "") !== "";
  return below[0].cells.some(looksNumeric) && below[0].cells.every(isHeaded);
}

/** The cell that gives a row's strike, or says what the quotes are. */
export function sideOf(header: Row, row: Row): Cell {
  return row.cells[header.cells.findIndex(pairIn) - 1] ?? "";
}

export const CAP_PAIR = "a label such as 1Yx10Y names a swaption; give a cap the columns expiry and maturity";

/** One row at the money, or a row for each strike or offset. */
export function readPairsAcross(grid: Grid, text: string, frequency: number | undefined): Written[] {
  const { header, rows } = grid;
  if ((namesCaps(text) || namesCaplets(text)) && !namesSwaptions(text)) throw badFile(CAP_PAIR);
  const isPair = (column: number): boolean => pairIn(header.cells[column] ?? "") !== undefined;
  grid.use(isPair);
  const { key, places } = splitHeader(sideOf(header, header));
  const sides = rows.map((row) => sideOf(header, row));
  const isSmile = !/date|asof/.test(key) && sides.every(isStrike);
  if (!isSmile && rows.length > 1) {
    const odd = rows.find((_, n) => !isStrike(sides[n])) ?? rows[0];
    throw badFile(
      `line ${odd.line}: expected a strike or an offset, got ${show(sideOf(header, odd))}; without them, keep one row`,
    );
  }
  const money = sides.findIndex(isAtTheMoney);
  const isBetween = money > 0 && money < sides.length - 1 && sides.some((cell) => /^[−-]\d/.test(`${cell}`));
  const stated = {
    places: namesOffsets(text) || key === "strike" ? places : 0,
    areRelative: isBetween || namesOffsets(text),
  };
  const strikes = isSmile ? sides : [];
  const offsets = offsetsAmong(strikes, stated, grid.numbers, grid.options);
  const rates = strikes.filter((cell) => !offsets.has(cell));
  const fixed = strikesOf(grid, rates, text.search(STRIKE_UNIT) >= 0);
  return rows.flatMap((row, n) => {
    const isRate = rates.includes(sides[n]) && looksNumeric(sides[n]);
    const strike = isRate
      ? { strike: fixed(sides[n], grid.numbers.read(sides[n])) }
      : { offset: offsets.get(sides[n]) };
    return header.cells.flatMap((label, column): Written[] => {
      const [expiry, tenor] = pairIn(label) ?? [];
      if (expiry === undefined || tenor === undefined || isMissing(row.cells[column] ?? "")) return [];
      const volatility = grid.volatility(row, column, !isRate);
      const quote = { type: "swaption", expiry, maturity: expiry + tenor, frequency, ...strike, volatility } as const;
      return [{ quote, isMarked: hasUnit(row.cells[column]) }];
    });
  });
}
