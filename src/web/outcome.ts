import { EcirError, type ErrorData, errorData } from "../diagnostics/errors.js";
import { forPage, withoutPrefix } from "./wording.js";

/** An error as plain data, so that it can come from a worker. One that is not the library's has only a message. */
export type Fault = Pick<ErrorData, "message"> & Partial<ErrorData>;

export type Outcome<Value> =
  { readonly value: Value; readonly fault?: undefined } | { readonly value?: undefined; readonly fault: Fault };

const CONTROL = /^(factors\[\d+\]\.(realWorld\.)?)?[^.[]*/;

function faultOf(error: unknown): Fault {
  // A fault in a part of a field, such as kappa.times[2], belongs to the field's control.
  if (error instanceof EcirError) return { ...errorData(error), field: error.field?.match(CONTROL)?.[0] };
  console.error(error);
  return { message: `something went wrong: ${error instanceof Error ? error.message : error}` };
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
  return fault?.field !== undefined && fields.includes(fault.field)
    ? forPage(withoutPrefix(fault.message, `${fault.field}: `))
    : undefined;
}
