import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { total } from "../numerics/sums.js";
import type { Contract } from "../trades/contract.js";
import { paymentsAtSpread } from "../trades/spread.js";
import { addGrowthOptionRisk } from "./arrears/arrears-risk.js";
import { addEuropeanRisk } from "./european/european-risk.js";
import { bendByDifferences, dailyBend, type Grid, hasDailyBend } from "./grid/daily-bend.js";
import { type EarlyExercise, extrapolate, WORK_LIMIT } from "./grid/early-exercise.js";
import { addGridRisk } from "./grid/grid-risk.js";
import { usualLevel } from "./grid/resolution.js";
import type { Solver } from "./grid/solver.js";
import { LAST_THINNED_LEVEL } from "./grid/thinning.js";
import { checkedTenors, keyRateColumns, keyRateSlopes, vegaColumns } from "./key-rates.js";
import type { Market, Priced } from "./market.js";
import { europeansOf, type PricedContract } from "./price-contract.js";
import { Sensitivities } from "./sensitivities.js";

/** Derivatives are per unit: a move of 0.01 changes the value by about 0.01 × `delta`. */
export interface Risk {
  /** In the short rate, with the model's other parts fixed. With several factors, it is the first that moves. */
  readonly delta: number;
  readonly gamma: number;
  /** The derivative in a fall of all continuously compounded zero rates, times one basis point. */
  readonly dv01: number;
  /** Effective, for the same parallel move. NaN if the value is not above its error. */
  readonly duration: number;
  readonly convexity: number;
  /** In |σ|, moved alike at all times with the drift held. A fitted shift keeps the curve fixed; otherwise the curve moves with σ. */
  readonly vega: number;
}

/** Risk by factor, and the parts of `dv01` and of `vega` by time. */
export interface RiskParts {
  /** With several factors: `delta1`, `gamma1` and so on, in each one's x. */
  readonly [factor: `${"delta" | "gamma"}${number}`]: number;
  /** `keyRate2Y` and so on, for each of `keyRates`. */
  readonly [keyRate: `keyRate${string}`]: number;
  /** `vegaTo2Y` and so on, for each of `vegaBuckets`. */
  readonly [vega: `vegaTo${string}`]: number;
}

export interface RiskRequest {
  readonly risk?: boolean;
  readonly keyRates?: readonly number[];
  readonly vegaBuckets?: readonly number[];
}

/** Each figure per unit of notional, with its parts. `slope` and `bend` are in a parallel fall of the curve. */
type Figures = Record<"delta" | "gamma" | "slope" | "bend" | "vega" | "keyRates" | "vegaBuckets", readonly number[]>;
type Figure = keyof Figures;

/** What a warning calls each figure, and the error per unit of notional that is too small to matter. */
const DOUBTS: Record<Figure, readonly [name: string, negligible: number]> = {
  delta: ["delta", 1e-6],
  gamma: ["gamma", 1e-3],
  slope: ["dv01", 1e-6],
  bend: ["convexity", 1e-3],
  vega: ["vega", 1e-6],
  keyRates: ["the key rates", 1e-6],
  vegaBuckets: ["the vega buckets", 1e-6],
};
const FIGURES = Object.keys(DOUBTS) as Figure[];
/** Risk that is good to 1% is good enough to hedge with. */
const NOTABLE_SHARE = 0.01;
/** The extrapolated figure is off by well under the last change: a third of it if the error is of second order. */
const ERROR_PER_CHANGE = 0.5;
/** Second derivatives also have an error of first order, which two levels can hide: about this share at level 0. */
const ROUGHNESS = 0.004;
/** Each level halves the steps of the grid, so a sixth would cost more than its accuracy is worth. */
const LAST_LEVEL = 5;
/** Risk feels the cells far more than the spacing of the dates, so thinned dates get cells that are this many levels finer. */
const FINER_CELLS = 2;
const BASIS_POINT = 1e-4;

function figuresOf(sum: Sensitivities, keys: readonly number[]): Figures {
  const { exposures, market } = sum.finish();
  // The factors of a default intensity are no part of the risk in rates.
  const ofRates = <Part>(parts: readonly Part[]): Part[] =>
    parts.slice(0, (market.parts?.rates ?? market).factors.length);
  const gradients = ofRates(sum.gradients ?? []);
  const vegaBuckets = gradients[0]?.starts.map((_, bucket) => total(gradients.map(({ sigma }) => sigma[bucket]))) ?? [];
  let slope = 0;
  for (const [time, exposure] of exposures) slope += time * exposure;
  return {
    delta: ofRates(sum.delta),
    gamma: ofRates(sum.gamma),
    slope: [slope],
    bend: [sum.paymentBend + sum.boundaryBend],
    vega: [total(vegaBuckets)],
    keyRates: keyRateSlopes(exposures, keys),
    vegaBuckets,
  };
}

function extrapolated(exact: Figures, coarse: Figures, fine: Figures): Figures {
  const figures = { ...exact };
  for (const name of FIGURES)
    figures[name] = exact[name].map((part, i) => part + extrapolate(coarse[name][i], fine[name][i]));
  return figures;
}

const allowedIn = (figures: Figures, name: Figure): number =>
  NOTABLE_SHARE * total(figures[name].map(Math.abs)) + DOUBTS[name][1];

type OnGrid = (solver: Solver, level: number) => Figures;

/** The figures from some of the daily rights, if there are many, and each figure that is `wanted` settles that way. */
function withThinnedGrid(
  exact: Figures,
  onGrid: OnGrid,
  rights: EarlyExercise,
  spread: number,
  wanted: readonly Figure[],
): [Figures, string[]] | undefined {
  if (!rights.isThinned) return undefined;
  const gridAt = (level: number): Grid => [rights.thinnedSolver(level), level + FINER_CELLS];
  const isByDifferences = wanted.includes("bend") && hasDailyBend(rights);
  let coarse = onGrid(...gridAt(0));
  for (let level = 1; level <= LAST_THINNED_LEVEL; level++) {
    const fine = onGrid(...gridAt(level));
    const figures = extrapolated(exact, coarse, fine);
    const bend = isByDifferences && bendByDifferences(gridAt(level - 1), gridAt(level), 2 ** (1 - level), spread);
    if (bend) figures.bend = [exact.bend[0] + bend.value];
    const errorsOf = (name: Figure): number[] =>
      name === "bend" && bend
        ? [bend.error]
        : fine[name].map((part, i) => ERROR_PER_CHANGE * Math.abs(part - coarse[name][i]));
    const isSettled = (name: Figure): boolean => errorsOf(name).every((error) => error <= allowedIn(figures, name));
    if (wanted.every(isSettled)) return [figures, []];
    coarse = fine;
  }
  return undefined;
}

/** Adds the grid's figures to the exact ones, and refines it until each that is `wanted` settles. Names those that do not. */
function withGrid(
  exact: Figures,
  onGrid: OnGrid,
  rights: EarlyExercise,
  spread: number,
  wanted: readonly Figure[],
): [Figures, string[]] {
  const { solver } = rights;
  const base = usualLevel(rights.resolution);
  const hasOneFactor = solver.market.factors.length === 1;
  const isByDifferences = wanted.includes("bend") && hasDailyBend(rights);
  let differenced: Priced | undefined;
  // Differences cost several valuations, so they are not redone once they have settled.
  let isBendOpen = true;
  const first = Math.max(base + 1, solver.firstLevel) - (rights.resolution.isLoose ? 1 : 0);
  let coarse = onGrid(solver, first);
  let coarser: Figures | undefined;
  for (let level = first + 1; ; level++) {
    const fine = onGrid(solver, level);
    const figures = extrapolated(exact, coarse, fine);
    const errorsOf = (name: Figure): number[] => {
      const roughness = name === "gamma" || name === "bend" ? ROUGHNESS / 2 ** (level - base) : 0;
      return fine[name].map((part, i) => {
        // A third level shows what two can hide, if the boundary is resolved, as it is with one factor.
        const before = coarser && hasOneFactor ? coarse[name][i] - coarser[name][i] : Infinity;
        const hidden = Math.min(roughness * Math.abs(part), Math.abs(before));
        return Math.max(ERROR_PER_CHANGE * Math.abs(part - coarse[name][i]), hidden);
      });
    };
    if (isByDifferences && isBendOpen)
      differenced = dailyBend(rights, hasOneFactor ? Math.max(solver.firstLevel, level - 1) : level, spread);
    // With one factor, a fine grid resolves the move of a day, and its own figure may then be the better.
    if (differenced && hasOneFactor && level > solver.firstLevel + 1 && errorsOf("bend")[0] < differenced.error)
      differenced = undefined;
    if (differenced) figures.bend = [exact.bend[0] + differenced.value];
    const unsettled = wanted.filter((name) => {
      const errors = name === "bend" && differenced ? [differenced.error] : errorsOf(name);
      return !errors.every((error) => error <= allowedIn(figures, name));
    });
    const isLast = level === base + LAST_LEVEL || solver.work(level + 1) > WORK_LIMIT / 2;
    if (unsettled.length === 0 || isLast) return [figures, unsettled.map((name) => DOUBTS[name][0])];
    isBendOpen = unsettled.includes("bend");
    [coarser, coarse] = [coarse, fine];
  }
}

/** Adds all of a contract that needs no grid. */
export function addExactRisk(
  sum: Sensitivities,
  contract: Contract,
  { pairs, growthPairs, early }: PricedContract,
): void {
  sum.addPayments(early ? paymentsAtSpread(early.rights.schedule.sure, early.spread) : contract.payments, 1);
  for (const [n, right] of europeansOf(contract).entries()) addEuropeanRisk(sum, right, pairs[n].inverted);
  for (const [n, option] of (contract.growthOptions ?? []).entries()) addGrowthOptionRisk(sum, option, growthPairs[n]);
}

/** The columns that were asked for. A figure that is not good to about 1% adds to `doubts`. */
export function measureRisk(
  market: Market,
  contract: Contract,
  priced: PricedContract,
  notional: number,
  { risk, keyRates, vegaBuckets }: RiskRequest,
  doubts: Diagnostic[],
): Partial<Risk> & RiskParts {
  const keys = keyRates ? checkedTenors("keyRates", keyRates) : [];
  const ends = vegaBuckets ? checkedTenors("vegaBuckets", vegaBuckets) : [];
  const buckets = risk || vegaBuckets ? [0, ...ends.slice(0, -1)] : undefined;
  const sum = new Sensitivities(market, buckets);
  addExactRisk(sum, contract, priced);
  const today = priced.early?.rights.settleToday(priced.early.held, priced.early.spread);
  if (today) sum.addPayments(today.payments, 1);
  let figures = figuresOf(sum, keys);

  if (priced.early && today?.isAlive) {
    const { rights, spread } = priced.early;
    const onGrid: OnGrid = (solver, level) => {
      const own = new Sensitivities(market, buckets);
      addGridRisk(own, solver, level, spread);
      return figuresOf(own, keys);
    };
    const wanted = FIGURES.filter((name) =>
      name === "keyRates" ? keyRates : name === "vegaBuckets" ? vegaBuckets : risk,
    );
    const [refined, unsettled] =
      withThinnedGrid(figures, onGrid, rights, spread, wanted) ?? withGrid(figures, onGrid, rights, spread, wanted);
    if (unsettled.length > 0)
      doubts.push(
        warning("accuracy", `the risk did not settle on the grid: ${unsettled.join(", ")} may be off by over 1%`),
      );
    figures = refined;
  }

  // Duration and convexity divide by the value, which must be known to 1%.
  const size = Math.abs(priced.value) > 100 * priced.error ? priced.value : Number.NaN;
  const named = (names: readonly string[], parts: readonly number[], unit: number): RiskParts =>
    Object.fromEntries(names.map((name, i) => [name, unit * parts[i]]));
  const byFactor = (name: "delta" | "gamma"): RiskParts =>
    named(
      figures[name].map((_, j) => `${name}${j + 1}`),
      figures[name],
      notional,
    );
  return {
    ...(risk && {
      delta: notional * figures.delta[0],
      gamma: notional * figures.gamma[0],
      dv01: BASIS_POINT * notional * figures.slope[0],
      duration: figures.slope[0] / size,
      convexity: figures.bend[0] / size,
      vega: notional * figures.vega[0],
    }),
    ...(risk && figures.delta.length > 1 && { ...byFactor("delta"), ...byFactor("gamma") }),
    ...(keyRates && named(keyRateColumns(keyRates), figures.keyRates, BASIS_POINT * notional)),
    ...(vegaBuckets && named(vegaColumns(vegaBuckets), figures.vegaBuckets, notional)),
  };
}
