// The kind of a trade in another system's list, from its type and its name.

import { type Diagnostic, note, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { TRADE_TYPES } from "./check-trade.js";
import { typeInWords } from "./type-words.js";

const BILL = /\b(t?bills?|uktb)\b/i;
const STRIP = /\b(strips?|stripped|zero)\b/i;
const NO_PERCENT = /(?<![\d.,])0(\.0+)? ?%/;
const FLOATING = /\b(frn|floaters?|floating|fltg|var|variable)\b/i;
/** A fund's list gives its cash fund a coupon and a made-up maturity. */
const CASH_FUND = /\bmoney (market|mkt)\b/i;

/** What a row says of itself beside its type. */
export interface Description {
  /** Its classes and names. */
  readonly words: readonly string[];
  readonly names: readonly string[];
  readonly coupon: "empty" | "zero" | "paid";
}

export interface DescribedType {
  readonly type: string;
  /** Whether it could be taken for a plain bond, though it may be linked to an index. */
  readonly looksPlain: boolean;
  readonly paysNoCoupon: boolean;
  /** Fields that stand where the row has none. */
  readonly defaults?: object;
  /** Fields that replace the row's. */
  readonly overrides?: object;
  readonly remarks: readonly Diagnostic[];
}

const A_BILL = { type: "zero", overrides: { start: undefined, frequency: undefined, dayCount: undefined } };
const A_STRIP = { type: "bond", defaults: { coupon: 0 } };

/** `describe` is left out where the row has ecir's own word for its type, since a name then counts for nothing. */
export function describedType(spelt: string, describe?: () => Description): DescribedType {
  let type = TRADE_TYPES.includes(spelt) ? spelt : (typeInWords(spelt) ?? spelt);
  const looksPlain = type === "bond" || !TRADE_TYPES.includes(type);
  const remarks: Diagnostic[] = [];
  if (type === "bond" && describe) {
    const { words, names, coupon } = describe();
    const unlike = words.find((one) => FLOATING.test(one)) ?? names.find((one) => CASH_FUND.test(one));
    if (unlike) remarks.push(warning("approximation", `${show(unlike)} is valued as a fixed-rate bond`));
    const namesStrip = (one: string): boolean => STRIP.test(one) || (coupon === "empty" && NO_PERCENT.test(one));
    if (coupon !== "paid" && words.some((one) => BILL.test(one))) type = "bill";
    else if (coupon !== "paid" && words.some(namesStrip)) type = "strip";
  }
  if (type !== "bill" && type !== "strip") return { type, looksPlain, paysNoCoupon: type === "zero", remarks };
  const reading = type === "bill" ? "a bill is read as a zero" : "a strip is read as a bond with a coupon of 0";
  remarks.push(note("reading", reading));
  return { ...(type === "bill" ? A_BILL : A_STRIP), looksPlain, paysNoCoupon: true, remarks };
}
