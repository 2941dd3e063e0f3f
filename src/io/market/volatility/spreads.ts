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
