import { extname } from "node:path";
import { type Command, Option } from "commander";
import { badArgument } from "../../diagnostics/checks.js";
import { EcirError } from "../../diagnostics/errors.js";
import { chooseColumns, FORMATS, type FormatterOptions, type RowFormat } from "../../io/write/format.js";
import { parseNames, parseWhole } from "../flags.js";
import { session } from "../session.js";
import { commitFiles, isStandardOutput, openDestination, stopIfUnread, type Write } from "./destination.js";
import { type RowSink, sheetSink, textSink } from "./row-sinks.js";

type Charts = typeof import("../../charts/index.js");

/** For a terminal that does not give its own. */
const USUAL_WIDTH = 80;

export interface OutputFlags {
  readonly format?: RowFormat;
  readonly decimals?: number;
  readonly columns?: readonly string[];
  readonly out?: string;
  readonly plot?: string;
}

export function addOutputFlags(command: Command, help: { out?: string; plot?: string; columns?: string } = {}): void {
  command
    .optionsGroup("Output:")
    .addOption(
      new Option("--format <format>", "a table for people, or csv or json with every digit (default: table)").choices(
        FORMATS,
      ),
    )
    .option(
      "--columns <names>",
      help.columns ?? "print only these columns, in this order, with commas between",
      parseNames,
    )
    .option("--decimals <n>", "round the numbers in CSV to n decimal places (default: every digit)", parseWhole)
    .option("--out <file>", help.out ?? "write the rows to a .csv, .json, .xlsx or .txt file, whole or not at all");
  if (help.plot) command.option("--plot <file.svg>", help.plot);
}

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** Where a command's rows and chart go. Files are opened first, so that a bad path fails before the work. */
export class Output {
  private readonly sink: RowSink;
  private readonly write: Write;
  private readonly writePlot: Write | undefined;
  private readonly columns: readonly string[] | undefined;
  private isRead = true;
  /** Whether rows go to the terminal, where a progress bar would be drawn through them. */
  readonly isOnScreen: boolean;
  /** Whether they have begun to. */
  isScrolling = false;

  constructor(
    { format, decimals, columns, out: file, plot }: OutputFlags,
    about: Pick<FormatterOptions, "firstColumns" | "paths" | "at"> = {},
  ) {
    const out = file ?? "-";
    const extension = extensionOf(out);
    if (["xls", "parquet", "tsv"].includes(extension))
      throw badArgument("--out", "a .csv, .json, .xlsx or .txt file", out);
    if (plot !== undefined && extensionOf(plot) !== "svg")
      throw badArgument("--plot", "the name of an .svg file", plot);
    if (extension === "xlsx" && (format ?? decimals) !== undefined)
      throw new EcirError("invalid-argument", "an .xlsx file has every digit, and takes no --format or --decimals");
    const chosen = format ?? FORMATS.find((name) => name === extension) ?? "table";
    if (decimals !== undefined && chosen !== "csv")
      throw new EcirError(
        "invalid-argument",
        "--decimals is for CSV, and nothing is written as CSV; give --format csv",
      );
    const client = file === undefined ? session().client : undefined;
    this.isOnScreen = !client && isStandardOutput(out) && process.stdout.isTTY === true;
    const width = this.isOnScreen ? process.stdout.columns || USUAL_WIDTH : undefined;
    const options = { ...about, decimals, columns, width };
    this.columns = columns;
    this.sink = client?.rowSink(options) ?? (extension === "xlsx" ? sheetSink(options) : textSink(chosen, options));
    this.write = client ? async () => true : openDestination(out);
    this.writePlot = plot === undefined ? undefined : openDestination(plot);
  }

  /** Refuses a mistyped `--columns` before long work, given every column that the rows may have. */
  checkColumns(possible: readonly string[]): void {
    chooseColumns(possible, this.columns);
  }

  /** Prints some rows of many. The first call sets the columns: those of its rows, then `laterColumns`. */
  async rows(rows: readonly object[], laterColumns?: readonly string[]): Promise<void> {
    this.isScrolling = this.isOnScreen;
    if (this.isRead) await this.send(await this.sink.next(rows, laterColumns));
    stopIfUnread();
  }

  async plot(draw: (charts: Charts) => string): Promise<void> {
    const { client } = session();
    if (!this.writePlot && !client?.wants("svg")) return;
    const svg = draw(await import("../../charts/index.js"));
    if (client?.wants("svg")) client.give("svg", svg);
    await this.writePlot?.(svg);
  }

  /** Prints the last rows, unless something else has taken their place, and gives every output file its name. */
  async finish(rows: readonly object[] | undefined): Promise<void> {
    if (rows) {
      await this.send(await this.sink.next(rows));
      await this.send(await this.sink.end());
    }
    await commitFiles();
  }

  private async send(parts: readonly (string | Uint8Array)[]): Promise<void> {
    for (const part of parts) this.isRead = await this.write(part);
  }
}

/** Prints the summary of a run whose `--out` is a file of paths. If only that file is CSV, `--decimals` is its alone. */
export function summaryOutput(flags: OutputFlags, paths: number | undefined): Output {
  const { out, format, decimals } = flags;
  const isOnlyForPaths = out !== undefined && !["parquet", "xlsx"].includes(extensionOf(out)) && format !== "csv";
  return new Output({ ...flags, out: undefined, decimals: isOnlyForPaths ? undefined : decimals }, { paths });
}
