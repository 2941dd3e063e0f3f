// An option's value at an output time. Just before a right's date it has a kink that is narrower than the cells of a grid
// of several factors. There it is kept as two smooth tables instead: what holding on past that date is worth, and the gain
// from using the right. The option on that gain is then valued from its variance and skew.

import type { Market } from "../../../pricing/market.js";
import { cumulantsOfX, exchangeOfMoments } from "./gamma-law.js";
import { lookUp, type Table } from "./table.js";

interface Kink {
  readonly gain: Table;
  /** 1 if the holder has the right, and −1 if the other side does. */
  readonly side: number;
  /** Up to the right's date. */
  readonly moves: ReturnType<typeof cumulantsOfX>;
}

export interface Surface {
  readonly table: Table;
  readonly kink?: Kink;
}

/** In x, for the gain's slopes: large beside the rounding of a table, and small beside its cells. */
const BUMP = 1e-4;

/** `tables` are those of a `snapshot` at this time, and `next` is the first right after it. */
export function surfaceOf(
  market: Market,
  time: number,
  [table, gain]: readonly Table[],
  next: { readonly time: number; readonly side: number } | undefined,
): Surface {
  if (!gain || !next) return { table };
  return { table, kink: { gain, side: next.side, moves: cumulantsOfX(market, time, next.time) } };
}

/** One path's factors, as a block of one lane. */
const POINT = [0, 1, 2].map(() => new Float64Array(1));

/** The mean of the gain's positive part. Like a bond's price, 1 less or plus the gain is taken as an exponential of x. */
function optionOnGain({ gain, moves }: Kink, factors: readonly Float64Array[], lane: number): number {
  for (let j = 0; j < moves.length; j++) POINT[j][0] = Math.max(0, factors[j][lane]);
  const forward = lookUp(gain, POINT, 0);
  let [variance, third] = [0, 0];
  for (let j = 0; j < moves.length; j++) {
    const [x, { first, second, third: skew }] = [POINT[j][0], moves[j]];
    POINT[j][0] = x + BUMP;
    // In x at the right's date, of which a move now leaves only a part.
    const slope = first[1] > 0 ? (lookUp(gain, POINT, 0) - forward) / (BUMP * first[1]) : 0;
    POINT[j][0] = x;
    variance += slope ** 2 * (second[0] + second[1] * x);
    third += slope ** 3 * (skew[0] + skew[1] * x);
  }
  const risesWithRates = third > 0;
  const falling = risesWithRates ? 1 - forward : 1 + forward;
  return exchangeOfMoments(variance / falling ** 2, Math.abs(third) / falling ** 3, 1, falling, risesWithRates);
}

export function valueOn({ table, kink }: Surface, factors: readonly Float64Array[], lane: number): number {
  const value = lookUp(table, factors, lane);
  return kink ? value + kink.side * optionOnGain(kink, factors, lane) : value;
}

/** Each factor's x at time 0, as a block of one lane. */
export const startOf = ({ factors }: Market): Float64Array[] => factors.map(({ x0 }) => Float64Array.of(x0));
