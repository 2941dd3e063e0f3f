// The paths at dates inside a step, by Lévy's construction: each middle is drawn given the two points beside it. A draw
// depends on the seed, the path and its place alone, so it disturbs no path, and no trade changes another's.

import { philox } from "../../numerics/philox.js";
import { MAX_STREAMS } from "../../numerics/random.js";
import { discountTo, type Market } from "../../pricing/market.js";
import type { Block } from "../../simulation/block.js";
import type { Move } from "../../simulation/moves.js";
import type { Plan } from "../../simulation/plan.js";
import type { PathPoint } from "./plug.js";

export interface BridgePlan {
  /** The equal parts of a step: a power of two. A path is straight across each. */
  readonly parts: number;
  /** ∫φ from time 0 to the edge of each part. */
  readonly shiftAreas: Float64Array;
}

/** In years. A straight line across a part lacks at most a day's variance. */
const WIDEST_PART = 4 / 365;
const MAX_PARTS = 1024;

export function planBridge(market: Market, { horizon, steps }: Plan): BridgePlan {
  const parts = Math.min(MAX_PARTS, 2 ** Math.max(0, Math.ceil(Math.log2(horizon / steps / WIDEST_PART))));
  const edges = steps * parts;
  const areaTo = (_: unknown, edge: number): number => discountTo(market, (horizon * edge) / edges).shiftArea;
  return { parts, shiftAreas: Float64Array.from({ length: edges + 1 }, areaTo) };
}

/** The constant κ, κθ and σ² that give a step's moves, which are `width` long in all. */
function constantsOf(moves: readonly Move[], width: number): { kappa: number; drift: number; variance: number } {
  let [slope, intercept, varianceSlope] = [1, 0, 0];
  for (const move of moves) {
    varianceSlope = move.meanSlope ** 2 * varianceSlope + move.varianceSlope * slope;
    intercept = move.meanSlope * intercept + move.meanIntercept;
    slope *= move.meanSlope;
  }
  // Euler's slope can be 0 or less, and the formulas divide by κ.
  slope = Math.max(slope, 1e-12);
  const kappa = -Math.log(slope) / width || 1e-12;
  const memory = -Math.expm1(-kappa * width) / kappa;
  return { kappa, drift: intercept / memory, variance: varianceSlope / (slope * memory) };
}

const WORDS = new Int32Array(4);
const uniformOf = (word: number): number => 0.5 + (word + 0.5) * 2 ** -32;

/** One step of one block. */
export class Bridge {
  private readonly points = new Map<number, PathPoint>();
  private readonly dates = new Map<number, PathPoint>();

  constructor(
    private readonly simulation: Plan,
    private readonly plan: BridgePlan,
    private readonly block: Block,
    private readonly step: number,
    private readonly from: PathPoint,
    private readonly to: PathPoint,
  ) {
    this.points.set(0, from).set(plan.parts, to);
  }

  at(time: number): PathPoint {
    const { from, to } = this;
    if (time >= to.time) return to;
    if (time <= from.time) return from;
    const point = this.dates.get(time) ?? this.between(time);
    this.dates.set(time, point);
    return point;
  }

  private between(time: number): PathPoint {
    const place = (this.plan.parts * (time - this.from.time)) / (this.to.time - this.from.time);
    const [left, right] = [this.edge(Math.floor(place)), this.edge(Math.ceil(place))];
    const share = place % 1;
    const mix = (a: Float64Array, b: Float64Array): Float64Array => {
      const mixed = new Float64Array(a.length);
      for (let lane = 0; lane < a.length; lane++) mixed[lane] = a[lane] + share * (b[lane] - a[lane]);
      return mixed;
    };
    const factors = left.factors.map((x, j) => mix(x, right.factors[j]));
    return { time, factors, discount: mix(left.discount, right.discount) };
  }

  private edge(index: number): PathPoint {
    const point = this.points.get(index) ?? this.middle(index);
    this.points.set(index, point);
    return point;
  }

  /** Lognormal, so never negative, with the mean and variance of an Ornstein-Uhlenbeck bridge at the level of x. */
  private middle(index: number): PathPoint {
    const { simulation, block, step } = this;
    const { seed, antithetic } = simulation;
    const reach = index & -index;
    const [left, right] = [this.edge(index - reach), this.edge(index + reach)];
    const half = (right.time - left.time) / 2;
    const place = (step - 1) * this.plan.parts + index;
    const areas = this.plan.shiftAreas;
    const exponents = new Float64Array(block.lanes).fill(
      (areas[place - reach] + areas[place + reach]) / 2 - areas[place],
    );
    const factors = simulation.factors.map(({ moves }, j) => {
      const { kappa, drift, variance } = constantsOf(moves[step - 1], this.to.time - this.from.time);
      const weight = 1 / (2 * Math.cosh(kappa * half));
      const pull = (4 * weight * drift * Math.sinh((kappa * half) / 2) ** 2) / kappa;
      const spread = (variance * Math.tanh(kappa * half)) / (2 * kappa);
      const [before, after, x] = [left.factors[j], right.factors[j], new Float64Array(block.lanes)];
      for (let lane = 0; lane < block.lanes; lane++) {
        const isMirror = antithetic && lane % 2 === 1;
        if (!isMirror) philox(seed, block.first + lane, WORDS, 0, MAX_STREAMS * (1 + place) + j);
        const normal = Math.sqrt(-2 * Math.log(uniformOf(WORDS[0]))) * Math.cos(2 * Math.PI * uniformOf(WORDS[1]));
        const mean = weight * (before[lane] + after[lane]) + pull;
        const logVariance = Math.log1p(spread / mean);
        x[lane] =
          mean > 1e-100 ? mean * Math.exp(Math.sqrt(logVariance) * (isMirror ? -normal : normal) - logVariance / 2) : 0;
        // By trapezoids, the first half has this much less than half of ∫x, whatever the middle is.
        exponents[lane] += (half / 4) * (after[lane] - before[lane]);
      }
      return x;
    });
    const discount = exponents.map(
      (value, lane) => Math.exp(value) * Math.sqrt(left.discount[lane] * right.discount[lane]),
    );
    return { time: left.time + half, factors, discount };
  }
}
