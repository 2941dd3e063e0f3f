// The words that files use for a trade's type, day count and other terms.

import { ADJUSTMENTS, CALENDARS, CONVENTIONS } from "../../dates/convention.js";
import { DAY_COUNTS } from "../../dates/day-count.js";
import { BoundedCache } from "../../numerics/cache.js";
import { TRADE_TYPES } from "../../trades/check-trade.js";
import { labelKey } from "../table/row.js";
import { words } from "./fields.js";

const SPELLINGS = new Map<string, string>([
  ...[...DAY_COUNTS, ...CALENDARS, ...ADJUSTMENTS, ...Object.keys(CONVENTIONS), ...TRADE_TYPES].map(
    (word): [string, string] => [labelKey(word), word],
  ),
  ["actact", "ACT/ACT ICMA"],
  ["actactisma", "ACT/ACT ICMA"],
  ["30360bondbasis", "30/360"],
  ["act365", "ACT/365F"],
  ["act365fixed", "ACT/365F"],
  ["modfollowing", "modified-following"],
  ...Object.entries({
    bond: "fixedratebond fixedbond governmentbond corporatebond treasurybond treasurynote",
    zero: "zerocoupon zerocouponbond",
    floater: "frn floatingratenote",
    swap: "irs ois interestrateswap overnightindexswap",
    cds: "creditdefaultswap",
    "cds-option": "cdswaption cdsswaption creditdefaultswaption creditdefaultswapoption",
    buyer: "buy buyprotection protectionbuyer",
    seller: "sell sellprotection protectionseller",
    arrears: "inarrears arrear compoundedinarrears backwardlooking",
    advance: "inadvance forwardlooking",
    payer: "pay payfixed",
    receiver: "receive rec receivefixed recfixed",
  }).flatMap(([word, labels]) => words(labels).map((label): [string, string] => [label, word])),
]);

const spellings = new BoundedCache<string, string>(10_000, (word) => 20 + word.length);

/** A type, a day count or another word, as a trade spells it. */
export function spelt(word: string): string {
  return spellings.get(
    word,
    () => SPELLINGS.get(labelKey(word).replaceAll("actual", "act")) ?? word.trim().toLowerCase(),
  );
}
