import { alternatives, wordOptions } from "../diagnostics/mentions.js";

/** The label of the control that sets each option. */
export const CONTROLS = {
  compounding: "Compounding",
  convention: "Convention",
  date: "Date of time 0",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  encoding: "Encoding",
  keepGoing: "Leave out bad trades",
  quoteType: "Quote type",
  series: "Series",
  sheet: "Sheet",
  shiftTarget: "Shift target",
  unit: "Unit",
};

export type Labels = Readonly<Partial<Record<string, string>>>;

/** A file counts factors from 0, and the editor from 1. */
function withFactorsNumbered(message: string): string {
  return message.replace(
    /\bfactors\[(\d)\]\.(realWorld\.)?/g,
    (_, index, realWorld) => `factor ${Number(index) + 1}'s ${realWorld ? "real-world " : ""}`,
  );
}

/** A reader points a file of the wrong kind to the command that takes it. */
function withTabsNamed(message: string): string {
  return message
    .replace("; ecir fit reads", "; the Fit tab reads")
    .replace("; ecir estimate reads", "; the Estimate tab reads");
}

/** The message with its options named as controls. `own` holds the labels that differ on one tab. */
export function forPage(message: string, own?: Labels): string {
  const labels = new Map(Object.entries({ ...CONTROLS, ...own }));
  let previous: string | undefined;
  return wordOptions(withTabsNamed(withFactorsNumbered(message)), ({ name, values }) => {
    const label = labels.get(name);
    const isRepeated = name === previous;
    previous = name;
    if (label === undefined) return undefined;
    if (values.length === 0) return `“${label}”`;
    return isRepeated ? alternatives(values) : `“${label}” ${alternatives(values)}`;
  });
}

/** Whether the message points to an option. */
export function namesControl(message: string): boolean {
  let isNamed = false;
  wordOptions(message, () => {
    isNamed = true;
    return undefined;
  });
  return isNamed;
}

export function withoutPrefix(message: string, prefix: string): string {
  return message.startsWith(prefix) ? message.slice(prefix.length) : message;
}

const SYMBOLS = ["kappa", "theta", "sigma"];

/** With a full stop, and a capital unless it starts with a symbol or a field's name. */
export function sentence(message: string): string {
  const [first] = message.split(" ", 1);
  const isWord = /^[a-z]+(-[a-z]+)?$/.test(first) && !SYMBOLS.includes(first);
  return `${isWord ? message.charAt(0).toUpperCase() + message.slice(1) : message}.`;
}
