// Real dates, in terms of what a path has: the ends of its steps, and the bonds to a few nodes.

import { spanFor } from "../../bond/span.js";
import { INSTANT } from "../../dates/moment.js";
import { lastAtMost, sortedUnique } from "../../numerics/sorted.js";
import { total } from "../../numerics/sums.js";
import { discountTo, type Market } from "../../pricing/market.js";
import type { PlanSetting } from "./plug.js";

export type Steps = Pick<PlanSetting, "market" | "motions" | "times" | "isValued">;

/**
 * A path's history has two entries for the end of each step: d = exp(−∫x), and x·d, where x sums the factors. Its
 * inverse history has 1/d and −x/d.
 */
export interface PathDate {
  /** The step that it falls in, or one more than the last. */
  readonly step: number;
  /** Today's price of 1 paid then. */
  readonly price: number;
  /** A bond to the date, over its price today, is this mixture of the same at the nodes from `firstNode` on. */
  readonly firstNode: number;
  readonly nodeWeights: readonly number[];
  /** The discount to the date is this mixture of the history from `firstEntry` on. Empty after the horizon. */
  readonly firstEntry: number;
  readonly discount: readonly number[];
  /** Likewise 1 over the discount, of the inverse history. */
  readonly inverse: readonly number[];
}

export interface PathDates {
  readonly byTime: ReadonlyMap<number, PathDate>;
  /** Ascending. */
  readonly nodes: readonly number[];
}

/** Chebyshev's points on [0, 1]. A cubic over a tenth of a year is good to about 1e-9 where κ is 1. */
const CELL_NODES = [0, 1, 2, 3].map((i) => (1 - Math.cos(((2 * i + 1) * Math.PI) / 8)) / 2);
/** In years. A cell may be wider by this share of its distance from the last valuation, since B flattens. */
const CELL_WIDTH = 0.1;

export function stepOf(times: readonly number[], time: number): number {
  const step = lastAtMost(times, time);
  return time > times[step] + INSTANT ? step + 1 : step;
}

/** Runs of dates over which B is smooth, and which no valuation divides. */
function cellsOf({ market, times, isValued }: Steps, dates: readonly number[]): number[][] {
  const valuations = times.filter((_, n) => isValued[n]);
  const knots = sortedUnique([
    0,
    ...market.factors.flatMap(({ dynamics }) => [...dynamics.kappa.knots, ...dynamics.halfVariance.knots]),
  ]);
  const cells: number[][] = [];
  let end = -Infinity;
  for (const date of dates) {
    if (date > end) {
      const next = stepOf(valuations, date);
      const width = CELL_WIDTH * (1 + date - (valuations[next - 1] ?? 0));
      const knot = knots[lastAtMost(knots, date) + 1] ?? Infinity;
      end = Math.min(date + width, knot, (valuations[next] ?? Infinity) + INSTANT);
      cells.push([]);
    }
    cells[cells.length - 1].push(date);
  }
  return cells;
}

function lagrangeWeights(nodes: readonly number[], date: number): number[] {
  return nodes.map((node) =>
    nodes.reduce((weight, other) => (other === node ? weight : (weight * (date - other)) / (node - other)), 1),
  );
}

/** The mean of the history under the pricing measure, and the inverse history on the same curve. */
function usualHistories(market: Market, times: readonly number[]): [history: number[], inverse: number[]] {
  const [history, inverse]: number[][] = [[], []];
  for (const time of times) {
    const parts = market.factors.map(({ dynamics, x0 }) => ({ x0, ...spanFor(dynamics, 0, time).grid.solve(0, time) }));
    const bond = Math.exp(-total(parts.map(({ B, area, x0 }) => B * x0 + area)));
    const forward = total(parts.map(({ slope, areaSlope, x0 }) => slope * x0 + areaSlope));
    history.push(bond, forward * bond);
    inverse.push(1 / bond, -forward / bond);
  }
  return [history, inverse];
}

/** Hermite's cubic, for a function whose slope is minus the second entry at each end. */
function hermiteWeights(from: number, to: number, date: number): number[] {
  const width = to - from;
  const u = date > to - INSTANT ? 1 : Math.max(0, (date - from) / width);
  const v = 1 - u;
  return [v * v * (1 + 2 * u), -width * u * v * v, u * u * (1 + 2 * v), width * u * u * v];
}

/** Scaled so that they give `exact` on the `usual` entries from `first` on. */
function matched(weights: readonly number[], usual: readonly number[], first: number, exact: number): number[] {
  const scale = exact / weights.reduce((sum, weight, i) => sum + weight * usual[first + i], 0);
  return weights.map((weight) => scale * weight);
}

export function planDates(steps: Steps, dates: Iterable<number>): PathDates {
  const { market, times } = steps;
  const [history, inverses] = usualHistories(market, times);
  const byTime = new Map<number, PathDate>();
  const nodes: number[] = [];
  for (const cell of cellsOf(steps, sortedUnique(dates))) {
    const [first, last] = [cell[0], cell[cell.length - 1]];
    // Dates that differ by rounding alone are one date.
    const few = last - first < 1e-10 ? [first] : cell;
    const own = few.length <= CELL_NODES.length ? few : CELL_NODES.map((u) => first + u * (last - first));
    for (const date of cell) {
      const step = stepOf(times, date);
      const { price } = discountTo(market, date);
      const before = Math.max(0, step - 1);
      const firstEntry = 2 * before;
      const weights = step < times.length ? hermiteWeights(times[before], times[before + 1], step ? date : 0) : [];
      byTime.set(date, {
        step,
        price,
        firstNode: nodes.length,
        nodeWeights: lagrangeWeights(own, date),
        firstEntry,
        discount: matched(weights, history, firstEntry, price),
        inverse: matched(weights, inverses, firstEntry, 1 / price),
      });
    }
    nodes.push(...own);
  }
  return { byTime, nodes };
}
