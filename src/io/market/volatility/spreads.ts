// Skews quoted as differences from the at-the-money volatility.

import { describeQuote } from "../../../calibration/volatility/quotes.js";
import { note, tell } from "../../../diagnostics/diagnostic.js";
import { badFile, type ReadOptions } from "../../source.js";
import { sizesOf } from "../../table/unit.js";
import { mentions } from "../vocabulary.js";
import type { Written } from "./grid.js";
import { describeOffset } from "./offsets.js";

const namesSpreads = mentions("vol spread*, volatility spread*, skew spread*, atm vol*, difference*");
/** As a share of the ATM volatility, a typical quote of a smile is near 1, and a typical spread is near 0.1. */
const SPREAD_DIVIDE = 0.4;
/** A table is unlike the rest if it is past the divide by this factor, which leaves room for a far wing. */
const MARGIN = 2;
/** Positive numbers below this share are in another unit, as likely as they are spreads. */
const OTHER_UNIT = 0.02;

export const optionKey = ({ quote: { type, expiry, maturity } }: Written): string =>
  `${type} ${expiry.toPrecision(9)} ${maturity.toPrecision(9)}`;
const isWing = ({ quote }: Written): boolean => Boolean(quote.offset);
const named = ({ quote }: Written): string =>
  `${describeQuote({ ...quote, offset: undefined })} at ${describeOffset(quote.offset ?? 0)}`;

/** The quotes of all the tables as whole volatilities. Their sizes show whether those with an offset are spreads. */
export function withoutSpreads(tables: readonly (readonly Written[])[], text: string, options: ReadOptions): Written[] {
  const all = tables.flat();
  const isLevel = (one: Written): boolean => !isWing(one) && one.quote.strike === undefined && one.quote.volatility > 0;
  const levels = new Map(all.filter(isLevel).map((one) => [optionKey(one), one]));
  const levelOf = (one: Written): Written | undefined => levels.get(optionKey(one));
  /** NaN where no quote can be compared. */
  const shareOf = (quotes: readonly Written[]): number => {
    const compared = quotes.filter((one) => isWing(one) && levelOf(one)?.isMarked === one.isMarked);
    const shares = compared.map((one) => one.quote.volatility / (levelOf(one)?.quote.volatility ?? 1));
    return shares.length ? sizesOf(shares).median : Number.NaN;
  };
  const share = shareOf(all);
  const arePositive = all.every(({ quote }) => quote.volatility > 0);
  const isSaid = all.some(isWing) && namesSpreads(text);
  const areSpreads = Number.isNaN(share) ? isSaid || !arePositive : share < SPREAD_DIVIDE;
  const isUnlike = (own: number): boolean =>
    areSpreads ? own > SPREAD_DIVIDE * MARGIN : own < SPREAD_DIVIDE / MARGIN || own > 1 / OTHER_UNIT;
  if (tables.map(shareOf).some(isUnlike) || (share < OTHER_UNIT && arePositive && !isSaid))
    throw badFile("some quotes are unlike those at the money; write all in one unit, and all or none as spreads");
  if (areSpreads)
    tell(options, note("assumed", "quotes away from the money are read as spreads to the ATM volatility"));
  return all.flatMap((one) => {
    const level = levelOf(one);
    let { volatility } = one.quote;
    if (areSpreads && !isLevel(one) && one.quote.strike === undefined) {
      if (!level || (volatility !== 0 && level.isMarked !== one.isMarked))
        throw badFile(`${named(one)} looks like a spread to the ATM volatility; give that too, in the same unit`);
      if (!isWing(one) && volatility === 0) return [];
      volatility = Number((volatility + (isWing(one) ? level.quote.volatility : 0)).toPrecision(14));
    }
    if (!(volatility > 0)) throw badFile(`${named(one)}: expected a positive volatility, got ${volatility}`);
    return [
      {
        isMarked: areSpreads && isWing(one) && level ? level.isMarked : one.isMarked,
        quote: { ...one.quote, volatility },
      },
    ];
  });
}

/** A row's spread to its ATM volatility, if it has one. */
export interface Spread {
  readonly line: number;
  readonly value: number | undefined;
  readonly isMarked: boolean;
}

/** Each of `rows` holds an ATM volatility, or 0 if another row has it. That is a quote too, once for each option. */
export function withSpreadColumn(
  rows: readonly Written[],
  spreads: readonly Spread[],
  options: ReadOptions,
): Written[] {
  const levels = new Map(rows.filter(({ quote }) => quote.volatility).map((one) => [optionKey(one), one]));
  const isAway = ({ quote }: Written): boolean => Boolean(quote.offset) || quote.strike !== undefined;
  const hasLevel = new Set(rows.filter((one) => !isAway(one)).map(optionKey));
  tell(options, note("assumed", "each quote is read as its ATM volatility plus its spread"));
  return rows.flatMap((one, n) => {
    const { line, value = 0, isMarked } = spreads[n];
    const level = levels.get(optionKey(one));
    const fault = (problem: string): Error => badFile(`line ${line}: ${problem}`);
    if (!level) throw fault("a volatility spread needs its ATM volatility");
    if (one.quote.volatility && one.quote.volatility !== level.quote.volatility)
      throw fault(`${describeQuote(one.quote)} has two ATM volatilities; keep one`);
    if (value && !isAway(one)) throw fault("a volatility spread needs a strike or an offset");
    if (value && isMarked !== level.isMarked) throw fault("give the ATM volatility and its spread the same unit");
    const money = { ...level, quote: { ...level.quote, strike: undefined, offset: undefined } };
    const added = hasLevel.has(optionKey(one)) ? [] : [money];
    hasLevel.add(optionKey(one));
    if (isAway(one) && spreads[n].value === undefined) return added;
    const volatility = Number((level.quote.volatility + value).toPrecision(14));
    return [...added, { isMarked: level.isMarked, quote: { ...one.quote, volatility } }];
  });
}
