import { type Command, Option } from "commander";
import { cashFlowColumns } from "../../book/cash-flow-columns.js";
import { warning } from "../../diagnostics/diagnostic.js";
import { EcirError } from "../../diagnostics/errors.js";
import { type RateUnit, UNITS } from "../../io/table/unit.js";
import type { BookRunner, TradeRow, TradeValueStream } from "../../io/trades/values.js";
import { columnsOf } from "../../io/write/format.js";
import type { ValueOptions } from "../../pricing/value.js";
import { addDefaultFlags, complainAbout, type DefaultFlags, defaultsFrom } from "../book-flags.js";
import { addExamples, addFileFlags, listOf, parseNumber, parseTime, parseWhole, readOptionsFrom } from "../flags.js";
import { withInput } from "../input.js";
import { addMapFlag, type MapFlags, mapFrom } from "../map-flag.js";
import { say } from "../messages.js";
import { addModelFlags, loadModel, type ModelFlags } from "../model-flags.js";
import { addOutputFlags, Output, type OutputFlags } from "../output/output.js";
import { withProgress } from "../progress.js";
import { checkThreads } from "../threads/workers.js";

interface ValueFlags extends ModelFlags, OutputFlags, DefaultFlags, MapFlags, Omit<ValueOptions, "fixings" | "credit"> {
  readonly credit?: string;
  readonly fixings?: string;
  readonly series?: string;
  readonly unit?: RateUnit;
  readonly total?: boolean;
  readonly cashFlows?: boolean;
  readonly differences?: boolean;
  readonly keepGoing?: boolean;
  readonly threads?: number;
}

/** Up to this many rows are printed together: with just the columns they need, or after a bad trade not at all. */
const HELD_ROWS = 50_000;

/** Prints a long file's rows as they come. Returns those of a short one. */
async function printIfLong({ batches, optionalColumns }: TradeValueStream, output: Output): Promise<TradeRow[]> {
  let held: TradeRow[] = [];
  let count = 0;
  const known = new Set(optionalColumns);
  for await (const rows of batches) {
    for (const column of columnsOf(rows)) {
      if (count > HELD_ROWS && !known.has(column))
        say(
          warning(
            "left-out",
            `${column} is left out, as no trade near the top of this long file has it; move one there`,
          ),
        );
      known.add(column);
    }
    for (const row of rows) held.push(row);
    count += rows.length;
    if (count <= HELD_ROWS) continue;
    await output.rows(held, optionalColumns);
    held = [];
  }
  return held;
}

async function fixingsFrom(flags: ValueFlags): Promise<ValueOptions["fixings"]> {
  const { fixings, series, unit } = flags;
  if (fixings === undefined) {
    if ((series ?? unit) === undefined) return undefined;
    throw new EcirError("invalid-argument", "--series and --unit describe the file of --fixings, and none is given");
  }
  const { readHistory } = await import("../../io/market/history.js");
  const options = { ...readOptionsFrom(flags), sheet: undefined, series, unit };
  return withInput(fixings, (source) => readHistory(source, options));
}

async function creditFrom({ credit }: ValueFlags): Promise<ValueOptions["credit"]> {
  if (credit === undefined) return undefined;
  const { readCredit } = await import("../../io/credit-file.js");
  return withInput(credit, (source) => readCredit(source, { onDiagnostic: say }));
}

async function run(first: string, second: string | undefined, flags: ValueFlags): Promise<void> {
  checkThreads(flags.threads);
  const [{ streamTradeValues }, { BookThreads }] = await Promise.all([
    import("../../io/trades/values.js"),
    import("../threads/book-runner.js"),
  ]);
  const [modelPath, tradesPath] = second === undefined ? [undefined, first] : [first, second];
  if (second === undefined && flags.r0 === undefined) {
    throw new EcirError(
      "invalid-argument",
      "give a model file and a file of trades; --r0, --kappa, --theta and --sigma can stand in for the first",
    );
  }
  const model = await loadModel(modelPath, flags);
  const output = new Output(flags, {
    firstColumns: flags.cashFlows ? cashFlowColumns(flags.date ?? model.date) : [],
  });
  const { date, risk, keyRates, vegaBuckets, tolerance, total, keepGoing, differences } = flags;
  const options = {
    ...readOptionsFrom(flags),
    ...(await defaultsFrom(flags)),
    map: await mapFrom(flags),
    fixings: await fixingsFrom(flags),
    credit: await creditFrom(flags),
    date,
    risk,
    keyRates,
    vegaBuckets,
    tolerance,
    total,
    keepGoing,
    differences,
  };
  const threads = new BookThreads(model, flags.threads);
  const runner: BookRunner = {
    listsCashFlows: flags.cashFlows,
    valuerFor: (settings) => threads.valuerFor(settings),
    onBadTrade: complainAbout(tradesPath),
  };
  const rows = await withProgress("Valuing", (report) => {
    let shareRead = 1;
    const onProgress = (shareValued: number): void => {
      if (!output.isScrolling) report(shareRead * shareValued);
    };
    return withInput(
      tradesPath,
      async (source) => {
        const stream = await streamTradeValues(model, source, { ...options, onProgress }, runner);
        const possible = flags.columns && stream.possibleColumns();
        if (possible) output.checkColumns(possible);
        return printIfLong(stream, output);
      },
      (share) => {
        shareRead = share;
      },
    );
  }).finally(() => threads.stop());
  await output.finish(rows);
}

export function addValue(program: Command): void {
  const command = program
    .command("value")
    .description("value a book of bonds, swaps, options on them, credit default swaps, or cash flows")
    .usage("[options] [model] <trades>")
    .argument("<model>", "a model file, unless flags stand in for it")
    .argument("[trades]", "a JSON list, or a CSV or xlsx table; - for standard input")
    .option("--risk", "add delta, gamma, DV01, duration, convexity, vega and implied volatility")
    .option("--key-rates <times>", "add the DV01 of the zero rate at each time, such as 2,5,10", listOf(parseTime))
    .option("--vega-buckets <times>", "add the vega of sigma up to each time, such as 1,5,10", listOf(parseTime))
    .option(
      "--tolerance <error>",
      "the error to aim at for callables and Bermudans, per unit of notional; 1e-4 is quicker (default: 4e-7 with one factor)",
      parseNumber,
    )
    .option("--date <YYYY-MM-DD>", "the date of time 0, for trades with dates (default: the model's)")
    .option("--credit <file>", "the issuers that trades name, as ecir credit saves them")
    .option("--total", "add a last row with the sums, and the duration and convexity of the whole")
    .addOption(
      new Option("--cash-flows", "list each trade's cash flows, with their present values").conflicts([
        "risk",
        "keyRates",
        "vegaBuckets",
        "differences",
        "tolerance",
      ]),
    )
    .option("--differences", "add columns of our figures less the file's own, such as its yields")
    .option("--keep-going", "leave out bad trades, with a warning for each")
    .option(
      "--threads <n>",
      "how many threads to use; it never changes the result (default: every core, for a slow book)",
      parseWhole,
    )
    .action(run);
  addDefaultFlags(command);
  command
    .option("--fixings <file>", "a history of the overnight rate, for trades that have started")
    .option("--series <name>", "the rate to take from the file of fixings, if it has several")
    .addOption(new Option("--unit <unit>", "the unit of the fixings, if their file does not say").choices(UNITS));
  addModelFlags(command);
  addOutputFlags(command);
  addFileFlags(command);
  addMapFlag(command);
  addExamples(
    command,
    "ecir value model.json trades.csv --risk",
    "ecir value model.json trades.csv --risk --columns id,value,dv01 --out risk.xlsx",
    "ecir value model.json bonds.xlsx --convention us-corporate --total",
  );
}
