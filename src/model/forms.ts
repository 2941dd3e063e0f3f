// The two forms of a model file. Version 1 has one factor and its short rate, and version 2 a list of factors.
// Version 3 is version 2 with a real-world correlation.

import { compile } from "./coefficient.js";
import type { FactorModelSpec, ModelSpec } from "./spec.js";

export function isFittedShift<Shift>(shift: Shift): shift is Extract<Shift, { readonly forwards: unknown }> {
  return typeof shift === "object" && shift !== null && "forwards" in shift;
}

export function hasFactors(spec: object): spec is FactorModelSpec {
  return (spec as Partial<FactorModelSpec>).factors !== undefined;
}

/** The same model in version 1, if that can express it. */
export function earliestForm(spec: ModelSpec | FactorModelSpec): ModelSpec | FactorModelSpec {
  if (!hasFactors(spec) || spec.factors.length > 1 || spec.factors[0].realWorld) return spec;
  const { factors, shift, version: _, ...labels } = spec;
  const [{ x0, realWorld: _none, ...process }] = factors;
  if (isFittedShift(shift)) {
    return { ...labels, r0: compile("shift.forwards", shift.forwards).at(0), ...process, shift: { ...shift, x0 } };
  }
  if (shift === undefined) return { ...labels, r0: x0, ...process };
  return { ...labels, r0: x0 + compile("shift", shift).at(0), ...process, shift };
}

/** The models whose rate is a default intensity, for which some doubts and cures differ. */
export const INTENSITIES = new WeakSet<object>();
