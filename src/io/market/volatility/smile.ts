// A grid with strikes or offsets across, and an option on each row.

import { DEFAULT_FREQUENCIES } from "../../../calibration/volatility/quotes.js";
import { parseTenor } from "../../../dates/tenor.js";
import { badFile, type ReadOptions } from "../../source.js";
import { hasUnit, looksNumeric } from "../../table/numbers.js";
import type { Row } from "../../table/row.js";
import { isTenor } from "../tenors.js";
import { mentions } from "../vocabulary.js";
import { namesCaplets, namesCaps, namesSwaptions, STRIKE_UNIT, strikesOf } from "./caps.js";
import { type Grid, pairIn, type Written } from "./grid.js";
import { isAtTheMoney, isStrike, namesOffsets, OFFSET_UNIT, offsetsAmong } from "./offsets.js";

export const isLength = mentions("*tenor*, *matur*, *term*, *length*, tail");
type Times = (row: Row) => readonly [expiry: number, tenor: number];

/** The time that all of a table's swaptions share, from words such as "expiry 1Y" or "10Y tenor". */
export function statedSide(text: string): { isExpiry: boolean; time: number } | undefined {
  const [side, time] = ["(?<side>expiry|tenor|tail)", String.raw`(?<time>\d+ ?[my][a-z]*)`];
  const { groups } =
    new RegExp(String.raw`\b${side}[\s:=]*${time}`, "i").exec(text) ??
    new RegExp(String.raw`\b${time} (?:swap |option )?${side}\b`, "i").exec(text) ??
    {};
  return groups && isTenor(groups.time)
    ? { isExpiry: /^e/i.test(groups.side), time: parseTenor(groups.time) }
    : undefined;
}

/** From a cell such as 1Yx10Y, or from two columns. Also returns the second column, or -1. */
function swaptionTimes(grid: Grid): [Times | undefined, number] {
  const { header, rows, corner } = grid;
  if (pairIn(rows[0].cells[corner] ?? "")) return [(row) => grid.pair(row), -1];
  const other = header.cells.findIndex((label, column) => {
    const first = rows[0].cells[column] ?? "";
    return column !== corner && !isStrike(label) && (isLength(label) || (!looksNumeric(first) && isTenor(first)));
  });
  if (other < 0) return [undefined, other];
  const label = String(header.cells[other]);
  const [expiry, tenor] = /^opt/i.test(label) ? [other, corner] : [corner, other];
  const times: Times = (row) => [
    grid.side(grid.labelled(row, expiry), expiry),
    grid.side(grid.labelled(row, tenor), tenor),
  ];
  if (/^maturity/i.test(label) && rows.map(times).every(([start, end]) => end > start))
    throw badFile("maturity could be the swap's length or its end; give the length, and name its column tenor");
  return [times, other];
}

/** Undefined for the other grids: swaptions with tenors across, and caps with rates across. */
export function readSmileGrid(
  grid: Grid,
  text: string,
  options: ReadOptions & { frequency?: number },
): Written[] | undefined {
  const { header, rows, corner } = grid;
  const across = header.cells.filter((_, column) => column !== corner);
  if (namesCaplets(text) || across.some((cell) => !looksNumeric(cell) && isTenor(cell))) return undefined;
  const isOfCaps = namesCaps(text) && !namesSwaptions(text);
  const [ownTimes, other] = isOfCaps ? [undefined, -1] : swaptionTimes(grid);
  const money = header.cells.findIndex(isAtTheMoney);
  const isBetween = /^[−-]\d/.test(`${header.cells[money - 1]}`) && /^[\d.,]*[1-9]/.test(`${header.cells[money + 1]}`);
  const [unit] = [...text.matchAll(OFFSET_UNIT)].map((match) => match[1]);
  const places = unit === undefined ? 0 : /^b/i.test(unit) ? 4 : 2;
  // Bare numbers under one column of times may be tenors.
  if (!ownTimes && money < 0 && !places && across.every((cell) => /^(0?[\d.,]{1,2}|[1-9]\d?[.,]\d+)$/.test(`${cell}`)))
    return undefined;
  const stated = { places, areRelative: isBetween || namesOffsets(text) };
  const offsets = offsetsAmong(across.filter(isStrike), stated, grid.numbers, options);
  if (!ownTimes && offsets.size === 0) return undefined;

  const side = isOfCaps ? undefined : statedSide(text);
  const times: Times | undefined =
    ownTimes ?? (side && ((row) => (side.isExpiry ? [side.time, grid.side(row)] : [grid.side(row), side.time])));
  if (!times && !isOfCaps && (namesSwaptions(text) || !/^matur/i.test(`${header.cells[corner]}`)))
    throw badFile("a smile of swaptions needs the columns expiry and tenor; for caps, say so in a title");
  if (!times && across.some(mentions("*tenor*, *expir*, *matur*")))
    throw badFile(
      "a grid of caps has one column of times; give others as rows of expiry, tenor, strike and volatility",
    );
  grid.use((column) => column === other || isStrike(header.cells[column]));
  const rates = across.filter((cell) => !offsets.has(cell));
  const fixed = strikesOf(grid, rates, text.search(STRIKE_UNIT) >= 0);
  const { frequency } = options;
  return rows.flatMap((row) => {
    const [expiry, tenor] = times?.(row) ?? [1 / (frequency ?? DEFAULT_FREQUENCIES.cap)];
    const maturity = tenor === undefined ? grid.side(row) : expiry + tenor;
    const terms = { type: times ? "swaption" : "cap", expiry, maturity, frequency, ...grid.extras(row) } as const;
    return grid
      .quoted(row)
      .filter((column) => column !== other)
      .map((column) => {
        const label = header.cells[column] ?? "";
        const offset = isAtTheMoney(label) ? 0 : offsets.get(label);
        const strike = offset === undefined ? { strike: fixed(label, grid.rate(header, column)) } : { offset };
        const volatility = grid.volatility(row, column, offset !== undefined);
        return { quote: { ...terms, ...strike, volatility }, isMarked: hasUnit(row.cells[column]) };
      });
  });
}
