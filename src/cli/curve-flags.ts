import { type Command, Option } from "commander";
import { COMPOUNDINGS, type MarketCurve, QUOTE_TYPES, type QuoteType } from "../calibration/curve/quotes.js";
import { SWAP_CONVENTIONS } from "../dates/convention.js";
import { note } from "../diagnostics/diagnostic.js";
import type { CurveFileOptions } from "../io/market/curve-options.js";
import { UNITS } from "../io/table/unit.js";
import { readOptionsFrom } from "./flags.js";
import { withInput } from "./input.js";
import { say } from "./messages.js";

export interface CurveFlags extends Omit<CurveFileOptions, "quoteType"> {
  readonly quotes?: QuoteType;
}

export function unitOption(): Option {
  return new Option("--unit <unit>", "the unit of the rates, where the file does not say").choices(UNITS);
}

export function addCurveFlags(command: Command): void {
  command
    .optionsGroup("Curve:")
    .option("--date <YYYY-MM-DD>", "the day to take, or the date of a file without one (default: the latest)")
    .option("--series <name>", "the curve to take, by name, country code or currency");
  addQuoteFlags(command);
}

export function addQuoteFlags(command: Command): void {
  command
    .addOption(
      new Option("--quotes <type>", "the kind of quote to take, or the file's kind if it does not say").choices(
        QUOTE_TYPES,
      ),
    )
    .addOption(
      new Option("--compounding <rule>", "how zero rates compound, or how often par bonds pay").choices(COMPOUNDINGS),
    )
    .addOption(
      new Option("--convention <name>", "read the quotes as those of this swap market").choices(SWAP_CONVENTIONS),
    )
    .addOption(unitOption());
}

/** With `hasVolatilities`, the convention is theirs alone if the file says that it holds no swap rates. */
export async function loadCurve(path: string, flags: CurveFlags, hasVolatilities = false): Promise<MarketCurve> {
  const { openCurveFile, readCurve } = await import("../io/market/curve.js");
  const { date, series, quotes: quoteType, compounding, convention, unit } = flags;
  const options = { ...readOptionsFrom(flags), date, series, quoteType, compounding, convention, unit };
  return withInput(path, async (source) => {
    if (!hasVolatilities || convention === undefined) return readCurve(source, options);
    const file = await openCurveFile(source, options);
    if (file.mayHoldSwaps(options)) return file.curve(options);
    say(
      note(
        "reading",
        `the curve is not of swap rates, so --convention ${convention} applies to the volatilities alone`,
      ),
    );
    return file.curve({ ...options, convention: undefined });
  });
}
