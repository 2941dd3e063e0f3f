import { type Command, Option } from "commander";
import type { ScenarioEvidence } from "../calibration/check-scenarios.js";
import { EcirError } from "../diagnostics/errors.js";
import type { CurveHistoryFileOptions } from "../io/market/curve-history.js";
import { UNITS } from "../io/table/unit.js";
import { addFileFlags, readOptionsFrom } from "./flags.js";
import { withInput } from "./input.js";

export interface EvidenceFlags
  extends Pick<
    CurveHistoryFileOptions,
    "series" | "from" | "to" | "unit" | "encoding" | "decimal" | "dateOrder" | "sheet"
  > {
  readonly history?: string;
  readonly criteria?: string;
  readonly quotes?: CurveHistoryFileOptions["quoteType"];
}

export function addEvidenceFlags(command: Command): void {
  command
    .optionsGroup("Is the set believable:")
    .option("--history <file>", "compare the paths with a history of curves, or of one rate")
    .option("--criteria <file>", "test your own limits: a table of figure, tenor, horizon, least and most")
    .option("--series <name>", "the history's curve or rate, in a file with several")
    .option("--from <YYYY-MM-DD>", "the history's first date to use")
    .option("--to <YYYY-MM-DD>", "the history's last date to use")
    .addOption(
      new Option("--quotes <type>", "what the history's curves hold, if the file does not say").choices([
        "zero",
        "par",
        "discount",
      ]),
    )
    .addOption(new Option("--unit <unit>", "the unit of the history's rates, if the file does not say").choices(UNITS));
  addFileFlags(command);
}

/** Undefined if the flags name no file. */
export async function readEvidence(flags: EvidenceFlags): Promise<ScenarioEvidence | undefined> {
  const { history, criteria, series, from, to, unit, quotes: quoteType } = flags;
  const stray = (["series", "from", "to", "unit", "quotes"] as const).find((name) => flags[name] !== undefined);
  if (stray && history === undefined) throw new EcirError("invalid-argument", `--${stray} needs --history`);
  if (history === undefined && criteria === undefined) return undefined;
  const [{ readAnyHistory }, { readCriteria }] = await Promise.all([
    import("../io/market/any-history.js"),
    import("../io/criteria.js"),
  ]);
  const reading = readOptionsFrom(flags);
  const ofHistory = { ...reading, series, from, to, unit, quoteType };
  // With both files, the flags about a file are the history's.
  const ofCriteria = history === undefined ? reading : readOptionsFrom({});
  return {
    criteria: criteria === undefined ? undefined : await withInput(criteria, (file) => readCriteria(file, ofCriteria)),
    history: history === undefined ? undefined : await withInput(history, (file) => readAnyHistory(file, ofHistory)),
  };
}
