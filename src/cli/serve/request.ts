import { show } from "../../diagnostics/errors.js";

/** A fault that only a request can have. */
export class RequestError extends Error {
  constructor(
    readonly code: "invalid-request" | "unknown-model" | "usage" | "strict",
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

export type Fields = Readonly<Record<string, unknown>>;

export interface Request extends Fields {
  readonly command: string;
  readonly arguments: readonly unknown[];
  readonly options: Fields;
  readonly wants: readonly unknown[];
  readonly cwd?: string;
}

export const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const badRequest = (field: string, expected: string, got: unknown): RequestError =>
  new RequestError("invalid-request", `${field}: expected ${expected}, got ${show(got)}`, field);

export function parseLine(line: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    throw new RequestError("invalid-request", `the line is not JSON: ${(error as Error).message}`);
  }
  if (!isObject(value)) throw badRequest("request", "an object", value);
  return value;
}

/** A field that is null counts as absent. */
export function checkRequest(fields: Fields): Request {
  const known = ["id", "command", "arguments", "options", "wants", "cwd", "slices"];
  const stray = Object.keys(fields).find((name) => !known.includes(name));
  if (stray !== undefined) throw badRequest("request", `only the fields ${known.join(", ")}`, stray);
  const { id, command } = fields;
  const [given, options, wants] = [fields.arguments ?? [], fields.options ?? {}, fields.wants ?? []];
  const cwd = fields.cwd ?? undefined;
  if (typeof id === "object" && id !== null) throw badRequest("id", "a number or text", id);
  if (typeof command !== "string") throw badRequest("command", "the name of a command", command);
  if (!Array.isArray(given)) throw badRequest("arguments", "a list", given);
  if (!isObject(options)) throw badRequest("options", "an object", options);
  if (!Array.isArray(wants)) throw badRequest("wants", "a list", wants);
  const parts = ["svg", "html", "paths"];
  for (const want of wants) if (!parts.includes(want)) throw badRequest("wants", `any of ${parts.join(", ")}`, want);
  if (cwd !== undefined && typeof cwd !== "string") throw badRequest("cwd", "the path of a folder", cwd);
  return { ...fields, command, arguments: given, options, wants, cwd };
}
