// Where and when the pricing equation is solved. Each stretch between exercise dates has a grid of its own, which
// covers just the values that x can take then.

import { affineAt, stepMoments } from "../../bond/moments.js";
import type { Factor } from "../../model/model.js";
import { type Cell, partition } from "../../model/partition.js";
import { evenlySpaced, strictlyBetween } from "../../numerics/sorted.js";
import type { Market } from "../market.js";
import { resolutionOf } from "./resolution.js";

/** One factor's grid on a stretch: x = origin + scale·sinh(y), for y evenly spaced from `low` to `high`. */
export interface Range {
  /** If so the origin is 0. If not it moves with the mean of x, so that a small σ is not swamped by the drift. */
  readonly reachesZero: boolean;
  readonly scale: number;
  readonly low: number;
  readonly high: number;
  /** At each of the stretch's times. */
  readonly origins: readonly number[];
  /** About the standard deviation of x at the end. */
  readonly deviation: number;
}

export interface Stretch {
  /** The edges of the coarsest time steps, which break at each exercise date and wherever a coefficient does. */
  readonly times: readonly number[];
  /** At each time, the integral from time 0 of all the origins, which the equation leaves out. */
  readonly areas: readonly number[];
  /** By factor. */
  readonly ranges: readonly Range[];
  /** Whether rights follow each other so closely that finer levels leave the steps between them whole. */
  readonly isDaily: boolean;
}

/** Where x is at a time. */
interface Spread {
  readonly mean: number;
  /** The integral of the mean over the step that ends here. */
  readonly area: number;
  /** ½∫σ²·exp(−∫κ) up to this time. The variance of x is of the order of mean·damping. */
  readonly damping: number;
}

/** √x is beyond √mean ± REACH·√damping with a chance of about exp(−REACH²). */
export const REACH = 4.8;
export const CHANCE_OFF_GRID = Math.exp(-(REACH ** 2));
/** Gives the grid a width at σ = 0. */
const LEAST_RADIUS = 1e-9;
/** In years: a day, with room for rounding. Exercise dates that are this close share a grid. */
export const DAILY = 1.5 / 365;
/** In years. A shared grid is replaced after this long, so that it stays close to the range of x. */
const LONGEST_DAILY_STRETCH = 0.25;

/** The most knots that are followed in the time of one ordinary step, which bounds the cost of a dense table. */
const KNOTS_PER_STEP = 32;

/** A step takes the coefficients' exact integrals, so it may span the knots of a table that is finer than any grid. */
function joinNarrow(cells: readonly Cell[], width: number): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    if (!last || cell.to - last.from > width) joined.push(cell);
    else joined[joined.length - 1] = { ...last, to: cell.to };
  }
  return joined;
}

function coarseTimes(market: Market, from: number, to: number): number[] {
  const { factors } = market;
  const { stepsPerYear, stepsPerStretch } = resolutionOf(market);
  const kappas = factors.map(({ dynamics }) => dynamics.kappa);
  const others = factors.flatMap(({ dynamics }) => [dynamics.halfVariance, dynamics.drift]);
  const all = partition([...kappas, ...others], from, to);
  const rate = Math.max(stepsPerYear, stepsPerStretch / (to - from));
  const finest = 1 / (KNOTS_PER_STEP * rate);
  const cells = all.length * finest > to - from ? joinNarrow(all, finest) : all;
  const times = cells.flatMap((cell) => {
    const kappa = Math.max(...cell.peaks.slice(0, factors.length));
    // A fast κ gets steps of 1/κ, but at most four times as many. The 1e-9 keeps rounding from adding a step.
    const count = Math.ceil((cell.to - cell.from) * Math.max(rate, Math.min(kappa, 4 * rate)) - 1e-9) || 1;
    return evenlySpaced(cell.from, cell.to, count).slice(1);
  });
  return [from, ...times];
}

function spreadsAt({ dynamics }: Factor, times: readonly number[], start: Spread): Spread[] {
  const spreads = [start];
  for (const [i, step] of stepMoments(dynamics, times).entries()) {
    const { mean, damping } = spreads[i];
    spreads.push({
      mean: affineAt(step.mean, mean),
      area: affineAt(step.areaMean, mean),
      damping: step.mean.slope * damping + 2 * step.scale,
    });
  }
  return spreads;
}

const marginOf = ({ damping }: Spread): number => REACH * Math.sqrt(damping);
const isNearZero = (spread: Spread): boolean => Math.sqrt(spread.mean) < marginOf(spread);
const riseOf = (spread: Spread): number => marginOf(spread) * (2 * Math.sqrt(spread.mean) + marginOf(spread));

function rangeOver(spreads: readonly Spread[], reachesZero: boolean): Range {
  const largest = (f: (spread: Spread) => number): number =>
    spreads.reduce((most, spread) => Math.max(most, f(spread)), LEAST_RADIUS);
  const origins = spreads.map(({ mean }) => (reachesZero ? 0 : mean));
  const last = spreads[spreads.length - 1];
  const shared = { reachesZero, origins, deviation: Math.sqrt(last.mean * last.damping) };
  // The nodes are densest in the quarter of the reach that is nearest the mean.
  if (!reachesZero) return { ...shared, scale: largest(riseOf) / 4, low: -Math.asinh(4), high: Math.asinh(4) };
  const top = largest((spread) => spread.mean + riseOf(spread));
  // The nodes are densest from 0 to the mean of x, or to 10% if that is less, but not on a scale under 1e-3 of the
  // grid.
  const typical = Math.min(
    0.1,
    largest(({ mean }) => mean),
  );
  const scale = Math.max(1e-3 * Math.min(top, 1), typical);
  return { ...shared, scale, low: 0, high: Math.asinh(top / scale) };
}

/** Those of the ascending dates that have another on the day before and on the day after. */
function innerDays(dates: readonly number[]): Set<number> {
  return new Set(dates.filter((date, n) => date - (dates[n - 1] ?? 0) < DAILY && dates[n + 1] - date < DAILY));
}

/** The dates at which the grid changes. */
function gridDates(dates: readonly number[], inner: ReadonlySet<number>): number[] {
  let last = 0;
  return dates.filter((date) => {
    if (inner.has(date) && date - last < LONGEST_DAILY_STRETCH) return false;
    last = date;
    return true;
  });
}

/**
 * Stretches that end at the ascending, positive `dates`, and wherever an x comes within reach of 0 or leaves it. The
 * `inner` dates share stretches.
 */
export function buildMesh(
  market: Market,
  dates: readonly number[],
  inner: ReadonlySet<number> = innerDays(dates),
): Stretch[] {
  const { factors } = market;
  const mesh: Stretch[] = [];
  let latest = factors.map(({ x0 }): Spread => ({ mean: x0, area: 0, damping: 0 }));
  let [from, area] = [0, 0];
  for (const to of gridDates(dates, inner)) {
    const inside = strictlyBetween(dates, from, to);
    const isDaily = inside.length > 0;
    const times = isDaily ? [from, ...inside, to] : coarseTimes(market, from, to);
    const spreads = factors.map((factor, j) => spreadsAt(factor, times, latest[j]));
    const isLow = (step: number): boolean[] => spreads.map((own) => isNearZero(own[step]) || isNearZero(own[step + 1]));
    for (let first = 0, last = 1; last < times.length; last++) {
      const flags = isLow(first);
      if (last + 1 < times.length && isLow(last).every((flag, j) => flag === flags[j])) continue;
      const areas = [area];
      for (let i = first + 1; i <= last; i++) {
        area += spreads.reduce((sum, own, j) => sum + (flags[j] ? 0 : own[i].area), 0);
        areas.push(area);
      }
      const ranges = spreads.map((own, j) => rangeOver(own.slice(first, last + 1), flags[j]));
      mesh.push({ times: times.slice(first, last + 1), areas, ranges, isDaily });
      first = last;
    }
    latest = spreads.map((own) => own[own.length - 1]);
    from = to;
  }
  return mesh;
}
