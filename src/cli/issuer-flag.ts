// `price` and `simulate` take one issuer of a credit file in place of a model.

import type { Command } from "commander";
import { diagnosticsOf, note } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { readSpec } from "../io/model-file.js";
import { type Credit, createCredit, isCreditFile, issuerOf, someNames } from "../model/credit.js";
import { createIntensity } from "../model/intensity.js";
import { createModel, type Model } from "../model/model.js";
import { withKeptInput } from "./input.js";
import { say } from "./messages.js";
import { hasModelFlags, loadModel, type ModelFlags, overlay } from "./model-flags.js";

export interface IssuerFlags extends ModelFlags {
  readonly issuer?: string;
}

export function addIssuerFlag(command: Command): void {
  command.option("--issuer <name>", "with a credit file in place of the model: the issuer whose intensity to use");
}

function onlyIssuer({ issuers }: Credit): string {
  const names = Object.keys(issuers);
  if (names.length === 1) return names[0];
  const problem = names.length > 0 ? `pick an issuer with --issuer: ${someNames(names)}` : "the file has no issuers";
  throw new EcirError("invalid-argument", problem, { field: "issuer" });
}

/** A model, or an issuer's intensity. `columns` says what the command's output then means. */
export async function loadModelOrIssuer(path: string | undefined, flags: IssuerFlags, columns: string): Promise<Model> {
  const notCredit = (): Error =>
    new EcirError("invalid-argument", "--issuer needs a credit file in place of the model");
  if (path === undefined) {
    if (flags.issuer !== undefined) throw notCredit();
    return loadModel(path, flags);
  }
  const way = hasModelFlags(flags) ? undefined : JSON.stringify([flags.issuer, columns]);
  const model = await withKeptInput(path, way, async (source) => {
    const file: unknown = await readSpec(source, { onDiagnostic: say });
    if (!isCreditFile(file)) {
      if (flags.issuer !== undefined) throw notCredit();
      return createModel(overlay(file as Model, flags));
    }
    const credit = createCredit(file);
    const name = flags.issuer ?? onlyIssuer(credit);
    const { intensity, recovery } = issuerOf(credit, name);
    const spread = `A spread is about ${show(1 - recovery)} times an intensity, at its fixed recovery of ${show(recovery)}`;
    say(note("reading", `the rate is the default intensity of ${show(name)}, so ${columns}. ${spread}`));
    return createIntensity(overlay({ ...(credit.date && { date: credit.date }), ...intensity }, flags));
  });
  diagnosticsOf(model).forEach(say);
  return model;
}
