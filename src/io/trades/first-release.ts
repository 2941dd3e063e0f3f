// Version 0.1.0 ignored every column but a few. A row that it valued is never refused for what the others hold.

import type { Outcome, Valuer } from "../../book/outcome.js";
import { type EcirError, type ErrorData, show } from "../../diagnostics/errors.js";
import { doubt, type ReadOptions } from "../source.js";
import type { TradeEntry } from "./entry.js";

type Fault = EcirError | ErrorData;

/** A bad row on its way to a value. */
interface Retry {
  readonly index: number;
  readonly entry: TradeEntry;
  readonly fault: Fault;
  /** What was wrong before `fault`. */
  readonly causes: readonly string[];
}

const faultOf = (entry: TradeEntry, outcome: Outcome): Fault | undefined =>
  entry.fault ?? ("fault" in outcome ? outcome.fault : undefined);

/** The message, without the trade and the place that it may start with. */
const causeOf = ({ message }: Fault): string =>
  message.replace(/^trade .*?, line \d+(?:, column \d+ \((.*?)\))?: (?:\1: )?/, (_, name) => (name ? `${name}: ` : ""));

/** Values such rows again without the columns at fault, and warns. */
export class FirstReleaseRows {
  /** How many rows were valued without each list of columns. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly valuer: Valuer,
    private readonly options: ReadOptions,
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
        return reduced ? [{ index, entry: reduced, causes: [...causes, causeOf(fault)] }] : [];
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
          this.tell(entry, causes);
        }
      }
    }
  }

  /** For the end of the file. */
  warnings(): string[] {
    const repeated = [...this.counts].filter(([, count]) => count > 1);
    return repeated.map(([columns, count]) => `in all, ${count} trades are valued without their ${columns}`);
  }

  /** Once for each list of columns, so that one that fails in every row hides no other. */
  private tell({ id, place, unread = [] }: TradeEntry, causes: readonly string[]): void {
    const columns = unread.join(" and ");
    const count = this.counts.get(columns) ?? 0;
    this.counts.set(columns, count + 1);
    if (count > 0) return;
    const consequence = `the trade is valued without its ${columns}, which version 0.1.0 ignored too`;
    doubt(this.options, `trade ${show(id)}, ${place(undefined)}: ${causes.join("; ")}; ${consequence}`);
  }
}
