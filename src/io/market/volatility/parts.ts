// The tables of one or more files, as the parts of one set of quotes.

import { describeQuote } from "../../../calibration/volatility/quotes.js";
import { type Diagnostic, tell } from "../../../diagnostics/diagnostic.js";
import { located, show } from "../../../diagnostics/errors.js";
import { badFile, type FileContent, wholeFile } from "../../source.js";
import { optionKey } from "./spreads.js";
import { type Part, readTable } from "./table.js";
import { findTables, MAX_TABLES } from "./tables.js";

export interface NamedFile {
  readonly name: string;
  readonly content: FileContent;
}

/** What the parts say of something that they must share. */
export function agreed<T>(parts: readonly Part[], what: string, said: (part: Part) => T | undefined): T | undefined {
  const values = [...new Set(parts.map(said))].filter((value) => value !== undefined);
  if (values.length > 1) throw badFile(`the tables differ in their ${what}: ${values.map(show).join(" and ")}`);
  return values[0];
}

/** Two tables that differ on one option are at offsets that were not found, or are not both volatilities. */
function withoutRepeats(parts: readonly Part[]): Part[] {
  const earlier = new Map<string, number>();
  return parts.map((part) => {
    const keys = part.written.map((one) =>
      [optionKey(one), one.quote.strike, one.quote.offset, one.quote.fixing].join(),
    );
    const written = part.written.filter(({ quote }, n) => {
      const other = earlier.get(keys[n]);
      // 0 is the spread at the money.
      if (!other || quote.volatility === 0) return true;
      if (other === quote.volatility) return false;
      throw badFile(
        `two tables quote ${describeQuote(quote)} at one strike; give each its offset, such as ATM+100bp, in its title or name`,
      );
    });
    for (const [n, { quote }] of part.written.entries()) if (quote.volatility) earlier.set(keys[n], quote.volatility);
    return { ...part, written };
  });
}

export async function readParts(files: readonly NamedFile[], given: Parameters<typeof readTable>[3]): Promise<Part[]> {
  if (files.length > MAX_TABLES) throw badFile(`there are more than ${MAX_TABLES} files`);
  // Tables that are alike give the same remarks.
  const told = new Set<string>();
  const onDiagnostic = (one: Diagnostic): void => {
    if (!told.has(one.message)) tell(given, one);
    told.add(one.message);
  };
  const options = { ...given, onNote: undefined, onWarning: undefined, onDiagnostic };
  const parts: Part[] = [];
  for (const { name, content } of files) {
    try {
      const bytes = await wholeFile(content);
      for (const table of await findTables(bytes, options)) {
        parts.push(
          await readTable(table, bytes, name, options).catch((error) => {
            throw parts.length > 0 && table.sheet.name ? located(error, `sheet ${show(table.sheet.name)}`) : error;
          }),
        );
      }
    } catch (error) {
      throw files.length > 1 ? located(error, name) : error;
    }
  }
  return withoutRepeats(parts);
}
