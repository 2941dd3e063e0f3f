// What correlated draws do to E[exp(−power·∫Σx)]. The shocks' covariance ρ·sᵢsⱼ is not affine in x, so it is replaced
// by its tangent along the mean of the paths, weighted by their discounts. The bond's backward recursion then holds.

import { lastAtMost } from "../../numerics/sorted.js";
import type { JointStep } from "./covariance.js";

/** In the logarithm of the moment. */
export interface DiscountEffect {
  readonly value: number;
  /** How far the value may be out. */
  readonly doubt: number;
}

/** Rounds of finding the weighted mean path. The moment is stationary in that path, so few are needed. */
const ROUNDS = 4;
/** The effect is worked out at steps this far apart, as a ratio, and a line between them misses t³ by 0.2%. */
const KNOT_RATIO = 1.05;
/** The doubt on the cross terms: for that line, and for each unit of their factors' roughness. */
const LEAST_DOUBT = 0.003;
const DOUBT_PER_ROUGHNESS = 0.5;
/** The tangent of a root is vertical at 0, so the ratio of two factors' deviations is bounded. */
const GREATEST_RATIO = 1e3;

/** The logarithm of the moment after `count` steps, with the shocks taken as normal. */
function logMoment(
  steps: readonly JointStep[],
  count: number,
  state: readonly number[],
  power: number,
  isCorrelated: boolean,
): DiscountEffect {
  const size = state.length;
  /** At each step and factor: the shock's deviation on the weighted mean path, and the drift that weighting takes off for each unit of variance. */
  const [deviations, pulls] = [new Float64Array(count * size), new Float64Array(count * size)];
  const exposures = new Float64Array(size);
  let [value, doubt] = [0, 0];
  for (let round = 0; round < (isCorrelated ? ROUNDS : 1); round++) {
    for (let j = 0; j < size; j++) {
      for (let n = 0, x = state[j]; n < count; n++) {
        const move = steps[n].moves[j];
        const [mean, variance] = [
          move.meanSlope * x + move.meanIntercept,
          move.varianceSlope * x + move.varianceIntercept,
        ];
        const fall = variance * pulls[n * size + j];
        deviations[n * size + j] = Math.sqrt(variance);
        x = fall > 0 ? (mean * mean) / (mean + fall) : mean - fall;
      }
    }
    const B = new Float64Array(size);
    [value, doubt] = [0, 0];
    for (let n = count - 1; n >= 0; n--) {
      const { moves, correlation, roughness } = steps[n];
      for (let j = 0; j < size; j++) exposures[j] = power * moves[j].after + B[j];
      for (let i = 0; i < size; i++) {
        const [move, b, own] = [moves[i], exposures[i], deviations[n * size + i]];
        let pull = b;
        for (let j = 0; isCorrelated && own > 0 && j < size; j++) {
          if (j === i) continue;
          const cross = correlation[i][j] * exposures[j] * Math.min(GREATEST_RATIO, deviations[n * size + j] / own);
          pull += cross;
          // A long step's shock is skewed, which moves its term by a share of about b·σ²·Δt.
          const skew = b * move.varianceSlope + exposures[j] * moves[j].varianceSlope;
          const share = LEAST_DOUBT + DOUBT_PER_ROUGHNESS * (roughness[i] + roughness[j] + skew);
          doubt += (Math.abs(cross * b * own * own) / 2) * share;
        }
        pulls[n * size + i] = pull;
        // A factor that is never negative has no negative B, whatever a long step's normal shock would give.
        B[i] = Math.max(0, power * move.before + b * (move.meanSlope - (move.varianceSlope * pull) / 2));
        value -= b * (move.meanIntercept - (move.varianceIntercept * pull) / 2);
      }
    }
    for (let j = 0; j < size; j++) value -= B[j] * state[j];
  }
  return { value, doubt };
}

/** The effect after any number of steps. Both sides are worked out alike, so that the normal shocks' error cancels. */
export function discountEffects(
  steps: readonly JointStep[],
  state: readonly number[],
  power: number,
): (count: number) => DiscountEffect {
  const knots = [0];
  for (let knot = 0; knot < steps.length; knots.push(knot))
    knot = Math.min(steps.length, Math.max(knot + 1, Math.floor(knot * KNOT_RATIO)));
  const effects: DiscountEffect[] = [];
  const effectAt = (k: number): DiscountEffect => {
    if (!effects[k]) {
      const [joint, apart] = [true, false].map((isCorrelated) =>
        logMoment(steps, knots[k], state, power, isCorrelated),
      );
      effects[k] = { value: joint.value - apart.value, doubt: joint.doubt };
    }
    return effects[k];
  };
  return (count) => {
    const k = lastAtMost(knots, count);
    if (knots[k] === count) return effectAt(k);
    const share = (count - knots[k]) / (knots[k + 1] - knots[k]);
    const between = (part: keyof DiscountEffect): number =>
      (1 - share) * effectAt(k)[part] + share * effectAt(k + 1)[part];
    return { value: between("value"), doubt: between("doubt") };
  };
}
