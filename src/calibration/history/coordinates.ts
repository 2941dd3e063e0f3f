// The coordinates of the search. A history fixes a factor's κ, its volatility in rate terms and its risk premium
// sharply, and its level only loosely, so these four are kept apart: in κ, θ and σ the peak is a thin, bent ridge.

import type { Likelihood } from "../../numerics/quasi-likelihood.js";
import { filterOf, type Parameters } from "./filter.js";
import type { Panel } from "./panel.js";

export interface FactorShape {
  readonly kappa: number;
  /** The real-world mean of x. */
  readonly level: number;
  /** σ√level. */
  readonly volatility: number;
  /** The pricing drift of x at its level. */
  readonly premium: number;
}

/** κ is searched evenly below this size, and by ratios above it. */
const KAPPA_UNIT = 0.1;
const PREMIUM_UNIT = 0.01;

export const kappaCoordinate = (kappa: number): number => Math.asinh(kappa / KAPPA_UNIT);

const coordinatesOf = ({ kappa, level, volatility, premium }: FactorShape): number[] => [
  kappaCoordinate(kappa),
  Math.log(level),
  Math.log(volatility),
  premium / PREMIUM_UNIT,
];

/** Beyond these a penalty sets in, so that what the history leaves open cannot run off. */
export const LOWEST = coordinatesOf({ kappa: -1, level: 1e-4, volatility: 1e-5, premium: -1 });
export const HIGHEST = coordinatesOf({ kappa: 50, level: 5, volatility: 1, premium: 1 });
/** A hundredth of a basis point. Curves that the model fits exactly would otherwise have no greatest likelihood. */
const LEAST_NOISE = 1e-6;
/** The penalty for one unit beyond a limit, in log-likelihood: steep, yet smooth enough to climb along. */
const WALL = 1000;

export function pointOf(shapes: readonly FactorShape[], noise: number): number[] {
  return [...shapes.flatMap(coordinatesOf), Math.log(noise)];
}

export function shapesAt(point: readonly number[]): FactorShape[] {
  return Array.from({ length: point.length >> 2 }, (_, j) => ({
    kappa: KAPPA_UNIT * Math.sinh(point[4 * j]),
    level: Math.exp(point[4 * j + 1]),
    volatility: Math.exp(point[4 * j + 2]),
    premium: PREMIUM_UNIT * point[4 * j + 3],
  }));
}

export function parametersAt(point: readonly number[], shift: number): Parameters {
  const factors = shapesAt(point).map(({ kappa, level, volatility, premium }) => ({
    kappa,
    realWorldKappa: kappa + premium / level,
    drift: kappa * level + premium,
    sigma: volatility / Math.sqrt(level),
  }));
  return { factors, shift, noise: Math.max(LEAST_NOISE, Math.exp(point[point.length - 1])) };
}

/** A second set of coordinates: κ and the logs of the real-world κ, the drift and σ. Ridges near a drift of 0 are straight in these. */
export function toPlain(point: readonly number[]): number[] {
  const own = parametersAt(point, 0).factors.flatMap(({ realWorldKappa, drift, sigma }, j) => [
    point[4 * j],
    ...[realWorldKappa, drift, sigma].map(Math.log),
  ]);
  return [...own, point[point.length - 1]];
}

export function fromPlain(plain: readonly number[]): number[] {
  const shapes = shapesAt(plain).map(({ kappa }, j) => {
    const [realWorldKappa, drift, sigma] = plain.slice(4 * j + 1, 4 * j + 4).map(Math.exp);
    const level = drift / realWorldKappa;
    return { kappa, level, volatility: sigma * Math.sqrt(level), premium: drift - kappa * level };
  });
  return pointOf(shapes, Math.exp(plain[plain.length - 1]));
}

/** The same point with its factors in order of κ. */
export function slowestFirst(point: readonly number[]): number[] {
  const order = [...shapesAt(point).keys()].sort((i, j) => point[4 * i] - point[4 * j]);
  return [...order.flatMap((j) => point.slice(4 * j, 4 * j + 4)), point[point.length - 1]];
}

function penalty(point: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < point.length - 1; i++)
    sum += Math.max(0, LOWEST[i % 4] - point[i], point[i] - HIGHEST[i % 4]) ** 2;
  return WALL * sum;
}

/** The factors that the penalty holds back, counted from 0. */
export function factorsAtLimit(point: readonly number[]): number[] {
  // Within 0.1 of a limit is within about a tenth of the parameter, as most coordinates are logarithms.
  const isHeld = (j: number): boolean =>
    LOWEST.some((low, i) => point[4 * j + i] < low + 0.1 || point[4 * j + i] > HIGHEST[i] - 0.1);
  return [...shapesAt(point).keys()].filter(isHeld);
}

export function likelihoodOf(panel: Panel, shift: number): Likelihood {
  const filter = filterOf(panel);
  return {
    termCount: panel.dates.length,
    at(point, terms) {
      const parameters = parametersAt(point, shift);
      const isStationary = parameters.factors.every(({ realWorldKappa }) => realWorldKappa > 0);
      const value = isStationary ? filter(parameters, { terms }) - penalty(point) : Number.NaN;
      return Number.isFinite(value) ? value : -Infinity;
    },
  };
}
