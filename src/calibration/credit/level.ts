// The start x₀ ≥ 0 and the steps of the drift a ≥ 0 that keep x's forward intensity just below the market's. The shift
// takes the rest, so it is never negative. With B(τ) of the constant κ and σ, that forward is linear in both:
//
//     f(t) = x₀·B′(t) + Σ aⱼ·(B(t − fromⱼ) − B(t − toⱼ)),    with B = 0 before 0

import type { ModelSpec } from "../../model/spec.js";
import { evenlySpaced } from "../../numerics/sorted.js";
import { total } from "../../numerics/sums.js";
import type { MarketIntensity } from "./bootstrap.js";

export interface CreditDynamics {
  readonly kappa: number;
  readonly sigma: number;
}

/** A stretch of constant drift. f is held under `ceiling` at its `times`. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly ceiling: number;
  readonly times: readonly number[];
}

/** f cannot jump. Where the market's intensity steps up, f has this share of the interval to catch up in. */
const CATCH_UP = 1 / 4;
/**
 * Under a high σ, f sags on a constant drift, so an interval is cut into parts: this many a year at an intensity of 1.
 * They go by √intensity, as σ tends to, and not by σ itself, so that a search in σ meets no jump.
 */
const PARTS_A_YEAR = 3;
const MAX_PARTS = 4;
const SAMPLES_PER_PIECE = 4;
/** In years after the last quote. They reach past the latest time that can be priced. */
const TAIL = [0, ...Array.from({ length: 18 }, (_, n) => 2 ** (n - 3))];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** These place a peak within 1e-3 of the samples' gap, and so find its height far within the margin. */
const GOLDEN_STEPS = 16;
/** As a share of that gap, a step too short to pass over a peak that the margin does not cover. */
const NUDGE = 1e-3;
/** The share of the market's intensity that is always left to the shift. It covers the rounding to `SAVED_DIGITS`. */
const MARGIN = 1e-6;
const SAVED_DIGITS = 8;
/** Below this mean reversion θ is all but undefined, and the drift is saved instead. */
const LEAST_KAPPA = 1e-3;

function piecesOf({ times, values, end }: MarketIntensity): Piece[] {
  const pieces = values.flatMap((ceiling, n) => {
    const [start, stop] = [times[n], times[n + 1] ?? end];
    const caughtUp = n > 0 && ceiling > values[n - 1] ? start + CATCH_UP * (stop - start) : start;
    const parts = Math.min(MAX_PARTS, Math.max(1, Math.ceil(PARTS_A_YEAR * Math.sqrt(ceiling) * (stop - caughtUp))));
    const edges = [...(caughtUp > start ? [start] : []), ...evenlySpaced(caughtUp, stop, parts)];
    return edges
      .slice(1)
      .map((to, i) => ({ from: edges[i], to, ceiling, times: evenlySpaced(edges[i], to, SAMPLES_PER_PIECE) }));
  });
  return [...pieces, { from: end, to: Infinity, ceiling: values[values.length - 1], times: TAIL.map((t) => end + t) }];
}

/** What f is a time τ after x₀ = 1, and after the drift steps up by 1. */
class Response {
  private readonly gamma: number;
  private readonly sag: number;

  constructor({ kappa, sigma }: CreditDynamics) {
    this.gamma = Math.sqrt(kappa * kappa + 2 * sigma * sigma);
    this.sag = (this.gamma - kappa) / 2;
  }

  private span(tau: number): number {
    return this.gamma === 0 ? tau : -Math.expm1(-this.gamma * tau) / this.gamma;
  }

  /** B′(τ). */
  toStart(tau: number): number {
    return Math.exp(-this.gamma * tau) / (1 - this.sag * this.span(tau)) ** 2;
  }

  /** B(τ). */
  toStep(tau: number): number {
    return tau > 0 ? 1 / (1 / this.span(tau) - this.sag) : 0;
  }
}

/** x₀ and then each piece's drift in turn take the most that keeps f under its ceiling at all the samples. */
function fillGreedily(pieces: readonly Piece[], response: Response): { x0: number; drifts: number[] } {
  const times = pieces.flatMap((piece) => piece.times);
  const room = pieces.flatMap(({ times: own, ceiling }) => own.map(() => ceiling));
  const take = (weights: readonly number[]): number => {
    let most = Infinity;
    for (let i = 0; i < room.length; i++) if (weights[i] > 0) most = Math.min(most, room[i] / weights[i]);
    for (let i = 0; i < room.length; i++) room[i] = Math.max(0, room[i] - most * weights[i]);
    return most;
  };
  const x0 = take(times.map((t) => response.toStart(t)));
  const steps = pieces.map(({ from }) => times.map((t) => response.toStep(t - from)));
  return { x0, drifts: steps.map((up, j) => take(j + 1 < steps.length ? up.map((B, i) => B - steps[j + 1][i]) : up)) };
}

/** The top of a function with one peak, by golden sections. */
function peakOf(f: (t: number) => number, from: number, to: number): number {
  let [near, far] = [from, to];
  let best = near + GOLDEN * (far - near);
  let height = f(best);
  for (let step = 0; step < GOLDEN_STEPS; step++) {
    const trial = near + far - best;
    const value = f(trial);
    if (value > height) [far, best, height] = [best, trial, value];
    else [near, far] = [far, trial];
  }
  return height;
}

/** The highest ratio of f to the ceiling on a piece, between its samples too. */
function overshootOn({ times, ceiling }: Piece, forward: (t: number) => number): number {
  if (ceiling === 0) return 0; // Nothing was filled that reaches here.
  const heights = times.map(forward);
  const peaks = heights.map((height, i) => {
    const [left, right] = [Math.max(0, i - 1), Math.min(times.length - 1, i + 1)];
    if (height < heights[left] || height < heights[right]) return height;
    // At an end of the piece, f has a peak inside only if it rises on the way in.
    const inward = i === left ? right : i === right ? left : undefined;
    if (inward !== undefined && forward(times[i] + NUDGE * (times[inward] - times[i])) <= height) return height;
    return Math.max(height, peakOf(forward, times[left], times[right]));
  });
  return Math.max(...peaks) / ceiling;
}

/** The model that returns the market's intensity, and the share of that which x carries up to the last quote. */
export function fitIntensity(market: MarketIntensity, dynamics: CreditDynamics): { spec: ModelSpec; share: number } {
  const { kappa, sigma } = dynamics;
  const pieces = piecesOf(market);
  const response = new Response(dynamics);
  const { x0, drifts } = fillGreedily(pieces, response);
  const jumps = drifts.map((drift, j) => (j === 0 ? drift : drift - drifts[j - 1]));
  const forward = (t: number): number => {
    let sum = x0 * response.toStart(t);
    for (let j = 0; j < pieces.length && pieces[j].from < t; j++) sum += jumps[j] * response.toStep(t - pieces[j].from);
    return sum;
  };
  // f is linear in the unknowns, so one factor undoes any overshoot between the samples.
  const scale = (1 - MARGIN) / Math.max(1, ...pieces.map((piece) => overshootOn(piece, forward)));
  const saved = (value: number): number => Number((scale * value).toPrecision(SAVED_DIGITS));
  const hasTheta = kappa >= LEAST_KAPPA;
  const level = {
    times: pieces.map(({ from }) => from),
    values: drifts.map((drift) => saved(hasTheta ? drift / kappa : drift)),
    interpolation: "step",
  } as const;
  const forwards = { times: market.times, values: market.values, interpolation: "step" } as const;

  const quoted = pieces.slice(0, -1);
  const whole = total(quoted.map(({ from, to, ceiling }) => (to - from) * ceiling));
  const carried = total(quoted.map(({ from, to }) => (to - from) * scale * forward((from + to) / 2)));
  const shift = { forwards, x0: saved(x0) };
  return {
    spec: { r0: market.values[0], kappa, ...(hasTheta ? { theta: level } : { drift: level }), sigma, shift },
    share: whole > 0 ? carried / whole : 1,
  };
}
