// The likelihood has false peaks, where factors sit at zero or trade places. So the search starts from several speeds
// on a thinned history, with a shift deep enough to keep every factor clear of zero, and then raises the shift by steps.

import { EcirError } from "../../diagnostics/errors.js";
import { climb, type Likelihood, type Peak } from "../../numerics/quasi-likelihood.js";
import { fromPlain, likelihoodOf, parametersAt, pointOf, shapesAt, slowestFirst, toPlain } from "./coordinates.js";
import { accountOf } from "./misses.js";
import { type Panel, thinned } from "./panel.js";

export interface Solution extends Peak {
  readonly shift: number;
}

type Point = readonly number[];

/** Starts and shifts are compared on at most this many dates, for speed. Only the best is refined on them all. */
const SKETCH_DATES = 450;
/** The κ of the slowest and the fastest factor in each start, and the slowest one's weight in the level. */
const STARTS = [
  { slowest: 0.03, fastest: 1.2, weight: 1 },
  { slowest: 0.01, fastest: 0.4, weight: 1 },
  { slowest: 0.1, fastest: 3, weight: 1 },
  { slowest: 0.03, fastest: 0.8, weight: 0.3 },
];
/** A leg is a climb in one set of coordinates. It is short, so that a bent ridge soon gets the other set. */
const ROUNDS_PER_LEG = 3;
const LEGS = { sketch: 3, whole: 6 };
/** How far the shifts that are tried lie below the lowest rate, or below 0 if that is less. The search starts at the first. */
const DEPTHS = [0.2, 0.1, 0.05, 0.02, 0];
/** A shallower shift may put a factor at zero on this share of the dates, and miss by this multiple of the deepest one's miss. */
export const ALLOWED = { shareAtZero: 0.01, miss: 1.05 };

function meanRate({ dates }: Panel): number {
  return dates.reduce((sum, { rates }) => sum + rates.reduce((a, b) => a + b) / rates.length, 0) / dates.length;
}

function shiftsToTry({ dates }: Panel): number[] {
  const lowest = dates.reduce((least, { rates }) => Math.min(least, ...rates), 0);
  return DEPTHS.map((depth) => (Math.floor(100 * lowest + 1e-9) - Math.round(100 * depth)) / 100);
}

function startsOf(panel: Panel, count: number, shift: number): Point[] {
  // The levels are searched as logarithms, so they start positive even where the shift is above the mean rate.
  const room = Math.max(0.005, meanRate(panel) - shift);
  return STARTS.map(({ slowest, fastest, weight }) => {
    const shapes = Array.from({ length: count }, (_, j) => ({
      kappa: slowest * (fastest / slowest) ** Math.sqrt(j / Math.max(2, count - 1)),
      level: (room * (j === 0 ? weight : 1)) / (weight + count - 1),
      volatility: 0.01,
      premium: 0,
    }));
    return pointOf(shapes, 0.002);
  });
}

/** The point for a higher shift: the factors give up level in proportion, and keep their real-world κ positive. */
function raised({ point, shift }: Solution, to: number): Point {
  const shapes = shapesAt(point);
  const room = shapes.reduce((sum, { level }) => sum + level, 0);
  // Both floors are only for a start: a fiftieth of each level stays, and the real-world κ is at least 0.005.
  const scale = Math.max(0.02, 1 - (to - shift) / room);
  const moved = shapes.map((shape) => {
    const level = shape.level * scale;
    return { ...shape, level, premium: Math.max(shape.premium, (0.005 - shape.kappa) * level) };
  });
  return pointOf(moved, parametersAt(point, shift).noise);
}

/** Climbs in the two sets of coordinates by turns, since a ridge that is bent in one is often straight in the other. */
function refine(likelihood: Likelihood, start: Point, legs: number, onRound?: () => void): Peak {
  const inPlain: Likelihood = { ...likelihood, at: (plain, terms) => likelihood.at(fromPlain(plain), terms) };
  let peak = climb(likelihood, start, ROUNDS_PER_LEG, onRound);
  for (let leg = 1; leg < legs && !peak.isSettled && Number.isFinite(peak.value); leg++) {
    if (leg % 2 === 0) peak = climb(likelihood, peak.point, ROUNDS_PER_LEG, onRound);
    else {
      const found = climb(inPlain, toPlain(peak.point), ROUNDS_PER_LEG, onRound);
      if (Number.isFinite(found.value)) peak = { ...found, point: fromPlain(found.point) };
    }
  }
  return peak;
}

/** Gives every start a few rounds, and the best of them the rest. */
function bestOf(panel: Panel, shift: number, starts: readonly Point[]): Solution {
  const likelihood = likelihoodOf(panel, shift);
  const best = starts
    .map((start) => climb(likelihood, start, ROUNDS_PER_LEG))
    .reduce((a, b) => (b.value > a.value ? b : a));
  return { ...(best.isSettled ? best : refine(likelihood, best.point, LEGS.sketch)), shift };
}

/** The shallowest shift before the first that puts a factor at zero, spoils the fit or turns a κ negative. */
function shallowest(panel: Panel, deep: Solution, shifts: readonly number[]): Solution {
  const account = ({ point, shift }: Solution) => accountOf(panel, parametersAt(point, shift));
  const mostMiss = ALLOWED.miss * account(deep).rmse;
  const reverting = ({ point }: Solution): number => shapesAt(point).filter(({ kappa }) => kappa > 0).length;
  let chosen = deep;
  for (const shift of shifts) {
    const next = bestOf(panel, shift, [raised(chosen, shift)]);
    if (!Number.isFinite(next.value) || reverting(next) < reverting(deep)) break;
    const { rmse, sharesAtZero } = account(next);
    if (!(rmse <= mostMiss && Math.max(...sharesAtZero) <= ALLOWED.shareAtZero)) break;
    chosen = next;
  }
  return chosen;
}

export function search(
  panel: Panel,
  count: number,
  shift: number | undefined,
  onProgress: (share: number) => void,
): Solution {
  const sketch = thinned(panel, SKETCH_DATES);
  const [deepest, ...shallower] = shiftsToTry(panel);
  const first = Math.min(deepest, shift ?? deepest);
  let found = bestOf(sketch, first, startsOf(sketch, count, first));
  onProgress(0.15);
  if (shift === undefined) found = shallowest(sketch, found, shallower);
  else if (shift > first) found = bestOf(sketch, shift, [raised(found, shift), ...startsOf(sketch, count, shift)]);
  onProgress(0.3);
  let rounds = 0;
  const onRound = (): void => onProgress(1 - 0.7 * 0.75 ** ++rounds);
  const peak = refine(likelihoodOf(panel, found.shift), found.point, LEGS.whole, onRound);
  if (!Number.isFinite(peak.value))
    throw new EcirError("unresolved", "the likelihood has no maximum; check the rates, and their unit");
  return { ...peak, point: slowestFirst(peak.point), shift: found.shift };
}
