import { badArgument } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { compile, constantFunction, type TimeFunction } from "./coefficient.js";
import { withCheckedCorrelation } from "./correlation.js";
import { earliestForm, hasFactors, isFittedShift } from "./forms.js";
import { compileProcess, type Process } from "./process.js";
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

/** One factor and its part of the shift, as the engines see them. */
export interface Dynamics extends Process {
  /** φ, or the market's forward rate when `x0` is set. */
  readonly shift: TimeFunction;
  /** Set for a fitted shift. */
  readonly x0: number | undefined;
}

/**
 * The short rate is a sum of independent one-factor models. The first has the model's shift, and the others none. A
 * fitted shift is the curve less every factor's forward rate, so the others are then fitted to a curve of 0.
 */
export interface Factor {
  readonly dynamics: Dynamics;
  readonly x0: number;
  /** How x moves under the real-world measure, if the model says. */
  readonly realWorld?: Process;
}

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

/** JSON.stringify would drop a function silently, and leave the file of a different model. */
function refuseFunctions(field: string, value: unknown): void {
  if (typeof value === "function") throw badModel(field, "a function cannot be saved; use a formula or a table");
  if (typeof value !== "object" || value === null || (Array.isArray(value) && typeof value[0] !== "object")) return;
  for (const [key, inner] of Object.entries(value)) refuseFunctions(key, inner);
}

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
  const parsed = parseSpec(spec);
  const file = earliestForm(hasFactors(parsed) ? withCheckedCorrelation(parsed) : parsed);
  const factors = hasFactors(file) ? compileFactors(file) : compileOne(file);
  const version = { version: hasFactors(file) ? 2 : 1 };
  const saved = deepFreeze({ ...version, ...file, ...version });
  const toJSON = (): object => {
    refuseFunctions("model", saved);
    return "realWorldCorrelation" in saved ? { ...saved, version: 3 } : saved;
  };
  const { warnings, diagnostics } = deepFreeze(diagnosed(findWarnings(file)));
  const hidden = {
    warnings: { value: warnings },
    ...(diagnostics && { diagnostics: { value: diagnostics } }),
    toJSON: { value: toJSON },
    [COMPILED]: { value: factors },
    ...(hasFactors(file) && { r0: { value: shortRateOf(factors) } }),
  };
  return Object.freeze(Object.defineProperties({ ...saved }, hidden)) as Model;
}
