import { type ModelState, STATE_OPTIONS } from "../bond/state.js";
import { badArgument, checkChoice, checkTime, checkWhole } from "../diagnostics/checks.js";
import type { Coefficient } from "../model/spec.js";

export const SCHEMES = ["qe", "exact", "euler", "ou"] as const;

/**
 * - `qe`: Andersen's quadratic-exponential step on the exact conditional moments. Any model.
 * - `exact`: noncentral χ² transitions. The dimension may step, but not drift.
 * - `euler`: Euler-Maruyama with full truncation, as in the paper.
 * - `ou`: the paper's sum of squared Ornstein-Uhlenbeck processes. A constant whole dimension.
 */
export type Scheme = "qe" | "exact" | "euler" | "ou";

/** How to draw paths. A path depends on the seed and its own index, and not on how many others are drawn. */
export interface SamplingOptions extends ModelState {
  /** Equal steps from `at` on; 12 a year by default, and at least 12. */
  readonly steps?: number;
  /** 10,000 by default. */
  readonly paths?: number;
  /** A whole number below 2⁵³; 1 by default. */
  readonly seed?: number;
  /** `qe` by default. */
  readonly scheme?: Scheme;
  /** Makes each odd path the mirror image of the one before. Standard errors are then computed on pairs. */
  readonly antithetic?: boolean;
  /** The index of the first path, for a slice of a larger run; 0 by default. */
  readonly firstPath?: number;
}

export const MEASURES = ["pricing", "real-world"] as const;

/**
 * - `pricing`: the mean discount is the bond price, so paths value cash flows.
 * - `real-world`: the factors move by their `realWorld` parameters. The discount then prices nothing.
 */
export type Measure = "pricing" | "real-world";

export interface SimulationOptions extends SamplingOptions {
  /** The last time, in years from time 0. */
  readonly horizon: number;
  /** Reports after each this many steps, which it must divide; 1 by default. It changes no path. */
  readonly every?: number;
  /** `pricing` by default. */
  readonly measure?: Measure;
  /** For one factor under the real-world measure: κ, in place of the model's. Alone, it keeps the drift κθ. */
  readonly realWorldKappa?: Coefficient;
  /** Likewise θ: the level of x, without the shift. */
  readonly realWorldTheta?: Coefficient;
  /** Under the real-world measure, for any number of factors: the mean short rate that paths settle at. */
  readonly longRunRate?: number;
}

export const REAL_WORLD_OPTIONS = ["realWorldKappa", "realWorldTheta", "longRunRate"] as const;
type RealWorldOption = (typeof REAL_WORLD_OPTIONS)[number];

export type MeasureOptions = Pick<SimulationOptions, "measure" | RealWorldOption>;

export type Settings = Required<Omit<SimulationOptions, "state" | "rate" | RealWorldOption>>;

export const SAMPLING_OPTIONS = [...STATE_OPTIONS, "steps", "paths", "seed", "scheme", "antithetic", "firstPath"];
export const SIMULATION_OPTIONS = [...SAMPLING_OPTIONS, "horizon", "every", "measure", ...REAL_WORLD_OPTIONS];

/** Daily steps for over 270 years. */
const MAX_STEPS = 100_000;
/** The histograms count in 32 bits. */
export const MAX_PATHS = 2e9;
/** Well below 2⁵³, so that every index is exact. */
const MAX_PATH_INDEX = 1e15;

export function settingsOf(options: SimulationOptions): Settings {
  const { horizon, at = 0, paths = 10_000, seed = 1, scheme = "qe" } = options;
  const { antithetic = false, firstPath = 0, every = 1, measure = "pricing" } = options;
  checkTime("at", at);
  checkTime("horizon", horizon, at);
  if (!(horizon - at > 1e-9)) throw badArgument("horizon", `a time after ${at}`, horizon);
  const { steps = Math.min(MAX_STEPS, Math.max(12, Math.ceil(12 * (horizon - at) - 1e-9))) } = options;
  // A step under 1e-12 of the horizon would be lost in the rounding of its ends.
  checkWhole("steps", steps, 1, Math.min(MAX_STEPS, Math.floor((1e12 * (horizon - at)) / horizon)) || 1);
  checkWhole("every", every, 1, steps);
  if (steps % every) throw badArgument("every", `a number of steps that divides all ${steps}`, every);
  checkChoice("measure", measure, MEASURES);
  checkWhole("paths", paths, 1, MAX_PATHS);
  checkWhole("seed", seed, 0, Number.MAX_SAFE_INTEGER);
  checkWhole("firstPath", firstPath, 0, MAX_PATH_INDEX);
  checkChoice("scheme", scheme, SCHEMES);
  if (typeof antithetic !== "boolean") throw badArgument("antithetic", "true or false", antithetic);
  for (const [field, value] of Object.entries({ paths, firstPath })) {
    if (antithetic && value % 2)
      throw badArgument(field, "an even number, since antithetic paths come in pairs", value);
  }
  return { horizon, at, steps, every, measure, paths, seed, scheme, antithetic, firstPath };
}
