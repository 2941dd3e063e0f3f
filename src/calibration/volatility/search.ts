// The search runs on the sketch, which is scaled, quote by quote, to agree with the exact prices at the last point tried.
// So the misses that it ends on are exact, though it prices the quotes only a few times. Broyden's update learns how
// the scales move.

import { marketOf } from "../../pricing/market.js";
import { FIRST_RADIUS, LEAST_NOISE, LocalModel, toParameters } from "./local-model.js";
import { type Found, type Guess, missOf, type Problem, type Shape, sketched } from "./problem.js";
import { modelVolatility } from "./quotes.js";

/** These three only bound the time. A search normally ends sooner, when it stops gaining. */
const MAX_ROUNDS = 8;
const MAX_PRICINGS = 30;
const MAX_SETBACKS = 4;

export function priceExactly(problem: Problem, shapes: readonly Shape[]): Found {
  const model = problem.modelOf(shapes);
  const market = marketOf(model);
  const volatilities = problem.targets.map((target) => modelVolatility(market, target, "normal"));
  const levels = problem.sketch.levelsOf(market);
  const rough = problem.sketch.volatilities(sketched(problem, { shapes, levels }));
  // A scale of 0 would hide the quote from the search for good.
  const scales = rough.map((volatility, n) => Math.max(1e-6, volatilities[n] / volatility));
  problem.onPricing();
  return { shapes, levels, scales, model, volatilities, miss: missOf(problem, volatilities) };
}

/** The best point on the sketch alone. Each round starts from the last, with the noise judged anew. */
export function sketchedBest(problem: Problem, guess: Guess): Guess & { readonly miss: number } {
  const local = new LocalModel(problem);
  let { shapes } = guess;
  let miss = missOf(problem, local.volatilities(guess, [], toParameters(shapes)));
  // A round that gains under a tenth is the last, since exact prices will move the point by more.
  for (let round = 0, before = Infinity; round < MAX_ROUNDS && miss < 0.9 * before && miss > LEAST_NOISE; round++) {
    const centre = { ...guess, shapes };
    const [next, expected] = local.propose(centre, local.noiseAt(centre, miss), FIRST_RADIUS);
    [shapes, before, miss] = [next, miss, missOf(problem, expected)];
  }
  return { ...guess, shapes, miss };
}

/** Goes on from an exact point until the sketch expects to gain less than `enough(miss)`. */
export function refine(problem: Problem, start: Found, enough: (miss: number) => number): Found {
  const local = new LocalModel(problem);
  let best = { ...start, miss: missOf(problem, start.volatilities) };
  let radius = FIRST_RADIUS;
  for (let pricings = 0, setbacks = 0; pricings < MAX_PRICINGS && setbacks < MAX_SETBACKS; pricings++) {
    const noise = local.noiseAt(best, best.miss);
    const cost = local.cost(best.volatilities, best.shapes, noise);
    const [shapes, expected] = local.propose(best, noise, radius);
    if (cost - local.cost(expected, shapes, noise) < enough(best.miss)) break;
    const tried = priceExactly(problem, shapes);
    local.learn(best, tried);
    if (local.cost(tried.volatilities, shapes, noise) < cost) best = tried;
    else {
      const [from, to] = [toParameters(best.shapes), toParameters(shapes)];
      radius = Math.max(...to.map((value, j) => Math.abs(value - from[j]))) / 3;
      setbacks++;
    }
  }
  return best;
}

export function search(problem: Problem, guess: Guess, enough: (miss: number) => number): Found {
  return refine(problem, priceExactly(problem, sketchedBest(problem, guess).shapes), enough);
}
