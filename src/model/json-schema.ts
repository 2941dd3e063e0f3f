import * as z from "zod/mini";
import { LEVELS } from "./process.js";
import { coefficientSchema, factorModelSchema, factorSchema, modelSchema, tableSchema } from "./schema.js";

const FIELDS: Record<keyof typeof modelSchema.shape | keyof typeof factorModelSchema.shape, string> = {
  $schema: "Where an editor finds this schema.",
  version: "The version of the file format.",
  description: "Free text.",
  date: "The calendar date of time 0.",
  r0: "The short rate at time 0, shift included, as a decimal.",
  kappa: "The mean reversion.",
  theta: "The level; the drift is kappa times theta.",
  drift: "The drift, in place of theta.",
  dimension: "4 drift / sigma^2, in place of theta.",
  sigma: "The volatility.",
  ou: "The paper's form: a sum of `dimension` squares of dX = -k X dt + sigma dW.",
  factors: "Independent processes, whose sum and the shift make the short rate.",
  shift: "Added to the process to give the short rate; or the forward curve that the shift is fitted to.",
  defaults: "The values that a fit used for want of any other. Each counts while its coefficient still has it.",
  realWorldCorrelation: "The correlation of the factors' shocks in real-world paths, with a row for each factor.",
};

/** The JSON Schema of a model file. */
export function modelJsonSchema(): object {
  const metadata = z.registry<{ id?: string; description: string }>();
  metadata.add(coefficientSchema, { id: "coefficient", description: "A number, a formula in t, or a table." });
  metadata.add(tableSchema, { id: "table", description: "Values at increasing times, flat beyond both ends." });
  metadata.add(factorSchema, { id: "factor", description: "One process: its start x0, and its coefficients." });
  const { anyOf: versions = [], ...schema } = z.toJSONSchema(z.union([modelSchema, factorModelSchema]), {
    io: "input",
    metadata,
    unrepresentable: "any",
    override({ jsonSchema }) {
      // A function has no JSON form, and would come out as "anything".
      jsonSchema.anyOf &&= jsonSchema.anyOf.filter((form) => Object.keys(form).length > 0);
    },
  });
  for (const version of versions) {
    for (const [name, description] of Object.entries(FIELDS))
      Object.assign(version.properties?.[name] ?? {}, { description });
  }

  const process = ["kappa", "sigma", ...LEVELS, "ou"];
  const only = (...required: string[]): object => ({
    required,
    properties: Object.fromEntries(process.map((key) => [key, required.includes(key)])),
  });
  const forms = LEVELS.map((level) => only("kappa", "sigma", level));
  Object.assign(versions[0], { oneOf: [...forms, only("ou")] });
  Object.assign(schema.$defs?.factor ?? {}, { oneOf: forms });
  return { title: "ecir model", type: "object", ...schema, oneOf: versions };
}
