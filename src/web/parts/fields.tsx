import type { ComponentChildren, VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import type { Measure } from "../../simulation/options.js";
import { snapshot } from "../files.js";

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly fault?: string;
  /** A small control at the end of the label's line. */
  readonly beside?: ComponentChildren;
  readonly placeholder?: string;
  /** A text box by default. */
  readonly kind?: "lines" | "date";
  /** Values with their labels, for a list to choose from. */
  readonly choices?: readonly (readonly [value: string, label: string])[];
}

export const plainChoices = (values: readonly string[], blank?: string): [string, string][] => [
  ...(blank === undefined ? [] : [["", blank] as [string, string]]),
  ...values.map((value): [string, string] => [value, value]),
];

export const MEASURE_CHOICES: [Measure, string][] = [
  ["pricing", "Pricing"],
  ["real-world", "Real-world"],
];

export function Options({ choices = [] }: Pick<FieldProps, "choices">): VNode {
  return (
    <>
      {choices.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </>
  );
}

/** A labelled control, with its error below it. */
export function Field({ label, value, onChange, fault, beside, placeholder, kind, choices }: FieldProps): VNode {
  const id = useId();
  const shared = {
    id,
    value,
    "aria-invalid": fault !== undefined,
    "aria-describedby": fault === undefined ? undefined : `${id}-fault`,
    onInput: (event: Event): void => onChange((event.currentTarget as HTMLInputElement).value),
  };
  const typing = { placeholder, spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;
  let control = <input type="text" {...shared} {...typing} />;
  if (choices)
    control = (
      <select {...shared}>
        <Options choices={choices} />
      </select>
    );
  else if (kind === "date") control = <input type="date" {...shared} />;
  else if (kind === "lines") control = <textarea rows={4} {...shared} {...typing} />;
  return (
    <div class="field">
      <div class="caption">
        <label for={id}>{label}</label>
        {beside}
      </div>
      {control}
      {fault !== undefined && (
        <p id={`${id}-fault`} class="fault" role="alert">
          {fault}
        </p>
      )}
    </div>
  );
}

export function Check({
  label,
  isOn,
  onChange,
}: {
  label: string;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}): VNode {
  return (
    <label>
      <input type="checkbox" checked={isOn} onChange={(event) => onChange(event.currentTarget.checked)} /> {label}
    </label>
  );
}

export interface Form<Values> {
  readonly values: Values;
  /** The props that tie a field to one of the values. */
  bind(name: keyof Values): Pick<FieldProps, "value" | "onChange">;
  update(changes: Partial<Values>): void;
}

export function useForm<Values extends Record<string, string>>(initial: Values): Form<Values> {
  const [values, setValues] = useState(initial);
  const update = (changes: Partial<Values>): void => setValues((old) => ({ ...old, ...changes }));
  return {
    values,
    update,
    bind: (name) => ({ value: values[name], onChange: (value) => update({ [name]: value } as Partial<Values>) }),
  };
}

interface FileProps {
  readonly label: string;
  /** There are others only if `takesSeveral`. */
  readonly onFile: (file: File, ...others: File[]) => void;
  readonly takesSeveral?: boolean;
}

function handOver(chosen: FileList | null | undefined, { onFile, takesSeveral }: FileProps): void {
  const files = [...(chosen ?? [])].slice(0, takesSeveral ? undefined : 1);
  if (files.length > 0) Promise.all(files.map(snapshot)).then(([file, ...others]) => onFile(file, ...others));
}

export function FileButton(props: FileProps): VNode {
  const { label, takesSeveral } = props;
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    handOver(currentTarget.files, props);
    // So that the same file can be chosen again once it has changed.
    currentTarget.value = "";
  };
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" multiple={takesSeveral} hidden aria-label={label} onChange={take} />
    </>
  );
}

export function DropZone({
  name,
  children,
  ...chooser
}: FileProps & { name: string | undefined; children: ComponentChildren }): VNode {
  const [isOver, setIsOver] = useState(false);
  const drag = (event: DragEvent): void => {
    event.preventDefault();
    setIsOver(event.type === "dragover");
    if (event.type === "drop") handOver(event.dataTransfer?.files, chooser);
  };
  return (
    <section
      class={`drop row${isOver ? " over" : ""}`}
      aria-label="File"
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
    >
      <FileButton {...chooser} />
      {children}
      <p class={name ? "" : "muted"}>
        {name ??
          `or drop ${chooser.takesSeveral ? "one file or several here. Nothing" : "a file here. It never"} leaves your browser.`}
      </p>
    </section>
  );
}
