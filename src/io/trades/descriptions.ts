// What the words of a row say that it is: its type, its asset class and its name.

import { show } from "../../diagnostics/errors.js";
import { badTrade } from "../../trades/rules.js";
import { splitHeader } from "../table/record-header.js";
import type { Row } from "../table/row.js";
import { ID_LABELS } from "./fields.js";

/** What an export writes where a row has no such term. A bare #N/A is a failed look-up, and is not among them. */
export const NO_TERM = /^(-+|–|—|n\.?\/?a\.?|none|null|#N\/A (N\/A|Field Not Applicable))$/i;

/** The headers of each group of columns that describe a row, and give no field. */
const HEADERS = {
  classes: /(type|class|category|sector|group|klasse)$|^(product|instrument)$/,
  names: /(name|description|desc|des|bezeichnung)$|^(security|holding|issuer|ticker|bond|gilt)$/,
  indexRatios: /^(inflation|index|cpi|rpi)(index|indexation)?(ratio|factor)$|^(base|ref|reference|dated)(cpi|rpi)/,
  swapTerms: /^(payrec|payorrec|(fixed|float|floating|pay|receive|rec)leg|(float|floating)(rate)?index)/,
  values: /^(market|mkt|fair|base)val/,
};

const INDEX_LINKED =
  /\b(index|inflations?|infl|cpi|rpi)[- ]*(link|lkd|index|ix\b|prot)|\b(linkers?|tips|tii|i\/l|ilb|uk[gt]i|dbri|obli|(oat|btp)[€e]?i)\b|^inflation$|\b(treasury|treas|tr?sy|ust) (tip|infl\w*|il)\b|\btip(?= \d|$)/i;

/** The columns that describe the rows of one table. */
export class Descriptions {
  private readonly columns: Record<keyof typeof HEADERS | "ids", number[]>;

  constructor(private readonly header: Row) {
    const keys = header.cells.map((cell) => splitHeader(cell).key);
    const under = (pattern: RegExp): number[] => [...keys.keys()].filter((column) => pattern.test(keys[column]));
    this.columns = {
      classes: under(HEADERS.classes),
      names: under(HEADERS.names),
      indexRatios: under(HEADERS.indexRatios),
      swapTerms: under(HEADERS.swapTerms),
      values: under(HEADERS.values),
      ids: ID_LABELS.map((label) => keys.indexOf(label)).filter((column) => column >= 0),
    };
  }

  /** The cells of a group that say something. */
  of(row: Row, group: keyof typeof HEADERS | "ids"): string[] {
    const texts: string[] = [];
    for (const column of this.filled(row, group)) texts.push(String(row.cells[column]));
    return texts;
  }

  /** Its classes and names. */
  words(row: Row): string[] {
    return this.of(row, "classes").concat(this.of(row, "names"));
  }

  /** Such a bond has every term of a plain one, and would get a plausible but wrong value. */
  refuseIndexLinked(row: Row): void {
    const word = this.words(row).find((text) => INDEX_LINKED.test(text));
    // An export of both kinds gives plain bonds a ratio of 0 or 1.
    const ratio = this.filled(row, "indexRatios").find((column) => !/^[01]([.,]0*)?$/.test(String(row.cells[column])));
    if (word === undefined && ratio === undefined) return;
    const sign = ratio === undefined ? show(word) : this.cited(row, ratio);
    throw badTrade("type", `this is an index-linked bond (${sign}), and ecir has no model of inflation`);
  }

  /** For a table with no type, whose rows would be read as bonds. */
  refuseSwap(row: Row): void {
    const [column] = this.filled(row, "swapTerms");
    if (column === undefined) return;
    const sign = this.cited(row, column);
    throw badTrade("type", `this looks like a swap or a floater (${sign}); add a column "type" that says which`);
  }

  private cited(row: Row, column: number): string {
    return `${show(this.header.cells[column])} is ${show(row.cells[column])}`;
  }

  private filled({ cells }: Row, group: keyof typeof HEADERS | "ids"): number[] {
    const filled: number[] = [];
    for (const column of this.columns[group])
      if ((cells[column] ?? "") !== "" && !NO_TERM.test(String(cells[column]))) filled.push(column);
    return filled;
  }
}
