// The type of a table's row, from its type column and from what else describes it.

import { type DescribedType, type Description, describedType } from "../../trades/described-type.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import type { TradeCells } from "./cells.js";
import type { Descriptions } from "./descriptions.js";
import type { ColumnName } from "./fields.js";
import { UNTYPED_ROW } from "./layouts.js";
import type { Remarks } from "./prices.js";
import { spelt } from "./spellings.js";

/** Also tells the `cells` what it found. Throws for a row that only looks like a plain bond. */
export function settleType(
  reader: RecordReader<ColumnName>,
  descriptions: Descriptions,
  row: Row,
  cells: TradeCells,
  remarks: Remarks,
): DescribedType | undefined {
  const text = reader.has("type") ? cells.text("type") : UNTYPED_ROW;
  if (text === undefined) return undefined;
  const describe = (): Description => {
    const isPaid = /[1-9]/.test(String(reader.cell(row, "coupon")));
    const coupon = isPaid ? "paid" : cells.isFilled("coupon") ? "zero" : "empty";
    return { words: descriptions.words(row), names: descriptions.of(row, "names"), coupon };
  };
  const isOwnWord = reader.has("type") && text.toLowerCase() === UNTYPED_ROW;
  const described = describedType(spelt(text), isOwnWord ? undefined : describe);
  if (described.looksPlain) descriptions.refuseIndexLinked(row);
  if (!reader.has("type")) descriptions.refuseSwap(row);
  for (const remark of described.remarks) remarks.say(remark);
  cells.paysNoCoupon = described.paysNoCoupon;
  return described;
}
