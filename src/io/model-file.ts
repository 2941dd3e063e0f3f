import { checkOptions } from "../diagnostics/checks.js";
import { createModel, factorsOf, type Model } from "../model/model.js";
import type { ModelSpec } from "../model/spec.js";
import { formatJson, parseJson, readText } from "./json.js";
import type { FileContent, ReadOptions } from "./source.js";

/** A model file's content, not yet checked. */
export async function readSpec(source: FileContent, options: ReadOptions): Promise<ModelSpec> {
  return parseJson(await readText(source, options)).value as ModelSpec;
}

/**
 * Reads and checks a model file, in any encoding. Comments and trailing commas are allowed.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { readModel } from "ecir/io";
 *
 * const model = await readModel(readFileSync("examples/smooth.json"));
 * console.log(model.kappa);
 * ```
 */
export async function readModel(
  source: FileContent,
  options: Pick<ReadOptions, "encoding" | "onNote" | "onDiagnostic"> = {},
): Promise<Model> {
  checkOptions(options, ["encoding", "onNote", "onDiagnostic"]);
  return createModel(await readSpec(source, options));
}

/**
 * The text of a model file, which reads back as the same model to the last bit.
 *
 * @throws `EcirError` `invalid-model` if a coefficient is a function.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 * import { formatModel } from "ecir/io";
 *
 * console.log(formatModel(createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 })));
 * ```
 */
export function formatModel(model: Model): string {
  factorsOf(model);
  return formatJson(model);
}
