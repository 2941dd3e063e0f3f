// An export may give a bond's price in many forms at once. A trade takes one.

import { warning } from "../../diagnostics/diagnostic.js";
import { tradeKind } from "../../trades/kinds.js";
import type { RecordReader } from "../table/records.js";
import type { TradeCells } from "./cells.js";
import { type ColumnName, type Field, SIDES } from "./fields.js";
import type { Remarks } from "./prices.js";

/** The best first: a price has more digits than a yield, and needs no convention. */
export const QUOTES = ["marketPrice", "marketDirtyPrice", "marketYield", "yieldToWorst", "discountRate"] as const;
type Quote = (typeof QUOTES)[number];

const sidesOf = (quote: Quote): ColumnName[] =>
  (Object.keys(SIDES) as (keyof typeof SIDES)[]).filter((side) => SIDES[side][0] === quote);

/** Reads one column of a row. */
type Read = (name: ColumnName, field: Field) => number | undefined;

/** Sets a row's best quote on its trade. */
export function quoteReader(
  reader: RecordReader<ColumnName>,
): (cells: TradeCells, read: Read, trade: Partial<Record<Field, unknown>>, remarks: Remarks) => void {
  const given = QUOTES.map((quote) => ({ quote, sides: sidesOf(quote).filter((side) => reader.has(side)) })).filter(
    ({ quote, sides }) => reader.has(quote) || sides.length > 0,
  );
  const isToMaturity = ["marketYield" as const, ...sidesOf("marketYield")]
    .filter((name) => reader.has(name))
    .every((name) => /maturity|ytm|marketyield|redemption|gry/.test(reader.labelOf(name) ?? ""));

  return (cells, read, trade, remarks) => {
    for (const { quote, sides } of given) {
      let value = read(quote, quote);
      if (sides.length > 0 && !value && tradeKind(trade.type)?.quote) {
        // A dealer who shows no bid writes 0.
        const [one, other] = sides.flatMap((side) => read(side, quote) || []);
        if (one !== undefined) value = (one + (other ?? one)) / 2;
        else if (quote === "marketPrice") value = undefined;
        if (other !== undefined) remarks.note(`${quote} is the middle of the bid and the ask`);
        else if (one !== undefined) remarks.note(`where a row has only a bid or only an ask, that is its ${quote}`);
      }
      if (value === undefined) continue;
      trade[quote] = value;
      if (quote === "marketPrice" && cells.isFilled("marketYield"))
        remarks.note("where a row has both a price and a yield, the price is used");
      if (quote === "marketYield" && !isToMaturity && (trade.firstCall ?? trade.calls) !== undefined) {
        const advice = 'head it "Yield to Worst" or "Yield to Maturity"';
        remarks.say(
          warning("assumed", `the yield is taken to maturity, but beside a call it may be to worst; ${advice}`),
        );
      }
      return;
    }
  };
}
