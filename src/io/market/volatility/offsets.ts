// Strikes given as distances from the money, in cells, titles and names.

import { note, tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { badFile, type ReadOptions } from "../../source.js";
import { hasUnit, looksNumeric, movePoint, type NumberReader } from "../../table/numbers.js";
import { splitHeader } from "../../table/record-header.js";
import type { Cell } from "../../table/row.js";
import { guessUnit, PLACES, sizesOf, UNIT_NAMES } from "../../table/unit.js";
import { mentions } from "../vocabulary.js";

/** Whether a column's key is that of offsets, such as "strike offset" or "bps from ATM". */
export const isOffsetKey = (key: string): boolean =>
  !/vol/.test(key) && /offset|moneyness|^(strike|atm)?spread$|^rel(ative)?strike|(vs|from|to|over)atmf?$/.test(key);
export const namesOffsets = mentions("relative, offset, offsets, moneyness, strike spread*");
/** The unit in "offset from ATM (bp)", which is not that of the volatilities. */
export const OFFSET_UNIT =
  /\b(?:offsets?|moneyness|strikes?(?: spreads?)?)(?: (?:from|to) atmf?)? ?(?:\(|\[|in )?(%|percent|bps?\b|basis points)[)\]]?/gi;
/** No market quotes a strike further than this from the money. */
const FURTHEST = 0.1;
/** Strikes that are rates seldom reach −1%. */
const LOWEST_RATE_BP = 100;

const plain = (cell: Cell): string => String(cell).replace(/[−–]/g, "-");
export const isAtTheMoney = (cell: Cell): boolean =>
  /^atmf?(normal|lognormal|black|flat)?(vols?|volatility)?$/.test(splitHeader(cell).key);
/** The signed number in "ATM + 100bp". */
const distanceIn = (cell: Cell): string | undefined =>
  /^atmf? ?([+-]) ?([\d.,]+ ?(?:%|bps?)?)$/i.exec(plain(cell))?.slice(1).join("");
export const isFromTheMoney = (cell: Cell): boolean => distanceIn(cell) !== undefined;
export const isStrike = (cell: Cell): boolean => looksNumeric(cell) || isAtTheMoney(cell) || isFromTheMoney(cell);

/** The decimal places that bare offsets move by, from their size. */
function guessPlaces(numbers: readonly number[], options: ReadOptions): number {
  const { largest } = sizesOf(numbers);
  if (largest === 0) return 0;
  if (numbers.includes(1) && numbers.every((value) => value > 0) && largest > 1 && largest < 5)
    throw badFile(
      "the offsets could be ratios of the strike to the forward rate; write each as a distance, with bp or %",
    );
  const { unit, isSure } = guessUnit("offset", numbers);
  if (!isSure) throw badFile(`the unit of the offset ${show(largest)} is not clear; write it with bp or %`);
  tell(options, note("assumed", `offsets from the money that have no unit are read ${UNIT_NAMES[unit]}`));
  return PLACES[unit];
}

/** Whether strikes that no word explains are distances. Rates can be 0 or negative too, but are seldom in bp. */
function lookRelative(cells: readonly Cell[], places: number, numbers: NumberReader, options: ReadOptions): boolean {
  const numeric = cells.filter(looksNumeric);
  const values = numeric.map((cell) => numbers.read(cell));
  const [least, most] = [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), 0)];
  const isBp =
    places === 4 || numeric.some((cell) => /bps?$/i.test(`${cell}`)) || guessUnit("strike", values).unit === "bp";
  const isBalanced = least < 0 && least === -most;
  // Many cubes reach further up than down.
  const isMirrored = isBalanced || (least <= -LOWEST_RATE_BP && values.includes(-least));
  if (numeric.some((cell) => /^\+/.test(`${cell}`)) || (isBp && isMirrored)) {
    tell(options, note("assumed", "the strikes are read as offsets from the money, because of their signs"));
    return true;
  }
  const advice = "write an offset as ATM+50bp, and a rate as 0.5%";
  if (isBp && least <= 0) throw badFile(`the strikes could be rates or offsets from the money; ${advice}`);
  if (isBalanced || (isBp && cells.some(isAtTheMoney)))
    tell(options, warning("reading", `the strikes are read as rates, but could be offsets from the money; ${advice}`));
  return false;
}

/**
 * The offset, as a decimal, of each of these strikes that is one. `places` is from their stated unit, or 0, and
 * `areRelative` is whether the file says that plain numbers are offsets.
 */
export function offsetsAmong(
  strikes: readonly Cell[],
  { places, areRelative }: { places: number; areRelative: boolean },
  numbers: NumberReader,
  options: ReadOptions,
): Map<Cell, number> {
  const cells = [...new Set(strikes)];
  const takesNumbers = areRelative || lookRelative(cells, places, numbers, options);
  const distances = cells.flatMap((cell) => {
    const distance = distanceIn(cell) ?? (takesNumbers && looksNumeric(cell) ? cell : undefined);
    return distance === undefined ? [] : [{ cell, value: numbers.read(distance), isBare: !hasUnit(distance) }];
  });
  const bare = distances.filter(({ isBare }) => isBare).map(({ value }) => value);
  const barePlaces = places || guessPlaces(bare, options);
  return new Map(
    distances.map(({ cell, value, isBare }) => {
      const offset = isBare ? movePoint(value, barePlaces) : value;
      if (!(Math.abs(offset) <= FURTHEST))
        throw badFile(`expected an offset within 10% of the money, got ${show(cell)}`);
      return [cell, offset];
    }),
  );
}

const SIZE = String.raw`(?<size>\d{1,4}(?:[.,]\d+)?)`;
const UNIT = String.raw` ?(?<unit>%|pct\b|bps?\b)`;
/** A number with no unit is no offset if it starts a date or a tenor, as in "ATM - 20 Dec". */
const END = String.raw`(?:${UNIT}|(?!\w|[-/.,:]\d|[ -](?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|y|mo|\d\d? \d)))`;
const SIGN = "(?<sign>[+-]|minus|plus)";
const IN_TITLES = [
  String.raw`\b(?:offset|moneyness|strike spread)(?: ?\((?<stated>%|bps?)\))?[\s:=]*${SIGN}? ?${SIZE}${END}`,
  String.raw`\batmf? ?${SIGN} ?${SIZE}${END}`,
  String.raw`${SIZE}${UNIT} (?<sign>above|below|over|under)\b`,
  String.raw`(?<![\w.])${SIGN}${SIZE} ?(?<unit>bps?\b)`,
  String.raw`^(?:strike[\s:=]*)?${SIGN} ?${SIZE}(?:${UNIT})?$`,
];
const IN_NAMES = [
  String.raw`(?<sign>minus|plus|\+|\b(?:m|p|neg|pos|up|down|dn)|(?<=^| |atm)-) ?${SIZE}${END}`,
  String.raw`(?<sign>-)?(?<![\d.])${SIZE} ?(?<unit>bps?\b)`,
  `^${SIZE}$`,
];

/** The offsets that a title, or the name of a sheet or file, gives; and the text without them. */
export function statedOffsets(text: string, isName = false): [offsets: number[], rest: string] {
  // In a name, the amount beside these words is that of shifted lognormal quotes.
  if (isName && /shift|displace|sln/i.test(text)) return statedOffsets(text);
  const found = new Set<number>();
  let rest = plain(text).replaceAll("_", " ");
  for (const source of isName ? [...IN_TITLES, ...IN_NAMES] : IN_TITLES) {
    rest = rest.replace(new RegExp(source, "gim"), (words, ...match) => {
      const { sign = "", size, stated, unit = stated } = match.at(-1) as Record<string, string | undefined>;
      const value = Number(size?.replace(",", "."));
      // Without a unit, only a round count of basis points is told from a year, a version or a copy's number.
      const isExplicit = /^(atmf? ?)?(\+|minus|plus|offset|moneyness)/i.test(words);
      if (!unit && !(value % (isExplicit || !isName ? 5 : 25) === 0 && value <= 500)) {
        if (isExplicit || (!isName && value < 5))
          throw badFile(`the unit of the offset in ${show(words)} is not clear; write it with bp or %`);
        return words;
      }
      const offset = movePoint(value, /^(%|pct)/i.test(unit ?? "") ? 2 : 4);
      found.add(offset && /^(-|m|neg|d|below|under)/i.test(sign) ? -offset : offset);
      return " ";
    });
  }
  return [[...found], rest];
}

export const describeOffset = (offset: number): string =>
  offset ? `ATM${offset > 0 ? "+" : ""}${movePoint(offset, -4)}bp` : "ATM";
