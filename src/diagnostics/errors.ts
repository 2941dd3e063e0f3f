import { atPlace, type MessagePart, optionsIn, Phrase, spell, type Words, wordsIn } from "./phrase.js";

/**
 * Why a call failed. Codes are stable; messages may improve.
 *
 * - `invalid-model`: a field of the model is missing, unknown or out of range.
 * - `invalid-formula`: a formula cannot be parsed.
 * - `invalid-argument`: an argument or option is out of range.
 * - `invalid-file`: a file cannot be read, or can be read in more than one way.
 * - `invalid-trade`: a trade is incomplete or inconsistent.
 * - `unsupported`: the method does not apply to this model.
 * - `unresolved`: the result cannot be computed to its stated accuracy.
 */
export type ErrorCode =
  | "invalid-model"
  | "invalid-formula"
  | "invalid-argument"
  | "invalid-file"
  | "invalid-trade"
  | "unsupported"
  | "unresolved";

/**
 * The error that every function throws for input it cannot use.
 *
 * @example
 * ```ts
 * import { createModel, EcirError } from "ecir";
 *
 * try {
 *   createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1 *" });
 * } catch (error) {
 *   if (error instanceof EcirError) console.log(error.code, error.field, error.position);
 * }
 * ```
 */
export class EcirError extends Error {
  override readonly name = "EcirError";
  readonly code: ErrorCode;
  /** The field, option or column at fault. */
  readonly field?: string;
  /** The time, in years, at which a coefficient fails. */
  readonly time?: number;
  /** The character at which a formula fails, counted from 1. */
  readonly position?: number;
  /** The options that the message refers to, each with any values it suggests. */
  readonly options: readonly { readonly name: string; readonly values: readonly string[] }[];
  /** The message again, with each option, command and field apart from the prose. */
  readonly parts?: readonly MessagePart[];

  constructor(
    code: ErrorCode,
    message: string | { readonly parts: readonly MessagePart[] },
    where: Pick<EcirError, "field" | "time" | "position"> = {},
  ) {
    const parts = typeof message === "string" ? [message] : message.parts;
    super(spell(parts));
    this.code = code;
    this.field = where.field;
    this.time = where.time;
    this.position = where.position;
    this.options = optionsIn(parts).map(({ name, values }) => ({ name, values }));
    this.parts = parts;
  }
}

/** An error as plain data. An `EcirError` itself loses its class and its fields on the way from a worker. */
export type ErrorData = Pick<EcirError, "code" | "message" | "field" | "time" | "position" | "parts">;

export function errorData({ code, message, field, time, position, parts }: EcirError): ErrorData {
  return { code, message, field, time, position, parts };
}

export const errorFrom = (data: ErrorData): EcirError => new EcirError(data.code, wordsIn(data), data);

/** A value as it appears in a message: short, quoted if it is text, and free of control characters. */
export function show(value: unknown): string {
  if (typeof value === "number") return String(Number(value.toPrecision(12)));
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (value === undefined) return "nothing";
  if (value === null || typeof value === "boolean") return String(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** What is wrong with the field, if the message starts by naming that field. */
export function causeIn(error: Pick<ErrorData, "message" | "field" | "parts">): Phrase | undefined {
  const prefix = `${error.field}: `;
  if (!error.message.startsWith(prefix)) return undefined;
  let left = prefix.length;
  return new Phrase(
    wordsIn(error).parts.flatMap((part) => {
      const [text, cut] = [spell([part]), left];
      left -= text.length;
      return cut <= 0 ? [part] : left < 0 ? [text.slice(cut)] : [];
    }),
  );
}

/** The same error, with the place it came from (a file, a line, a trade) in front of its message. */
export function located(error: unknown, place: Words): unknown {
  if (!(error instanceof EcirError)) return error;
  // A place that ends in the field's column need not be followed by the field again.
  const cause = String(place).endsWith(`(${error.field})`) ? causeIn(error) : undefined;
  return new EcirError(error.code, atPlace(place, cause ?? wordsIn(error)), error);
}
