// A model whose rate is a default intensity. It may be above 1 and may grow, but it should not go below 0.

import { type Diagnostic, diagnosed, warning } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import { evenlySpaced, sortedUnique } from "../numerics/sorted.js";
import { INTENSITIES } from "./forms.js";
import { type Dynamics, type Factor, judgedModel, type Model, onlyFactor } from "./model.js";
import type { Process } from "./process.js";
import type { ModelSpec } from "./spec.js";
import { findWarnings } from "./warnings.js";

/** In years. The shift is judged at these times, at the coefficients' knots, and between them. */
const TIMES = [0, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50];
const SAMPLES_PER_SPAN = 3;
/** A coefficient that moves is frozen over steps of this many years. */
const STEP = 1 / 32;
/** A hundredth of a basis point, which is above the error of those steps. */
const SLACK = 1e-6;
/** In years: a time this much before a knot has the values from before the knot. */
const INSTANT = 1e-9;

/** A stretch of time with constant coefficients. */
interface Frozen {
  readonly from: number;
  readonly to: number;
  readonly k: number;
  readonly s: number;
  readonly a: number;
}

function freeze({ kappa, halfVariance, drift }: Process, from: number, to: number): Frozen[] {
  const moves = [kappa, halfVariance, drift].some((f) => f.at(from) !== f.at(from + (to - from) / Math.E));
  const edges = evenlySpaced(from, to, moves ? Math.ceil((to - from) / STEP) : 1);
  return edges.slice(1).map((end, i) => {
    const middle = (edges[i] + end) / 2;
    return { from: edges[i], to: end, k: kappa.at(middle), s: halfVariance.at(middle), a: drift.at(middle) };
  });
}

/** x₀·D(0) + ∫aD, where D = ∂B/∂T. On each stretch B's Riccati equation is a Möbius map, and the integral is exact. */
function forwardOf(stretches: readonly Frozen[], x0: number, T: number): number {
  let [B, D, area] = [0, 1, 0];
  for (let n = stretches.length - 1; n >= 0; n--) {
    const { from, to, k, s, a } = stretches[n];
    if (from >= T) continue;
    const width = Math.min(to, T) - from;
    const angle = (Math.sqrt(k * k + 4 * s) * width) / 2;
    const span = angle === 0 ? width : (width * Math.tanh(angle)) / angle;
    const denominator = 1 + span * (s * B + k / 2);
    area += (a * D * span) / denominator;
    B = (B + span * (1 - (k * B) / 2)) / denominator;
    D /= (Math.cosh(angle) * denominator) ** 2;
  }
  return x0 * D + area;
}

/** x comes as close to 0 as one likes, so the intensity can go negative wherever the shift is. */
function negativeDoubts(dynamics: Dynamics): Diagnostic[] {
  const { kappa, halfVariance, drift, shift, x0 } = dynamics;
  if (x0 === undefined && shift.constant !== undefined && shift.constant >= 0) return [];
  const knots = [kappa, halfVariance, drift, shift].flatMap((f) => f.knots).filter((t) => t > 0);
  const edges = sortedUnique([...TIMES, ...knots]);
  const stretches: Frozen[] = [];
  for (let n = 1; n < edges.length; n++) {
    const [from, to] = [edges[n - 1], edges[n]];
    if (x0 !== undefined) for (const stretch of freeze(dynamics, from, to)) stretches.push(stretch);
    for (const t of evenlySpaced(from, Math.max(from, to - INSTANT), SAMPLES_PER_SPAN)) {
      const floor = shift.at(t) - (x0 === undefined ? 0 : forwardOf(stretches, x0, t));
      if (!(floor < -SLACK)) continue;
      const cause = `its shift is ${Number(floor.toPrecision(3))} at t = ${Number(t.toPrecision(3))}`;
      return [
        warning("unrealistic", `the intensity can go negative, since ${cause}; a chance of survival can then exceed 1`),
      ];
    }
  }
  return [];
}

function floorDoubts([{ dynamics }]: readonly Factor[]): Diagnostic[] {
  try {
    return negativeDoubts(dynamics);
  } catch (error) {
    // A model need only be valid on the span in use.
    if (error instanceof EcirError) return [];
    throw error;
  }
}

/** As `createModel`, with the doubts that suit an intensity. They are found when first read. */
export function createIntensity(spec: ModelSpec): Model {
  const model = judgedModel(spec, (file, factors) =>
    diagnosed([...findWarnings(file).filter(({ code }) => code !== "unit"), ...floorDoubts(factors)]),
  );
  onlyFactor(model, "an intensity");
  INTENSITIES.add(model);
  return model;
}
