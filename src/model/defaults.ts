// A model's memory of the coefficients that nobody chose. It holds each default's value, so a change of the coefficient,
// by whatever means, ends the memory.

import { type Diagnostic, note, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { command, phrase } from "../diagnostics/phrase.js";
import { hasFactors, INTENSITIES } from "./forms.js";
import type { FactorModelSpec, ModelSpec } from "./spec.js";

export const DEFAULTABLE = ["kappa", "sigma"] as const;

type Remembering = Pick<ModelSpec, "kappa" | "sigma" | "defaults">;

/** The coefficients that still have their remembered default. */
export function stillDefault(process: Remembering): (typeof DEFAULTABLE)[number][] {
  const { defaults = {} } = process;
  return DEFAULTABLE.filter((name) => defaults[name] !== undefined && defaults[name] === process[name]);
}

function current<Process extends Remembering>(process: Process): Process {
  if (!("defaults" in process)) return process;
  const { defaults: _, ...rest } = process;
  const kept = stillDefault(process).map((name) => [name, process[name]]);
  return (kept.length > 0 ? { ...rest, defaults: Object.fromEntries(kept) } : rest) as Process;
}

/** The spec without the memory of any default that has since been replaced. */
export function withCurrentDefaults(spec: ModelSpec | FactorModelSpec): ModelSpec | FactorModelSpec {
  return hasFactors(spec) ? { ...spec, factors: spec.factors.map(current) } : current(spec);
}

/** Such as "kappa = 0.3 and sigma = 0.08 are defaults". Undefined if there are none. */
function defaultsIn(spec: ModelSpec | FactorModelSpec): string | undefined {
  const processes: readonly Remembering[] = hasFactors(spec) ? spec.factors : [spec];
  const named = processes.flatMap((process, j) => {
    const prefix = processes.length > 1 ? `factors[${j}].` : "";
    return stillDefault(process).map((name) => `${prefix}${name} = ${show(process[name])}`);
  });
  if (named.length === 0) return undefined;
  const owner = INTENSITIES.has(spec) ? "intensity" : "model";
  return `the ${owner}'s ${named.join(" and ")} ${named.length > 1 ? "are defaults" : "is a default"}`;
}

const CREDIT_CURE = phrase`${command("credit")} takes kappa and sigma from a history of spreads, or from option volatilities`;

/** For the value of an option, a callable or a puttable. */
export function guessedOptionDoubts(spec: ModelSpec | FactorModelSpec): Diagnostic[] {
  const cause = defaultsIn(spec);
  if (cause === undefined) return [];
  const cure = phrase`${command("fit")} with swaption volatilities of several tenors, and no kappa given, finds both`;
  const words = phrase`${cause}, so the values and risk of options, calls and puts rest on a guess; ${INTENSITIES.has(spec) ? CREDIT_CURE : cure}`;
  return [warning("assumed", words)];
}

export function guessedPathNotes(spec: ModelSpec | FactorModelSpec): Diagnostic[] {
  const cause = defaultsIn(spec);
  if (cause === undefined) return [];
  const cure = phrase`take kappa and sigma from ${command("estimate")}, or from ${command("fit")} with volatilities`;
  return [
    note(
      "assumed",
      phrase`${cause}, so the spread of the paths rests on a guess; ${INTENSITIES.has(spec) ? CREDIT_CURE : cure}`,
    ),
  ];
}
