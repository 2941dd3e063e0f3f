import { show } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import { compile, product, scaled, type TimeFunction } from "./coefficient.js";
import { nonNegative } from "./non-negative.js";
import { badModel } from "./schema.js";
import type { Coefficient, ModelSpec } from "./spec.js";

/** dx = (a − κx) dt + σ√x dW. */
export interface Process {
  readonly kappa: TimeFunction;
  /** σ²/2. */
  readonly halfVariance: TimeFunction;
  readonly drift: TimeFunction;
}

/** One factor and its part of the shift, as the engines see them. */
export interface Dynamics extends Process {
  /** φ, or the market's forward rate when `x0` is set. */
  readonly shift: TimeFunction;
  /** Set for a fitted shift. */
  readonly x0: number | undefined;
}

/**
 * The short rate is a sum of independent one-factor models. The first has the model's shift, and the others none. A
 * fitted shift is the curve less every factor's forward rate, so the others are then fitted to a curve of 0.
 */
export interface Factor {
  readonly dynamics: Dynamics;
  readonly x0: number;
  /** How x moves under the real-world measure, if the model says. */
  readonly realWorld?: Process;
}

export const LEVELS = ["theta", "drift", "dimension"] as const;

type ProcessSpec = Pick<ModelSpec, "kappa" | "sigma" | "ou" | (typeof LEVELS)[number]>;

function required(name: string, coefficient: Coefficient | undefined): TimeFunction {
  if (coefficient === undefined) throw badModel(name, "expected a number, a formula in t or a table, got nothing");
  return compile(name, coefficient);
}

/** `prefix` goes before the name of a field in a message. Without a level, the drift is `otherwise` if there is one. */
export function compileProcess(spec: ProcessSpec, prefix = "", otherwise?: TimeFunction): Process {
  const { ou } = spec;
  const levels = LEVELS.filter((key) => spec[key] !== undefined);
  if (ou) {
    const extra = (["kappa", "sigma", ...LEVELS] as const).find((key) => spec[key] !== undefined);
    if (extra) throw badModel(extra, "cannot be given beside ou, which sets the whole process");
  } else if (levels.length > 1 || (levels.length === 0 && !otherwise)) {
    const given = levels.join(" and ") || "none";
    throw badModel(prefix + (levels[1] ?? "theta"), `expected exactly one of theta, drift and dimension, got ${given}`);
  }
  // The paper's parameters: κ = 2k, σ = 2s.
  const kappa = ou ? scaled(compile("ou.k", ou.k), 2) : required(`${prefix}kappa`, spec.kappa);
  const sigma = ou ? scaled(compile("ou.sigma", ou.sigma), 2) : required(`${prefix}sigma`, spec.sigma);
  const halfVariance = product(sigma.name, sigma, sigma, 1 / 2);
  if (otherwise && levels.length === 0) return { kappa, halfVariance, drift: otherwise };

  const [form = "dimension"] = levels;
  const level = ou ? compile("ou.dimension", ou.dimension) : required(prefix + form, spec[form]);
  let drift = level;
  if (form === "theta") drift = product(level.name, kappa, level);
  else if (form === "dimension") drift = product(level.name, halfVariance, level, 1 / 2);

  const refusal = (value: number, t: number): Error => {
    const speed = form === "theta" ? `kappa = ${show(kappa.at(t))} and ` : "";
    const cause = level === drift ? "" : phrase`, where ${speed}${fieldName(level.name)} = ${show(level.at(t))}`;
    return badModel(
      level.name,
      phrase`the drift must not be negative, but is ${show(value)} at t = ${show(t)}${cause}`,
      t,
    );
  };
  return { kappa, halfVariance, drift: nonNegative(drift, refusal) };
}
