import type { VNode } from "preact";
import { COMPOUNDINGS, QUOTE_TYPES } from "../../calibration/curve/quotes.js";
import { SWAP_CONVENTIONS } from "../../dates/convention.js";
import { UNITS } from "../../io/table/unit.js";
import { CONTROLS } from "../wording.js";
import { Field, type Form, plainChoices } from "./fields.js";
import { FROM_FILE, NO_READING } from "./reading.js";

export const NO_QUOTING = { quoteType: "", unit: "", compounding: "", convention: "" };
export const SWAP_CONVENTION = "Swap convention";

/** Whether the control of an option is folded away under "File options". */
export const isFileOption = (name: string): boolean => name in NO_QUOTING || name in NO_READING;

/** What a file of rates can leave open about its quotes. For one rate, that is the unit alone. */
export function QuoteFields({ form, isCurve = true }: { form: Form<typeof NO_QUOTING>; isCurve?: boolean }): VNode {
  const choice = (name: keyof typeof NO_QUOTING, values: readonly string[], label: string = CONTROLS[name]): VNode => (
    <Field label={label} choices={plainChoices(values, FROM_FILE)} {...form.bind(name)} />
  );
  return (
    <>
      {isCurve && choice("quoteType", QUOTE_TYPES)}
      {choice("unit", UNITS)}
      {isCurve && choice("compounding", COMPOUNDINGS)}
      {isCurve && choice("convention", SWAP_CONVENTIONS, SWAP_CONVENTION)}
    </>
  );
}
