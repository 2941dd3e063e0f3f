import { EcirError, show } from "./errors.js";
import { phrase, type Words } from "./phrase.js";

/** The latest time that is accepted, in years. It is far beyond any trade, and bounds the work for a mistyped one. */
export const MAX_TIME = 10_000;

export function badArgument(field: string, expected: Words, value: unknown): EcirError {
  return new EcirError("invalid-argument", phrase`${field}: expected ${expected}, got ${show(value)}`, { field });
}

/** Refuses a misspelt option, which would otherwise give the default's result without a word. */
export function checkOptions(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw badArgument("options", `an object with ${known.join(", ")}`, options);
  }
  for (const key in options) {
    if (!known.includes(key)) {
      throw new EcirError("invalid-argument", `unknown option ${show(key)}; expected ${known.join(", ")}`, {
        field: key,
      });
    }
    const value = (options as Record<string, unknown>)[key];
    if (key[0] === "o" && key.startsWith("on") && value !== undefined && typeof value !== "function")
      throw badArgument(key, "a function", value);
  }
}

export function checkFinite(field: string, value: number): void {
  if (!Number.isFinite(value)) throw badArgument(field, "a finite number", value);
}

export function checkNonNegative(field: string, value: number): void {
  if (!(Number.isFinite(value) && value >= 0)) throw badArgument(field, "a finite number, 0 or more", value);
}

export function checkTime(field: string, value: number, earliest = 0, latest = MAX_TIME): void {
  if (!(typeof value === "number" && value >= earliest && value <= latest)) {
    const origin = earliest > 0 && value < earliest ? ", counted from time 0" : "";
    throw badArgument(field, `a time from ${earliest} to ${latest} years${origin}`, value);
  }
}

export function checkWhole(field: string, value: number, least: number, most: number): void {
  if (!(Number.isInteger(value) && value >= least && value <= most)) {
    throw badArgument(field, `a whole number from ${least} to ${most}`, value);
  }
}

export function checkChoice(field: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw badArgument(field, `one of ${choices.join(", ")}`, value);
}
