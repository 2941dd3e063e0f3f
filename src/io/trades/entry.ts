import { entryError, type TradeEntry } from "../../book/entry.js";
import { type Diagnostic, note, tell, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show, withoutPlace } from "../../diagnostics/errors.js";
import { phrase, wordsIn } from "../../diagnostics/phrase.js";
import type { Trade } from "../../trades/trade.js";
import type { ReadOptions } from "../source.js";
import type { Remarks } from "./prices.js";

/** A question about the whole file, which no row can be blamed for. */
export const isAboutFile = ({ options }: EcirError): boolean =>
  options.some(({ name }) => name === "dateOrder" || name === "decimal");

/** Makes the entries of one file. `read` may throw. */
export function entryMaker(
  options: ReadOptions,
): (id: string, place: TradeEntry["place"], read: (remarks: Remarks) => unknown) => TradeEntry {
  const said = new Set<string>();
  return (id, place, read) => {
    const doubts: Diagnostic[] = [];
    const say = (one: Diagnostic): void => {
      if (one.severity === "warning") doubts.push(one);
      else if (!said.has(one.message)) {
        said.add(one.message);
        tell(options, one);
      }
    };
    const remarks: Remarks = {
      say,
      note: (message) => void (said.has(message) || say(note("reading", message))),
      doubt: (message) => say(warning("unit", message)),
    };
    try {
      return { id, place, doubts, trade: read(remarks) as Trade };
    } catch (error) {
      if (!(error instanceof EcirError)) throw error;
      // The table's reader gives its errors their place, and a trade's rules name the field.
      const unplaced = withoutPlace(error);
      const fault = unplaced
        ? new EcirError(error.code, phrase`trade ${show(id)}, ${wordsIn(error)}`, error)
        : entryError(error, { id, place });
      const name = error.code === "invalid-trade" || error.field === undefined ? "" : `${error.field}: `;
      return { id, place, doubts, fault, cause: phrase`${name}${wordsIn(unplaced ?? error)}`, trade: {} as Trade };
    }
  };
}
