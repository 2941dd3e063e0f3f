// The page's words for what a message mentions.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { alternatives, type Mention, type MessagePart, optionsIn, spell } from "../diagnostics/phrase.js";
import type { Columns } from "./columns.js";

/** The label of the control that sets each option. */
export const CONTROLS = {
  compounding: "Compounding",
  convention: "Convention",
  date: "Date of time 0",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  differences: "Differences from the file",
  encoding: "Encoding",
  keepGoing: "Leave out bad trades",
  longRunRate: "Long-run rate",
  map: "Columns",
  quoteType: "Quote type",
  rate: "Short rate at t",
  series: "Series",
  sheet: "Sheet",
  shiftTarget: "Shift target",
  state: "Factors at t",
  unit: "Unit",
};

/** The key of a label is an option's name, or `name=value` for one of its choices. */
export type Labels = Readonly<Partial<Record<string, string>>>;

/** A diagnostic, a fault or a phrase. */
export interface Worded {
  readonly parts: readonly MessagePart[];
}

/** The names that a tab has for options, where they differ from `CONTROLS`, and for the columns of its result. */
export interface Vocabulary {
  readonly labels?: Labels;
  readonly columns?: Columns;
}

const TABS: Labels = {
  credit: "Credit",
  fit: "Fit",
  estimate: "Estimate",
  value: "Value",
  series: "Series",
  simulate: "Simulate",
};

/** A factor's field in a model file, such as factors[0].realWorld.kappa. A file counts from 0, and the page from 1. */
const IN_FILE = /^factors\[(\d)\]\.(realWorld\.)?(.*)/;
/** The same as a row of an estimate, such as realWorldKappa1. */
const IN_ESTIMATE = /^(realWorld)?(kappa|theta|drift|sigma)(\d)$/i;

function factorField(name: string): string | undefined {
  const words = (factor: number, realWorld: string | undefined, field: string): string =>
    `factor ${factor}'s ${realWorld ? "real-world " : ""}${field}`;
  const [inFile, inEstimate] = [IN_FILE.exec(name), IN_ESTIMATE.exec(name)];
  if (inFile) return words(Number(inFile[1]) + 1, inFile[2], inFile[3]);
  return inEstimate ? words(Number(inEstimate[3]), inEstimate[1], inEstimate[2].toLowerCase()) : undefined;
}

const quoted = (label: string | undefined): string | undefined => label && `“${label}”`;

/** The text of a message, with options as controls, commands as tabs and fields as labels. */
export function forPage({ parts }: Worded, { labels, columns }: Vocabulary = {}): string {
  const controls: Labels = { ...CONTROLS, ...labels };
  let previous: string | undefined;
  const control = ({ name, values }: Mention): string | undefined => {
    const [label, isRepeated] = [quoted(controls[name]), name === previous];
    previous = name;
    if (label === undefined || values.length === 0) return label;
    const choices = alternatives(values.map((value) => controls[`${name}=${value}`] ?? value));
    return isRepeated ? choices : `${label} ${choices}`;
  };
  return spell(parts, (mention) => {
    const { kind, name } = mention;
    if (kind === "option") return control(mention);
    if (kind === "command") return TABS[name] && `the ${TABS[name]} tab`;
    return kind === "field" ? (factorField(name) ?? quoted(columns?.[name]?.label)) : undefined;
  });
}

/** The options that an error and any warnings point to. A note asks for nothing. */
export function optionsAskedFor(fault: Worded | undefined, diagnostics: readonly Diagnostic[] = []): string[] {
  const asking = [fault ?? [], diagnostics.filter(({ severity }) => severity === "warning")].flat();
  return asking.flatMap(({ parts }) => optionsIn(parts)).map(({ name }) => name);
}

const SYMBOLS = ["kappa", "theta", "sigma"];

/** With a full stop, and a capital unless it starts with a symbol or a field's name. */
export function sentence(message: string): string {
  const [first] = message.split(" ", 1);
  const isWord = /^[a-z]+(-[a-z]+)?$/.test(first) && !SYMBOLS.includes(first);
  return `${isWord ? message.charAt(0).toUpperCase() + message.slice(1) : message}.`;
}
