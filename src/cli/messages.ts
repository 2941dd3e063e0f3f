import { alternatives, type Mention, wordOptions } from "../diagnostics/mentions.js";
import { printable } from "../io/write/format.js";

/** The flags that are not their option's name in kebab case. */
const RENAMED = new Map([
  ["quoteType", "quotes"],
  ["base", "model"],
  ["base.kappa", "kappa"],
]);

export function asFlag({ name, values }: Mention): string {
  const flag = `--${RENAMED.get(name) ?? name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  return values.length > 0 ? `${flag} ${alternatives(values)}` : flag;
}

/** Standard error is for people; a line there first clears any progress bar. */
function say(label: string, message: string): void {
  process.stderr.write(
    `${process.stderr.isTTY ? "\r\x1b[K" : ""}${label}: ${printable(wordOptions(message, asFlag))}\n`,
  );
}

export const note = (message: string): void => say("note", message);
export const warn = (message: string): void => say("warning", message);
export const complain = (message: string): void => say("error", message);

const given = new Set<string>();

/** For a doubt that each of many calls would repeat. */
export function warnOnce(message: string): void {
  if (!given.has(message)) warn(message);
  given.add(message);
}
