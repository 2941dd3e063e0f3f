// Turns a request into the words of a command line. A value is joined to its flag by "=", and the arguments follow
// "--", so no text of a user's is taken for a flag.

import type { Command, Option } from "commander";
import { show } from "../../diagnostics/errors.js";
import { keyOf, shapeOf } from "./describe.js";
import type { RequestFiles } from "./files.js";
import { isObject, type Request, RequestError } from "./request.js";

const badValue = (option: Option, expected: string, got: unknown): RequestError =>
  new RequestError("usage", `${option.long}: expected ${expected}, got ${show(got)}`, keyOf(option));

/** An object is a file if it has a file's fields alone, and otherwise headers with their fields. */
function mapWords(item: unknown, option: Option, files: RequestFiles): string[] {
  if (!isObject(item) || isObject(item.table) || ["name,text", "base64,name"].includes(Object.keys(item).sort().join()))
    return [files.wordFor(item, "map")];
  return Object.entries(item).map(([header, field]) => {
    if (field !== null && typeof field !== "string") throw badValue(option, "the name of a field", field);
    return `${header}=${field ?? ""}`;
  });
}

function optionWords(option: Option, value: unknown, files: RequestFiles): string[] {
  const { type, list } = shapeOf(option);
  if (type === "boolean") {
    if (typeof value !== "boolean") throw badValue(option, "true or false", value);
    return value ? [`${option.long}`] : [];
  }
  const items: unknown[] = list && Array.isArray(value) ? value : [value];
  if (items.length === 0) throw badValue(option, "at least one value", undefined);
  const flagged = (text: string): string => `${option.long}=${text}`;
  if (type === "file") return items.map((item) => flagged(files.wordFor(item, keyOf(option))));
  if (type === "map") return items.flatMap((item) => mapWords(item, option, files)).map(flagged);
  for (const item of items)
    if (typeof item !== "number" && (typeof item !== "string" || item.includes("\0")))
      throw badValue(option, type === "text" || type === "output" ? "text" : "a number or text", item);
  return [flagged(items.join(","))];
}

export function wordsOf(command: Command, request: Request, files: RequestFiles): string[] {
  const flags = Object.entries(request.options).flatMap(([key, value]) => {
    const option = command.options.find((each) => keyOf(each) === key);
    if (!option) throw new RequestError("usage", `${command.name()} has no option ${show(key)}`, key);
    return value === null ? [] : optionWords(option, value, files);
  });
  const given = request.arguments.filter((file) => file !== null);
  return [...flags, "--", ...given.map((file) => files.wordFor(file, "arguments"))];
}
