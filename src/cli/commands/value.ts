import { type Command, Option } from "commander";
import { cashFlowColumns } from "../../book/cash-flow-columns.js";
import { warning } from "../../diagnostics/diagnostic.js";
import type { BookRunner, TradeRow, TradeValueStream } from "../../io/trades/values.js";
import { columnsOf } from "../../io/write/format.js";
import type { ValueOptions } from "../../pricing/value.js";
import { complainAbout } from "../book-flags.js";
import { addExamples, addFileFlags, listOf, parseTime, parseWhole } from "../flags.js";
import { withInput } from "../input.js";
import { addMapFlag } from "../map-flag.js";
import { say } from "../messages.js";
import { addModelFlags } from "../model-flags.js";
import { addOutputFlags, Output, type OutputFlags } from "../output/output.js";
import { withProgress } from "../progress.js";
import { checkThreads } from "../threads/workers.js";
import {
  addBookArguments,
  addValuationFlags,
  bookArgumentsFrom,
  type ValuationFlags,
  valuationFrom,
} from "../valuation-flags.js";

interface ValueFlags extends ValuationFlags, OutputFlags, Omit<ValueOptions, "fixings" | "credit"> {
  readonly total?: boolean;
  readonly cashFlows?: boolean;
  readonly differences?: boolean;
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

async function run(first: string, second: string | undefined, flags: ValueFlags): Promise<void> {
  checkThreads(flags.threads);
  const [{ streamTradeValues }, { BookThreads }] = await Promise.all([
    import("../../io/trades/values.js"),
    import("../threads/book-runner.js"),
  ]);
  const { model, tradesPath } = await bookArgumentsFrom(first, second, flags);
  const output = new Output(flags, {
    firstColumns: flags.cashFlows ? cashFlowColumns(flags.date ?? model.date) : [],
  });
  const { risk, keyRates, vegaBuckets, total, differences } = flags;
  const options = { ...(await valuationFrom(flags)), risk, keyRates, vegaBuckets, total, differences };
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
    .option("--risk", "add delta, gamma, DV01, duration, convexity, vega and implied volatility")
    .option("--key-rates <times>", "add the DV01 of the zero rate at each time, such as 2,5,10", listOf(parseTime))
    .option("--vega-buckets <times>", "add the vega of sigma up to each time, such as 1,5,10", listOf(parseTime))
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
    .option(
      "--threads <n>",
      "how many threads to use; it never changes the result (default: every core, for a slow book)",
      parseWhole,
    )
    .action(run);
  addBookArguments(command);
  addValuationFlags(command, "the issuers that trades name, as ecir credit saves them");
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
