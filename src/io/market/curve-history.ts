import type { CurveHistory } from "../../calibration/history/panel.js";
import { checkDate, isoDate } from "../../dates/day.js";
import { type Diagnostic, note, tell } from "../../diagnostics/diagnostic.js";
import { located, show } from "../../diagnostics/errors.js";
import { command, phrase } from "../../diagnostics/phrase.js";
import { badFile, type FileContent } from "../source.js";
import { daysOf, openCurves } from "./curve.js";
import { type CurveFileOptions, checkCurveOptions } from "./curve-options.js";
import { basisOf, curveOf, settleQuotes } from "./curve-quotes.js";
import { timesOf } from "./history.js";
import { describeDays, doubtGaps } from "./observations.js";
import { doubtShape } from "./sense.js";
import { KINDS } from "./series.js";

export interface CurveHistoryFileOptions extends Omit<CurveFileOptions, "date"> {
  /** The first and last dates to use, as YYYY-MM-DD. */
  readonly from?: string;
  readonly to?: string;
}

/**
 * Reads every day's curve from a file that `readCurve` can read one of. Maturities may come and go, and days with no
 * quote are skipped. The kind of quote and the unit are settled once, for all days.
 *
 * @throws `EcirError` `invalid-file` if the file has no dates, or leaves something open.
 * @example
 * ```ts
 * import { readCurveHistory } from "ecir/io";
 *
 * const text = "Zero rates (%)\ndate,1Y,10Y\n2024-01-31,4.7,4.0\n2024-02-29,5.0,4.2";
 * console.log(await readCurveHistory(text, { onNote: console.log }));
 * ```
 */
export async function readCurveHistory(
  source: FileContent,
  options: CurveHistoryFileOptions = {},
): Promise<CurveHistory> {
  checkCurveOptions(options, ["from", "to"]);
  const from = options.from === undefined ? -Infinity : checkDate("from", options.from);
  const to = options.to === undefined ? Infinity : checkDate("to", options.to);
  const { file, select } = await openCurves(source, options);
  const [lines, byDay] = select(options);
  const all = daysOf(byDay);
  if (all.length === 0)
    throw badFile(phrase`the file is not a history of curves: it has no dates; ${command("fit")} reads one curve`);
  // No history pauses for 50 years, but two-digit years that fall in two centuries seem to.
  const leap = all.findIndex((day, i) => day - all[i - 1] > 50 * 365);
  if (leap > 0)
    throw badFile(`the dates leap from ${describeDays(all.slice(leap - 1, leap + 1))}; write years with four digits`);
  const days = all.filter((day) => day >= from && day <= to);
  if (days.length === 0)
    throw badFile(`there are no curves between those dates; the file runs from ${describeDays(all)}`);

  const daily = days.map((day) => byDay.get(day) ?? []);
  const { values, unit, ...kind } = settleQuotes(file, lines, daily.flat(), options);
  // What each day has to say is said once, after the summary.
  const said = new Map<string, Diagnostic>();
  const once = { convention: options.convention, onDiagnostic: (one: Diagnostic) => said.set(one.message, one) };
  let used = 0;
  const curves = daily.map((chosen, i) => {
    used += chosen.length;
    try {
      return curveOf(file, chosen, values.slice(used - chosen.length, used), days[i], kind, once);
    } catch (error) {
      throw located(error, isoDate(days[i]));
    }
  });
  const [times, rule] = timesOf(days);
  const fullest = curves.reduce((a, b) => (b.quotes.length >= a.quotes.length ? b : a));
  const fewest = curves.reduce((least, { quotes }) => Math.min(least, quotes.length), Infinity);
  const count = [...new Set([fewest, fullest.quotes.length])].join(" to ");
  const name = [file.table.publisher?.name, lines[0].series && show(lines[0].series), describeDays(days)];
  const held = `${curves.length} curves of ${count} ${KINDS[kind.quoteType]} ${unit}${basisOf(fullest, kind)}`;
  tell(options, note("reading", `${name.filter(Boolean).join(", ")}: ${held}; ${rule}`), ...said.values());
  doubtGaps(file.faultyGaps(lines), options);
  doubtShape(fullest, options);
  return { times, curves };
}
