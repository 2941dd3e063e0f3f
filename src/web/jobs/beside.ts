import { placed } from "../../diagnostics/diagnostic.js";
import { EcirError, located } from "../../diagnostics/errors.js";
import { phrase, wordsIn } from "../../diagnostics/phrase.js";
import type { ReadOptions } from "../../io/source.js";

/** Reads a file that goes with a tab's main one. Each message starts with its name. */
export async function readBeside<Value>(
  file: File | undefined,
  { encoding, dateOrder, onDiagnostic }: ReadOptions,
  read: (file: File, options: ReadOptions) => Promise<Value>,
): Promise<Value | undefined> {
  if (!file) return undefined;
  const place = phrase`in ${file.name}`;
  try {
    return await read(file, { encoding, dateOrder, onDiagnostic: (one) => onDiagnostic?.(placed(one, place)) });
  } catch (error) {
    // The error's field is one of this file, and has no control on the tab.
    throw error instanceof EcirError ? located(new EcirError(error.code, wordsIn(error)), place) : error;
  }
}
