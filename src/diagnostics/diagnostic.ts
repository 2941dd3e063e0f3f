import { atPlace, type MessagePart, partsOf, type Words, wordsIn } from "./phrase.js";

/** What a warning or a note is about. docs/messages.md explains each. */
export const DIAGNOSTIC_CODES = [
  "accuracy",
  "approximation",
  "assumed",
  "date",
  "disagreement",
  "left-out",
  "poor-fit",
  "reading",
  "result",
  "sampling",
  "undetermined",
  "unit",
  "unlikely-input",
  "unrealistic",
] as const;

export type DiagnosticCode = (typeof DIAGNOSTIC_CODES)[number];

/** A warning or a note, as plain data. */
export interface Diagnostic {
  /** A warning is a doubt about the result. A note says what was read, assumed or found. */
  readonly severity: "warning" | "note";
  /** What it is about, such as `unit` or `accuracy`. Codes are stable, and more may be added. Messages may improve. */
  readonly code: string;
  readonly message: string;
  /** The message again, with each option, command and field apart from the prose. */
  readonly parts: readonly MessagePart[];
}

/** A result that may be in doubt. */
export interface Diagnosed {
  readonly warnings: readonly string[];
  /** The warnings as data, and any notes. Absent if there are none. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** For a function whose result has no `warnings` of its own. */
export interface WarningOptions {
  /** Told of each doubt about the input or the result. */
  readonly onWarning?: (warning: string) => void;
  /** Told of each warning and note, as data. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export const WARNING_OPTIONS = ["onWarning", "onDiagnostic"];

function diagnostic(severity: Diagnostic["severity"], code: string, words: Words): Diagnostic {
  return { severity, code, message: String(words), parts: partsOf(words) };
}

export const warning = (code: DiagnosticCode, words: Words): Diagnostic => diagnostic("warning", code, words);
export const note = (code: DiagnosticCode, words: Words): Diagnostic => diagnostic("note", code, words);

/** The same diagnostic, with the place it came from (a file, a line, a trade) in front of its message. */
export function placed(one: Diagnostic, place: Words): Diagnostic {
  return diagnostic(one.severity, one.code, atPlace(place, wordsIn(one)));
}

export function messagesOf(diagnostics: readonly Diagnostic[], severity: Diagnostic["severity"]): string[] {
  return diagnostics.filter((one) => one.severity === severity).map(({ message }) => message);
}

/** The two fields of a result. */
export function diagnosed(diagnostics: readonly Diagnostic[]): Diagnosed {
  return diagnostics.length === 0 ? { warnings: [] } : { warnings: messagesOf(diagnostics, "warning"), diagnostics };
}

/** A result that a program built by hand may have only the strings. */
export function diagnosticsOf({ warnings, diagnostics }: Diagnosed): readonly Diagnostic[] {
  return diagnostics ?? warnings.map((message) => warning("result", message));
}

/** Gives diagnostics to a caller's listeners. Without `onWarning`, warnings go to `onNote`. */
export function tell(
  { onNote, onWarning = onNote, onDiagnostic }: WarningOptions & { readonly onNote?: (note: string) => void },
  ...diagnostics: readonly Diagnostic[]
): void {
  for (const one of diagnostics) {
    (one.severity === "warning" ? onWarning : onNote)?.(one.message);
    onDiagnostic?.(one);
  }
}
