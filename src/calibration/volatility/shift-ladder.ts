// A deeper shift leaves more room under x, and usually fits better, but lets rates fall further. So without a smile
// the fit takes the shallowest rung that comes within half a basis point of the best.

import { total } from "../../numerics/sums.js";
import type { Found, Guess, Problem } from "./problem.js";
import { search } from "./search.js";
import { LEAST_LEVEL } from "./sketch.js";

/** Round shifts, further apart as they deepen and matter less. At −30% the model is all but Gaussian. */
const RUNGS = [-0.01, -0.02, -0.03, -0.04, -0.05, -0.06, -0.08, -0.1, -0.15, -0.2, -0.3];
export const DEEPEST_SHIFT = RUNGS[RUNGS.length - 1];
const NEAR_ENOUGH = 0.5e-4;
/** How closely a rung's miss is found: to a fifth of NEAR_ENOUGH, or to 1% of a large miss. */
export const roughly = (miss: number): number => Math.max(0.1e-4, 0.01 * miss);

export interface Rung {
  readonly shift: number;
  readonly found: Found;
  /** The deepest other rung that fits as well. */
  readonly rival?: Rung;
}

/** The same variances of x when its level is higher by `room`, which the factors share. */
export function withRoom({ shapes, levels, scales }: Guess, room: number): Guess {
  const raised = levels.map((own) => own.map((level) => Math.max(LEAST_LEVEL, level + room / levels.length)));
  const calmer = shapes.map(({ sigmas, kappa }, j) => {
    const ratio = Math.sqrt(total(levels[j]) / total(raised[j]));
    return { sigmas: sigmas.map((sigma) => sigma * ratio), kappa };
  });
  return { shapes: calmer, levels: raised, scales };
}

/**
 * `usual` is the shift of a fit to the curve alone, and `guess` is for that. At the money the miss falls with the depth,
 * so halving finds the rung. Strikes away from the money can favour one in the middle, and then all are tried.
 */
export function climb(problemAt: (shift: number) => Problem, usual: number, guess: Guess, hasStrikes: boolean): Rung {
  // A rung within 20 bp of the usual shift would only repeat it.
  const shifts = [usual, ...RUNGS.filter((shift) => shift < usual - 0.002)];
  const tried = new Map<number, Found>();
  const missAt = (rung: number): number => {
    const known = tried.get(rung);
    if (known) return known.miss;
    // A deep rung is nearly Gaussian, and so the safer start for its neighbours.
    const deeper = Math.min(...[...tried.keys()].filter((other) => other > rung));
    const start = tried.get(deeper);
    const from = start ? withRoom(start, shifts[deeper] - shifts[rung]) : withRoom(guess, usual - shifts[rung]);
    const found = search(problemAt(shifts[rung]), from, roughly);
    tried.set(rung, found);
    return found.miss;
  };
  const best = (): number => Math.min(...[...tried.values()].map(({ miss }) => miss));

  const deepest = shifts.length - 1;
  missAt(deepest);
  for (let [shallow, deep] = [-1, deepest]; deep - shallow > 1; ) {
    // A miss that is near enough to 0 needs no room, so the usual shift is likely to do.
    const rung = shallow < 0 && best() < NEAR_ENOUGH ? 0 : (shallow + deep) >> 1;
    if (missAt(rung) <= best() + NEAR_ENOUGH) deep = rung;
    else shallow = rung;
  }
  if (best() > NEAR_ENOUGH && (hasStrikes || best() < missAt(deepest) - roughly(0))) {
    for (let rung = deepest; rung >= 0; rung--) missAt(rung);
  }
  const [shallowest, ...others] = [...tried]
    .filter(([, { miss }]) => miss <= best() + NEAR_ENOUGH)
    .sort(([a], [b]) => a - b)
    .map(([rung, found]) => ({ shift: shifts[rung], found }));
  return { ...shallowest, rival: others.at(-1) };
}
