import { type Diagnostic, note, placed, tell, warning } from "../diagnostics/diagnostic.js";
import { type EcirError, errorFrom } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { BadTrades } from "./bad-trades.js";
import { type TradeDefaults, UnusedHolidays } from "./defaults.js";
import { entryError, entryPlace, type Listeners, type TradeEntry } from "./entry.js";
import type { Outcome } from "./outcome.js";

/** About a screenful. The rest are counted. */
const MAX_WARNINGS = 20;

/** Few lists of holdings have a column for it. */
const NO_FREQUENCY = phrase`where a file has no frequency, ${option("convention")} gives one, with a day count and a calendar`;

export interface LedgerHooks {
  /** Told of each bad trade but the last, which the error at the end gives with their count. */
  onBadTrade?(error: EcirError): void;
  /** Whether an error is no row's fault, and so ends the job. */
  isFatal?(error: EcirError): boolean;
  /** Warnings that were given for the whole book, and are not repeated for each trade. */
  readonly said?: readonly Diagnostic[];
  /** Warnings about the whole book that are given when the first trade meets them. */
  readonly once?: readonly Diagnostic[];
  /** Warnings that only their first trade gets. They may be many, so they count towards the screenful. */
  readonly firstOnly?: readonly Diagnostic[];
}

/** Goes through a book's entries in order: tells their warnings, and keeps count of the bad ones. */
export class Ledger {
  /** How many entries have been seen. */
  count = 0;
  readonly bad: BadTrades;
  private warnings = 0;
  private readonly said: Set<string>;
  private readonly firstOnly: Set<string>;
  private isAdvised = false;
  private readonly unusedHolidays: UnusedHolidays;

  constructor(
    private readonly options: Listeners & { readonly keepGoing?: boolean },
    defaults: TradeDefaults,
    private readonly hooks: LedgerHooks,
  ) {
    this.said = new Set(hooks.said?.map(({ message }) => message));
    this.firstOnly = new Set(hooks.firstOnly?.map(({ message }) => message));
    this.bad = new BadTrades(options, hooks.onBadTrade);
    this.unusedHolidays = new UnusedHolidays(defaults);
  }

  /** The rows of a batch's good entries, each with its id. An entry with no outcome is passed over. */
  rowsOf<Row>(
    entries: readonly TradeEntry[],
    outcomeOf: (entry: TradeEntry, index: number) => Outcome | undefined,
  ): Row[] {
    const rows: Row[] = [];
    for (const [n, entry] of entries.entries()) {
      this.count++;
      const outcome = entry.fault ? { fault: entry.fault } : outcomeOf(entry, n);
      if (!outcome) continue;
      if ("fault" in outcome) {
        const error = entry.fault ?? entryError(errorFrom(outcome.fault), entry);
        if (this.hooks.isFatal?.(error)) throw error;
        if (error.field === "frequency" && !entry.fault && !("frequency" in entry.trade) && !this.isAdvised) {
          this.isAdvised = true;
          tell(this.options, note("reading", NO_FREQUENCY));
        }
        this.bad.add(error, this.count);
        continue;
      }
      this.unusedHolidays.add(entry.id, entry.trade);
      for (const doubt of [...entry.doubts, ...(outcome.diagnostics ?? [])]) {
        if (this.said.has(doubt.message)) continue;
        if (this.firstOnly.has(doubt.message)) this.said.add(doubt.message);
        if (this.hooks.once?.some(({ message }) => message === doubt.message)) {
          this.said.add(doubt.message);
          tell(this.options, doubt);
        } else if (this.warnings++ < MAX_WARNINGS) tell(this.options, placed(doubt, entryPlace(entry)));
      }
      for (const figures of outcome.rows) rows.push({ id: entry.id, ...figures } as Row);
    }
    return rows;
  }

  /** Tells the warnings about the whole book. `aboutRows` follow the count of those that were not shown. */
  close(...aboutRows: readonly Diagnostic[]): void {
    const unshown = this.warnings - MAX_WARNINGS;
    if (unshown > 0) tell(this.options, warning("result", `there are ${unshown} more warnings`));
    tell(this.options, ...aboutRows, ...this.unusedHolidays.doubts());
  }
}
