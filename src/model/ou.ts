import type { Coefficient, ModelSpec } from "./spec.js";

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
