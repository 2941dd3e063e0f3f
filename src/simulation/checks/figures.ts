// What a reviewer asks of a real-world set: each rate's level, spread and habits at several horizons.

import { sortedUnique } from "../../numerics/sorted.js";
import { Fan } from "./fan.js";
import { stopsNear, termLabel } from "./probe.js";
import { Sample } from "./verdict.js";

/** Rates and shares are decimals. A figure that cannot be measured is NaN. */
export interface ScenarioFigures {
  readonly mean: number;
  readonly p1: number;
  readonly p5: number;
  readonly p25: number;
  readonly p50: number;
  readonly p75: number;
  readonly p95: number;
  readonly p99: number;
  /** The standard deviation of the change over one output step, over the root of the step's length in years. */
  readonly volatility: number;
  readonly negativeShare: number;
  /** How often this rate is above the yield of the set's longest tenor. */
  readonly invertedShare: number;
  /** How often this rate has averaged under 1% over the five years before. */
  readonly lowForLongShare: number;
}

/** One rate at one horizon, over the paths. */
export interface ScenarioFigureRow extends ScenarioFigures {
  /** 0 for the short rate. */
  readonly tenor: number;
  readonly horizon: number;
}

export type Figure = keyof ScenarioFigures;

export const PERCENTILES = { p1: 0.01, p5: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95, p99: 0.99 } as const;
export const SHARES = ["negativeShare", "invertedShare", "lowForLongShare"] as const;
export const FIGURES = ["mean", ...Object.keys(PERCENTILES), "volatility", ...SHARES] as readonly Figure[];

/** US, UK and euro short rates all had such a spell after 2008, and none in the fifty years before. */
export const LOW_FOR_LONG = { rate: 0.01, years: 5 };
const HORIZONS = [1, 5, 10, 20, 30, 50, 100];
/** In standard errors, each way: about a 95% interval. */
const SCORE = 2;
/** In years. Times this close are the same. */
export const SAME_TIME = 1e-6;

export const rateName = (tenor: number): string => (tenor === 0 ? "short rate" : `${termLabel(tenor)} yield`);
/** For a message. */
export const inPercent = (value: number): string => `${Number((100 * value).toPrecision(3))}%`;

export function figuresFrom(measure: (figure: Figure) => number): ScenarioFigures {
  return Object.fromEntries(FIGURES.map((figure) => [figure, measure(figure)])) as Record<Figure, number>;
}

/** A figure, and the interval that its sampling error leaves. */
export type Measured = readonly [value: number, low: number, high: number];
export const UNMEASURED: Measured = [Number.NaN, Number.NaN, Number.NaN];

/** Wilson's (1927) interval, which has a width even at a share of 0. */
function measuredShare(share: number, samples: number): Measured {
  const weight = SCORE ** 2 / samples;
  const reach = Math.sqrt(weight * share * (1 - share) + weight ** 2 / 4);
  const [low, high] = [-reach, reach].map((gap) => (share + weight / 2 + gap) / (1 + weight));
  return [share, Math.max(0, Math.min(share, low)), Math.min(1, Math.max(share, high))];
}

/** One rate at one stop. */
class Cell {
  private readonly fan = new Fan("tails");
  private readonly levels = new Sample();
  private readonly changes = new Sample();
  private readonly counts = { negativeShare: 0, invertedShare: 0, lowForLongShare: 0 };
  private readonly step: number;
  /** The first stop of the years that a low spell is judged on; 0 if the set has not run so long. */
  private readonly spellStart: number;

  constructor(
    readonly tenor: number,
    readonly stop: number,
    times: readonly number[],
    private readonly isLongest: boolean,
  ) {
    this.step = times[stop] - times[stop - 1];
    this.spellStart = times.findIndex((time) => time > times[stop] - LOW_FOR_LONG.years + SAME_TIME);
  }

  add(values: Float64Array, longest: Float64Array): void {
    const { stop, spellStart, counts } = this;
    const value = values[stop];
    this.fan.add(value);
    this.levels.add(value);
    this.changes.add(value - values[stop - 1]);
    if (value < 0) counts.negativeShare++;
    if (value > longest[stop]) counts.invertedShare++;
    let excess = 0;
    for (let n = spellStart; n <= stop; n++) excess += values[n] - LOW_FOR_LONG.rate;
    if (excess < 0) counts.lowForLongShare++;
  }

  /** `samples` is the number of independent paths. */
  measure(figure: Figure, samples: number): Measured {
    const { count } = this.levels;
    if (figure === "mean") {
      const { mean, error } = this.levels.describe();
      const reach = SCORE * error * Math.sqrt(count / samples);
      return [mean, mean - reach, mean + reach];
    }
    if (figure === "volatility") {
      const volatility = this.changes.describe().error * Math.sqrt(count / this.step);
      // The relative standard error of a standard deviation is √((kurtosis − 1) / 4n).
      const reach = volatility > 0 ? SCORE * Math.sqrt(Math.max(2, this.changes.kurtosis() - 1) / (4 * samples)) : 0;
      return [volatility, volatility * Math.max(0, 1 - reach), volatility * (1 + reach)];
    }
    if (figure === "invertedShare" && this.isLongest) return UNMEASURED;
    if (figure === "lowForLongShare" && (this.spellStart === 0 || this.spellStart === this.stop)) return UNMEASURED;
    if (figure === "negativeShare" || figure === "invertedShare" || figure === "lowForLongShare")
      return measuredShare(this.counts[figure] / count, samples);
    const [value, low, high] = measuredShare(PERCENTILES[figure], samples).map((level) => this.fan.quantile(level));
    return [value, low, high];
  }
}

export class FigureTally {
  /** For each tenor, at each horizon. */
  private readonly cells: Cell[][];
  private readonly longest: number;

  /** Those of `wanted` that are output times join the usual horizons. */
  constructor(
    private readonly times: readonly number[],
    tenors: readonly number[],
    wanted: readonly number[],
    private readonly samples: number,
  ) {
    const asked = wanted.map((horizon) => this.stopAt(horizon)).filter((stop) => stop > 0);
    const stops = sortedUnique([...stopsNear(times, HORIZONS), ...asked, times.length - 1]);
    this.longest = tenors.indexOf(Math.max(...tenors));
    this.cells = tenors.map((tenor, i) => stops.map((stop) => new Cell(tenor, stop, times, i === this.longest)));
  }

  private stopAt(horizon: number): number {
    return this.times.findIndex((time) => Math.abs(time - horizon) < SAME_TIME);
  }

  /** One path: for each tenor, its value at each time. */
  add(path: readonly Float64Array[]): void {
    for (let i = 0; i < path.length; i++) for (const cell of this.cells[i]) cell.add(path[i], path[this.longest]);
  }

  measure(figure: Figure, tenor: number, horizon: number): Measured {
    const stop = this.stopAt(horizon);
    const ofTenor = this.cells.find(([first]) => Math.abs(first.tenor - tenor) < SAME_TIME);
    return ofTenor?.find((cell) => cell.stop === stop)?.measure(figure, this.samples) ?? UNMEASURED;
  }

  rows(): ScenarioFigureRow[] {
    return this.cells.flat().map((cell) => ({
      tenor: cell.tenor,
      horizon: this.times[cell.stop],
      ...figuresFrom((figure) => cell.measure(figure, this.samples)[0]),
    }));
  }
}
