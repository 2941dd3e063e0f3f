// A grid of caps: maturities down, and strikes across.

import { DEFAULT_FREQUENCIES } from "../../../calibration/volatility/quotes.js";
import { show } from "../../../diagnostics/errors.js";
import { badFile } from "../../source.js";
import { hasUnit, looksNumeric, movePoint } from "../../table/numbers.js";
import { splitHeader } from "../../table/record-header.js";
import type { Cell } from "../../table/row.js";
import { guessUnit, PLACES, sizesOf } from "../../table/unit.js";
import { isMissing } from "../labels.js";
import { isTenor } from "../tenors.js";
import { mentions, wordsOf } from "../vocabulary.js";
import type { Grid, Written } from "./grid.js";
import { isAtTheMoney } from "./offsets.js";

const isMoneyStrike = (cell: Cell): boolean =>
  /^((atmf?)?(strike|stk|k)|atmf?(rate|forward|fwd)|forward|fwd)$/.test(splitHeader(cell).key);
export const namesCaps = mentions("cap, caps, floor, floors");
export const namesCaplets = mentions("caplet, caplets, floorlet, floorlets, optionlet, optionlets, stripped");
export const namesSwaptions = mentions("swaption, swaptions");
const namesTime = mentions("*tenor*, *expir*, *matur*");
/** A smile does not change a volatility by this factor, so an ATM cell that far from its row is something else. */
const WIDEST_SMILE = 3;

/** The unit in "Strike (%)", which is not that of the volatilities. */
export const STRIKE_UNIT = /\b(?:strikes?|stk|atmf? rate|forward|fwd) ?(?:\(|\[|in )?(?:%|percent)[)\]]?/gi;

/** Whether the words or the header show a grid of caps. Throws if it has strikes, and may be something else. */
export function isCapGrid({ header, corner, rows }: Grid, text: string): boolean {
  const across = header.cells.filter((_, column) => column !== corner);
  const words = wordsOf(text);
  const hasTenors = across.some((cell) => !looksNumeric(cell) && isTenor(cell));
  const numbers = across.filter(looksNumeric);
  // A bare 0.083 beside 1 and 5 is a month.
  const areRates =
    numbers.some((cell) => hasUnit(cell) || /^[−-]|^0$/.test(`${cell}`)) ||
    (numbers.length > 1 && numbers.every((cell) => /^0[.,](0|1[0-5]?$)/.test(`${cell}`)));
  const hasStrikes = !hasTenors && (areRates || across.some(isAtTheMoney) || /\bstrikes\b|[\\/] ?strike/.test(words));
  const hasMaturities = /^(cap )?(matur|tenor|term)/i.test(String(header.cells[corner]));
  if (namesCaplets(text))
    throw badFile(
      "these are the volatilities of single caplets; give each as a row with type cap, expiry and maturity",
    );
  if (!hasStrikes && !namesCaps(text)) return false;
  if (namesSwaptions(text)) {
    if (hasTenors) return false;
    throw badFile(
      "a grid of swaptions has tenors such as 10Y across; with strikes across, it needs the columns expiry and tenor",
    );
  }
  const hasBareSides = !hasStrikes && rows.every((row) => looksNumeric(row.cells[corner] ?? ""));
  if (hasTenors || (hasBareSides && !hasMaturities))
    throw badFile("a grid of caps has maturities such as 5Y down, and strikes such as 3% across");
  if (!namesCaps(text) && !hasMaturities)
    throw badFile(
      "a grid of strikes could be caps or swaptions; for caps, say so in a title, or name the first column maturity",
    );
  return true;
}

/** Turns the strikes of these cells into decimals. Refuses them if their unit is unsure. */
export function strikesOf(
  grid: Grid,
  cells: readonly Cell[],
  isPercent: boolean,
): (cell: Cell, value: number) => number {
  const bare = cells.filter((cell) => looksNumeric(cell) && !hasUnit(cell));
  const numbers = bare.map((cell) => grid.numbers.read(cell));
  const { unit, isSure } = guessUnit("strike", numbers, isPercent ? "percent" : undefined);
  if (!isSure)
    throw badFile(`the unit of the strike ${show(sizesOf(numbers).largest)} is not clear; write strikes with %`);
  return (cell, value) => (hasUnit(cell) ? value : movePoint(value, PLACES[unit]));
}

export function readCapGrid(grid: Grid, text: string, frequency: number | undefined): Written[] {
  const { header, rows, corner } = grid;
  const columnOf = (test: (cell: Cell) => boolean, what: string): number => {
    const [first = -1, second] = [...header.cells.keys()].filter((n) => n !== corner && test(header.cells[n]));
    if (second === undefined) return first;
    throw badFile(`line ${header.line}: columns ${first + 1} and ${second + 1} both give ${what}`);
  };
  const money = columnOf(isAtTheMoney, "the ATM volatility; name a column of strikes ATM strike");
  const moneyStrike = columnOf(isMoneyStrike, "the ATM strike");
  if (columnOf(namesTime, "a time") >= 0)
    throw badFile(
      "a grid of caps has one column of times; give others as rows of expiry, tenor, strike and volatility",
    );
  grid.use((column) => column === money || column === moneyStrike);
  const fixed = strikesOf(grid, header.cells, text.search(STRIKE_UNIT) >= 0 && moneyStrike < 0);
  const moneyCells = rows.map((row) => row.cells[moneyStrike] ?? "");
  const atTheMoney = strikesOf(grid, moneyCells, splitHeader(header.cells[moneyStrike] ?? "").places === 2);
  // A spot cap leaves out the caplet that has already fixed.
  const expiry = 1 / (frequency ?? DEFAULT_FREQUENCIES.cap);
  return rows.flatMap((row) => {
    const strikeAt = (column: number): number | undefined => {
      if (column !== money) return fixed(header.cells[column], grid.rate(header, column));
      const cell = row.cells[moneyStrike] ?? "";
      return isMissing(cell) ? undefined : atTheMoney(cell, grid.rate(row, moneyStrike));
    };
    const columns = grid.quoted(row).filter((column) => column !== moneyStrike);
    const volatilities = columns.map((column) => grid.volatility(row, column));
    const others = volatilities.filter((_, n) => columns[n] !== money);
    const own = volatilities[columns.indexOf(money)];
    if (others.length > 0 && (own < Math.min(...others) / WIDEST_SMILE || own > WIDEST_SMILE * Math.max(...others)))
      throw badFile(
        `line ${row.line}: ${show(row.cells[money])} is unlike the row's other volatilities; if it is a strike, name its column ATM strike`,
      );
    const terms = { type: "cap", expiry, maturity: grid.side(row), frequency, ...grid.extras(row) } as const;
    return columns.map((column, n) => ({
      quote: { ...terms, strike: strikeAt(column), volatility: volatilities[n] },
      isMarked: hasUnit(row.cells[column]),
    }));
  });
}
