// Where x can be between the exercise dates, and how far it spreads from one to the next. No level changes this.

import type { Dynamics, Factor } from "../../../model/model.js";
import { type Cell, partition } from "../../../model/partition.js";
import { DEGREE, points } from "../../../numerics/chebyshev.js";
import { REACH } from "../mesh.js";

/** A time in which no right falls, and the coefficients are nearly straight. */
export interface Leg {
  readonly from: number;
  readonly to: number;
  /** The means of σ²/2, of the drift and of κ, and how far each rises from the middle to the end. */
  readonly q: number;
  readonly drift: number;
  readonly kappa: number;
  readonly qRise: number;
  readonly driftRise: number;
  readonly kappaRise: number;
  /** About the mean of x. */
  centre: number;
}

/** The time from one exercise date to the next. */
export interface Gap {
  readonly from: number;
  readonly to: number;
  readonly legs: readonly Leg[];
  /** The standard deviation of √x at the end, given x at the start and given x today. */
  readonly move: number;
  readonly deviation: number;
  /** How far the root of x's mean goes. */
  readonly travel: number;
  /** The range of √x. */
  readonly low: number;
  readonly high: number;
  /** The integral of the legs' centres from time 0 to the end. The equation leaves it out, so that values hardly decay. */
  readonly area: number;
}

/** Gauss's two points, from the middle of an interval of length 1. */
const GAUSS = 1 / Math.sqrt(12);

/** Each coefficient is taken as the line through its values at Gauss's points. */
export function legOf({ halfVariance, drift, kappa }: Dynamics, from: number, to: number, centre = 0): Leg {
  const early = from + (0.5 - GAUSS) * (to - from);
  const late = from + (0.5 + GAUSS) * (to - from);
  const earlyQ = halfVariance.at(early);
  const earlyDrift = drift.at(early);
  const earlyKappa = kappa.at(early);
  const q = (earlyQ + halfVariance.at(late)) / 2;
  const meanDrift = (earlyDrift + drift.at(late)) / 2;
  const meanKappa = (earlyKappa + kappa.at(late)) / 2;
  return {
    from,
    to,
    q,
    drift: meanDrift,
    kappa: meanKappa,
    qRise: (q - earlyQ) / (2 * GAUSS),
    driftRise: (meanDrift - earlyDrift) / (2 * GAUSS),
    kappaRise: (meanKappa - earlyKappa) / (2 * GAUSS),
    centre,
  };
}

/** In years. */
const LONGEST_LEG = 0.5;
/** A cell in which a coefficient leaves its chord by this share of its size may hold a few waves, and gets many legs. */
const CURVED = { share: 0.01, legs: 12 };

function longestLeg({ from, to, samples, peaks }: Cell): number {
  const isCurved = samples.some((values, n) => {
    const chordAt = (i: number): number => values[0] + ((values[DEGREE] - values[0]) * (points[i] + 1)) / 2;
    return values.some((value, i) => Math.abs(value - chordAt(i)) > CURVED.share * peaks[n]);
  });
  return Math.min(LONGEST_LEG, (to - from) / (isCurved ? CURVED.legs : 1));
}

/** The moments of x, to a percent or so. See mesh.ts for the damping. */
class Moments {
  variance = 0;
  damping = 0;
  /** Both since the last date. */
  recentDamping = 0;
  travel = 0;

  constructor(public mean: number) {}

  cross({ from, to, q, drift, kappa }: Leg): void {
    const years = to - from;
    const pull = kappa * years;
    const lost = -Math.expm1(-pull);
    const decay = 1 - lost;
    const span = pull === 0 ? years : lost / kappa;
    this.variance = decay * decay * this.variance + q * span * (2 * decay * this.mean + drift * span);
    const mean = decay * this.mean + drift * span;
    this.travel += Math.abs(Math.sqrt(mean) - Math.sqrt(this.mean));
    this.mean = mean;
    this.damping = decay * this.damping + q * span;
    this.recentDamping = decay * this.recentDamping + q * span;
  }

  get highest(): number {
    return Math.sqrt(this.mean) + REACH * Math.sqrt(this.damping);
  }

  /** Jensen's inequality on the transform of x lets the mean of the dampings, variance/(2·mean), stand for the largest. */
  get lowest(): number {
    return this.mean > 0 ? Math.max(0, Math.sqrt(this.mean) - REACH * Math.sqrt(this.variance / (2 * this.mean))) : 0;
  }
}

/** `dates` are positive and ascending. */
export function courseOf({ dynamics, x0 }: Factor, dates: readonly number[]): Gap[] {
  const cells = partition([dynamics.halfVariance, dynamics.drift, dynamics.kappa], 0, dates[dates.length - 1]);
  const longest = cells.map(longestLeg);
  const moments = new Moments(x0);
  let [time, cell, area] = [0, 0, 0];

  function nextLeg(date: number): Leg {
    while (cells[cell].to <= time) cell++;
    const from = time;
    const end = Math.min(date, cells[cell].to);
    const count = Math.ceil((end - from) / longest[cell] - 1e-9);
    const to = count > 1 ? from + (end - from) / count : end;
    const leg = legOf(dynamics, from, to);
    const before = moments.mean;
    moments.cross(leg);
    leg.centre = (before + moments.mean) / 2;
    area += leg.centre * (to - from);
    time = to;
    return leg;
  }

  return dates.map((to): Gap => {
    const from = time;
    const legs: Leg[] = [];
    let low = moments.lowest;
    let high = moments.highest;
    moments.recentDamping = 0;
    moments.travel = 0;
    while (time < to) {
      legs.push(nextLeg(to));
      low = Math.min(low, moments.lowest);
      high = Math.max(high, moments.highest);
    }
    const move = Math.sqrt(moments.recentDamping / 2);
    return { from, to, legs, move, travel: moments.travel, deviation: Math.sqrt(moments.damping / 2), low, high, area };
  });
}
