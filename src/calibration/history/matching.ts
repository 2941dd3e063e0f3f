// The second stage. The likelihood takes the factors as independent, so its peak alone gives scenarios that move far
// more than the history did. Here least squares aims the real-world model at the history's moments. It first sets the
// real-world speeds and the correlation, and moves the pricing parameters and the shift only if that is not enough.

import { dot } from "../../numerics/chebyshev.js";
import { minimiseSquares } from "../../numerics/least-squares.js";
import { HIGHEST, kappaCoordinate, LOWEST, parametersAt, pointOf, shapesAt, slowestFirst } from "./coordinates.js";
import type { Dynamics } from "./dynamics.js";
import { filterOf, loadingsOf, type Parameters } from "./filter.js";
import { momentErrorsOf } from "./moment-errors.js";
import { average, type HistoryMoments } from "./moments.js";
import { type Panel, thinned } from "./panel.js";
import type { Solution } from "./search.js";

type Point = readonly number[];
type States = readonly (readonly number[])[];

export interface Match {
  readonly parameters: Parameters;
  /** Whether they differ from the likelihood's peak. */
  readonly isMoved: boolean;
  /** The real world, given the factors that those parameters find on each date. */
  dynamicsFrom(states: States): Dynamics;
}

/** The cost of the curves' squared miss, as a multiple of the peak's: a miss 5% larger costs 1. */
const MISS_COST = 10;
/** A miss below 5 bp is not worth defending at the cost of wrong volatilities. */
const SMALL_MISS = 5e-4;
/** The distance in a coordinate that costs 1, so that what the moments leave open stays where it started. */
const ANCHOR = { realWorld: 4, pricing: 2 };
/** The pricing parameters move only if that saves this share of the cost. */
const LEAST_SAVING = 0.05;
/** The slowest halves a gap in 23 years, and the fastest within a month. */
const SPEEDS = { least: 0.03, most: 12 };
/** Bounds the entries of the correlation's root, which keeps it clear of singular: two factors reach ±0.9994. */
const STEEPEST = 30;
/** A factor's mean stays below this, lest it look like a mistyped percentage. */
const HIGHEST_LEVEL = 0.3;
/** A pricing κ below this makes the yields beyond the history's longest run away. */
const LOWEST_KAPPA = -0.07;
/** A deeper shift gains little, as the factors are by then nearly Gaussian. Each percent beyond it costs 1. */
const DEEPEST_SHIFT = -0.6;
/** Keeps θ, and the drift under both measures, positive. */
const TINY = 1e-6;
/** The search reads the factors and the curves' miss on this many dates, for speed. */
const SAMPLE_DATES = 120;
const TOLERANCE = 2e-3;

const sumOfSquares = (values: readonly number[]): number => dot(values, values);
const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** Any entries below a diagonal of ones give a correlation matrix, once the rows are scaled to length 1. */
function correlationAt(entries: Point, count: number): number[][] {
  const rows = Array.from({ length: count }, (_, i) => {
    const start = (i * (i - 1)) / 2;
    const row = [...entries.slice(start, start + i), 1, ...new Array<number>(count - i - 1).fill(0)];
    return row.map((entry) => entry / Math.hypot(...row));
  });
  return rows.map((a, i) => rows.map((b, j) => (i === j ? 1 : dot(a, b))));
}

/** The point holds the logarithms of the speeds, and then the correlation's entries. Each θ is its factor's mean. */
function dynamicsAt(point: Point, { factors }: Parameters, states: States): Dynamics {
  return {
    factors: factors.map(({ sigma }, j) => ({
      x0: states[states.length - 1][j],
      kappa: Math.exp(point[j]),
      theta: Math.max(TINY, average(states.map((state) => state[j]))),
      sigma,
    })),
    correlation: correlationAt(point.slice(factors.length), factors.length),
  };
}

/** Runs the filter, for the factors on each date and the miss of every rate. */
function readerOf(panel: Panel): (parameters: Parameters) => { states: States; misses: number[] } {
  const filter = filterOf(panel);
  return (parameters) => {
    const n = parameters.factors.length;
    const flat = new Float64Array(n * panel.dates.length);
    filter(parameters, { states: flat });
    const loadings = loadingsOf(parameters, panel.maturities);
    const misses: number[] = [];
    const states = panel.dates.map(({ pattern, rates }, t) => {
      const state = parameters.factors.map((_, j) => flat[t * n + j]);
      panel.patterns[pattern].forEach((i, k) => {
        misses.push(loadings[i].intercept + dot(loadings[i].slopes, state) - rates[k]);
      });
      return state;
    });
    return { states, misses };
  };
}

/**
 * The parameters at a point of the search's coordinates, whose last is an offset to the shift in percent. The shift
 * also falls as the levels rise, so that a level alone makes its factor more Gaussian and leaves the curves in place.
 */
function pricingAt(point: Point, peak: Solution): Parameters {
  const room = (at: Point): number => shapesAt(at).reduce((sum, { level }) => sum + level, 0);
  const shift = peak.shift + room(peak.point) - room(point) + point[point.length - 1] / 100;
  const shapes = shapesAt(point).map((shape) => ({
    ...shape,
    premium: Math.max(shape.premium, (TINY - shape.kappa) * shape.level),
  }));
  return parametersAt(pointOf(shapes, parametersAt(peak.point, peak.shift).noise), shift);
}

/** Speeds spread from a level's to a curvature's, on factors well clear of zero. */
function plainStart(count: number): Point {
  const shapes = Array.from({ length: count }, (_, j) => ({
    kappa: 0.02 * 50 ** Math.sqrt(j / Math.max(2, count - 1)),
    level: 0.4 / Math.max(2, count),
    volatility: 0.01,
    premium: 0.001,
  }));
  return pointOf(shapes, 1).with(-1, 0);
}

function minimise(errors: (point: Point) => number[], start: Point, lowest: Point, highest: Point): Point {
  const residuals = (point: Point) => new Float64Array(errors(point));
  return minimiseSquares({ residuals, lowest, highest, tolerance: TOLERANCE }, start);
}

/** `mayMove` lets the pricing parameters and the shift leave the peak. */
export function matchHistory(panel: Panel, moments: HistoryMoments, peak: Solution, mayMove: boolean): Match {
  const atPeak = parametersAt(peak.point, peak.shift);
  const n = atPeak.factors.length;
  const maturities = moments.tenors.map(({ maturity }) => maturity);
  const perCoordinate = (speed: (j: number) => number, entry: number): number[] => [
    ...atPeak.factors.map((_, j) => Math.log(clamp(speed(j), SPEEDS.least, SPEEDS.most))),
    ...new Array<number>((n * (n - 1)) / 2).fill(entry),
  ];
  const start = perCoordinate((j) => atPeak.factors[j].realWorldKappa, 0);
  const [lowest, highest] = [perCoordinate(() => 0, -STEEPEST), perCoordinate(() => Infinity, STEEPEST)];
  const momentErrors = momentErrorsOf(moments);
  const realWorldErrors = (point: Point, parameters: Parameters, states: States): number[] =>
    momentErrors(loadingsOf(parameters, maturities), dynamicsAt(point, parameters, states)).concat(
      point.map((value, i) => Math.asinh(value - start[i]) / ANCHOR.realWorld),
    );
  const read = readerOf(thinned(panel, SAMPLE_DATES));
  const settle = (parameters: Parameters, from: Point) => {
    const { states } = read(parameters);
    const point = minimise((near) => realWorldErrors(near, parameters, states), from, lowest, highest);
    const dynamicsFrom = (found: States) => dynamicsAt(point, parameters, found);
    return { point, parameters, dynamicsFrom, cost: sumOfSquares(realWorldErrors(point, parameters, states)) };
  };
  const held = settle(atPeak, start);
  if (!mayMove) return { ...held, isMoved: false };

  const peakMisses = read(atPeak).misses;
  const missScale = Math.sqrt(Math.max(sumOfSquares(peakMisses), peakMisses.length * SMALL_MISS ** 2) / MISS_COST);
  const errorsFrom =
    (origin: Point) =>
    (point: Point): number[] => {
      const pricing = point.slice(start.length);
      const parameters = pricingAt(pricing, peak);
      const { states, misses } = read(parameters);
      return realWorldErrors(point.slice(0, start.length), parameters, states).concat(
        misses.map((miss) => miss / missScale),
        100 * Math.max(0, Math.min(DEEPEST_SHIFT, peak.shift) - parameters.shift),
        pricing.map((value, i) => (value - origin[i]) / ANCHOR.pricing),
      );
    };
  const limits = (ofFactor: Point, ofShift: number) => [...atPeak.factors.flatMap(() => ofFactor), ofShift];
  const low = [...lowest, ...limits(LOWEST.with(0, kappaCoordinate(LOWEST_KAPPA)), -Infinity)];
  const high = [...highest, ...limits(HIGHEST.with(1, Math.log(HIGHEST_LEVEL)), Infinity)];
  const moveFrom = (realWorld: Point, pricing: Point) => {
    const found = minimise(errorsFrom(pricing), [...realWorld, ...pricing], low, high);
    return settle(pricingAt(slowestFirst(found.slice(start.length)), peak), found.slice(0, start.length));
  };
  const total = ({ cost, parameters }: typeof held) => cost + sumOfSquares(read(parameters).misses) / missScale ** 2;
  // The peak may have spent a factor on noise at one end of the curve, so a plain start is tried as well.
  const [near, fresh] = [moveFrom(held.point, peak.point.with(-1, 0)), moveFrom(start, plainStart(n))];
  const moved = total(fresh) < total(near) ? fresh : near;
  const isMoved = total(moved) < (1 - LEAST_SAVING) * total(held);
  return { ...(isMoved ? moved : held), isMoved };
}
