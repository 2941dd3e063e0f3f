import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { currencyOf } from "./defaults.js";
import type { TradeEntry } from "./entry.js";
import type { BookSettings, Outcome } from "./outcome.js";

const SIGNS: Record<string, string | undefined> = { USD: "$", EUR: "€", GBP: "£", JPY: "¥" };

/** The value of a book in each currency, as its file or its conventions give them. */
export class Currencies {
  private readonly sums = new Map<string, number>();

  constructor(private readonly settings: BookSettings) {}

  get codes(): string[] {
    return [...this.sums.keys()];
  }

  add({ trade, stated }: TradeEntry, outcome: Outcome): void {
    if (!("rows" in outcome)) return;
    const [given, usual] = [stated?.currency, currencyOf(trade, this.settings)];
    // A statement may print its sign on the first row alone.
    const currency = given === undefined || SIGNS[usual ?? ""] === given ? usual : given;
    if (!currency) return;
    let sum = this.sums.get(currency) ?? 0;
    for (const row of outcome.rows as { value?: number; presentValue?: number }[])
      sum += row.value ?? row.presentValue ?? 0;
    this.sums.set(currency, sum);
  }

  doubts(hasTotal: boolean): Diagnostic[] {
    if (this.sums.size < 2) return [];
    const market = this.settings.options.fixings ? "one curve and one series of fixings" : "one curve";
    const mixed = `the trades are in ${[...this.sums.keys()].join(" and ")}, but all are valued with ${market}`;
    const amounts = [...this.sums].map(([code, sum]) => `${code} ${Number(sum.toPrecision(7))}`).join(", ");
    const added = hasTotal ? "the total adds these with no exchange rate" : "their values are";
    return [warning("approximation", `${mixed}; ${added}: ${amounts}`)];
  }
}
