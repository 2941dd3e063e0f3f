// The rows of a table that are no trades: text, totals, cash and derivatives.

import { parseTenor } from "../../dates/tenor.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { TRADE_TYPES } from "../../trades/check-trade.js";
import { typeInWords } from "../../trades/type-words.js";
import { looksNumeric } from "../table/numbers.js";
import type { RecordReader } from "../table/records.js";
import { filledCells, type Row } from "../table/row.js";
import { isDate } from "./cells.js";
import { type Descriptions, NO_TERM } from "./descriptions.js";
import type { ColumnName } from "./fields.js";
import { spelt } from "./spellings.js";

/** `unsure` is text that could be what is left of a trade. */
type Kind = "text" | "unsure" | "total" | "cash" | "derivative";

export const TOTAL = /^((grand|sub|portfolio|fund)[- ]?)?(totals?|sum|(zwischen|gesamt)?summe|gesamt)\W*$/i;
/** Also the start of some issuers' names, so it is not enough alone. */
const NAMED_TOTAL = /^(sub[- ]?)?totals?\b|\b(sub)?totals?\W*$/i;
const CASH_CLASS = /\bcash\b(?! ?flow)|money ?market|short[- ]?term ?(reserve|invest)|^currency$|collateral\b/i;
const CASH_NAME = /\bcash\b|^(us dollars?|euro|pound sterling|japanese yen)$|net (other|current) assets/i;
const DERIVATIVE = /\b(futures?|forwards?|fx|swaps?|swaptions?|options?|irs|ois|cds)\b|^derivatives?$/i;
const HEADING = /^(disclaimers?|disclosures?|notes?|\p{L}+:|[-=_*]+)$/iu;
/** A sentence has at least this many words, and an id or a type has fewer. */
const SENTENCE_WORDS = 3;
/** Lines that one message names. */
const MAX_NAMED = 5;

const isTime = (text: string): boolean => isDate(text) || looksNumeric(text) || !Number.isNaN(parseTenor(text));
const isSentence = (text: string): boolean => (text.match(/(^| )\p{L}{2}/gu)?.length ?? 0) >= SENTENCE_WORDS;
/** As in a trade that was written with another separator than the rest. */
const holdsFields = (text: string): boolean => /[;|\t]\s*\d.*[;|\t]|,\d[^ ]*,\d*\./.test(text.slice(0, 500));

const isReference = (row: Row): boolean => /^\d[\d.-]*$/.test(filledCells(row).join(" "));

/** Takes such rows out of a table, and says which they were. A row in any doubt stays, and is reported as a bad trade. */
export class OtherRows {
  private readonly passed = new Map<Kind, { count: number; named: string[] }>();
  /** Text since the last trade. It is a footer only if no trade follows. */
  private trailing: Row[] = [];
  /** Whether the last row was text. */
  private isInText = false;
  private readonly time: ColumnName;
  private readonly isDated: boolean;

  constructor(
    private readonly reader: RecordReader<ColumnName>,
    private readonly descriptions: Descriptions,
    sample: readonly Row[],
  ) {
    this.time = (["time", "maturity"] as const).find((name) => reader.has(name)) ?? "tenor";
    const times = sample.map((row) => this.text(row, this.time)).filter(isTime);
    this.isDated = times.filter(isDate).length >= times.length / 2;
  }

  isTrade(row: Row): boolean {
    return this.kindOf(row) === undefined;
  }

  async *without(batches: AsyncIterable<Row[]>): AsyncGenerator<Row[]> {
    for await (const rows of batches) {
      const trades = rows.filter((row) => {
        // Legal text may end in a lone reference number.
        const kind = this.kindOf(row) ?? (this.isInText && isReference(row) ? "unsure" : undefined);
        this.isInText = kind === "text" || kind === "unsure";
        if (kind === "text") this.trailing.push(row);
        else if (kind) this.add(kind, row);
        else if (this.trailing.length > 0) for (const text of this.trailing.splice(0)) this.add("unsure", text);
        return kind === undefined;
      });
      if (trades.length > 0) yield trades;
    }
    for (const row of this.trailing.splice(0)) this.add("text", row);
  }

  /** Once the table is read. Cash matters only to a total. */
  remarks(hasTotal: boolean): Diagnostic[] {
    return [...this.passed].map(([kind, { count, named }]) => {
      const shown = kind === "text" ? named.slice(0, 1) : named;
      const lines = shown.join(", ") + (count > shown.length ? ` and ${count - shown.length} more` : "");
      if (kind === "text") return note("left-out", `passed over the text below the table: ${lines}`);
      if (kind === "total") return note("left-out", `passed over the file's own totals: ${lines}`);
      if (kind === "unsure") return warning("left-out", `passed over text that has no terms of a trade: ${lines}`);
      const what = kind === "cash" ? "cash" : "derivatives, which a list of bonds has no terms for";
      if (hasTotal) return warning("left-out", `the total leaves out ${what}: ${lines}`);
      return (kind === "cash" ? note : warning)("left-out", `passed over ${what}: ${lines}`);
    });
  }

  private add(kind: Kind, row: Row): void {
    const passed = this.passed.get(kind) ?? { count: 0, named: [] };
    this.passed.set(kind, passed);
    const isPosition = kind === "cash" || kind === "derivative";
    // Each position has its amount, up to a screenful.
    if (passed.count++ >= (isPosition ? 4 * MAX_NAMED : MAX_NAMED)) return;
    const [name = filledCells(row)[0]] = isPosition ? this.descriptions.of(row, "names") : [];
    const [amount = this.text(row, "notional")] = this.descriptions.of(row, "values");
    passed.named.push(`line ${row.line} (${show(name)}${isPosition ? `, amount ${amount || "not given"}` : ""})`);
  }

  private text(row: Row, name: ColumnName): string {
    const text = String(this.reader.cell(row, name));
    return NO_TERM.test(text) ? "" : text;
  }

  private kindOf(row: Row): Kind | undefined {
    const type = this.text(row, "type");
    if (type && (TRADE_TYPES.includes(spelt(type)) || typeInWords(type))) {
      // The first column may hold a section's heading, or the label of its total.
      if (filledCells(row).length > 1 || TRADE_TYPES.includes(type)) return undefined;
    }
    const time = this.text(row, this.time);
    const hasTime = time !== "" && isTime(time);
    const has = (name: ColumnName): boolean => looksNumeric(this.text(row, name)) && /[1-9]/.test(this.text(row, name));
    const hasTerms = (): boolean => has("coupon") || has("marketPrice");
    if (this.time !== "time") {
      const classes = this.descriptions.of(row, "classes");
      if (!this.reader.has("type") && classes.some((text) => DERIVATIVE.test(text))) return "derivative";
      if (classes.some((text) => CASH_CLASS.test(text)) && !(hasTime && hasTerms())) return "cash";
    }
    // A total may give an average maturity, in years.
    if (hasTime && (!this.isDated || isDate(time))) return undefined;
    const cells = filledCells(row).map(String);
    if (cells.some((text) => TOTAL.test(text))) return "total";
    if (hasTime) return undefined;
    if (cells.length > 1 && !has("coupon") && this.time !== "time") {
      const names = [...this.descriptions.of(row, "names"), this.text(row, "id")];
      if (time === "" && names.some((text) => CASH_NAME.test(text))) return "cash";
    }
    if (!hasTerms() && cells.some(looksNumeric) && NAMED_TOTAL.test(cells[0])) return "total";
    return this.textKind(row, cells);
  }

  private textKind(row: Row, cells: readonly string[]): Kind | undefined {
    const [first] = cells;
    if (cells.length === 1) {
      if (holdsFields(first) || (row.faults && !first.includes(" "))) return undefined;
      if (isSentence(first) || HEADING.test(first)) return "text";
      return /\p{L} /u.test(first) || typeInWords(first) ? "unsure" : undefined;
    }
    // Commas split a sentence that has no quotation marks.
    const hasValue = this.reader.names.some((name) => /^\W?\d\S*$/.test(this.text(row, name)));
    return !hasValue && isSentence(first) && !cells.some(isDate) ? "unsure" : undefined;
  }
}
