import type { Diagnostic } from "../../diagnostics/diagnostic.js";

/** Takes the share of the work that is done, from 0 to 1. */
export type Report = (share: number) => void;

/** A job's result with the warnings and notes about it. */
export interface Remarked {
  readonly diagnostics: readonly Diagnostic[];
}

/** A listener to give to the library, and the list that it fills. */
export function listen(): Remarked & { onDiagnostic(diagnostic: Diagnostic): void } {
  const diagnostics: Diagnostic[] = [];
  return { diagnostics, onDiagnostic: (diagnostic) => void diagnostics.push(diagnostic) };
}
