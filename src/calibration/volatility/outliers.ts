import { type Found, type Problem, sketched } from "./problem.js";
import type { Target } from "./quotes.js";

/** No market has one quote this many times all its neighbours, or this many times less. */
export const TYPING_RATIO = 4;
/** As many as a cell of a grid has. */
const NEIGHBOURS = 4;
/** Strikes 2% apart count as far apart as expiries or tenors that differ by a factor of e: a few cells of a grid each. */
const STRIKE_UNIT = 0.02;

function standsApart(targets: readonly Target[]): boolean[] {
  const places = targets.map(({ knot, expiry, maturity, strike }) => [
    Math.log(knot),
    Math.log(maturity - expiry),
    (1 / STRIKE_UNIT) * strike,
  ]);
  return targets.map(({ normal }, n) => {
    const [x, y, z] = places[n];
    const nearest: { distance: number; normal: number }[] = [];
    places.forEach((place, other) => {
      const distance = (place[0] - x) ** 2 + (place[1] - y) ** 2 + (place[2] - z) ** 2;
      if (other === n || distance >= nearest[NEIGHBOURS - 1]?.distance) return;
      nearest.push({ distance, normal: targets[other].normal });
      nearest.sort((a, b) => a.distance - b.distance).splice(NEIGHBOURS);
    });
    const around = nearest.map((other) => other.normal).sort((a, b) => a - b);
    // Among four, one may be a typing error itself.
    const spare = Number(around.length === NEIGHBOURS);
    return (
      around.length > 1 &&
      (normal > TYPING_RATIO * around[around.length - 1 - spare] || normal < around[spare] / TYPING_RATIO)
    );
  });
}

/** Likely typing errors, such as 880 among quotes of 88. A weight above 1 vouches for a quote. */
export function findSuspects(targets: readonly Target[]): boolean[] {
  const suspects = standsApart(targets).map((isApart, n) => isApart && targets[n].weight > 0 && targets[n].weight <= 1);
  const leavesNone = suspects.every((isSuspect, n) => isSuspect || targets[n].weight === 0);
  return leavesNone ? suspects.fill(false) : suspects;
}

/** Quotes that no σ gives at this κ and shift: too high for x to stay above 0, or under half of what earlier steps give. */
export function outOfReach(problem: Problem, found: Found): boolean[] {
  const { sketch, targets, starts } = problem;
  const ceilings = sketch.ceilings(sketched(problem, found));
  const floorsByStep = starts.map((_, step) => {
    const shapes = found.shapes.map(({ sigmas, kappa }) => ({ sigmas: sigmas.with(step, 0), kappa }));
    return sketch.volatilities(sketched(problem, { ...found, shapes }));
  });
  return targets.map(({ normal, knot }, n) => {
    const floor = floorsByStep[starts.findLastIndex((start) => start < knot)][n] * found.scales[n];
    return normal > Math.max(ceilings[n], found.volatilities[n]) || normal < Math.min(floor, found.volatilities[n]) / 2;
  });
}
