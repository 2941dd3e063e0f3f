import { bondPrice } from "../../bond/price.js";
import { tenorLabel } from "../../dates/tenor.js";
import { factorsOf, type Model } from "../../model/model.js";
import { sortedUnique } from "../../numerics/sorted.js";
import type { Target } from "./verdict.js";

export type ScenarioCheckKind = "discount" | "bond" | "swaption" | "bond-option" | "mean" | "variance";

/** One test: a figure of each path at one stop, and its exact mean. */
export interface Probe extends Target {
  readonly kind: ScenarioCheckKind;
  readonly name: string;
  readonly stop: number;
  readonly tenor: number;
  readonly strike?: number;
  /** From each factor's x, and exp(−∫r). */
  measure(state: Float64Array, discount: number): number;
}

/** intercept + Σ loading·x. */
export interface Linear {
  readonly intercept: number;
  readonly loadings: readonly number[];
}

export function linearAt({ intercept, loadings }: Linear, state: ArrayLike<number>): number {
  let sum = intercept;
  for (let j = 0; j < loadings.length; j++) sum += loadings[j] * state[j];
  return sum;
}

/** The continuously compounded zero rate at a time, as a function of the factors then. Tenor 0 is the short rate. */
export function zeroRateOfState(model: Model, at: number, tenor: number): Linear {
  const state = factorsOf(model).map(() => 0);
  const bond = bondPrice(model, { at, maturity: at + tenor, state });
  const loadings = state.map((_, j) => (tenor === 0 ? 1 : (state.length > 1 ? bond[`B${j + 1}`] : bond.B) / tenor));
  return { intercept: bond.zeroRate, loadings };
}

/** The stops after the start that are nearest to these terms, for those within the horizon; or else the last. */
export function stopsNear(times: readonly number[], terms: readonly number[]): number[] {
  const last = times.length - 1;
  const nearest = (time: number): number =>
    times.reduce((best, t, n) => (n > 0 && Math.abs(t - time) < Math.abs(times[best] - time) ? n : best), last);
  const within = terms.map((term) => times[0] + term).filter((time) => time <= times[last] + 1e-9);
  return within.length > 0 ? sortedUnique(within.map(nearest)) : [last];
}

/** When martingales and moments are tested. */
export function testedStops(times: readonly number[]): number[] {
  const terms = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100];
  return sortedUnique([...stopsNear(times, terms), times.length - 1]);
}

/** The names of the checks use no days, so that a step of 0.2 years does not read as 73D. */
export const termLabel = (years: number): string => tenorLabel(years, { below: { days: 0 } });
