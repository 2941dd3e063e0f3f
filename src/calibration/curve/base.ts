import { checkOptions } from "../../diagnostics/checks.js";
import { createModel, type Model, startingShift } from "../../model/model.js";
import { modelSchema } from "../../model/schema.js";
import type { FactorModelSpec, ModelSpec } from "../../model/spec.js";

/** As much of a model as the user gives to a fit. */
export type Base = Partial<ModelSpec & Pick<FactorModelSpec, "factors">>;

export const DEFAULT_KAPPA = 0.3;
export const DEFAULT_SIGMA = 0.08;

export function hasLevel({ theta, drift, dimension, ou }: Partial<ModelSpec>): boolean {
  return (theta ?? drift ?? dimension ?? ou) !== undefined;
}

/** The shift at time 0. It is read from a stand-in model, with r0 above any shift, so that a bad one gets the schema's message. */
function shiftAtStart(shift: ModelSpec["shift"]): number {
  return shift === undefined ? 0 : startingShift(createModel({ r0: 1e9, kappa: 0, sigma: 0, drift: 0, shift }));
}

/** Fills what a base model leaves out. `start` and `level` are the defaults of x₀ and θ. */
export function completeBase(base: Partial<ModelSpec>, start: number, level: number): Model {
  checkOptions(base, Object.keys(modelSchema.shape));
  const { kappa = DEFAULT_KAPPA, sigma = DEFAULT_SIGMA } = base;
  const r0 = base.r0 ?? start + shiftAtStart(base.shift);
  const defaults = {
    ...base.defaults,
    ...(base.kappa === undefined && { kappa: DEFAULT_KAPPA }),
    ...(base.sigma === undefined && { sigma: DEFAULT_SIGMA }),
  };
  return createModel({
    ...base,
    r0,
    ...(!base.ou && { kappa, sigma, defaults }),
    ...(!hasLevel(base) && { theta: level }),
  });
}
