import type { Diagnostic, WarningOptions } from "../diagnostics/diagnostic.js";
import { type EcirError, located, show } from "../diagnostics/errors.js";
import type { Words } from "../diagnostics/phrase.js";
import type { Trade } from "../trades/trade.js";
import type { FigureName, Stated } from "./stated.js";

/** Those who are told of warnings and notes. */
export interface Listeners extends WarningOptions {
  readonly onNote?: (note: string) => void;
}

/** A trade as its file has it, not yet checked. */
export interface TradeEntry {
  readonly trade: Trade;
  /** Its own, or its number from 1. */
  readonly id: string;
  /** For a message: its line, and the column of a field. */
  place(field: string | undefined): string;
  /** What the file says of it beside its terms. */
  readonly stated?: Stated;
  /** About how it was read. */
  readonly doubts: readonly Diagnostic[];
  /** Why it could not be read, with its place. `trade` is then incomplete. */
  readonly fault?: EcirError;
  /** The fault, with its field in front in place of its line. */
  readonly cause?: Words;
  /** The row read again without a field that is at fault, if version 0.1.0 ignored its column and took the rest. */
  without?(field: string | undefined): TradeEntry | undefined;
  /** The fields that were left out in that way. */
  readonly unread?: readonly string[];
}

export interface TradeFile {
  /** False for a field that a table has no column for. */
  mayHave(field: string): boolean;
  /** The figures of its own that a table has columns for. */
  readonly statedFigures?: readonly FigureName[];
  /** Can be read once. */
  readonly batches: AsyncIterable<TradeEntry[]>;
}

export function entryPlace({ id, place }: Pick<TradeEntry, "id" | "place">, field?: string): string {
  return `trade ${show(id)}, ${place(field)}`;
}

export const entryError = (error: EcirError, entry: Pick<TradeEntry, "id" | "place">): EcirError =>
  located(error, entryPlace(entry, error.field)) as EcirError;
