// A message keeps what it refers to apart from its prose, so that each front end can word that in its own way.

/** Something that a message refers to. */
export interface Mention {
  /**
   * An `option` of a function, a `command` of `ecir`, a `field` of a model or a result, or the `place` in the input
   * that the message is about. More kinds may be added, and their `name` is the text to show.
   */
  readonly kind: "option" | "command" | "field" | "place";
  readonly name: string;
  /** The values that the message suggests for an option. */
  readonly values: readonly string[];
}

/** Prose, or a mention. */
export type MessagePart = string | Mention;

/** A message, or a piece of one, that holds mentions. Build it with `phrase`: a plain template would flatten them. */
export class Phrase {
  constructor(readonly parts: readonly MessagePart[]) {}

  toString(): string {
    return spell(this.parts);
  }
}

export type Words = string | Phrase;

export const partsOf = (words: Words): readonly MessagePart[] => (typeof words === "string" ? [words] : words.parts);

/** The message of a diagnostic or an error, to word or to build another from. */
export function wordsIn({ message, parts = [message] }: { message: string; parts?: readonly MessagePart[] }): Phrase {
  return new Phrase(parts);
}

/** Joins words as `Array.join` does. Neighbouring prose becomes one part. */
export function joined(items: readonly Words[], separator = ""): Phrase {
  const parts: MessagePart[] = [];
  for (const part of items.flatMap((item, n) => [n > 0 ? separator : "", ...partsOf(item)])) {
    if (typeof part === "string" && typeof parts.at(-1) === "string") parts[parts.length - 1] += part;
    else if (part !== "") parts.push(part);
  }
  return new Phrase(parts);
}

/** The tag of a template that holds mentions: phrase`give ${option("unit", "bp")}`. */
export function phrase(prose: TemplateStringsArray, ...values: readonly (Words | number)[]): Phrase {
  const asWords = (value: Words | number = ""): Words => (typeof value === "number" ? String(value) : value);
  return joined(prose.flatMap((text, n) => [text, asWords(values[n])]));
}

/** An option, with any values to suggest. The command words it as a flag, and the page as a control. */
export const option = (name: string, ...values: string[]): Phrase => new Phrase([{ kind: "option", name, values }]);

/** A command, which the page words as a tab. */
export const command = (name: string): Phrase => new Phrase([{ kind: "command", name, values: [] }]);

/** A field as a file or a table names it, such as `factors[0].kappa`. The page words it as a label. */
export const fieldName = (name: string): Phrase => new Phrase([{ kind: "field", name, values: [] }]);

/** The words with their place in front: a file, a line or a trade. A front end may leave out a place that it made up. */
export function atPlace(place: Words, words: Words): Phrase {
  const marked = typeof place === "string" ? new Phrase([{ kind: "place", name: place, values: [] }]) : place;
  return phrase`${marked}: ${words}`;
}

/** Undoes `atPlace`. */
export function withoutPlace(parts: readonly MessagePart[]): readonly MessagePart[] {
  const [place, separated, ...rest] = parts;
  const isPlaced = typeof place === "object" && place.kind === "place" && typeof separated === "string";
  return isPlaced ? [separated.slice(": ".length), ...rest] : parts;
}

/** As a program would write it: `sheet`, `unit: "bp"` or `decimal: "point" | "comma"`. */
function forProgram({ kind, name, values }: Mention): string {
  if (kind !== "option") return kind === "command" ? `ecir ${name}` : name;
  const choices = values.map((value) => JSON.stringify(value)).join(" | ");
  return choices ? `\`${name}: ${choices}\`` : `\`${name}\``;
}

/** The text of a message. A mention for which `word` has no words is written for a program. */
export function spell(parts: readonly MessagePart[], word?: (mention: Mention) => string | undefined): string {
  return parts.map((part) => (typeof part === "string" ? part : (word?.(part) ?? forProgram(part)))).join("");
}

export function optionsIn(parts: readonly MessagePart[]): Mention[] {
  return parts.filter((part) => typeof part !== "string").filter(({ kind }) => kind === "option");
}

/** "a", "a or b", "a, b or c". */
export function alternatives(values: readonly string[]): string {
  return values.length > 1 ? `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` : values.join("");
}
