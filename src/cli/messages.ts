// Everything that the command says on standard error goes through one sink.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { alternatives, type Mention, spell, wordsIn } from "../diagnostics/phrase.js";
import { printable } from "../io/write/format.js";
import { type Message, session } from "./session.js";

/** The flags that are not their option's name in kebab case. */
const RENAMED = new Map([
  ["quoteType", "quotes"],
  ["base", "model"],
  ["base.kappa", "kappa"],
  ["base.r0", "r0"],
]);

/** For a command whose flag does have its option's name. */
export const keepOptionName = (name: string): void => void session().keptNames.add(name);

export function asFlag({ name, values }: Pick<Mention, "name" | "values">): string {
  // Each mode of a fit is a flag of its own.
  if (name === "mode" && values.length > 0) return alternatives(values.map((mode) => `--${mode}`));
  const renamed = session().keptNames.has(name) ? undefined : RENAMED.get(name);
  const flag = `--${renamed ?? name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  return values.length > 0 ? `${flag} ${alternatives(values)}` : flag;
}

/** The text of a message, with each option as its flag. */
export const forCommand = ({ parts }: Pick<Message, "parts">): string =>
  spell(parts, (mention) => (mention.kind === "option" ? asFlag(mention) : undefined));

/** The codes of errors that have several lines: a mistyped command with its suggestion, and a bug with its stack. */
const LAID_OUT = ["usage", "internal"];

/** A line on a terminal first clears any progress bar. */
function print(message: Message): void {
  const clear = process.stderr.isTTY ? "\r\x1b[K" : "";
  const text = forCommand(message);
  const lines = LAID_OUT.includes(message.code) ? text.split("\n") : [text];
  process.stderr.write(`${clear}${message.severity}: ${lines.map(printable).join("\n")}\n`);
}

const sink = (message: Message): void => (session().client?.tell ?? print)(message);

export const hasWarned = (): boolean => session().warnings > 0;

/** Gives a warning or a note to the user. It serves as an `onDiagnostic` listener. */
export function say(diagnostic: Diagnostic): void {
  if (diagnostic.severity === "warning") session().warnings++;
  session().heard?.push(diagnostic);
  sink(diagnostic);
}

/** Gives an error to the user: an `EcirError`, its data, or a failure of the system. */
export function complain(error: Pick<Message, "message"> & Partial<Pick<Message, "code" | "parts">>): void {
  sink({ severity: "error", code: error.code ?? "failed", message: error.message, parts: wordsIn(error).parts });
}

/** For a doubt that each of many calls would repeat. */
export function sayOnce(diagnostic: Diagnostic): void {
  const { said } = session();
  if (!said.has(diagnostic.message)) say(diagnostic);
  said.add(diagnostic.message);
}
