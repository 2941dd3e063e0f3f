import { EcirError, show } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import { bounds, newSamples, placeNodes, type Samples, tail } from "../numerics/chebyshev.js";
import { TINY } from "../numerics/range.js";
import { evenlySpaced, sortedUnique, strictlyBetween } from "../numerics/sorted.js";
import { sampled, type TimeFunction } from "./coefficient.js";

/** A stretch of time on which one polynomial describes each function. The arrays follow the functions' order. */
export interface Cell {
  readonly from: number;
  readonly to: number;
  /** The largest size of each function. */
  readonly peaks: readonly number[];
  /** How far each function may be from its polynomial. */
  readonly errors: readonly number[];
  /** Its values at the nodes. */
  readonly samples: readonly Samples[];
}

/** In years. Coefficients that move with the business cycle resolve at this width, so few trials are wasted. */
const MAX_WIDTH = 2.5;
/** On the last Chebyshev coefficients, which are 10 to 100 times the interpolation error of a smooth function. */
const TOLERANCE = 3e-14;
/** Up to here, a tail that halving the cell does not reduce is the function's own rounding noise. */
const NOISE_CEILING = 1e-11;
/** The size of a typical rate: where a function is smaller than this, it is held to an absolute tolerance. */
const TYPICAL_SIZE = 1e-2;
/** The error in a function's integral that a cell at a jump or a root singularity may have. */
const NEGLIGIBLE_AREA = 1e-16;
/** A cell that cannot be split further is refused beyond this error in its integral, which would show in a price. */
const LARGEST_AREA = 1e-10;
/** Splits times the cost of a sample: about half a second. */
const WORK_LIMIT = 2e6;

interface Pending {
  readonly from: number;
  readonly to: number;
  readonly parentErrors: readonly number[] | undefined;
}

function unresolved({ name }: TimeFunction, t: number, reason: string): EcirError {
  return new EcirError(
    "unresolved",
    phrase`${fieldName(name)} cannot be resolved near t = ${Number(t.toPrecision(7))}: ${reason}`,
    {
      field: name,
      time: t,
    },
  );
}

/** The first cells, last first: between knots, and no wider than MAX_WIDTH. */
function startingCells(knots: readonly number[], from: number, to: number): Pending[] {
  const edges = [from, ...sortedUnique(knots), to];
  const pending: Pending[] = [];
  for (let k = edges.length - 1; k > 0; k--) {
    const cuts = evenlySpaced(edges[k - 1], edges[k], Math.ceil((edges[k] - edges[k - 1]) / MAX_WIDTH));
    for (let i = cuts.length - 1; i > 0; i--) pending.push({ from: cuts[i - 1], to: cuts[i], parentErrors: undefined });
  }
  return pending;
}

/**
 * Splits [from, to] at knots, kinks and bumps until every function is a polynomial on each cell, to rounding error.
 * This is also where a function is found to be invalid on the span.
 */
export function partition(
  functions: readonly TimeFunction[],
  from: number,
  to: number,
  extraKnots: readonly number[] = [],
): Cell[] {
  const lists = [extraKnots, ...functions.map((f) => f.knots)].filter((list) => list.length > 0);
  const knots = lists.flatMap((list) => strictlyBetween(list, from, to));
  const pending = startingCells(knots, from, to);
  const times = newSamples();
  const blank = Array.from(functions, () => Number.NaN);
  const floors = blank.slice().fill(0);
  // All cells share the samples of a constant. `map` gives one kind of array before it is optimised and another after,
  // and each change of kind would have this long function compiled again.
  const constants = Array.from(functions, (f) => (f.constant === undefined ? times : sampled(f, times)));
  const cells: Cell[] = [];
  // A split costs about 20 steps besides its samples.
  let splitsLeft = WORK_LIMIT / functions.reduce((sum, f) => sum + f.cost, 20) + pending.length;

  for (let next = pending.pop(); next; next = pending.pop()) {
    const { from: left, to: right, parentErrors } = next;
    const width = right - left;
    // At this width the nodes can no longer be told apart as doubles.
    const isNarrowest = width <= 16 * Number.EPSILON * Math.max(right, 1e-3 * (to - from)) || width < TINY;
    const peaks = blank.slice();
    const errors = blank.slice();
    const samples = constants.slice();
    let rough: TimeFunction | undefined;
    placeNodes(left, right, times);

    for (let n = 0; n < functions.length; n++) {
      const f = functions[n];
      if (f.constant !== undefined) {
        peaks[n] = Math.abs(f.constant);
        errors[n] = 0;
        continue;
      }
      const values = sampled(f, times);
      samples[n] = values;
      const [low, high] = bounds(values);
      const error = low === high ? 0 : tail(values);
      peaks[n] = Math.max(-low, high);
      errors[n] = error;
      floors[n] = Math.min(TYPICAL_SIZE, Math.max(floors[n], peaks[n]));
      const size = Math.max(peaks[n], floors[n]);
      // A node's time is itself rounded, which shows as noise in proportion to the slope.
      const timeNoise = (2 * Number.EPSILON * right * (high - low)) / width;
      const isNoise = error <= NOISE_CEILING * size && parentErrors !== undefined && error > parentErrors[n] / 4;
      const isNegligible = error * width <= NEGLIGIBLE_AREA * floors[n] * Math.min(1, to - from);
      if (error <= TOLERANCE * size || isNoise || isNegligible) continue;
      if (error > timeNoise && !isNarrowest) rough ??= f;
      else if (error > 1e-6 * size && error * width > LARGEST_AREA) {
        throw unresolved(f, left, `it is not finite there, or jumps too far (it reaches ${show(peaks[n])})`);
      }
    }

    let cut: number | undefined;
    let culprit = rough;
    for (let n = 0; n < functions.length && cut === undefined && !isNarrowest; n++) {
      cut = functions[n].inspect(times, rough === undefined, samples[n]);
      if (cut !== undefined) culprit = functions[n];
    }
    if (culprit === undefined) {
      cells.push({ from: left, to: right, peaks, errors, samples });
      continue;
    }
    if (--splitsLeft < 0) throw unresolved(culprit, left, "it changes too fast, or is too noisy");
    if (cut === undefined || !(cut > left && cut < right)) cut = left + width / 2;
    pending.push({ from: cut, to: right, parentErrors: errors }, { from: left, to: cut, parentErrors: errors });
  }
  return cells;
}
