import type { Command } from "commander";
import { diagnosticsOf } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import { readSpec } from "../io/model-file.js";
import { typedCoefficient } from "../io/typed.js";
import { hasFactors } from "../model/forms.js";
import { createModel, type Model } from "../model/model.js";
import type { ModelSpec } from "../model/spec.js";
import { parseNumber } from "./flags.js";
import { withKeptInput } from "./input.js";
import { say } from "./messages.js";

const COEFFICIENTS = {
  kappa: "the speed of mean reversion, per year",
  theta: "the level that the rate reverts to",
  sigma: "the volatility, as in sigma·√r·dW",
  drift: "kappa times theta, in place of --theta",
  dimension: "4·drift/sigma², in place of --theta",
  shift: "added to the process to give the short rate",
} as const;

export type ModelFlags = Partial<Pick<ModelSpec, "r0" | keyof typeof COEFFICIENTS>>;

export function addModelFlags(
  command: Command,
  heading = "Model (in place of the file, or over it; numbers or formulas in t):",
  without: readonly string[] = [],
): void {
  command.optionsGroup(heading).option("--r0 <rate>", "the short rate at time 0", parseNumber);
  for (const [name, meaning] of Object.entries(COEFFICIENTS))
    if (!without.includes(name)) command.option(`--${name} <value>`, meaning, typedCoefficient);
}

const isModelFlag = (key: string): boolean => key === "r0" || Object.hasOwn(COEFFICIENTS, key);

export function hasModelFlags(flags: ModelFlags): boolean {
  return Object.keys(flags).some(isModelFlag);
}

/** The file's fields under the flags. A flag for the level replaces the file's, in whichever form that is. */
export function overlay<Spec extends Partial<ModelSpec>>(file: Spec, flags: ModelFlags): Spec {
  const given = Object.entries(flags).filter(([key]) => isModelFlag(key));
  if (given.length === 0) return file;
  if (hasFactors(file) && given.some(([key]) => key !== "shift")) {
    throw new EcirError(
      "invalid-argument",
      "the model has factors, so of the model's flags only --shift applies; edit the file",
    );
  }
  const setsLevel = (flags.theta ?? flags.drift ?? flags.dimension) !== undefined;
  const cleared = setsLevel && { theta: undefined, drift: undefined, dimension: undefined };
  // A value that is given is no default, even if it is the same number.
  const remembered = Object.entries(file.defaults ?? {}).filter(([key]) => !given.some(([flag]) => flag === key));
  return {
    ...file,
    ...cleared,
    ...(file.defaults && { defaults: Object.fromEntries(remembered) }),
    ...Object.fromEntries(given),
  };
}

export async function loadModel(path: string | undefined, flags: ModelFlags): Promise<Model> {
  if (path === undefined && flags.r0 === undefined) {
    throw new EcirError("invalid-argument", "give a model file, or --r0, --kappa, --theta and --sigma");
  }
  const model =
    path === undefined
      ? createModel(overlay({ r0: Number.NaN }, flags))
      : await withKeptInput(path, hasModelFlags(flags) ? undefined : "model", async (source) =>
          createModel(overlay(await readSpec(source, { onDiagnostic: say }), flags)),
        );
  diagnosticsOf(model).forEach(say);
  return model;
}
