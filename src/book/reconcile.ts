// Checks a book against its file's own figures and date. Only counts and a few rows are kept.

import { type Diagnostic, note, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { isQuotedBond } from "../trades/bond-quote.js";
import { likelyCause } from "./causes.js";
import { agrees, type Case, type Comparison, compareAtBestLag, quoteIn } from "./compare.js";
import { type TradeDefaults, withDefaults } from "./defaults.js";
import type { TradeEntry, TradeFile } from "./entry.js";
import type { Outcome } from "./outcome.js";
import { FIGURE_NAMES, type FigureName, STATED_FIGURES } from "./stated.js";
import { UnquotedBonds } from "./unquoted.js";

/** Ours less the file's own figure, under the option `differences`. NaN where a row has nothing to compare. */
export interface Differences {
  readonly yieldDifferenceBp?: number;
  readonly yieldToWorstDifferenceBp?: number;
  readonly yieldToCallDifferenceBp?: number;
  readonly bidYieldDifferenceBp?: number;
  readonly askYieldDifferenceBp?: number;
  readonly bidYieldToWorstDifferenceBp?: number;
  readonly askYieldToWorstDifferenceBp?: number;
  /** Per unit of face. */
  readonly accruedInterestDifference?: number;
  /** Per unit of face. */
  readonly dirtyPriceDifference?: number;
  readonly modifiedDurationDifference?: number;
  readonly marketValueDifference?: number;
}

/** As many as fit a line. */
const NAMED = 5;
/** Enough rows to tell causes apart, and few enough to try a hundred causes at once. */
const SAMPLE = 24;
/** So many rows do not fit one lag by chance. */
const PROVES_LAG = 50;
const BASIS_POINT = 1e-4;
const NOT_COMPARED =
  "the file's own figures are not checked, since that needs a quoted bond, and for a market value its notional";

function sizeOf({ name, difference }: Comparison): string {
  const signed = (size: number): string => `${size > 0 ? "+" : ""}${Number(size.toPrecision(3))}`;
  const { kind } = STATED_FIGURES[name];
  if (kind === "yield") return `${signed(difference / BASIS_POINT)} bp`;
  return kind === "accrued" || kind === "price" ? `${signed(100 * difference)} per 100` : signed(difference);
}

/** The rows of one figure. */
class Tally {
  compared = 0;
  differing = 0;
  /** Largest first. */
  readonly worst: { id: string; comparison: Comparison }[] = [];
  /** Every `stride`-th row that differs, so that it spans a file that is sorted by maturity. */
  sample: Case[] = [];
  private stride = 1;

  add(id: string, one: Case, comparison: Comparison): void {
    this.compared++;
    if (agrees(comparison)) return;
    if (this.differing++ % this.stride === 0 && this.sample.push(one) > SAMPLE) {
      this.sample = this.sample.filter((_, n) => n % 2 === 0);
      this.stride *= 2;
    }
    this.worst.push({ id, comparison });
    this.worst.sort((a, b) => Math.abs(b.comparison.difference) - Math.abs(a.comparison.difference)).splice(NAMED);
  }

  doubt(name: FigureName): Diagnostic {
    const { compared, differing, worst } = this;
    const rows = worst.map(({ id, comparison }) => `${show(id)} (${sizeOf(comparison)})`).join(", ");
    const count = `our ${STATED_FIGURES[name].words} differs from the file's in ${differing} of ${compared} rows`;
    const cause = likelyCause(name, this.sample, 2 * differing > compared);
    const ending = cause ? phrase`; the likely cause is ${cause}` : "";
    return warning("disagreement", phrase`${count}${differing > NAMED ? ", most in" : ":"} ${rows}${ending}`);
  }
}

export class Reconciliation {
  private readonly tallies = new Map<FigureName, Tally>();
  /** How many rows agree better at each lag than at their own. */
  private readonly lags = new Map<number, number>();
  /** The one lag that is still tried, once many rows have shown it. */
  private fileLag: number[] | undefined;
  private readonly unquoted = new UnquotedBonds();
  private hasFigures = false;
  private otherDate: string | undefined;
  /** The columns that are added to each quoted bond's row. */
  readonly columns: readonly string[];

  constructor(
    file: TradeFile,
    private readonly defaults: TradeDefaults,
    private readonly options: { readonly date?: string; readonly differences?: boolean },
  ) {
    const names = options.differences ? (file.statedFigures ?? []) : [];
    this.columns = names.map((name) => STATED_FIGURES[name].column);
  }

  /** Returns the outcome, with any columns of differences. */
  check({ id, stated, trade: given }: TradeEntry, outcome: Outcome | undefined): Outcome | undefined {
    if (!stated || !outcome || "fault" in outcome) return outcome;
    const { date } = this.options;
    if (date !== undefined && stated.asOf !== date) this.otherDate ??= stated.asOf;
    if (!Object.values(stated.figures).some(Boolean)) return outcome;
    this.hasFigures = true;
    const trade = withDefaults(given, this.defaults);
    if (!isQuotedBond(trade)) {
      const [{ marketValue }, { value }] = [stated.figures, (outcome.rows[0] ?? {}) as { value?: number }];
      const isBond = ["bond", "zero", "floater"].includes((trade as { type: string }).type);
      if (isBond && marketValue && !marketValue.hasUnit && value !== undefined)
        this.unquoted.add(id, value, marketValue.value);
      return outcome;
    }
    const one = { trade, stated, date } as Case;
    const { comparisons, lag } = compareAtBestLag(one, this.fileLag, quoteIn(outcome.rows[0] ?? {}, one.trade));
    if (lag !== undefined) this.lags.set(lag, (this.lags.get(lag) ?? 0) + 1);
    if (lag !== undefined && this.lags.get(lag) === PROVES_LAG) this.fileLag ??= [lag];
    const differences = Object.fromEntries(this.columns.map((column) => [column, Number.NaN]));
    for (const comparison of comparisons) {
      const { name, difference } = comparison;
      const tally = this.tallies.get(name) ?? new Tally();
      this.tallies.set(name, tally);
      tally.add(id, one, comparison);
      const { column, kind } = STATED_FIGURES[name];
      differences[column] = kind === "yield" ? difference / BASIS_POINT : difference;
    }
    if (this.columns.length === 0) return outcome;
    return { ...outcome, rows: outcome.rows.map((row) => ({ ...row, ...differences })) };
  }

  /** For the end of the file. */
  findings(): Diagnostic[] {
    const { date, differences } = this.options;
    const found = this.unquoted.findings();
    if (this.otherDate) {
      const dates = `the file is as of ${this.otherDate}, but the date in use is ${date}`;
      found.push(warning("date", phrase`${dates}; ${option("date", this.otherDate)} uses the file's`));
    }
    const tallies = [...this.tallies].sort(([a], [b]) => FIGURE_NAMES.indexOf(a) - FIGURE_NAMES.indexOf(b));
    if (tallies.length === 0) {
      const none = phrase`${option("differences")} adds nothing, since no quoted bond has another figure to compare`;
      if (this.hasFigures && this.unquoted.findings().length === 0) found.push(note("left-out", NOT_COMPARED));
      return differences ? [...found, warning("left-out", none)] : found;
    }
    const counts = tallies.map(
      ([name, { compared, differing }]) => `${STATED_FIGURES[name].words} ${compared - differing} of ${compared}`,
    );
    const lags = [...this.lags].sort(([, a], [, b]) => b - a).map(([lag, rows]) => `T+${lag} in ${rows}`);
    if (lags.length > 0) {
      const fits = `rows that fit the file's figures better at another settlement, and are compared at it: ${lags.join(", ")}`;
      found.push(
        note(
          "date",
          phrase`${fits}; the results keep their own, which ${option("date")} and a settlementDays column set`,
        ),
      );
    }
    const failed = tallies.filter(([, { differing }]) => differing > 0);
    const offer = failed.length > 0 && !differences ? phrase`; ${option("differences")} lists each row's` : "";
    const agreed = `rows that agree with the file's own figures, to its rounding: ${counts.join(", ")}`;
    return [...found, note("result", phrase`${agreed}${offer}`), ...failed.map(([name, tally]) => tally.doubt(name))];
  }
}
