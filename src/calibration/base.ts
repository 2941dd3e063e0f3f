import { checkOptions } from "../checks.js";
import { createModel, dynamicsOf, type Model } from "../model/model.js";
import { modelSchema } from "../model/schema.js";
import type { Coefficient, ModelSpec } from "../model/spec.js";

export const DEFAULT_KAPPA = 0.3;
export const DEFAULT_SIGMA = 0.08;

export function hasLevel({ theta, drift, dimension, ou }: Partial<ModelSpec>): boolean {
  return (theta ?? drift ?? dimension ?? ou) !== undefined;
}

function doubled(coefficient: Coefficient): Coefficient {
  if (typeof coefficient === "number") return 2 * coefficient;
  if (typeof coefficient === "string") return `2*(${coefficient})`;
  if (typeof coefficient === "function") return (t) => 2 * coefficient(t);
  return { ...coefficient, values: coefficient.values.map((value) => 2 * value) };
}

/** The same process with κ, σ and a dimension in place of the paper's form. */
export function withoutOu({ ou, ...rest }: ModelSpec): ModelSpec {
  return ou ? { ...rest, kappa: doubled(ou.k), sigma: doubled(ou.sigma), dimension: ou.dimension } : rest;
}

/** Fills what a base model leaves out. `start` and `level` are the defaults of x₀ and θ. */
export function completeBase(base: Partial<ModelSpec>, start: number, level: number): Model {
  checkOptions(base, Object.keys(modelSchema.shape));
  const { kappa = DEFAULT_KAPPA, sigma = DEFAULT_SIGMA } = base;
  const r0 =
    base.r0 ??
    start +
      (base.shift === undefined
        ? 0
        : startingShift(createModel({ r0: 1e9, kappa: 0, sigma: 0, drift: 0, shift: base.shift })));
  return createModel({ ...base, r0, ...(!base.ou && { kappa, sigma }), ...(!hasLevel(base) && { theta: level }) });
}

export function startingShift(model: Model): number {
  const { shift, x0 = 0 } = dynamicsOf(model);
  return shift.at(0) - x0;
}
