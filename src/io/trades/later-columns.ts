// The columns of a table that version 0.1.0 ignored, and that count now.

import type { TradeEntry } from "../../book/entry.js";
import { EcirError } from "../../diagnostics/errors.js";
import { checkTrade } from "../../trades/check-trade.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import type { ColumnName } from "./fields.js";
import { FIRST_LABELS, isOnlyStated } from "./layouts.js";

/** The kinds that version 0.1.0 had. The list never grows. */
const FIRST_TYPES = ["zero", "bond", "bond-option", "cap", "floor", "swaption"];

/** Fields that mean something only together, and so are left out together. */
const GROUPS = [
  ["convention", "calendar", "holidays", "adjustment", "settlementDays", "paymentLag", "exDividendDays"],
  ["calls", "firstCall", "callPrice"],
  ["puts", "firstPut", "putPrice"],
];

const fieldOf = (name: string): string => name.split(" ")[0];

/** Reads a row as if the `unread` columns were empty. */
export type RowReader = (unread: readonly ColumnName[]) => TradeEntry;

function isFirstReleaseTrade({ trade, fault }: TradeEntry): boolean {
  if (fault || !FIRST_TYPES.includes(trade.type)) return false;
  try {
    checkTrade(trade);
    return true;
  } catch (error) {
    if (error instanceof EcirError) return false;
    throw error;
  }
}

export class LaterColumns {
  /** None in a table that 0.1.0 could not read, or in one that is read with its issuers. */
  private readonly names: readonly ColumnName[];

  constructor(private readonly reader: RecordReader<ColumnName>) {
    const isFirst = (name: ColumnName): boolean => FIRST_LABELS.has(reader.labelOf(name) ?? "");
    this.names =
      isFirst("type") && isFirst("maturity") && !reader.has("issuer")
        ? reader.names.filter((name) => !isFirst(name) && !isOnlyStated(name))
        : [];
  }

  /** The row's entry, which can be read again `without` these columns if the others make a whole trade. */
  entryOf(row: Row, read: RowReader, unread: readonly ColumnName[] = []): TradeEntry {
    const entry = read(unread);
    if (this.names.length === 0) return entry;
    const without = (field: string | undefined): TradeEntry | undefined => {
      const isFilled = (name: ColumnName): boolean =>
        this.reader.cell(row, name) !== "" || this.reader.fault(row, name) !== undefined;
      const left = this.names.filter((name) => !unread.includes(name) && isFilled(name));
      if (left.length === 0 || (unread.length === 0 && !isFirstReleaseTrade(read(this.names)))) return undefined;
      const group = GROUPS.find((fields) => fields.includes(fieldOf(field ?? ""))) ?? [fieldOf(field ?? "")];
      const blamed = left.filter((name) => group.includes(fieldOf(name)));
      // A calendar can put another field at fault, as when it leaves no period before the maturity.
      const suspects = [blamed, left.filter((name) => GROUPS[0].includes(name)), left.filter((name) => name !== "id")];
      const dropped = suspects.find((names) => names.length > 0);
      return dropped && this.entryOf(row, read, [...unread, ...dropped]);
    };
    return { ...entry, unread: [...new Set(unread.map(fieldOf))], without };
  }
}
