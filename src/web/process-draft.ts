// A coefficient, and a factor's κ and level, as the text in the editor's fields.

import { show } from "../diagnostics/errors.js";
import { typedCoefficient, typedNumber, typedTime } from "../io/typed.js";
import { compile } from "../model/coefficient.js";
import { LEVELS } from "../model/process.js";
import { badModel } from "../model/schema.js";
import type { Coefficient, CoefficientTable, RealWorldSpec } from "../model/spec.js";
import { attempt } from "./outcome.js";

export interface CoefficientDraft {
  readonly form: "formula" | "step" | "linear";
  readonly formula: string;
  /** A time and a value on each line. */
  readonly table: string;
}

export type LevelName = (typeof LEVELS)[number];

/** What can differ between the two measures. */
export interface ProcessDraft {
  readonly kappa: CoefficientDraft;
  readonly levelName: LevelName;
  readonly level: CoefficientDraft;
  /** The same level in its other forms, as it was before a switch. An edit clears them. */
  readonly otherLevels: Partial<Record<LevelName, CoefficientDraft>>;
}

/** The table that a draft's text stands for, so that a long one is not read again at an edit of another field. */
const tables = new WeakMap<CoefficientDraft, CoefficientTable>();

export function coefficientDraft(coefficient: Coefficient = ""): CoefficientDraft {
  if (typeof coefficient !== "object") return { form: "formula", formula: String(coefficient), table: "" };
  const { times, values, interpolation } = coefficient;
  const table = times.map((time, i) => `${time} ${values[i]}`).join("\n");
  const draft = { form: interpolation, formula: String(values[0]), table };
  tables.set(draft, coefficient);
  return draft;
}

export function processDraft(spec: RealWorldSpec): ProcessDraft {
  const levelName = LEVELS.find((name) => spec[name] !== undefined) ?? "theta";
  return { kappa: coefficientDraft(spec.kappa), levelName, level: coefficientDraft(spec[levelName]), otherLevels: {} };
}

export function coefficientOf(field: string, draft: CoefficientDraft): Coefficient | undefined {
  const { form, formula, table } = draft;
  if (tables.has(draft)) return tables.get(draft);
  if (form === "formula") return formula.trim() ? typedCoefficient(formula) : undefined;
  const points = table.split("\n").flatMap((line, n) => {
    const cells = line.trim().split(/\s*[,;]\s*|\s+/);
    const point = [typedTime(cells[0]), typedNumber(cells[1] ?? "")];
    if (line.trim() === "") return [];
    if (cells.length !== 2 || /^\d+,\d+$/.test(line.trim()) || point.some(Number.isNaN))
      throw badModel(field, `line ${n + 1}: expected a time and a value, such as 5 0.04, got ${show(line)}`);
    return [point];
  });
  if (points.length === 0) throw badModel(field, "expected a time and a value on each line, such as 0 0.04");
  return { times: points.map(([time]) => time), values: points.map(([, value]) => value), interpolation: form };
}

/** `prefix` goes before a field's name in a message. A blank level is `blank`. */
export function processOf(prefix: string, { kappa, levelName, level }: ProcessDraft, blank?: ""): RealWorldSpec {
  return {
    kappa: coefficientOf(`${prefix}kappa`, kappa),
    [levelName]: coefficientOf(prefix + levelName, level) ?? blank,
  };
}

export const isBlank = ({ form, formula }: CoefficientDraft): boolean => form === "formula" && formula.trim() === "";

/** A number carries over to a table that has no more than one line. */
export function withForm(draft: CoefficientDraft, form: CoefficientDraft["form"]): CoefficientDraft {
  const isSeeded =
    draft.form === "formula" && !draft.table.trim().includes("\n") && !Number.isNaN(typedNumber(draft.formula));
  return { ...draft, form, table: isSeeded ? `0 ${typedNumber(draft.formula)}` : draft.table };
}

/** The same process with its level in another form. A table cannot be converted, so the field is then left empty. */
export function withLevelAs(
  draft: ProcessDraft,
  levelName: LevelName,
  inForce: Record<"kappa" | "sigma", CoefficientDraft>,
): Partial<ProcessDraft> {
  const parts = [inForce.kappa, inForce.sigma, draft.level];
  const [kappa, sigma, level] = parts.map(({ formula }) => typedCoefficient(formula));
  const perDrift = { theta: `(${kappa})`, drift: "1", dimension: `((${sigma})^2/4)` };
  const formula = `(${level})*${perDrift[draft.levelName]}/${perDrift[levelName]}`.replace(/\*1(?=\/)|\/1$/, "");
  const { value = formula } = attempt(() => compile("level", formula).constant);
  const converted = parts.every((part) => part.form === "formula" && !isBlank(part))
    ? coefficientDraft(typeof value === "number" ? Number(value.toPrecision(15)) : value)
    : coefficientDraft();
  return {
    levelName,
    level: draft.otherLevels[levelName] ?? converted,
    otherLevels: { ...draft.otherLevels, [draft.levelName]: draft.level },
  };
}
