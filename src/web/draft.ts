// A model as the text in the editor's fields.

import { badArgument } from "../diagnostics/checks.js";
import { typedNumber, typedTime } from "../io/typed.js";
import { compile } from "../model/coefficient.js";
import { hasFactors, isFittedShift } from "../model/forms.js";
import { withoutOu } from "../model/ou.js";
import type { FactorModelSpec, FactorSpec, FittedShift, ModelSpec } from "../model/spec.js";
import { type CorrelationDraft, correlationDraft, matrixOf } from "./correlation-draft.js";
import { attempt } from "./outcome.js";
import {
  type CoefficientDraft,
  coefficientDraft,
  coefficientOf,
  type ProcessDraft,
  processDraft,
  processOf,
} from "./process-draft.js";

export type Spec = ModelSpec | FactorModelSpec;

export interface FactorDraft extends ProcessDraft {
  /** The value of x at time 0. In a model that `isPlain`, it is the short rate, shift included. */
  readonly start: string;
  readonly sigma: CoefficientDraft;
  readonly realWorld: ProcessDraft | undefined;
  /** `createModel` drops the memory of a coefficient that was edited. */
  readonly defaults?: FactorSpec["defaults"];
}

export interface Draft {
  readonly description: string;
  readonly date: string;
  readonly factors: readonly FactorDraft[];
  readonly correlation: CorrelationDraft;
  readonly shift: CoefficientDraft;
  /** It has an `x0` only in a plain model. In any other, each factor has its own. */
  readonly fittedShift: (Omit<FittedShift, "x0"> & { readonly x0?: number }) | undefined;
  /** The date that the model came with. */
  readonly curveDate: string;
  /** The model as it was opened, until it is edited, so that saving it changes nothing. */
  readonly original: Spec | undefined;
}

/** Whether the model fits version 1 of the model file: one factor, with no real-world parameters. */
export const isPlain = (factors: readonly FactorDraft[]): boolean => factors.length === 1 && !factors[0].realWorld;

function factorDraft(start: number, spec: Partial<FactorSpec>): FactorDraft {
  const realWorld = spec.realWorld && processDraft(spec.realWorld);
  return {
    ...processDraft(spec),
    start: String(start),
    sigma: coefficientDraft(spec.sigma),
    realWorld,
    defaults: spec.defaults,
  };
}

/** A model that fits version 1 of the file must come in that form, as `createModel` gives it, and not as `factors`. */
export function draftOf(original: Spec): Draft {
  const { description = "", date = "", shift } = original;
  const factors = hasFactors(original)
    ? original.factors.map((factor) => factorDraft(factor.x0, factor))
    : [factorDraft(original.r0, withoutOu(original))];
  const [own, fittedShift] = isFittedShift(shift) ? [undefined, shift] : [shift, undefined];
  const correlation = correlationDraft(hasFactors(original) ? original.realWorldCorrelation : undefined);
  return {
    description,
    date,
    curveDate: date,
    factors,
    correlation,
    shift: coefficientDraft(own),
    fittedShift,
    original,
  };
}

/** A field's number or time. Throws with the field's name. */
export function readField(field: string, text: string, kind: "number" | "time" = "number"): number {
  const value = kind === "time" ? typedTime(text) : typedNumber(text);
  if (Number.isNaN(value))
    throw badArgument(field, kind === "time" ? "years, or a tenor such as 6M" : "a number", text);
  return value;
}

function factorOf(factor: FactorDraft, j: number): FactorSpec {
  const prefix = `factors[${j}].`;
  return {
    x0: readField(`${prefix}x0`, factor.start),
    ...processOf(prefix, factor, ""),
    sigma: coefficientOf(`${prefix}sigma`, factor.sigma),
    realWorld: factor.realWorld && processOf(`${prefix}realWorld.`, factor.realWorld),
    ...(factor.defaults && { defaults: factor.defaults }),
  } as FactorSpec;
}

/** Not yet checked: `createModel` names what is missing. */
export function specOf(draft: Draft): Spec {
  if (draft.original) return draft.original;
  const { description, date, factors } = draft;
  const [first] = factors;
  const process = isPlain(factors)
    ? {
        r0: readField("r0", first.start),
        ...processOf("", first, ""),
        sigma: coefficientOf("sigma", first.sigma),
        ...(first.defaults && { defaults: first.defaults }),
      }
    : { factors: factors.map(factorOf) };
  const shift = draft.fittedShift ?? coefficientOf("shift", draft.shift);
  const realWorldCorrelation = matrixOf(draft.correlation, factors.length, readField);
  return {
    description: description || undefined,
    date: date || undefined,
    ...process,
    shift,
    ...(realWorldCorrelation && { realWorldCorrelation }),
  } as Spec;
}

/** The first factor's start, turned from the short rate to x or back. It is left blank if a field cannot be read. */
function restarted({ fittedShift, shift }: Draft, start: string, toPlain: boolean): string {
  const { value = "" } = attempt(() => {
    if (fittedShift) return toPlain ? compile("shift", fittedShift.forwards).at(0) : fittedShift.x0;
    const floor = compile("shift", coefficientOf("shift", shift) ?? 0).at(0);
    return floor === 0 ? start : Number((readField("r0", start) + (toPlain ? floor : -floor)).toFixed(15));
  });
  return String(value);
}

/** The draft with other factors, or with real-world parameters added or removed. No factor's x moves. */
export function withFactors(draft: Draft, factors: readonly FactorDraft[]): Partial<Draft> {
  const toPlain = isPlain(factors);
  if (toPlain === isPlain(draft.factors)) return { factors };
  const [first, ...others] = factors;
  const { x0: _, ...fitted } = draft.fittedShift ?? { forwards: 0 };
  return {
    factors: [{ ...first, start: restarted(draft, first.start, toPlain) }, ...others],
    fittedShift:
      draft.fittedShift && (toPlain ? { ...fitted, x0: Math.max(0, typedNumber(first.start) || 0) } : fitted),
  };
}

/** A small factor, faster than those that were added before it. */
export function newFactor(count: number): FactorDraft {
  return factorDraft(0.01, { kappa: count, theta: 0.01, sigma: 0.1 });
}
