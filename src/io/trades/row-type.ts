// The type of a table's row, from its type column and from what else describes it.

import { warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { TRADE_TYPES } from "../../trades/check-trade.js";
import type { RecordReader } from "../table/records.js";
import type { Row } from "../table/row.js";
import type { TradeCells } from "./cells.js";
import type { Descriptions } from "./descriptions.js";
import { type ColumnName, spelt, UNTYPED_ROW } from "./fields.js";
import type { Remarks } from "./prices.js";
import { typeInWords } from "./type-words.js";

const BILL = /\b(t?bills?|uktb)\b/i;
const STRIP = /\b(strips?|stripped|zero)\b/i;
const NO_PERCENT = /(?<![\d.,])0(\.0+)? ?%/;
const FLOATING = /\b(frn|floaters?|floating|fltg|var|variable)\b/i;
/** A fund's list gives its cash fund a coupon and a made-up maturity. */
const CASH_FUND = /\bmoney (market|mkt)\b/i;

/** Also tells the `cells` what it found. Throws for a row that only looks like a plain bond. */
export function settleType(
  reader: RecordReader<ColumnName>,
  descriptions: Descriptions,
  row: Row,
  cells: TradeCells,
  remarks: Remarks,
): string | undefined {
  const text = reader.has("type") ? cells.text("type") : UNTYPED_ROW;
  if (text === undefined) return undefined;
  let type = spelt(text);
  if (!TRADE_TYPES.includes(type)) type = typeInWords(text) ?? type;
  if (type === "bond" || !TRADE_TYPES.includes(type)) descriptions.refuseIndexLinked(row);
  if (!reader.has("type")) descriptions.refuseSwap(row);
  // A name counts unless the row says in ecir's own word that it is a bond.
  if (type === "bond" && !(reader.has("type") && text.toLowerCase() === type)) {
    const words = descriptions.words(row);
    const unlike =
      words.find((one) => FLOATING.test(one)) ?? descriptions.of(row, "names").find((one) => CASH_FUND.test(one));
    if (unlike) remarks.say(warning("approximation", `${show(unlike)} is valued as a fixed-rate bond`));
    if (!/[1-9]/.test(String(reader.cell(row, "coupon")))) {
      if (words.some((one) => BILL.test(one))) type = "bill";
      else if (words.some((one) => STRIP.test(one) || (!cells.isFilled("coupon") && NO_PERCENT.test(one))))
        type = "strip";
    }
  }
  cells.paysNoCoupon = type === "bill" || type === "strip" || type === "zero";
  if (type === "bill") remarks.note("a bill is read as a zero");
  if (type === "strip") remarks.note("a strip is read as a bond with a coupon of 0");
  return type === "bill" ? "zero" : type === "strip" ? "bond" : type;
}
