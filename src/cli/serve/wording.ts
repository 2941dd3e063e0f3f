// Messages as data, with each option under its name in a request.

import { inspect } from "node:util";
import { type Command, CommanderError } from "commander";
import { EcirError } from "../../diagnostics/errors.js";
import { joined, type MessagePart, option, optionsIn, Phrase, spell, wordsIn } from "../../diagnostics/phrase.js";
import { asFlag } from "../messages.js";
import { camelCase } from "./describe.js";
import { RequestError } from "./request.js";

/** Users' text in quotation marks, which stays as it is; or a flag, bare or as commander quotes it. */
const QUOTED_OR_FLAG = /("(?:[^"\\]|\\.)*"|'--[a-z\d-]+(?: <[^>]*>)?'|--[a-z][a-z\d-]*)/;

function withMentions(prose: string, command: Command | undefined): Phrase {
  const pieces = prose.split(QUOTED_OR_FLAG).map((piece) => {
    const flag = /^'?(--[a-z\d-]+)/.exec(piece)?.[1];
    return flag && command?.options.some(({ long }) => long === flag) ? option(camelCase(flag)) : piece;
  });
  return joined(pieces);
}

export function worded(
  words: { message: string; parts?: readonly MessagePart[] },
  command: Command | undefined,
): { message: string; parts: readonly MessagePart[] } {
  const pieces = wordsIn(words).parts.map((part) => {
    if (typeof part === "string") return withMentions(part, command);
    if (part.kind !== "option") return new Phrase([part]);
    if (part.name === "mode") return withMentions(asFlag(part), command);
    return option(camelCase(asFlag({ name: part.name, values: [] })), ...part.values);
  });
  const { parts } = joined(pieces);
  return { message: spell(parts), parts };
}

export function errorReply(error: unknown, command?: Command): object {
  if (error instanceof EcirError) {
    const { code, field = null, time, position } = error;
    return { code, ...worded(error, command), field, time, position };
  }
  if (error instanceof RequestError) return { code: error.code, ...worded(error, command), field: error.field ?? null };
  if (error instanceof CommanderError) {
    const words = worded({ message: error.message.replace(/^error: (option )?/, "") }, command);
    return { code: "usage", ...words, field: optionsIn(words.parts)[0]?.name ?? null };
  }
  const isSystem = error instanceof Error && "syscall" in error;
  const message = isSystem ? error.message : inspect(error);
  return { code: isSystem ? "failed" : "internal", message, parts: [message], field: null };
}
