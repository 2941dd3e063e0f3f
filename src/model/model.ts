import { badArgument } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { compile, constantFunction, type TimeFunction } from "./coefficient.js";
import { withCheckedCorrelation } from "./correlation.js";
import { withCurrentDefaults } from "./defaults.js";
import { earliestForm, hasFactors, isFittedShift } from "./forms.js";
import { compileProcess, type Dynamics, type Factor } from "./process.js";
import { runawayDoubts } from "./runaway.js";
import { badModel, parseSpec } from "./schema.js";
import type { FactorModelSpec, FactorSpec, ModelSpec } from "./spec.js";
import { findWarnings } from "./warnings.js";

/** A checked, immutable model. `JSON.stringify` gives its model file, and spreading it gives a spec to vary. */
export interface Model extends ModelSpec, Diagnosed {
  /** 2 for a list of factors. The saved file says 3 if the model has `realWorldCorrelation`. */
  readonly version: 1 | 2;
  /** Set in version 2, which has no `kappa` and the like of its own. Its `r0` follows from these, and is not saved. */
  readonly factors?: readonly FactorSpec[];
  /** The correlation of the factors' shocks in real-world paths. Not set where they are independent. */
  readonly realWorldCorrelation?: readonly (readonly number[])[];
  /** Doubts about a model that is valid, such as a rate that looks like a percentage. */
  readonly warnings: readonly string[];
}

export type { Dynamics, Factor };

/** A hidden property and not a WeakMap, whose values would outlive a short-lived model by a full garbage collection. */
const COMPILED = Symbol("factors");

export function factorsOf(model: Model): readonly Factor[] {
  const factors = (model as { [COMPILED]?: readonly Factor[] } | undefined)?.[COMPILED];
  if (!factors) throw badArgument("model", "the result of createModel", model);
  return factors;
}

/** For what is defined for one factor alone, which `what` names. */
export function onlyFactor(model: Model, what: string): Factor {
  const factors = factorsOf(model);
  if (factors.length === 1) return factors[0];
  throw new EcirError("unsupported", `${what} is for one factor, and the model has ${factors.length}`, {
    field: "factors",
  });
}

/** φ at time 0. */
export function startingShift(model: Model): number {
  return factorsOf(model).reduce((sum, { dynamics }) => sum + (dynamics.shift.at(0) - (dynamics.x0 ?? 0)), 0);
}

/** A fitted shift is a difference of two forward rates, so its rounding is theirs, however small the shift is. */
const SHIFT_ROUNDING = 1e-14;

/** x = r − φ. Throws if the rate is below the shift by more than rounding. */
export function unshifted(field: string, rate: number, shift: number, t: number): number {
  if (rate >= shift) return rate - shift;
  if (shift - rate <= SHIFT_ROUNDING + 4 * Number.EPSILON * Math.abs(shift)) return 0;
  const advice = shift === 0 ? "; a negative shift allows negative rates" : "";
  throw badModel(field, `${show(rate)} is below the shift, which is ${show(shift)} at t = ${show(t)}${advice}`, t);
}

function compileShift(shift: FactorModelSpec["shift"]): TimeFunction {
  if (isFittedShift(shift)) return compile("shift.forwards", shift.forwards);
  return shift === undefined ? constantFunction("shift", 0) : compile("shift", shift);
}

function compileOne(spec: ModelSpec): Factor[] {
  const process = compileProcess(spec);
  const shift = compileShift(spec.shift);
  const x0 = isFittedShift(spec.shift) ? spec.shift.x0 : undefined;
  return [{ dynamics: { ...process, shift, x0 }, x0: unshifted("r0", spec.r0, shift.at(0) - (x0 ?? 0), 0) }];
}

function compileFactors({ factors, shift }: FactorModelSpec): Factor[] {
  return factors.map((factor, j): Factor => {
    const { x0, kappa, sigma } = factor;
    const process = compileProcess(factor, `factors[${j}].`);
    const own = { shift: compileShift(j === 0 ? shift : undefined), x0: isFittedShift(shift) ? x0 : undefined };
    const moved = factor.realWorld && { ...factor.realWorld, kappa: factor.realWorld.kappa ?? kappa, sigma };
    const realWorld = moved && compileProcess(moved, `factors[${j}].realWorld.`, process.drift);
    return { dynamics: { ...process, ...own }, x0, realWorld };
  });
}

function shortRateOf(factors: readonly Factor[]): number {
  return factors.reduce((sum, { dynamics, x0 }) => sum + dynamics.shift.at(0) + (x0 - (dynamics.x0 ?? 0)), 0);
}

function deepFreeze<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (!Array.isArray(value) || typeof value[0] === "object") Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

/** The key of the first coefficient that is a caller's function. */
function functionIn(value: unknown, field = "model"): string | undefined {
  if (typeof value === "function") return field;
  if (typeof value !== "object" || value === null || (Array.isArray(value) && typeof value[0] !== "object")) return;
  return Object.entries(value)
    .map(([key, inner]) => functionIn(inner, key))
    .find(Boolean);
}

function doubtsOf(file: ModelSpec | FactorModelSpec, factors: readonly Factor[]): Diagnosed {
  const doubts = findWarnings(file);
  // A wrong unit explains absurd rates, and a caller's function is not called beyond the span in use.
  const isJudged = doubts.every(({ code }) => code !== "unit") && !functionIn(file);
  return diagnosed([...doubts, ...(isJudged ? runawayDoubts(factors) : [])]);
}

/** Doubts are found when first read, since a fit makes thousands of models and reads those of one. */
const DOUBTS = Symbol("doubts");

function doubtGetter(key: keyof Diagnosed): PropertyDescriptor {
  return {
    get(this: { [DOUBTS](): Diagnosed }) {
      return this[DOUBTS]()[key];
    },
  };
}

/** All models share these, so that they share one shape in the engine. */
const [WARNINGS, DIAGNOSTICS] = [doubtGetter("warnings"), doubtGetter("diagnostics")];

/**
 * Checks a model once, and returns the immutable value that every other function takes. What depends on time (a
 * negative drift, a value that is not finite) is checked later, on the span in use.
 *
 * A list of one factor with no `realWorld` becomes a model with `r0`, as version 1 of the file has it.
 *
 * @throws {@link EcirError} `invalid-model` or `invalid-formula`, naming the field.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1*exp(-0.02*t)" });
 * const calmer = createModel({ ...model, sigma: 0.05 });
 * console.log(JSON.stringify(calmer));
 * ```
 */
export function createModel(spec: ModelSpec | FactorModelSpec): Model {
  return judgedModel(spec, doubtsOf);
}

/** A model whose doubts `judge` finds, since what is odd in an interest rate may be usual in a default intensity. */
export function judgedModel(
  spec: ModelSpec | FactorModelSpec,
  judge: (file: ModelSpec | FactorModelSpec, factors: readonly Factor[]) => Diagnosed,
): Model {
  const parsed = withCurrentDefaults(parseSpec(spec));
  const file = earliestForm(hasFactors(parsed) ? withCheckedCorrelation(parsed) : parsed);
  const factors = hasFactors(file) ? compileFactors(file) : compileOne(file);
  const version = hasFactors(file) ? 2 : 1;
  const saved = Object.assign({ version }, file, { version });
  Object.values(saved).forEach(deepFreeze);
  const toJSON = (): object => {
    // JSON.stringify would drop a function silently, and leave the file of a different model.
    const field = functionIn(saved);
    if (field) throw badModel(field, "a function cannot be saved; use a formula or a table");
    return "realWorldCorrelation" in saved ? { ...saved, version: 3 } : { ...saved };
  };
  let doubts: Diagnosed | undefined;
  const hidden = {
    warnings: WARNINGS,
    diagnostics: DIAGNOSTICS,
    [DOUBTS]: { value: () => (doubts ??= deepFreeze(judge(file, factors))) },
    toJSON: { value: toJSON },
    [COMPILED]: { value: factors },
    ...(hasFactors(file) && { r0: { value: shortRateOf(factors) } }),
  };
  return Object.freeze(Object.defineProperties(saved, hidden)) as Model;
}
