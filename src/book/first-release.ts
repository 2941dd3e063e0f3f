// Version 0.1.0 ignored every column but a few. A row that it valued is never refused for what the others hold.

import { type Diagnostic, placed, tell, warning } from "../diagnostics/diagnostic.js";
import type { EcirError, ErrorData } from "../diagnostics/errors.js";
import { joined, phrase, type Words, wordsIn } from "../diagnostics/phrase.js";
import { entryPlace, type Listeners, type TradeEntry } from "./entry.js";
import type { Outcome, Valuer } from "./outcome.js";

type Fault = EcirError | ErrorData;

/** A bad row on its way to a value. */
interface Retry {
  readonly index: number;
  readonly entry: TradeEntry;
  readonly fault: Fault;
  /** What was wrong before `fault`. */
  readonly causes: readonly Words[];
}

const faultOf = (entry: TradeEntry, outcome: Outcome): Fault | undefined =>
  entry.fault ?? ("fault" in outcome ? outcome.fault : undefined);

/** Values such rows again without the columns at fault, and warns. */
export class FirstReleaseRows {
  /** How many rows were valued without each list of columns. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly valuer: Valuer,
    private readonly options: Listeners,
  ) {}

  /** Replaces the entry and the outcome of each row that it can mend. Any other keeps its first fault. */
  async mend(entries: TradeEntry[], outcomes: Outcome[]): Promise<void> {
    let retries: Retry[] = [];
    for (const [index, entry] of entries.entries()) {
      const fault = entry.without && faultOf(entry, outcomes[index]);
      if (fault) retries.push({ index, entry, fault, causes: [] });
    }
    while (retries.length > 0) {
      const next = retries.flatMap(({ index, entry, fault, causes }) => {
        const reduced = entry.without?.(fault.field);
        return reduced ? [{ index, entry: reduced, causes: [...causes, entry.cause ?? wordsIn(fault)] }] : [];
      });
      if (next.length === 0) return;
      const trades = next.map(({ entry }) => entry.trade);
      const results = await this.valuer(trades, () => {});
      retries = [];
      for (const [n, { index, entry, causes }] of next.entries()) {
        const fault = faultOf(entry, results[n]);
        if (fault) retries.push({ index, entry, fault, causes });
        else {
          [entries[index], outcomes[index]] = [entry, results[n]];
          this.report(entry, causes);
        }
      }
    }
  }

  /** For the end of the file. */
  doubts(): Diagnostic[] {
    const repeated = [...this.counts].filter(([, count]) => count > 1);
    return repeated.map(([columns, count]) =>
      warning("left-out", `in all, ${count} trades are valued without their ${columns}`),
    );
  }

  /** Once for each list of columns, so that one that fails in every row hides no other. */
  private report(entry: TradeEntry, causes: readonly Words[]): void {
    const columns = (entry.unread ?? []).join(" and ");
    const count = this.counts.get(columns) ?? 0;
    this.counts.set(columns, count + 1);
    if (count > 0) return;
    const consequence = `the trade is valued without its ${columns}, which version 0.1.0 ignored too`;
    tell(this.options, placed(warning("left-out", phrase`${joined(causes, "; ")}; ${consequence}`), entryPlace(entry)));
  }
}
