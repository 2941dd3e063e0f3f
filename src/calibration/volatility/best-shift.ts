// The shift that fits a smile best. The skew is nearly proportional to 1/room, where the room is the rate's height above
// the shift. So the misses move on a nearly straight line as 1/room changes, and two fits show where they are least.

import { total } from "../../numerics/sums.js";
import type { Guess, Problem } from "./problem.js";
import { search } from "./search.js";
import { DEEPEST_SHIFT, type Rung, withRoom } from "./shift-ladder.js";

/** Only bounds the time. Four or five fits are usual. */
const MAX_FITS = 10;
/** The second fit has this much more room than the usual shift gives: enough for any strike that is quoted. */
const SECOND_ROOM = 0.04;
/** A shift within 2 bp of the usual one is taken to be that one. */
const SAME_SHIFT = 2e-4;
/** A thousandth of a basis point, or of the miss, is not worth another fit. */
const leastGain = (miss: number): number => Math.max(1e-7, 1e-3 * miss);

/** How far to go from `best` toward `other`, as a share of the way, and the miss that is expected there. */
function lineMinimum({ targets, weights }: Problem, best: Rung, other: Rung): [share: number, miss: number] {
  let [along, square] = [0, 0];
  for (const [n, { normal }] of targets.entries()) {
    const move = other.found.volatilities[n] - best.found.volatilities[n];
    along += weights[n] * move * (normal - best.found.volatilities[n]);
    square += weights[n] * move * move;
  }
  const share = square > 0 ? along / square : 0;
  return [share, Math.sqrt(Math.max(0, best.found.miss ** 2 - (share * along) / total(weights)))];
}

/** `usual` is the shift of a fit to the curve alone, and the highest that is tried. `guess` is for that. */
export function bestShift(problemAt: (shift: number) => Problem, usual: number, guess: Guess): Rung {
  const fitAt = (shift: number, from: Guess, fromShift: number): Rung => ({
    shift,
    found: search(problemAt(shift), withRoom(from, fromShift - shift), leastGain),
  });
  const deepest = Math.min(DEEPEST_SHIFT, usual - 2 * SECOND_ROOM);
  const level = usual + total(guess.levels.map((own) => total(own) / own.length));
  const skewOf = (shift: number): number => 1 / (level - shift);
  const shiftOf = (skew: number): number => {
    if (!(skew > skewOf(deepest))) return deepest;
    const shift = Number((level - 1 / skew).toFixed(5));
    return shift > usual - SAME_SHIFT ? usual : shift;
  };

  // A deep shift is nearly Gaussian, and so the safer start.
  const tried = [fitAt(deepest, guess, usual)];
  tried.push(fitAt(usual - SECOND_ROOM, tried[0].found, deepest));
  const bestSoFar = (): Rung => tried.reduce((best, one) => (one.found.miss < best.found.miss ? one : best));
  while (tried.length < MAX_FITS) {
    const best = bestSoFar();
    const wayTo = ({ shift }: Rung): number => skewOf(shift) - skewOf(best.shift);
    const [nearest] = tried.filter((one) => one !== best).sort((a, b) => Math.abs(wayTo(a)) - Math.abs(wayTo(b)));
    const [share, expected] = lineMinimum(problemAt(best.shift), best, nearest);
    const shift = shiftOf(skewOf(best.shift) + share * wayTo(nearest));
    if (best.found.miss - expected < leastGain(best.found.miss) || tried.some((one) => one.shift === shift)) break;
    tried.push(fitAt(shift, best.found, best.shift));
  }
  return bestSoFar();
}
