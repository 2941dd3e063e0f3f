// Where a fit's parameters came from: the base model, a default, or the quotes.

import { type Diagnostic, note } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { command, option, phrase } from "../../diagnostics/phrase.js";
import { stillDefault } from "../../model/defaults.js";
import type { Model } from "../../model/model.js";
import { type Base, DEFAULT_KAPPA, DEFAULT_SIGMA, hasLevel } from "./base.js";

const DEFAULTS = { kappa: DEFAULT_KAPPA, sigma: DEFAULT_SIGMA };

/** Such as "kappa = 0.3 by default". */
export function originOf(name: "kappa" | "sigma", base: Base): string {
  const value = base.ou ?? base[name];
  if (value === undefined) return `${name} = ${DEFAULTS[name]} by default`;
  if (stillDefault(base).includes(name)) return `${name} = ${show(value)} by default`;
  return typeof value === "number" ? `${name} = ${show(value)} as given` : `${name} as given`;
}

/** For a fit of one factor to a curve alone. */
export function dynamicsNote(base: Base): Diagnostic {
  const advice = phrase`a curve does not determine them, but ${command("estimate")} or ${option("volatilities")} does`;
  return note("assumed", phrase`${originOf("kappa", base)}, and ${originOf("sigma", base)}; ${advice}`);
}

/** What became of the base's level and start. */
export function levelNotes(base: Base, isShiftOnly: boolean, model: Model): Diagnostic[] {
  if (base.factors)
    return [note("assumed", "the base model's factors keep their starts and levels, and the shift returns the curve")];
  if (model.factors) return [];
  if (!isShiftOnly) {
    const afresh = phrase`the base model's level, start and shift are fitted afresh; ${option("mode", "shift-only")} keeps them`;
    return hasLevel(base) || base.r0 !== undefined ? [note("left-out", afresh)] : [];
  }
  const level = `theta = ${show(model.theta)} by default, from the longest zero rate`;
  const start = phrase`x starts from the curve's own short rate by default; ${option("base.r0")} sets its start`;
  return [...(hasLevel(base) ? [] : [level]), ...(base.r0 === undefined ? [start] : [])].map((words) =>
    note("assumed", words),
  );
}
