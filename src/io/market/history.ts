import type { RateHistory } from "../../calibration/history/one-rate.js";
import { checkDate, type Day, isoDate, partsOf, yearsBetween } from "../../dates/day.js";
import { parseTenor } from "../../dates/tenor.js";
import { checkChoice, checkOptions } from "../../diagnostics/checks.js";
import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { command, option, phrase } from "../../diagnostics/phrase.js";
import { badFile, type FileContent, READ_OPTIONS, type ReadOptions } from "../source.js";
import { looksLikeDate } from "../table/dates.js";
import { labelKey } from "../table/row.js";
import { type RateUnit, UNITS } from "../table/unit.js";
import { openMarketTable } from "./choose-table.js";
import { byTenorAndSeries, mixedConventions } from "./keys.js";
import type { MarketTable } from "./layout.js";
import { nominalLines } from "./left-out.js";
import { matchNames } from "./names.js";
import { describeDays, doubtGaps, type Line, listNames, Observations, withoutRepeats } from "./observations.js";
import { billWarning } from "./publishers/us-bills.js";
import { valuesOf } from "./units.js";
import { isOneOf, mentions } from "./vocabulary.js";

export interface HistoryFileOptions extends ReadOptions {
  /** For a file with several rates: a name such as DGS3MO, or a tenor such as 3M. */
  readonly series?: string;
  /** The first and last dates to use, as YYYY-MM-DD. */
  readonly from?: string;
  readonly to?: string;
  /** Needed only where the file leaves it open. */
  readonly unit?: RateUnit;
}

const namesTime = isOneOf("t, time, year, years, month, months, week, weeks, day, days");
const mentionsPercentile = mentions("*percentile*");
/** In days. Two-digit years that cross the turn of their century leap by 100 years, less one step. */
const CENTURY_LEAP = 95 * 365;
const MEAN_MONTH_DAYS = 365.25 / 12;
/** In days. Months differ by three, and a long weekend moves a month's end by up to four. */
const MONTHLY_SLACK = 8;

/** In a history, a column called time holds the time of each row, and a column of tenors names its series. */
function asHistory(table: MarketTable): MarketTable {
  const { date, maturity, series } = table.roles;
  if (maturity === undefined) return table;
  if (date !== undefined) return { ...table, ...byTenorAndSeries(table, date, maturity) };
  if (looksLikeDate(table.rows[0].cells[maturity])) return { ...table, roles: { date: maturity, series } };
  if (namesTime(String(table.header[maturity]).split("(")[0])) return table;
  return { ...table, roles: {} };
}

function holdsHistory(table: MarketTable): boolean {
  const { date, maturity } = asHistory(table).roles;
  return (date ?? maturity) !== undefined;
}

function chooseLine({ lines }: Observations, series: string | undefined): Line {
  let chosen = lines.some((line) => line.rule?.name === "shortRate")
    ? lines.filter((line) => line.rule?.name === "shortRate")
    : lines;
  // An overnight rate is published beside the percentiles of the trades behind it.
  const headline = lines.filter(({ label }) => /^rate( \(%\))?$/i.test(label));
  if (headline.length === 1 && lines.some(({ label }) => mentionsPercentile(label))) chosen = headline;
  if (series !== undefined) {
    const byTenor = nominalLines(lines.filter((line) => line.maturity === parseTenor(series)));
    const names = matchNames(
      lines.map((line) => line.label),
      series,
    );
    const isExact = names.length === 1 && labelKey(names[0]) === labelKey(series);
    chosen = byTenor.length > 0 && !isExact ? byTenor : lines.filter((line) => names.includes(line.label));
  }
  if (chosen.length === 1) return chosen[0];
  const problem = chosen.length === 0 ? `there is no series ${show(series)}` : `the file has ${chosen.length} series`;
  const nameOf = ({ label }: Line): string => /[\w.]+(?=\)$)/.exec(label.length > 60 ? label : "")?.[0] ?? label;
  const isCurve = series === undefined && new Set(lines.flatMap((line) => line.maturity ?? [])).size > 1;
  const whole = isCurve ? phrase`. Or estimate from the whole curves, with ${option("factors")}` : "";
  throw badFile(
    phrase`${problem}; pick one with ${option("series")}: ${listNames((chosen.length ? chosen : lines).map(nameOf), 20)}${whole}`,
  );
}

/** Dates a whole number of months apart, give or take a weekend or a month's length, step by twelfths of a year. */
export function timesOf(days: readonly Day[]): [times: number[], rule: string] {
  const months = days.map(partsOf).map(([year, month]) => 12 * year + month);
  const isMonthly = days.every(
    (day, i) =>
      i === 0 ||
      (months[i] > months[i - 1] &&
        Math.abs(day - days[i - 1] - MEAN_MONTH_DAYS * (months[i] - months[i - 1])) < MONTHLY_SLACK),
  );
  if (isMonthly) return [months.map((month) => (month - months[0]) / 12), "a month is 1/12 year"];
  return [days.map((day) => yearsBetween(days[0], day)), "steps are calendar days over 365"];
}

/**
 * Reads the history of one rate, as quoted, from a table with dates or a column `time` in years. Gaps are skipped.
 *
 * @example
 * ```ts
 * import { readHistory } from "ecir/io";
 *
 * console.log(await readHistory("DATE,TB3MS\n2002-07-01,1.68\n2002-08-01,1.62", { onNote: console.log }));
 * ```
 */
export async function readHistory(source: FileContent, options: HistoryFileOptions = {}): Promise<RateHistory> {
  checkOptions(options, [...READ_OPTIONS, "series", "from", "to", "unit"]);
  if (options.unit !== undefined) checkChoice("unit", options.unit, UNITS);
  const from = options.from === undefined ? -Infinity : checkDate("from", options.from);
  const to = options.to === undefined ? Infinity : checkDate("to", options.to);
  const table = asHistory(await openMarketTable(source, options, holdsHistory));
  const isDated = table.roles.date !== undefined;
  if (!isDated && table.roles.maturity === undefined) {
    throw badFile(
      phrase`the file is not a history: expected a column of dates, or one called time; ${command("fit")} reads a yield curve`,
    );
  }
  if (!isDated && (options.from ?? options.to) !== undefined)
    throw badFile(phrase`${option("from")} and ${option("to")} need a file with dates`);

  const file = new Observations(table, options);
  const line = chooseLine(file, options.series);
  const all = [...file.of([line])].map((source) => ({
    source,
    at: file.dayOf(source) ?? file.timeOf(source, undefined),
  }));
  const leap = isDated && all.find(({ at }, i) => i > 0 && Math.abs(at - all[i - 1].at) > CENTURY_LEAP);
  if (leap)
    throw badFile(`line ${leap.source.row.line}: the dates leap by a century here; write years with four digits`);
  const wanted = all.filter(({ at }) => at >= from && at <= to);
  if (wanted.length === 0) {
    const span = all.length ? `; it runs from ${describeDays(all.map(({ at }) => at).sort((a, b) => a - b))}` : "";
    throw badFile(`the series has no rates between those dates${span}`);
  }
  const [values, unit] = valuesOf(
    file,
    wanted.map(({ source }) => source),
    options,
  );
  const items = withoutRepeats(
    wanted.map((item, i) => ({ ...item, value: values[i] })),
    ({ at }) => (isDated ? isoDate(at) : `time ${show(at)}`),
  );
  const stamps = items.map(({ at }) => at);
  const [times, rule] = isDated ? timesOf(stamps) : [stamps, "times are in years"];
  const name = [table.publisher?.name, line.label && show(line.label), isDated && describeDays(stamps)]
    .filter(Boolean)
    .join(", ");
  doubtGaps(file.faultyGaps([line]), options);
  const gaps = line.rows.length > all.length ? "; gaps are skipped" : "";
  tell(options, note("reading", `${name}: ${items.length} rates ${unit}, taken as quoted; ${rule}${gaps}`));
  const rates = items.map(({ value }) => value);
  const bill = billWarning(line.label, file.descriptionOf(line), rates);
  if (bill) tell(options, warning("approximation", bill));
  if (line.kind && line.kind !== "averages")
    tell(
      options,
      warning(
        "unlikely-input",
        `${show(line.label)} holds ${line.kind}, so this is no history of a nominal short rate`,
      ),
    );
  const mixed = mixedConventions(
    table,
    wanted.map(({ source }) => source.row),
    ["unit"],
  );
  if (mixed) tell(options, warning("reading", mixed));
  const dates = isDated ? stamps.map(isoDate) : undefined;
  return { times, rates, date: dates?.at(-1), dates };
}
