import { firstOrder, solveWeighted, type WeightedPeriod, weightedPeriod } from "../../bond/weighted.js";
import type { Factor } from "../../model/model.js";
import type { Complex } from "../../numerics/complex.js";
import { logTransform, type Transform } from "../european/contour.js";
import { type ForwardLaw, forwardLaw } from "../european/forward-law.js";
import { reachFor, transformOf } from "../european/invert.js";

/** From x = 0 with no drift, x stays at 0. Starting just above it changes no value, and gives the derivative in x. */
const LEAST_START = 1e-20;
/** A reach that proves too short is replaced by this many times what is needed, which doubles the panels. */
const HEADROOM = 4;

/** One factor within the period, and before it. */
export interface FactorGrowth {
  readonly period: WeightedPeriod;
  /** The law of x at the start, unless that is time 0. */
  readonly before?: ForwardLaw;
  readonly start: Transform;
}

/** The law of X = ∫x over a period, summed over the factors, under the forward measure of the period's start. */
export class GrowthLaw {
  /** By rising reach. A larger |z| needs more panels, so each z takes the first level that holds for it. */
  private readonly levels: (readonly FactorGrowth[])[] = [];

  constructor(
    private readonly factors: readonly Factor[],
    private readonly from: number,
    private readonly to: number,
  ) {
    this.extend(1);
  }

  /** Adds a level that holds for every |z| up to `reach`. */
  extend(reach: number): readonly FactorGrowth[] {
    const parts = this.factors.map(({ dynamics, x0 }) => {
      const period = weightedPeriod(dynamics, this.from, this.to, reach);
      const x = Math.max(LEAST_START, x0);
      if (this.from === 0) return { period, start: { masses: [], dampings: [], gap: -x } };
      const before = forwardLaw(dynamics, this.from, reachFor(period.largestB));
      return { period, before, start: transformOf(before, x, 0) };
    });
    this.levels.push(parts);
    return parts;
  }

  partsAt({ re, im }: Complex): readonly FactorGrowth[] {
    const size = Math.sqrt(re * re + im * im);
    for (const parts of this.levels) if (size <= parts[0].period.reach) return parts;
    return this.extend(HEADROOM * size);
  }

  /** log E[exp(z·(gap − X))]. */
  logTransform(z: Complex, gap: number): Complex {
    let re = z.re * gap;
    let im = z.im * gap;
    for (const { period, start } of this.partsAt(z)) {
      const { B, area } = solveWeighted(period, z);
      const earlier = logTransform(start, B);
      re += earlier.re - area.re;
      im += earlier.im - area.im;
    }
    return { re, im };
  }

  /**
   * The transform is singular where a factor's D = Π(1 + λz) is 0, so not above z = −1/Σλ. These are the largest Σλ,
   * over all time and within the period alone.
   */
  traces(): [whole: number, within: number] {
    let [whole, within] = [0, 0];
    for (const { period, before } of this.levels[0]) {
      const { B, logD } = firstOrder(period);
      whole = Math.max(whole, logD + B * (before?.damping ?? 0));
      within = Math.max(within, logD);
    }
    return [whole, within];
  }

  /** Of the exponent. */
  relativeError(): number {
    return this.levels[this.levels.length - 1].reduce(
      (sum, { period, before }) => sum + period.relativeError + (before?.relativeError ?? 0),
      0,
    );
  }
}
