import { extname } from "node:path";
import { badArgument } from "../../diagnostics/checks.js";
import { note, warning } from "../../diagnostics/diagnostic.js";
import { fixed } from "../../io/write/digits.js";
import { chooseColumns } from "../../io/write/format.js";
import { columnName, scenarioColumns } from "../../io/write/scenario-csv.js";
import { type Column, columnsOf } from "../../simulation/columns.js";
import type { Plan } from "../../simulation/plan.js";
import type { Tallies } from "../../simulation/summary.js";
import { say } from "../messages.js";
import { session } from "../session.js";
import { writeOnThreads } from "../threads/simulation-runner.js";
import type { Layout } from "../threads/simulation-task.js";
import { isStandardOutput, openDestination, ReaderLeft, stopIfUnread } from "./destination.js";
import { extensionOf } from "./output.js";
import { PathFile, pathNumbers } from "./path-file.js";
import { checkScenarioSheets, writeScenarioSheets } from "./scenario-sheets.js";

export interface ScenarioFileFlags {
  readonly layout?: Layout;
  readonly factorColumns?: boolean;
  readonly threads?: number;
  readonly decimals?: number;
  readonly columns?: readonly string[];
}

type Write = (data: string | Uint8Array) => Promise<void>;

/** Fills the files. It gives the tallies of the run if it has made them on the way. */
type Fill = () => Promise<Tallies | undefined>;

function open(path: string): Write {
  const destination = openDestination(path);
  return async (data) => {
    if (!(await destination(data))) throw new ReaderLeft();
  };
}

async function writeParquet(plan: Plan, columns: readonly Column[], write: Write, threads?: number): ReturnType<Fill> {
  const { ScenarioParquet } = await import("../../io/write/scenario-parquet.js");
  const file = new ScenarioParquet(scenarioColumns(plan.yields, columns));
  await write(file.start());
  const tallies = await writeOnThreads(plan, threads, { kind: "parquet", columns }, (group) => write(file.next(group)));
  await write(file.end());
  return tallies;
}

const timesOf = ({ stops }: Plan): number[] => stops.map(({ time }) => time);

/** The times as a CSV file shows them. Warns if rounding makes two the same. */
export function shownTimes(exact: readonly number[], decimals: number | undefined): string[] {
  const times = exact.map((time) => (decimals === undefined ? String(time) : fixed(time, decimals)));
  const repeated = times.find((time, n) => time === times[n - 1]);
  if (repeated && decimals !== undefined)
    say(warning("accuracy", `--decimals ${decimals} writes several times as ${repeated}; give more decimals`));
  return times;
}

function openLong(
  path: string,
  plan: Plan,
  columns: readonly Column[],
  { threads, decimals }: ScenarioFileFlags,
): Fill {
  const extension = extensionOf(path);
  if (!["", "csv", "txt", "parquet", "xlsx"].includes(extension))
    throw badArgument("--out", "a .csv, .parquet or .xlsx file", path);
  const write = open(path);
  if (extension === "xlsx") return () => writeScenarioSheets(plan, columns, "long", [write]);
  if (extension === "parquet") return () => writeParquet(plan, columns, write, threads);
  return async () => {
    shownTimes(timesOf(plan), decimals);
    await write(`${scenarioColumns(plan.yields, columns).join(",")}\n`);
    return writeOnThreads(plan, threads, { kind: "long", columns, decimals }, write);
  };
}

/** set.csv becomes set-shortRate.csv, set-discount.csv, set-zeroRate10Y.csv and so on. */
function openWide(
  path: string,
  plan: Plan,
  columns: readonly Column[],
  { threads, decimals }: ScenarioFileFlags,
): Fill {
  if (isStandardOutput(path) || !["csv", "txt", "xlsx"].includes(extensionOf(path)))
    throw badArgument(
      "--out",
      "a .csv name or an .xlsx one, from which --layout wide names a file for each column",
      path,
    );
  const extension = extname(path);
  const paths = columns.map(
    (column) => `${path.slice(0, -extension.length)}-${columnName(plan.yields, column)}${extension}`,
  );
  const writes = paths.map(open);
  return async () => {
    say(
      note(
        "result",
        paths.length === 1 ? `writing ${paths[0]}` : `writing ${paths.length} files, ${paths[0]} to ${paths.at(-1)}`,
      ),
    );
    if (extensionOf(path) === "xlsx") return writeScenarioSheets(plan, columns, "wide", writes);
    const header = `path,${shownTimes(timesOf(plan), decimals).join(",")}\n`;
    for (const write of writes) await write(header);
    return writeOnThreads(plan, threads, { kind: "wide", columns, decimals }, async (parts) => {
      for (const [i, bytes] of parts.entries()) await writes[i](bytes);
    });
  };
}

/** Every file starts with the path and the time, so those two need not be named. */
function chosenColumns(plan: Plan, flags: ScenarioFileFlags): Column[] {
  const all = columnsOf(plan, flags.factorColumns);
  if (!flags.columns) return all;
  const names = all.map((column) => columnName(plan.yields, column));
  const wanted = chooseColumns(scenarioColumns(plan.yields, all), flags.columns).filter((name) => names.includes(name));
  if (wanted.length === 0)
    throw badArgument("--columns", `a list with one of ${names.join(", ")}`, flags.columns.join());
  return wanted.map((name) => all[names.indexOf(name)]);
}

/** Opens the files at once, so that a bad path fails before the work. Returns the step that fills them. */
export function openScenarioFiles(path: string, plan: Plan, flags: ScenarioFileFlags): Fill {
  const columns = chosenColumns(plan, flags);
  if (extensionOf(path) === "xlsx") checkScenarioSheets(plan, columns, flags.layout ?? "long");
  const fill = (flags.layout === "wide" ? openWide : openLong)(path, plan, columns, flags);
  return async () => {
    try {
      return await fill();
    } catch (error) {
      if (!(error instanceof ReaderLeft)) throw error;
      stopIfUnread();
      return undefined;
    }
  };
}

/** As `openScenarioFiles`, for a client that wants the paths as an array. */
export function openScenarioArray(plan: Plan, flags: ScenarioFileFlags): Fill {
  const columns = chosenColumns(plan, flags);
  const file = new PathFile({
    names: columns.map((column) => columnName(plan.yields, column)),
    paths: plan.picked ?? pathNumbers(plan),
    times: timesOf(plan),
  });
  session().pathFile = file;
  return () => writeOnThreads(plan, flags.threads, { kind: "raw", columns }, async (values) => file.append(values));
}
