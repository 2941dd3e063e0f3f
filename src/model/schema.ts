import * as z from "zod/mini";
import { EcirError, show } from "../diagnostics/errors.js";
import { command, fieldName, option, phrase, type Words } from "../diagnostics/phrase.js";
import type { Coefficient, FactorModelSpec, ModelSpec } from "./spec.js";

const LATEST_VERSION = 3;
/** Curves support three or four factors, so this is above real use. Each takes a random stream of its own. */
export const MAX_FACTORS = 10;
/** Daily points for over 270 years. */
const MAX_TABLE_POINTS = 100_000;
const COEFFICIENT = "a number, a formula in t or a table";

// Each `error` completes the sentence "expected …".
const number = z.number({ error: "a finite number" });
const listSize = { error: `a list of 1 to ${MAX_TABLE_POINTS} numbers` };
const numbers = z.array(number, listSize).check(z.minLength(1, listSize), z.maxLength(MAX_TABLE_POINTS, listSize));
export const tableSchema = z.strictObject({
  times: numbers,
  values: numbers,
  interpolation: z.enum(["step", "linear"], { error: '"step" or "linear"' }),
});
const callback = z.custom<(t: number) => number>((value) => typeof value === "function");
const forms = [number, z.string(), tableSchema, callback] as const;
export const coefficientSchema = z.union(forms, { error: COEFFICIENT });
const start = number.check(z.minimum(0, { error: "a number, 0 or more" }));
const target = z.optional(number);
const fittedShift = z.strictObject({ forwards: coefficientSchema, x0: start, target });
const date = z.optional(z.iso.date({ error: "a date as YYYY-MM-DD" }));
const text = z.optional(z.string({ error: "text" }));
const optionalCoefficient = z.optional(coefficientSchema);
const defaults = z.optional(
  z.strictObject({ kappa: z.optional(number), sigma: z.optional(number) }, { error: "an object with kappa or sigma" }),
);

export const modelSchema = z.strictObject(
  {
    $schema: text,
    version: z.optional(z.literal(1, { error: "1, or 2 beside factors" })),
    description: text,
    date,
    r0: number,
    kappa: optionalCoefficient,
    theta: optionalCoefficient,
    drift: optionalCoefficient,
    dimension: optionalCoefficient,
    sigma: optionalCoefficient,
    ou: z.optional(
      z.strictObject(
        { k: coefficientSchema, sigma: coefficientSchema, dimension: coefficientSchema },
        { error: "an object with k, sigma and dimension" },
      ),
    ),
    shift: z.optional(z.union([...forms, fittedShift], { error: COEFFICIENT })),
    defaults,
  },
  { error: "an object with r0, kappa, theta and sigma" },
);

const levels = { theta: optionalCoefficient, drift: optionalCoefficient, dimension: optionalCoefficient };
const realWorld = z.strictObject(
  { kappa: optionalCoefficient, ...levels },
  { error: "an object with kappa and theta" },
);
export const factorSchema = z.strictObject(
  {
    x0: start,
    kappa: coefficientSchema,
    ...levels,
    sigma: coefficientSchema,
    realWorld: z.optional(realWorld),
    defaults,
  },
  { error: "an object with x0, kappa, theta and sigma" },
);
const factorCount = { error: `a list of 1 to ${MAX_FACTORS} factors` };

export const factorModelSchema = z.strictObject({
  $schema: text,
  version: z.optional(z.literal([2, 3], { error: "2 or 3, since the model has factors" })),
  description: text,
  date,
  factors: z.array(factorSchema, factorCount).check(z.minLength(1, factorCount), z.maxLength(MAX_FACTORS, factorCount)),
  shift: z.optional(
    z.union([...forms, z.strictObject({ forwards: coefficientSchema, target })], { error: COEFFICIENT }),
  ),
  realWorldCorrelation: z.optional(
    z.array(z.array(number, { error: "a row of numbers" }), {
      error: "a list of rows, such as [[1, -0.5], [-0.5, 1]]",
    }),
  ),
});

export function badModel(field: string, problem: Words, time?: number): EcirError {
  return new EcirError("invalid-model", phrase`${fieldName(field)}: ${problem}`, { field, time });
}

/** The keys that would do in place of an unknown one. `keys` are those of the whole file. */
function keyAdvice(path: readonly PropertyKey[], unknown: string, keys: readonly string[]): string {
  const listed = (names: readonly string[]): string => `; the keys are ${names.join(", ")}`;
  if (/correlation/i.test(unknown)) return '; "realWorldCorrelation" stands beside the list "factors"';
  if (path.at(-1) === "realWorld") return listed(Object.keys(realWorld.shape));
  if (path[0] === "factors" && path.length === 2) return listed(Object.keys(factorSchema.shape));
  if (path.length > 0) return "";
  if (/^(x0|realWorld)$/i.test(unknown)) return '; it belongs to a factor, in the list "factors"';
  if (/^factors?$/i.test(unknown)) return '; the list of factors is "factors"';
  return listed(keys.slice(1));
}

function explain(
  issues: readonly z.core.$ZodIssue[],
  parent: readonly PropertyKey[],
  keys: readonly string[] = [],
): EcirError {
  // A misspelt key also shows as a missing one; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parent, ...issue.path];
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const field = steps.join("").slice(1) || "model";
  if (issue.code === "unrecognized_keys") {
    const [unknown] = issue.keys;
    return badModel(field, `unknown key ${show(unknown)}${keyAdvice(path, unknown, keys)}`);
  }
  if (issue.code === "invalid_union") {
    const entered = issue.errors.filter((branch) => branch.every((e) => e.path.length || "keys" in e));
    const [nearest] = entered.sort((a, b) => a.length - b.length);
    if (nearest) return explain(nearest, path);
  }
  return badModel(field, `expected ${issue.message}, got ${show(issue.input)}`);
}

/** Checks the shape of a model and returns a deep copy. */
export function parseSpec(input: unknown): ModelSpec | FactorModelSpec {
  const { version, factors, issuers } = (input ?? {}) as Record<string, unknown>;
  if (issuers !== undefined) {
    throw badModel(
      "model",
      phrase`expected a model of interest rates, got a credit file, which ${command("value")} takes as ${option("credit")}`,
    );
  }
  if (typeof version === "number" && version > LATEST_VERSION) {
    throw badModel(
      "version",
      `this release reads up to version ${LATEST_VERSION}, not version ${version}; upgrade ecir`,
    );
  }
  const schema = factors === undefined ? modelSchema : factorModelSchema;
  const result = schema.safeParse(input, { reportInput: true });
  if (!result.success) throw explain(result.error.issues, [], Object.keys(schema.shape));
  // Version 3 only adds a key to version 2, and the number matters to a saved file alone.
  return (version === 3 ? { ...result.data, version: 2 } : result.data) as ModelSpec | FactorModelSpec;
}

/** Checks the shape of a coefficient that stands alone, and returns a copy. */
export function parseCoefficient(field: string, input: unknown): Coefficient {
  const result = coefficientSchema.safeParse(input, { reportInput: true });
  if (!result.success) throw explain(result.error.issues, [field]);
  return result.data;
}
