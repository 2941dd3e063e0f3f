import { EcirError, located, show } from "../../diagnostics/errors.js";
import type { Trade } from "../../trades/trade.js";
import type { ReadOptions } from "../source.js";
import type { Field } from "./fields.js";
import type { Remarks } from "./prices.js";

/** A trade as its file has it, not yet checked. */
export interface TradeEntry {
  readonly trade: Trade;
  /** Its own, or its number from 1. */
  readonly id: string;
  /** For a message: its line, and the column of a field. */
  place(field: string | undefined): string;
  /** About how it was read. */
  readonly doubts: readonly string[];
  /** Why it could not be read, with its place. `trade` is then incomplete. */
  readonly fault?: EcirError;
  /** The row read again without a field that is at fault, if version 0.1.0 ignored its column and took the rest. */
  without?(field: string | undefined): TradeEntry | undefined;
  /** The fields that were left out in that way. */
  readonly unread?: readonly string[];
}

export interface TradeFile {
  /** False for a field that a table has no column for. */
  mayHave(field: Field): boolean;
  /** Can be read once. */
  readonly batches: AsyncIterable<TradeEntry[]>;
}

export function entryError(error: unknown, { id, place }: Pick<TradeEntry, "id" | "place">): unknown {
  return located(error, `trade ${show(id)}, ${place(error instanceof EcirError ? error.field : undefined)}`);
}

/** A question about the whole file, which no row can be blamed for. */
export const isAboutFile = ({ options }: EcirError): boolean =>
  options.some(({ name }) => name === "dateOrder" || name === "decimal");

/** Makes the entries of one file. `read` may throw. */
export function entryMaker(
  options: ReadOptions,
): (id: string, place: TradeEntry["place"], read: (remarks: Remarks) => unknown) => TradeEntry {
  const said = new Set<string>();
  const note = (message: string): void => {
    if (!said.has(message)) options.onNote?.(message);
    said.add(message);
  };
  return (id, place, read) => {
    const doubts: string[] = [];
    try {
      return { id, place, doubts, trade: read({ note, doubt: (message) => doubts.push(message) }) as Trade };
    } catch (error) {
      if (!(error instanceof EcirError)) throw error;
      const fault = /^line \d/.test(error.message)
        ? new EcirError(error.code, `trade ${show(id)}, ${error.message}`, error)
        : (entryError(error, { id, place }) as EcirError);
      return { id, place, doubts, fault, trade: {} as Trade };
    }
  };
}
