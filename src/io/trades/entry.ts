import { entryError, type TradeEntry } from "../../book/entry.js";
import { type Diagnostic, note, tell, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { Phrase, phrase, wordsIn } from "../../diagnostics/phrase.js";
import type { Trade } from "../../trades/trade.js";
import type { ReadOptions } from "../source.js";
import type { Remarks } from "./prices.js";

/** A question about the whole file, which no row can be blamed for. */
export const isAboutFile = ({ options }: EcirError): boolean =>
  options.some(({ name }) => name === "dateOrder" || name === "decimal");

/** The name of the column that a place in a row points to. */
type ColumnAt = (place: string) => string | undefined;

/** The table's reader starts an error with its place. A trade's rules start one with its field. */
function faultOf(
  error: EcirError,
  entry: Pick<TradeEntry, "id" | "place">,
  columnAt?: ColumnAt,
): Pick<TradeEntry, "fault" | "cause"> {
  const [first, ...rest] = wordsIn(error).parts;
  if (typeof first === "object" && first.kind === "place") {
    const parts = [{ ...first, name: `trade ${show(entry.id)}, ${first.name}` }, ...rest];
    return {
      fault: new EcirError(error.code, { parts }, error),
      cause: phrase`${columnAt?.(first.name) ?? ""}${new Phrase(rest)}`,
    };
  }
  const name = error.code === "invalid-trade" ? "" : `${error.field}: `;
  return { fault: entryError(error, entry), cause: phrase`${name}${wordsIn(error)}` };
}

/** Makes the entries of one file. `read` may throw. */
export function entryMaker(
  options: ReadOptions,
): (id: string, place: TradeEntry["place"], read: (remarks: Remarks) => unknown, columnAt?: ColumnAt) => TradeEntry {
  const said = new Set<string>();
  return (id, place, read, columnAt) => {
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
      return { id, place, doubts, ...faultOf(error, { id, place }, columnAt), trade: {} as Trade };
    }
  };
}
