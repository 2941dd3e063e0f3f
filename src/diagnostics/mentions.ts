// A message is a plain string that gets wrapped, joined and sent between threads, so the options it refers to travel
// inside it, written as a program would give them. This file alone knows that notation.

import type { MessagePart } from "./phrase.js";

/** An option that a message refers to, and any values it suggests. */
export interface Mention {
  readonly name: string;
  readonly values: readonly string[];
}

/** An option as it appears in a message: `sheet`, `unit: "bp"` or `decimal: "point" | "comma"`. */
export function option(name: string, ...values: string[]): string {
  const choices = values.map((value) => JSON.stringify(value)).join(" | ");
  return choices ? `\`${name}: ${choices}\`` : `\`${name}\``;
}

const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const MENTION = `\`(?<name>[a-z][\\w.]*)(?:: (?<choices>${QUOTED.source}(?: \\| ${QUOTED.source})*))?\``;
/** Quoted text is matched only to be passed over: it is the user's own, as `show` writes it. */
const QUOTED_OR_MENTION = new RegExp(`${QUOTED.source}|${MENTION}`, "g");

/** The message with each option in a front end's own words. One for which `word` has none stays as it is. */
export function wordOptions(message: string, word: (mention: Mention) => string | undefined): string {
  return message.replace(QUOTED_OR_MENTION, (text, name?: string, choices = "") => {
    if (name === undefined) return text;
    const quoted: string[] = choices.match(QUOTED) ?? [];
    return word({ name, values: quoted.map((value) => value.slice(1, -1)) }) ?? text;
  });
}

export function mentionsIn(message: string): Mention[] {
  const mentions: Mention[] = [];
  wordOptions(message, (mention) => void mentions.push(mention));
  return mentions;
}

/** "a", "a or b", "a, b or c". */
export function alternatives(values: readonly string[]): string {
  return values.length > 1 ? `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` : values.join("");
}

/** The parts of a message that was built as a plain string. */
export function legacyParts(message: string): MessagePart[] {
  const parts: MessagePart[] = [];
  let done = 0;
  for (const match of message.matchAll(QUOTED_OR_MENTION)) {
    if (match.groups?.name === undefined) continue;
    parts.push(message.slice(done, match.index), { kind: "option", ...mentionsIn(match[0])[0] });
    done = match.index + match[0].length;
  }
  return [...parts, message.slice(done)];
}
