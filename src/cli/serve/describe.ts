// The commands as data, from their own definitions.

import type { Command, Option } from "commander";

export interface OptionShape {
  readonly type: "boolean" | "integer" | "number" | "time" | "coefficient" | "text" | "file" | "output" | "map";
  readonly list: boolean;
}

export const camelCase = (flag: string): string =>
  flag.replace(/^--/, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** Its name in a request. */
export const keyOf = (option: Option): string => camelCase(option.name());

/** What a flag makes of some text, or undefined if it refuses it. */
function tried({ parseArg }: Option, text: string): unknown {
  try {
    return parseArg ? parseArg(text, undefined) : text;
  } catch {
    return undefined;
  }
}

/** A flag's type is found by trying its parser, so that a new flag need not declare one. */
function findShape(option: Option): OptionShape {
  if (!option.required) return { type: "boolean", list: false };
  if (option.argChoices) return { type: "text", list: false };
  if (option.name() === "map") return { type: "map", list: true };
  if (option.name() === "out" || option.flags.includes("<file.")) return { type: "output", list: false };
  const one = tried(option, "1");
  const isPair = one === undefined;
  const list = isPair || Array.isArray(one);
  if (option.flags.includes("<file>")) return { type: "file", list };
  if (typeof [one].flat()[0] === "string") return { type: "text", list };
  const takes = (text: string): boolean => tried(option, isPair ? `${text},${text}` : text) !== undefined;
  if (takes("2*t")) return { type: "coefficient", list };
  if (takes("6M")) return { type: "time", list };
  return { type: takes("0.5") ? "number" : "integer", list };
}

const shapes = new WeakMap<Option, OptionShape>();

export function shapeOf(option: Option): OptionShape {
  const shape = shapes.get(option) ?? findShape(option);
  shapes.set(option, shape);
  return shape;
}

/** What a request for this command may want, besides its rows. */
export function partsOf(command: Command): string[] {
  const has = (flag: string): boolean => command.options.some(({ long }) => long === flag);
  const flags = { svg: "--plot", html: "--report", paths: "--every" };
  return Object.entries(flags).flatMap(([part, flag]) => (has(flag) ? [part] : []));
}

export function describe(program: Command): Record<string, unknown> {
  const commands = program.commands.map((command) => ({
    name: command.name(),
    help: command.description(),
    usage: command.usage(),
    wants: partsOf(command),
    arguments: command.registeredArguments.map((argument) => ({
      name: argument.name(),
      type: "file",
      required: argument.required,
      help: argument.description,
    })),
    options: command.options.map((option) => ({
      name: keyOf(option),
      flag: option.long,
      ...shapeOf(option),
      choices: option.argChoices,
      required: option.mandatory,
      help: option.description,
    })),
  }));
  return { version: program.version(), commands };
}
