// A Gaussian copula on each step's draws. Each factor's stream gives a normal, and the factor moves by a mixture of
// those that is itself a standard normal, so it keeps its own law.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { note } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { fieldName, option, phrase } from "../../diagnostics/phrase.js";
import type { Matrix } from "../../model/correlation.js";
import type { Model } from "../../model/model.js";
import { MAX_LANES, MAX_STREAMS, normal } from "../../numerics/random.js";
import { firstSlot } from "../lanes.js";
import type { Settings } from "../options.js";

const FIELD = fieldName("realWorldCorrelation");

/** The correlation of a run's draws, if they have one. */
export function correlationOf(
  { realWorldCorrelation }: Model,
  { measure, scheme }: Pick<Settings, "measure" | "scheme">,
): Matrix | undefined {
  if (measure !== "real-world" || !realWorldCorrelation) return undefined;
  if (scheme === "qe" || scheme === "euler") return realWorldCorrelation;
  const problem = phrase`the ${scheme} scheme takes several draws for a step, so it cannot follow the model's ${FIELD}; use ${option("scheme", "qe")}`;
  throw new EcirError("unsupported", problem, { field: "scheme" });
}

/** `doubt` is that on the logarithm of the last mean discount. */
export function correlationNote(doubt: number): Diagnostic {
  const percent = show(Number((100 * Math.expm1(doubt)).toPrecision(1)));
  return note(
    "approximation",
    phrase`the factors' shocks follow ${FIELD}, while yields are priced as if they were independent. ${fieldName("expectedDiscount")} is then approximate, to about ${percent}% at the horizon`,
  );
}

/** The step's independent normals, a row for each factor. */
const OWN_DRAWS = new Float64Array(MAX_LANES * MAX_STREAMS);
/** The normals of the factor that is moving. */
export const SHOCKS = new Float64Array(MAX_LANES);

/** Draws from the streams in use, which are those of the last factor that `weights` covers, and fills SHOCKS. */
export function drawShocks(weights: readonly number[], lanes: number): void {
  const own = firstSlot(weights.length - 1);
  for (let lane = 0; lane < lanes; lane++) OWN_DRAWS[own + lane] = normal(lane);
  SHOCKS.fill(0, 0, lanes);
  for (const [j, weight] of weights.entries()) {
    const first = firstSlot(j);
    for (let lane = 0; lane < lanes; lane++) SHOCKS[lane] += weight * OWN_DRAWS[first + lane];
  }
}
