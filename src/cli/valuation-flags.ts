// The arguments and flags of a command that values a book on a model.

import { type Command, Option } from "commander";
import { EcirError } from "../diagnostics/errors.js";
import type { ReadOptions } from "../io/source.js";
import { type RateUnit, UNITS } from "../io/table/unit.js";
import type { TradeFileOptions } from "../io/trades/values.js";
import type { Model } from "../model/model.js";
import type { ValueOptions } from "../pricing/value.js";
import { addDefaultFlags, type DefaultFlags, defaultsFrom } from "./book-flags.js";
import { parseNumber, readOptionsFrom } from "./flags.js";
import { withInput, withKeptInput } from "./input.js";
import { type MapFlags, mapFrom } from "./map-flag.js";
import { say } from "./messages.js";
import { loadModel, type ModelFlags } from "./model-flags.js";

export interface ValuationFlags extends ModelFlags, DefaultFlags, MapFlags, Pick<ValueOptions, "date" | "tolerance"> {
  readonly credit?: string;
  readonly fixings?: string;
  readonly series?: string;
  readonly unit?: RateUnit;
  readonly keepGoing?: boolean;
}

export function addBookArguments(command: Command): void {
  command
    .usage("[options] [model] <trades>")
    .argument("<model>", "a model file, unless flags stand in for it")
    .argument("[trades]", "a JSON list, or a CSV or xlsx table; - for standard input");
}

export function addValuationFlags(command: Command, creditHelp: string): void {
  command
    .option(
      "--tolerance <error>",
      "the error to aim at for callables and Bermudans, per unit of notional; 1e-4 is quicker (default: 4e-7 with one factor)",
      parseNumber,
    )
    .option("--date <YYYY-MM-DD>", "the date of time 0, for trades with dates (default: the model's)")
    .option("--credit <file>", creditHelp)
    .option("--keep-going", "leave out bad trades, with a warning for each");
  addDefaultFlags(command);
  command
    .option("--fixings <file>", "a history of the overnight rate, for trades that have started")
    .option("--series <name>", "the rate to take from the file of fixings, if it has several")
    .addOption(new Option("--unit <unit>", "the unit of the fixings, if their file does not say").choices(UNITS));
}

/** A lone argument is the file of trades. */
export async function bookArgumentsFrom(
  first: string,
  second: string | undefined,
  flags: ModelFlags,
): Promise<{ model: Model; tradesPath: string }> {
  if (second === undefined && flags.r0 === undefined) {
    throw new EcirError(
      "invalid-argument",
      "give a model file and a file of trades; --r0, --kappa, --theta and --sigma can stand in for the first",
    );
  }
  return { model: await loadModel(second === undefined ? undefined : first, flags), tradesPath: second ?? first };
}

async function fixingsFrom(flags: ValuationFlags): Promise<ValueOptions["fixings"]> {
  const { fixings, series, unit } = flags;
  if (fixings === undefined) {
    if ((series ?? unit) === undefined) return undefined;
    throw new EcirError("invalid-argument", "--series and --unit describe the file of --fixings, and none is given");
  }
  const { readHistory } = await import("../io/market/history.js");
  const options = { ...readOptionsFrom(flags), sheet: undefined, series, unit };
  return withInput(fixings, (source) => readHistory(source, options));
}

async function creditFrom({ credit }: ValuationFlags): Promise<ValueOptions["credit"]> {
  if (credit === undefined) return undefined;
  const { readCredit } = await import("../io/credit-file.js");
  return withKeptInput(credit, "credit", (source) => readCredit(source, { onDiagnostic: say }));
}

type BookOption = "convention" | "holidays" | "map" | "fixings" | "credit" | "date" | "tolerance" | "keepGoing";

/** Reads the files that go with the book. */
export async function valuationFrom(flags: ValuationFlags): Promise<ReadOptions & Pick<TradeFileOptions, BookOption>> {
  const { date, tolerance, keepGoing } = flags;
  return {
    ...readOptionsFrom(flags),
    ...(await defaultsFrom(flags)),
    map: await mapFrom(flags),
    fixings: await fixingsFrom(flags),
    credit: await creditFrom(flags),
    date,
    tolerance,
    keepGoing,
  };
}
