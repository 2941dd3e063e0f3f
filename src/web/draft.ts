// A model as the text in the editor's fields.

import { badArgument } from "../checks.js";
import { show } from "../errors.js";
import { typedCoefficient, typedNumber, typedTime } from "../io/typed.js";
import { isFittedShift, LEVELS } from "../model/model.js";
import { withoutOu } from "../model/ou.js";
import { badModel } from "../model/schema.js";
import type { Coefficient, FittedShift, ModelSpec } from "../model/spec.js";

export interface CoefficientDraft {
  readonly form: "formula" | "step" | "linear";
  readonly formula: string;
  /** A time and a value on each line. */
  readonly table: string;
}

export interface Draft {
  readonly r0: string;
  readonly date: string;
  readonly kappa: CoefficientDraft;
  readonly levelName: (typeof LEVELS)[number];
  readonly level: CoefficientDraft;
  readonly sigma: CoefficientDraft;
  readonly shift: CoefficientDraft;
  readonly fittedShift: FittedShift | undefined;
  /** The model as it was opened, until it is edited, so that saving it changes nothing. */
  readonly original: ModelSpec | undefined;
}

function coefficientDraft(coefficient: Coefficient = ""): CoefficientDraft {
  if (typeof coefficient !== "object") {
    const start = typeof coefficient === "number" ? coefficient : "";
    return { form: "formula", formula: String(coefficient), table: start === "" ? "" : `0 ${start}` };
  }
  const { times, values, interpolation } = coefficient;
  return {
    form: interpolation,
    formula: String(values[0]),
    table: times.map((time, i) => `${time} ${values[i]}`).join("\n"),
  };
}

export function draftOf(original: ModelSpec): Draft {
  const spec = withoutOu(original);
  const { r0, date = "", shift } = spec;
  const levelName = LEVELS.find((name) => spec[name] !== undefined) ?? "theta";
  const [kappa, level, sigma] = [spec.kappa, spec[levelName], spec.sigma].map((coefficient) =>
    coefficientDraft(coefficient),
  );
  const [own, fittedShift] = isFittedShift(shift) ? [undefined, shift] : [shift, undefined];
  return { r0: String(r0), date, kappa, levelName, level, sigma, shift: coefficientDraft(own), fittedShift, original };
}

function coefficientOf(field: string, { form, formula, table }: CoefficientDraft): Coefficient | undefined {
  if (form === "formula") return formula.trim() ? typedCoefficient(formula) : undefined;
  const points = table.split("\n").flatMap((line, n) => {
    const cells = line.trim().split(/\s*[,;]\s*|\s+/);
    const point = [typedTime(cells[0]), typedNumber(cells[1] ?? "")];
    if (line.trim() === "") return [];
    if (cells.length !== 2 || point.some(Number.isNaN))
      throw badModel(field, `line ${n + 1}: expected a time and a value, such as 5 0.04, got ${show(line)}`);
    return [point];
  });
  if (points.length === 0) throw badModel(field, "expected a time and a value on each line, such as 0 0.04");
  return { times: points.map(([time]) => time), values: points.map(([, value]) => value), interpolation: form };
}

/** A field's number or time. Throws with the field's name. */
export function readField(field: string, text: string, kind: "number" | "time" = "number"): number {
  const value = kind === "time" ? typedTime(text) : typedNumber(text);
  if (Number.isNaN(value))
    throw badArgument(field, kind === "time" ? "years, or a tenor such as 6M" : "a number", text);
  return value;
}

export function specOf(draft: Draft): ModelSpec {
  if (draft.original) return draft.original;
  return {
    date: draft.date || undefined,
    r0: readField("r0", draft.r0),
    kappa: coefficientOf("kappa", draft.kappa),
    [draft.levelName]: coefficientOf(draft.levelName, draft.level) ?? "",
    sigma: coefficientOf("sigma", draft.sigma),
    shift: draft.fittedShift ?? coefficientOf("shift", draft.shift),
  };
}
