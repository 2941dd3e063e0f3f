import { EcirError, type ErrorCode } from "../errors.js";

/** An error as plain data, so that it can come from a worker. */
export interface Fault {
  readonly message: string;
  readonly field?: string;
  readonly code?: ErrorCode;
}

export type Outcome<Value> =
  { readonly value: Value; readonly fault?: undefined } | { readonly value?: undefined; readonly fault: Fault };

const CONTROLS: Record<string, string> = {
  quotes: "Quote type",
  unit: "Unit",
  series: "Series",
  date: "Date",
  sheet: "Sheet",
  "shift-target": "Shift target",
  decimal: "Decimal mark",
  encoding: "Encoding",
  "date-order": "Date order",
};

/** Messages name the command's flags; here the same choices are controls. */
export function forPage(message: string): string {
  return message
    .replace(/add one, or give --date/, "set “Date of time 0”")
    .replace(/ or --[a-z-]+ /g, " or ")
    .replace(/(?<= )--([a-z-]+)/g, (flag, name) => (Object.hasOwn(CONTROLS, name) ? `“${CONTROLS[name]}”` : flag));
}

function faultOf(error: unknown): Fault {
  if (error instanceof EcirError)
    return { message: forPage(error.message), code: error.code, field: error.field?.split(/[.[]/)[0] };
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
    ? fault.message.replace(new RegExp(`^(.*, line 1: )?${fault.field}: `), "")
    : undefined;
}
