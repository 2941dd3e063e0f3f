import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ReadOptions } from "../../io/source.js";
import { DATE_ORDERS } from "../../io/table/dates.js";
import { CONTROLS } from "../wording.js";
import { Field, type Form, plainChoices } from "./fields.js";

export const NO_READING = { dateOrder: "", decimal: "", sheet: "", encoding: "" };
export const FROM_FILE = "from the file";

/** The values that are not blank, as options. */
export function givenOptions<Options = ReadOptions>(values: Record<string, string>): Options {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== "")) as Options;
}

/** The choices that a file can leave open. */
export function ReadingFields({ form }: { form: Form<typeof NO_READING> }): VNode {
  return (
    <>
      <Field label={CONTROLS.dateOrder} choices={plainChoices(DATE_ORDERS, FROM_FILE)} {...form.bind("dateOrder")} />
      <Field label={CONTROLS.decimal} choices={plainChoices(["point", "comma"], FROM_FILE)} {...form.bind("decimal")} />
      <Field label={CONTROLS.sheet} placeholder={FROM_FILE} {...form.bind("sheet")} />
      <Field label={CONTROLS.encoding} placeholder={FROM_FILE} {...form.bind("encoding")} />
    </>
  );
}

interface FoldedProps {
  readonly label?: string;
  /** Opens the fold. It then stays open until the user shuts it, so that a field does not vanish as it is filled. */
  readonly isNeeded?: boolean;
  readonly children: ComponentChildren;
}

/** Fields that are seldom wanted. */
export function Folded({ label = "More options", isNeeded = false, children }: FoldedProps): VNode {
  const [isOpen, setIsOpen] = useState(isNeeded);
  useEffect(() => {
    if (isNeeded) setIsOpen(true);
  }, [isNeeded]);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>{label}</summary>
      <div class="fields">{children}</div>
    </details>
  );
}

interface FileOptionsProps {
  readonly form: Form<typeof NO_READING>;
  /** The options that messages about the file point to. Any of them unfolds the fields. */
  readonly askedFor: readonly string[];
  /** The tab's own options for the file. */
  readonly children?: ComponentChildren;
}

/** The choices that a file can leave open, folded away until it does. */
export function FileOptions({ form, askedFor, children }: FileOptionsProps): VNode {
  return (
    <Folded label="File options" isNeeded={askedFor.length > 0}>
      {children}
      <ReadingFields form={form} />
    </Folded>
  );
}
