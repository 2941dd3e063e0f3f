import { causeIn, EcirError } from "../diagnostics/errors.js";
import { fieldName, phrase, wordsIn } from "../diagnostics/phrase.js";
import { forPage, type Worded } from "./wording.js";

/** An error as plain data, so that it can come from a worker. */
export interface Fault extends Worded {
  /** The field whose control is at fault. */
  readonly field?: string;
  /** The message without that field's name in front, if it starts with it. */
  readonly cause?: Worded;
}

export type Outcome<Value> =
  { readonly value: Value; readonly fault?: undefined } | { readonly value?: undefined; readonly fault: Fault };

/** The part of a field's name that has a control of its own: kappa, for kappa.times[2]. Each correlation has one. */
const CONTROL = /^realWorldCorrelation.*|^(factors\[\d+\]\.(realWorld\.)?)?[^.[]*/;

function faultOf(error: unknown): Fault {
  if (!(error instanceof EcirError)) {
    console.error(error);
    return phrase`something went wrong: ${error instanceof Error ? error.message : String(error)}`;
  }
  const { field = "" } = error;
  const [control, cause] = [error.field?.match(CONTROL)?.[0], causeIn(error)];
  const { parts } = cause ? phrase`${fieldName(field)}: ${cause}` : wordsIn(error);
  return { parts, field: control, cause: control === field ? cause : undefined };
}

export function attempt<Value>(work: () => Value): Outcome<Value> {
  try {
    return { value: work() };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}

export async function attemptAsync<Value>(work: () => Promise<Value> | Value): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}

/** The message, if it is about one of these fields. Beside the field, its name need not be repeated. */
export function faultFor(fault: Fault | undefined, ...fields: string[]): string | undefined {
  return fault?.field !== undefined && fields.includes(fault.field) ? forPage(fault.cause ?? fault) : undefined;
}
