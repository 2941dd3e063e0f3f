// cs01. A swap's par spread is moved by adding a flat intensity between each maturity and the next, as a bootstrap would.

import { checkDate, type Day } from "../../dates/day.js";
import { INSTANT } from "../../dates/moment.js";
import type { Credit, Issuer } from "../../model/credit.js";
import { perOwner } from "../../numerics/cache.js";
import { total } from "../../numerics/sums.js";
import { BASIS_POINT } from "../../trades/bond-figures.js";
import { type CdsContract, cdsContract, swapLabel } from "../../trades/credit/contract.js";
import type { Market } from "../market.js";
import { CdsLegs } from "./legs.js";
import { flatSurvival, moved, type Survival, survivalOf } from "./survival.js";

/** The flat intensities that raise one swap's par spread by 1, to first order, and leave the others'. */
export interface SpreadMove {
  readonly label: string;
  readonly starts: readonly number[];
  readonly intensities: readonly number[];
}

const STANDARD_TENORS = ["6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y"];
/** In intensity. A central difference then loses about 1e-10 to rounding, and less to its curvature. */
const STEP = 1e-6;
/** A spread that answers less than this to its own intensity is lost in rounding: the issuer will not live to see it. */
const LEAST_SLOPE = 1e-6;

/** The derivative of a value along some flat intensities. */
function slopeAlong(value: (move: Survival) => number, move: Omit<SpreadMove, "label">): number {
  const { starts, intensities } = move;
  const scale = STEP / Math.max(...intensities.map(Math.abs));
  if (!Number.isFinite(scale)) return 0;
  const at = (size: number): number =>
    value(
      flatSurvival(
        starts,
        intensities.map((one) => size * one),
      ),
    );
  return (at(scale) - at(-scale)) / (2 * scale);
}

/** `swaps` ascend. The slopes of their spreads in the intensities are a triangular matrix, and the moves are its inverse. */
export function spreadMoves(
  market: Market,
  survival: Survival,
  recovery: number,
  swaps: readonly CdsContract[],
  origin: Day | undefined,
): SpreadMove[] {
  const starts = [0, ...swaps.slice(0, -1).map(({ maturity }) => maturity.time)];
  const slopes: number[][] = [];
  for (const [i, swap] of swaps.entries()) {
    const legs = new CdsLegs(market, swap, [...starts, ...survival.knots(swap.maturity.time)]);
    const parSpread = (move: Survival): number => legs.parSpread(legs.on(moved(survival, move)), recovery);
    const alone = (j: number) => ({ starts, intensities: starts.map((_, k) => Number(k === j)) });
    const row = starts.slice(0, i + 1).map((_, j) => slopeAlong(parSpread, alone(j)));
    if (i > 0 && !(row[i] > LEAST_SLOPE)) break;
    slopes.push(row);
  }
  return slopes.map((_, raised) => {
    const intensities: number[] = [];
    for (const [i, row] of slopes.entries())
      intensities.push((Number(i === raised) - total(intensities.map((one, j) => one * row[j]))) / row[i]);
    return { label: swapLabel(swaps[raised], origin), starts: starts.slice(0, slopes.length), intensities };
  });
}

const known = perOwner((_: Issuer) => perOwner((_: Market["factors"]) => new Map<Day | undefined, SpreadMove[]>()));

/** For the swaps that the issuer was fitted to, or for standard tenors if none of those is still alive. */
export function issuerMoves(market: Market, credit: Credit, issuer: Issuer, date: Day | undefined): SpreadMove[] {
  const origin = date ?? (credit.date === undefined ? undefined : checkDate("date", credit.date));
  const byOrigin = known(issuer)(market.factors);
  const kept = byOrigin.get(origin);
  if (kept) return kept;
  const swapsOf = (maturities: readonly (number | string)[]): CdsContract[] =>
    maturities
      .map((maturity) => cdsContract(maturity, origin))
      .sort((a, b) => a.maturity.time - b.maturity.time)
      .filter(({ maturity }, n, all) => maturity.time > Math.max(0, all[n - 1]?.maturity.time ?? 0) + INSTANT);
  const own = swapsOf(issuer.maturities ?? []);
  const swaps = own.length > 0 ? own : swapsOf(STANDARD_TENORS);
  const moves = spreadMoves(market, survivalOf(issuer.intensity), issuer.recovery, swaps, origin);
  byOrigin.set(origin, moves);
  return moves;
}

/** `cs01`, and if asked its parts, of a value that is given as a function of the move. */
export function spreadRisk(
  value: (move: Survival) => number,
  moves: readonly SpreadMove[],
  { byTenor = false },
): { cs01: number; parts: Record<`cs01At${string}`, number> } {
  const cs01Of = (move: Omit<SpreadMove, "label">): number => BASIS_POINT * slopeAlong(value, move);
  const [{ starts }] = moves;
  const intensities = starts.map((_, j) => total(moves.map((move) => move.intensities[j])));
  const parts = byTenor ? moves.map((move) => [`cs01At${move.label}`, cs01Of(move)]) : [];
  return { cs01: cs01Of({ starts, intensities }), parts: Object.fromEntries(parts) };
}
