import { findRoot } from "../numerics/roots.js";
import type { Contract, Purchase } from "../trades/contract.js";
import { atSpread } from "../trades/spread.js";
import { rightsOf } from "./grid/early-exercise.js";
import { discountTo, type Market } from "./market.js";
import { plainSpread } from "./plain-spread.js";
import { needsGrid, priceContract } from "./price-contract.js";

/** No spread is sought beyond these: a bond at 1,000% a year is worth next to nothing. */
const LOWEST = -0.5;
const HIGHEST = 10;
/** 50 basis points, a usual spread. */
const FIRST_STEP = 0.005;
/** The secant rule needs about five steps. One that takes this many is not converging. */
const MAX_SECANT_STEPS = 12;
/** The most that one correction may move the spread. The rough slope can be off by 0.05 years, which then costs 4e-7 of the price. */
const LARGEST_CORRECTION = 8e-6;

/** The root of a function that falls, and its slope there. The secant rule is quick, since the logarithm of a price is nearly linear. */
function fallingRoot(
  f: (spread: number) => number,
  tolerance: number,
  start = 0,
  firstStep = FIRST_STEP,
): [root: number, slope: number] {
  let [before, spread] = [start, start + firstStep];
  let [valueBefore, value] = [f(before), f(spread)];
  for (let step = 0; step < MAX_SECANT_STEPS; step++) {
    const slope = (value - valueBefore) / (spread - before);
    const next = spread - value / slope;
    if (!(slope < 0 && next > LOWEST && next < HIGHEST)) break;
    if (Math.abs(next - spread) <= tolerance) return [next, slope];
    [before, valueBefore, spread, value] = [spread, value, next, f(next)];
  }
  if (!(f(LOWEST) > 0 && f(HIGHEST) < 0)) return [Number.NaN, Number.NaN];
  const root = findRoot(f, LOWEST, HIGHEST, 1e-14);
  return [root, (f(root + 1e-6) - f(root)) / 1e-6];
}

/** The spread at which the contract is worth its price, which is discounted at that spread too. NaN if there is none. */
export function impliedSpread(market: Market, contract: Contract, { time, dirtyPrice }: Purchase): number {
  const plain = plainSpread(market, contract, { time, dirtyPrice });
  if (plain > LOWEST && plain < HIGHEST) return plain;
  const paid = dirtyPrice * discountTo(market, time).price;
  const excess = (value: number, spread: number): number =>
    Math.log(Math.max(Number.MIN_VALUE, value / paid)) + spread * time;
  const worthOf = (part: Contract, spread: number): number => priceContract(market, atSpread(part, spread)).value;
  if (!needsGrid(contract)) return fallingRoot((spread) => excess(worthOf(contract, spread), spread), 1e-11)[0];

  // Coarse grids find the spread and the slope, and a settled value corrects it.
  const rights = rightsOf(market, contract);
  const { rest } = rights;
  const [rough, slope] = fallingRoot(
    (spread) => excess(worthOf(rest, spread) + rights.roughValue(spread), spread),
    1e-6,
  );
  const { isLoose, tolerance } = rights.resolution;
  // The rough slope is good to well within a tenth, so a correction to the price of this size leaves far less.
  const largest = Math.max(LARGEST_CORRECTION, isLoose ? tolerance / -slope : 0);
  let spread = rough;
  for (let step = 0; step < MAX_SECANT_STEPS && !Number.isNaN(spread); step++) {
    const settled = spread;
    rights.settleAt(settled);
    // Today's choice may differ from the rough one, and with it the slope of the price, so this is a search too.
    const nearby = (trial: number): number => excess(worthOf(rest, trial) + rights.priceAtRoot(trial).value, trial);
    [spread] = fallingRoot(nearby, 1e-11, settled, LARGEST_CORRECTION);
    if (Math.abs(spread - settled) <= largest) return spread;
  }
  return Number.NaN;
}
