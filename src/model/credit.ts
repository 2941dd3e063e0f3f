import { badArgument } from "../diagnostics/checks.js";
import { EcirError, located, show } from "../diagnostics/errors.js";
import { command, phrase } from "../diagnostics/phrase.js";
import { createIntensity } from "./intensity.js";
import type { Model } from "./model.js";
import { badModel, modelSchema } from "./schema.js";
import type { ModelSpec } from "./spec.js";

/** One issuer, as it stands in a credit file. */
export interface IssuerSpec {
  /** The share of the face that is paid at default, from 0 to below 1. */
  readonly recovery: number;
  /** A one-factor model whose rate is the default intensity, and whose bond price is the chance of survival. */
  readonly intensity: ModelSpec;
  /** Of the swaps that it was fitted to, as years, tenors or dates. `cs01` by tenor moves their spreads. */
  readonly maturities?: readonly (number | string)[];
}

export interface Issuer extends IssuerSpec {
  readonly intensity: Model;
}

/** Issuers by name, as they stand in a credit file. */
export interface CreditSpec {
  readonly version?: 1;
  /** The calendar date of time 0, as YYYY-MM-DD. */
  readonly date?: string;
  readonly issuers: Readonly<Record<string, IssuerSpec>>;
}

/** Checked, immutable issuers. `JSON.stringify` gives their credit file. */
export interface Credit extends CreditSpec {
  readonly version: 1;
  readonly issuers: Readonly<Record<string, Issuer>>;
}

const CHECKED = new WeakSet<Credit>();
/** How many names a message lists. */
const LISTED = 5;

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function checkKeys(field: string, value: unknown, keys: readonly string[]): void {
  if (!isObject(value)) throw badModel(field, `expected an object with ${keys.join(", ")}, got ${show(value)}`);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw badModel(field, `unknown key ${show(unknown)}; the keys are ${keys.join(", ")}`);
}

export const RECOVERY_RANGE = "a share from 0 to below 1, such as 0.4 for 40%";
export const isRecovery = (value: unknown): boolean => typeof value === "number" && value >= 0 && value < 1;

const isMaturity = (value: unknown): boolean =>
  typeof value === "string" || (typeof value === "number" && value > 0 && value < Infinity);

function createIssuer(spec: IssuerSpec): Issuer {
  checkKeys("issuer", spec, ["recovery", "intensity", "maturities"]);
  const { recovery, intensity, maturities } = spec;
  if (!isRecovery(recovery)) throw badModel("recovery", `expected ${RECOVERY_RANGE}, got ${show(recovery)}`);
  if (!isObject(intensity)) throw badModel("intensity", `expected a model, got ${show(intensity)}`);
  if (maturities !== undefined && !(Array.isArray(maturities) && maturities.every(isMaturity))) {
    throw badModel("maturities", "expected a list of years, tenors or dates");
  }
  return Object.freeze({
    recovery,
    intensity: createIntensity(intensity),
    ...(maturities && { maturities: Object.freeze([...maturities]) }),
  });
}

export const isCreditFile = (file: unknown): file is CreditSpec => isObject(file) && "issuers" in file;

function checkOutline(spec: CreditSpec): void {
  if (isObject(spec) && !isCreditFile(spec) && ("r0" in spec || "factors" in spec)) {
    throw badModel("credit", phrase`expected a credit file, as ${command("credit")} saves, got a model`);
  }
  const version: unknown = spec?.version;
  if (version !== undefined && version !== 1) {
    const advice = typeof version === "number" && version > 1 ? "; upgrade ecir" : "";
    throw badModel("version", `this release reads version 1 of a credit file, not ${show(version)}${advice}`);
  }
  checkKeys("credit", spec, ["version", "date", "issuers"]);
  if (!modelSchema.shape.date.safeParse(spec.date).success) {
    throw badModel("date", `expected a date as YYYY-MM-DD, got ${show(spec.date)}`);
  }
  if (!isObject(spec.issuers)) throw badModel("issuers", `expected issuers by name, got ${show(spec.issuers)}`);
}

/**
 * Checks a credit file once, and returns the immutable value that the option `credit` takes. An intensity that can go
 * negative says so in its `warnings`.
 *
 * @throws {@link EcirError} `invalid-model` or `invalid-formula`, naming the issuer and the field.
 * @example
 * ```ts
 * import { bondPrice, createCredit } from "ecir";
 *
 * const intensity = { r0: 0.02, kappa: 0.4, theta: 0.03, sigma: 0.12 };
 * const { issuers } = createCredit({ issuers: { ACME: { recovery: 0.4, intensity } } });
 * console.log("the chance of surviving 5 years", bondPrice(issuers.ACME.intensity, { maturity: 5 }).price);
 * ```
 */
export function createCredit(spec: CreditSpec): Credit {
  checkOutline(spec);
  const { date } = spec;
  // Without a prototype, any name is safe.
  const issuers: Record<string, Issuer> = Object.create(null);
  for (const [name, issuer] of Object.entries(spec.issuers)) {
    try {
      issuers[name] = createIssuer(issuer);
      const own = issuers[name].intensity.date;
      if (date && own && own !== date) throw badModel("date", `the intensity's is ${own}, but the file's is ${date}`);
    } catch (error) {
      throw located(error, `issuer ${show(name)}`);
    }
  }
  const credit: Credit = Object.freeze({ version: 1, ...(date && { date }), issuers: Object.freeze(issuers) });
  CHECKED.add(credit);
  return credit;
}

export function checkCredit(credit: Credit): void {
  if (!CHECKED.has(credit)) throw badArgument("credit", "the result of createCredit", credit);
}

/** Such as `"ACME", "BOLT" and 3 more`. */
export function someNames(names: readonly string[]): string {
  const rest = names.length > LISTED ? ` and ${names.length - LISTED} more` : "";
  return names.slice(0, LISTED).map(show).join(", ") + rest;
}

const NAMES = new WeakMap<Credit, string>();

export function issuerOf(credit: Credit, name: string): Issuer {
  checkCredit(credit);
  if (Object.hasOwn(credit.issuers, name)) return credit.issuers[name];
  // A book may miss thousands of times, so the names are listed once.
  const names = NAMES.get(credit) ?? (someNames(Object.keys(credit.issuers)) || "none");
  NAMES.set(credit, names);
  throw new EcirError("invalid-argument", `issuer: ${show(name)} is not in the credit file, which has ${names}`, {
    field: "issuer",
  });
}
