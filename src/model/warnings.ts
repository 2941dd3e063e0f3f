import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { percentDoubt } from "../diagnostics/doubts.js";
import { show } from "../diagnostics/errors.js";
import { fieldName, phrase } from "../diagnostics/phrase.js";
import { compile } from "./coefficient.js";
import { hasFactors, isFittedShift } from "./forms.js";
import type { Coefficient, FactorModelSpec, FactorSpec, ModelSpec } from "./spec.js";

/** A doubt about a coefficient whose typical value looks like a percentage. */
function rateWarning(field: string, coefficient: Coefficient | undefined): Diagnostic[] {
  if (typeof coefficient === "object") {
    // A spike is legitimate, so judge a table by its median.
    return percentDoubt(fieldName(field), coefficient.values.toSorted((a, b) => a - b)[coefficient.values.length >> 1]);
  }
  if (typeof coefficient === "number") return percentDoubt(fieldName(field), coefficient);
  if (coefficient === undefined || typeof coefficient === "function") return [];
  try {
    return percentDoubt(fieldName(field), compile(field, coefficient).at(0));
  } catch {
    return []; // Not finite at time 0, which is an error only for a span that starts there.
  }
}

/** At a rate of 4%, this σ is a volatility of 6,000 bp a year, far above any market's. A σ in percent is seldom less. */
const PERCENT_SIGMA = 3;

function processWarnings(
  { kappa, theta, sigma }: Pick<ModelSpec, "kappa" | "theta" | "sigma">,
  prefix = "",
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  if (kappa === 0 && theta)
    warnings.push(
      warning(
        "left-out",
        phrase`${fieldName(`${prefix}theta`)} has no effect while kappa is 0; give drift or dimension in its place`,
      ),
    );
  if (typeof sigma === "number" && Math.abs(sigma) >= PERCENT_SIGMA)
    warnings.push(
      warning("unit", phrase`${fieldName(`${prefix}sigma`)} = ${show(sigma)} looks like a percentage; 10% is 0.1`),
    );
  return warnings;
}

function realWorldWarnings({ kappa, realWorld }: FactorSpec, field: string): Diagnostic[] {
  if (!realWorld) return [];
  if (Object.values(realWorld).every((value) => value === undefined))
    return [warning("assumed", phrase`${fieldName(field)} is empty, so the factor moves as under the pricing measure`)];
  return [
    ...processWarnings({ kappa: realWorld.kappa ?? kappa, theta: realWorld.theta }, `${field}.`),
    ...rateWarning(`${field}.theta`, realWorld.theta),
  ];
}

/** A rate below 100% that was copied from a message, with its 12 digits, is within this. */
const SAME_RATE = 1e-12;

export function findWarnings(spec: ModelSpec | FactorModelSpec): Diagnostic[] {
  const { shift } = spec;
  const floor = isFittedShift(shift) ? rateWarning("shift.forwards", shift.forwards) : rateWarning("shift", shift);
  if (hasFactors(spec)) {
    const own = spec.factors.flatMap((factor, j) => [
      ...processWarnings(factor, `factors[${j}].`),
      ...percentDoubt(fieldName(`factors[${j}].x0`), factor.x0),
      ...rateWarning(`factors[${j}].theta`, factor.theta),
      ...realWorldWarnings(factor, `factors[${j}].realWorld`),
    ]);
    return [...own, ...floor];
  }
  const { r0 } = spec;
  const start = isFittedShift(shift) ? compile("shift.forwards", shift.forwards).at(0) : r0;
  const moved =
    Math.abs(r0 - start) > SAME_RATE
      ? [
          warning(
            "disagreement",
            phrase`${fieldName("r0")} is not the fitted curve's ${show(start)}, so the model no longer returns that curve`,
          ),
        ]
      : [];
  return [
    ...processWarnings(spec),
    ...moved,
    ...percentDoubt(fieldName("r0"), r0),
    ...rateWarning("theta", spec.theta),
    ...floor,
  ];
}
