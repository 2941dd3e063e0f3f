// Whether the mean of a sample is further from its exact value than chance allows.

import { normalTail } from "../../numerics/gamma.js";
import { findRoot } from "../../numerics/roots.js";

/** `inconclusive`: too few paths to judge. */
export type ScenarioCheckVerdict = "pass" | "fail" | "inconclusive";

/** What the paths should give on average. */
export interface Target {
  readonly exact: number;
  /** A miss that does not matter, however many paths there are. */
  readonly tolerance: number;
  /** Set if every path gives between 0 and this. */
  readonly bound?: number;
  /** A test with a greater standard error could not see a fault that matters, so it does not pass. */
  readonly widestError?: number;
  /** Nor does one whose range reaches further than this from the exact value. */
  readonly widestRange?: number;
}

interface Judgement {
  readonly simulated: number;
  readonly standardError: number;
  readonly lowest: number;
  readonly highest: number;
  readonly verdict: ScenarioCheckVerdict;
}

/** The chance that a set with no bias fails any of its tests. */
export const FALSE_ALARM = 0.001;
/** Below this, the skewness of a sample is too noisy to say whether its mean is near normal. */
export const FEWEST_SAMPLES = 100;
/** The most skewness of a mean that can be judged. An option's mean has more if fewer than about 50 paths exercise it. */
const GREATEST_SKEWNESS = 0.3;
/** Relative. A price or variance that misses by more never passes, though chance may explain it. */
const GROSS_MISS = 0.25;

/** Sums of powers about the first value, which cannot be so far from the rest that they cancel. */
export class Sample {
  count = 0;
  private centre = 0;
  private sum = 0;
  private squares = 0;
  private cubes = 0;
  private fourths = 0;

  add(value: number): void {
    if (this.count++ === 0) this.centre = value;
    const gap = value - this.centre;
    this.sum += gap;
    this.squares += gap * gap;
    this.cubes += gap * gap * gap;
    this.fourths += gap * gap * gap * gap;
  }

  kurtosis(): number {
    const [m1, m2, m3, m4] = [this.sum, this.squares, this.cubes, this.fourths].map((sum) => sum / this.count);
    return (m4 - 4 * m1 * m3 + 6 * m1 ** 2 * m2 - 3 * m1 ** 4) / (m2 - m1 ** 2) ** 2;
  }

  /** The mean, with its own standard error and skewness. */
  describe(): { mean: number; error: number; skewness: number } {
    const { count } = this;
    const gap = this.sum / count;
    const variance = Math.max(0, this.squares / count - gap * gap);
    const third = this.cubes / count - 3 * gap * variance - gap ** 3;
    const skewness = third / variance ** 1.5 / Math.sqrt(count);
    return { mean: this.centre + gap, error: Math.sqrt(variance / (count - 1)), skewness };
  }
}

/** Bonferroni's limit on each of so many two-sided tests, in standard errors. It holds however they are correlated. */
export function criticalScore(tests: number): number {
  return findRoot((z) => normalTail(z) - FALSE_ALARM / (2 * Math.max(1, tests)), 1, 10);
}

/**
 * How many standard errors the mean may lie above its exact value. A sample that lacks its rare large values has both
 * too low a mean and too small an error. Hall's (1992) cubic ((1 + sT/3)³ − 1)/s + s/6 of the score T is normal to
 * second order, for a mean of skewness s. It is used only to widen the limit, after Student's first correction.
 */
function allowedAbove(score: number, skewness: number, count: number): number {
  const student = score + (score ** 3 + score) / (4 * (count - 1));
  if (skewness > -1e-6) return student;
  return Math.max(student, (3 / skewness) * (Math.cbrt(1 + skewness * (student - skewness / 6)) - 1));
}

/** Hoeffding (1963): a mean of n values in [0, 1] strays from p to q with a chance of at most exp(−n·KL(q, p)). */
function breaksBound(mean: number, count: number, { exact, tolerance, bound }: Target, score: number): boolean {
  if (bound === undefined || Math.abs(mean - exact) <= tolerance) return false;
  const [p, q] = [(exact + Math.sign(mean - exact) * tolerance) / bound, mean / bound];
  const term = (a: number, b: number): number => (a > 0 ? a * Math.log(a / b) : 0);
  return count * (term(q, p) + term(1 - q, 1 - p)) > -Math.log(normalTail(score));
}

/** Whether a test that does not fail could hide a gross error. Only prices and variances, never negative, have limits. */
function isTooWide(target: Target, mean: number, error: number, lowest: number, highest: number): boolean {
  const { exact, tolerance, widestError, widestRange = Infinity } = target;
  if (widestError === undefined) return false;
  const isGross = Math.abs(mean - exact) > tolerance + GROSS_MISS * exact;
  const reach = Math.max(exact - lowest, highest - exact);
  return isGross || error > widestError || reach > widestRange || (lowest < 0 && exact > tolerance);
}

export function judge(sample: Sample, target: Target, score: number): Judgement {
  const { exact, tolerance } = target;
  const { mean, error, skewness } = sample.describe();
  const { count } = sample;
  const figures = { simulated: mean, standardError: error };
  if (count >= FEWEST_SAMPLES && Math.abs(skewness) <= GREATEST_SKEWNESS) {
    const lowest = exact - tolerance - error * allowedAbove(score, -skewness, count);
    const highest = exact + tolerance + error * allowedAbove(score, skewness, count);
    const verdict =
      mean < lowest || mean > highest
        ? "fail"
        : isTooWide(target, mean, error, lowest, highest)
          ? "inconclusive"
          : "pass";
    return { ...figures, lowest, highest, verdict };
  }
  // Skewed or not, a sample passes if it and its error are both within the tolerance, as with no volatility.
  if (count >= FEWEST_SAMPLES && Math.abs(mean - exact) + score * error <= tolerance)
    return { ...figures, lowest: exact - tolerance, highest: exact + tolerance, verdict: "pass" };
  const verdict = !Number.isFinite(mean) || breaksBound(mean, count, target, score) ? "fail" : "inconclusive";
  return { ...figures, lowest: Number.NaN, highest: Number.NaN, verdict };
}
