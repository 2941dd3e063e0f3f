// A rough normal volatility for each quote, at a thousandth of the cost of the exact one. The rate S of an option is
// nearly linear in the factors, so its variance at the expiry is Σ (∂S/∂x)²·Var x, where
//
//     ∂S/∂x = Σ (a payment's value)·B / annuity        Var x = ∫ σ²·E[x]·gain² dt
//
// and the mean of x under the forward measure is its forward rate, which the curve all but fixes.

import { spanFor } from "../../bond/span.js";
import { evenlySpaced, lastAtMost, sortedUnique } from "../../numerics/sorted.js";
import { type Leg, legsOf } from "../../pricing/implied.js";
import { bondsOf, type Market, presentValue } from "../../pricing/market.js";
import type { Contract, Payment } from "../../trades/contract.js";
import type { Target } from "./quotes.js";
import { type Cells, fillCells, fillLoadings, type SketchedFactor, varianceAt } from "./sketch-cells.js";

/** One option of a quote. */
interface Part {
  readonly quote: number;
  /** Its share of the quote's vega. */
  readonly share: number;
  /** ∂S/∂x = Σ weights·B, over the nodes after the expiry. */
  readonly weights: Float64Array;
  /** The strike less the forward rate. */
  readonly moneyness: number;
}

interface Expiry {
  readonly node: number;
  readonly parts: Part[];
  /** How many later nodes its options reach. */
  reach: number;
}

/** In years. The level of x is taken as flat within a cell, and curves bend little in a year. */
const WIDEST_CELL = 1;
/** A cell is at most this share of its start time, so that a long horizon stays cheap. */
const WIDEST_SHARE = 1 / 30;
/** In years: times within an hour of each other are one node. */
const SAME_TIME = 1e-4;
/** Keeps a level of 0 from flattening the sketch. */
export const LEAST_LEVEL = 1e-5;

/** An option's rate, and the payments whose worth moves with it. */
interface RateOption extends Leg {
  readonly payments: readonly Payment[];
}

/** A caplet in arrears is sketched as one in advance, whose period starts at the time that has the same variance. */
function rateOptionsOf(market: Market, contract: Contract): RateOption[] {
  const { europeans, growthOptions = [] } = contract;
  return legsOf(market, contract).map((leg, n) => {
    if (n < europeans.length) return { ...leg, payments: europeans[n].payments };
    const { growth, strike } = growthOptions[n - europeans.length];
    return { ...leg, payments: [{ time: leg.expiry + growth[1] - growth[0], amount: strike }] };
  });
}

function nodesFor(targets: readonly Target[], options: readonly RateOption[]): number[] {
  const horizon = options.reduce((most, { payments }) => Math.max(most, ...payments.map(({ time }) => time)), 0);
  const times = sortedUnique([0, horizon, ...options.map(({ expiry }) => expiry), ...targets.map(({ knot }) => knot)]);
  const nodes = [0];
  for (const time of times) {
    const from = nodes[nodes.length - 1];
    if (time - from < SAME_TIME) continue;
    const count = Math.ceil((time - from) / Math.max(WIDEST_CELL, WIDEST_SHARE * from) - SAME_TIME);
    nodes.push(...evenlySpaced(from, time, count).slice(1));
  }
  return nodes;
}

/**
 * x is skewed. A gamma law of shape k = mean²/variance has a mean deviation of about 1/√(1 + 1/(6k)) times a normal
 * one's, and the variance away from the money is that halfway to the strike.
 */
function skewedDeviation(mean: number, variance: number, moneyness: number): number {
  // The floor keeps the variance positive at a strike that the rate cannot reach.
  const skew = Math.max(0.1, 1 + moneyness / (2 * mean));
  return Math.sqrt((variance * skew) / (1 + variance / (6 * mean * mean)));
}

export class Sketch {
  readonly nodes: readonly number[];
  /** The middle of each cell. */
  readonly middles: readonly number[];
  private readonly expiries: readonly Expiry[];
  private readonly quotes: number;
  /** Room to work in, since a search asks for thousands of sketches: by option, and then by cell. */
  private readonly means: Float64Array;
  private readonly variances: Float64Array;
  private readonly cells: Cells;

  /** `market` returns the curve. */
  constructor(market: Market, targets: readonly Target[]) {
    const options = targets.map(({ contract }) => rateOptionsOf(market, contract));
    this.nodes = nodesFor(targets, options.flat());
    this.middles = this.nodes.slice(1).map((end, cell) => (this.nodes[cell] + end) / 2);
    this.quotes = targets.length;
    const expiries = new Map<number, Expiry>();
    targets.forEach(({ normal }, quote) => {
      const legs = options[quote].filter(({ expiry }) => expiry >= SAME_TIME);
      const logVegas = legs.map(
        ({ annuity, expiry, forward, strike }) =>
          Math.log(annuity * Math.sqrt(expiry)) - ((forward - strike) / normal) ** 2 / (2 * expiry),
      );
      const vegas = logVegas.map((log) => Math.exp(log - Math.max(...logVegas)));
      const vega = vegas.reduce((sum, one) => sum + one, 0);
      legs.forEach(({ expiry, annuity, forward, strike }, n) => {
        const node = lastAtMost(this.nodes, expiry + SAME_TIME);
        const weights = this.weightsOf(market, legs[n], node, annuity);
        const own = expiries.get(node) ?? { node, parts: [], reach: 0 };
        own.parts.push({ quote, share: vegas[n] / vega, weights, moneyness: strike - forward });
        own.reach = Math.max(own.reach, weights.length);
        expiries.set(node, own);
      });
    });
    this.expiries = [...expiries.values()];
    const count = this.expiries.reduce((sum, { parts }) => sum + parts.length, 0);
    this.means = new Float64Array(count);
    this.variances = new Float64Array(count);
    const [bases, gains, dampings, sources, B] = Array.from({ length: 5 }, () => new Float64Array(this.middles.length));
    this.cells = { bases, gains, dampings, sources, B };
  }

  /** B is taken to be linear between the nodes. */
  private weightsOf(market: Market, { payments }: RateOption, node: number, annuity: number): Float64Array {
    const { nodes } = this;
    const cellOf = (time: number): number =>
      Math.max(node, Math.min(nodes.length - 2, lastAtMost(nodes, time - SAME_TIME)));
    const weights = new Float64Array(cellOf(Math.max(...payments.map(({ time }) => time))) + 1 - node);
    for (const payment of payments) {
      const worth = presentValue(market, [payment]).value / annuity;
      for (const [maturity, power] of bondsOf(payment)) {
        const cell = cellOf(maturity);
        const share = (maturity - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
        weights[cell - node] += power * worth * share;
        if (cell > node) weights[cell - node - 1] += power * worth * (1 - share);
      }
    }
    return weights;
  }

  levelsOf({ factors }: Market): Float64Array[] {
    return factors.map(({ dynamics, x0 }) => {
      const { grid } = spanFor(dynamics, 0, this.nodes[this.nodes.length - 1]);
      return Float64Array.from(this.nodes, (time) => {
        const { slope, areaSlope } = grid.solve(0, time);
        return Math.max(LEAST_LEVEL, slope * x0 + areaSlope);
      });
    });
  }

  /** For each option in turn, adds the mean and the variance that this factor gives its rate. */
  private addFactor(factor: SketchedFactor): void {
    const { cells, means, variances } = this;
    const { B } = cells;
    fillCells(cells, this.nodes, factor);
    let option = 0;
    for (const { node, parts, reach } of this.expiries) {
      const variance = varianceAt(cells, node);
      fillLoadings(cells, node, reach);
      for (const { weights } of parts) {
        let slope = 0;
        for (let k = 0; k < weights.length; k++) slope += weights[k] * B[k];
        means[option] += slope * factor.levels[node];
        variances[option] += slope * slope * variance;
        option++;
      }
    }
  }

  private overOptions(
    factors: readonly SketchedFactor[],
    deviationOf: (mean: number, variance: number, moneyness: number) => number,
  ): Float64Array {
    const [means, variances] = [this.means.fill(0), this.variances.fill(0)];
    for (let j = 0; j < factors.length; j++) this.addFactor(factors[j]);
    const volatilities = new Float64Array(this.quotes);
    let option = 0;
    for (const { node, parts } of this.expiries) {
      const root = Math.sqrt(this.nodes[node]);
      for (const { quote, share, moneyness } of parts) {
        volatilities[quote] += (share * deviationOf(means[option], variances[option], moneyness)) / root;
        option++;
      }
    }
    return volatilities;
  }

  volatilities(factors: readonly SketchedFactor[]): Float64Array {
    return this.overOptions(factors, skewedDeviation);
  }

  /**
   * What no σ can pass. A receiver is worth at most what it pays at x = 0, which is the mean of the rate above its
   * floor, and B is largest at σ = 0. Away from the money the bound is the looser.
   */
  ceilings(factors: readonly SketchedFactor[]): Float64Array {
    const calm = factors.map((factor) => ({ ...factor, sigmas: factor.sigmas.map(() => 0) }));
    return this.overOptions(calm, (mean, _, moneyness) =>
      mean + moneyness > 0 ? Math.sqrt(2 * Math.PI) * (mean + Math.abs(moneyness)) : 0,
    );
  }
}
