import type { Command } from "commander";
import type { BondQuoteOptions } from "../../trades/bond-quote.js";
import { addDefaultFlags, complainAbout, type DefaultFlags, defaultsFrom } from "../book-flags.js";
import { addExamples, addFileFlags, readOptionsFrom } from "../flags.js";
import { withInput } from "../input.js";
import { addMapFlag, type MapFlags, mapFrom } from "../map-flag.js";
import { addOutputFlags, Output, type OutputFlags } from "../output/output.js";

interface YieldFlags extends OutputFlags, DefaultFlags, MapFlags, BondQuoteOptions {
  readonly differences?: boolean;
  readonly keepGoing?: boolean;
}

async function run(path: string, flags: YieldFlags): Promise<void> {
  const { quoteBondFile } = await import("../../io/trades/quotes.js");
  const output = new Output(flags);
  const { date, keepGoing, differences } = flags;
  const options = {
    ...readOptionsFrom(flags),
    ...(await defaultsFrom(flags)),
    map: await mapFrom(flags),
    date,
    keepGoing,
    differences,
  };
  await output.finish(await withInput(path, (source) => quoteBondFile(source, options, complainAbout(path))));
}

export function addYield(program: Command): void {
  const command = program
    .command("yield")
    .description("turn bonds' market prices into yields, and yields into prices; needs no model")
    .argument("<trades>", "bonds with a marketPrice or a marketYield, as for `ecir value`; - for standard input")
    .option("--date <YYYY-MM-DD>", "the date of the trade, for bonds with dates")
    .option("--differences", "add columns of our figures less the file's own, such as its yields")
    .option("--keep-going", "leave out bad trades, with a warning for each")
    .action(run);
  addDefaultFlags(command);
  addOutputFlags(command);
  addFileFlags(command);
  addMapFlag(command);
  addExamples(command, "ecir yield quotes.csv --date 2025-07-03");
}
