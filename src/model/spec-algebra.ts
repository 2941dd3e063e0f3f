import type { Coefficient, ModelSpec } from "./spec.js";

/** An affine map of a coefficient, in the form it has. `rewrite` is the same map on the text of a formula. */
export function mapCoefficient(
  coefficient: Coefficient,
  map: (value: number) => number,
  rewrite: (formula: string) => string,
): Coefficient {
  if (typeof coefficient === "number") return map(coefficient);
  if (typeof coefficient === "string") return rewrite(coefficient);
  if (typeof coefficient === "function") return (t) => map(coefficient(t));
  return { ...coefficient, values: coefficient.values.map(map) };
}

/** The same process with κ, σ and a dimension in place of the paper's form. */
export function withoutOu({ ou, ...rest }: ModelSpec): ModelSpec {
  const doubled = (coefficient: Coefficient): Coefficient =>
    mapCoefficient(
      coefficient,
      (value) => 2 * value,
      (formula) => `2*(${formula})`,
    );
  return ou ? { ...rest, kappa: doubled(ou.k), sigma: doubled(ou.sigma), dimension: ou.dimension } : rest;
}
