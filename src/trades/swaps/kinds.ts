import { SWAP_CONVENTIONS } from "../../dates/convention.js";
import { parseTenor } from "../../dates/tenor.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { PRICE_COLUMNS } from "../bond-figures.js";
import type { Family, Kind } from "../kind.js";
import {
  badTrade,
  CALENDAR_RULES,
  doubtPrice,
  doubtRate,
  FREQUENCY,
  ISSUER,
  NUMBER,
  oneOf,
  PERIOD_RULES,
  PRICE,
  type Rule,
  startsWithYear,
  TIME,
  TRADE_RULES,
} from "../rules.js";
import { capDeal, floaterDeal, swapDeal, swaptionDeal } from "./contract.js";
import { doubtTerms } from "./doubts.js";
import { calendarFieldOf, firstTimeOf, MAX_YEARS, withMaturity } from "./periods.js";
import { quoteOfFloater } from "./quote.js";
import type { CapTrade, FloaterTrade, RateTrade, SwapTrade, SwaptionTrade } from "./trade.js";

const STRIKE: Rule = ["a finite number or ATM", (value) => value === "ATM" || Number.isFinite(value)];
export const TENOR: Rule = [
  `up to ${MAX_YEARS} years, as a number above 0 or a tenor such as 10Y`,
  (value) => {
    const years = typeof value === "string" ? parseTenor(value) : value;
    return typeof years === "number" && years > 0 && years <= MAX_YEARS;
  },
];
const FIXING = oneOf("advance", "arrears");
const SIDE = oneOf("payer", "receiver");
const SWAP_RULES = { ...TRADE_RULES, ...PERIOD_RULES, convention: oneOf(...SWAP_CONVENTIONS), ...CALENDAR_RULES };

function doubtFixedRate(trade: Exclude<RateTrade, FloaterTrade>, doubts: Diagnostic[]): void {
  if (trade.strike !== "ATM") doubtRate(doubts, "strike", trade.strike);
  doubtTerms(trade, doubts);
}

/** In a table, `spread` is as likely to mean the margin. */
function doubtSpread({ type, spread, margin }: Record<string, unknown>): Diagnostic[] {
  if (!spread || margin !== undefined) return [];
  return [warning("reading", `spread is added to the discount rate; what a ${type} pays over its index is its margin`)];
}

const family: Family<RateTrade> = {
  conventions: SWAP_CONVENTIONS,
  lagsFromAdjustedEnd: true,
  // A tenor leads to a date only in a trade on business days.
  takesHolidays: (trade) =>
    startsWithYear(trade.maturity) || startsWithYear(firstTimeOf(trade)[1]) || calendarFieldOf(trade) !== undefined,
};

const FIXED_RATE: Pick<Kind<Exclude<RateTrade, FloaterTrade>>, "inspect" | "family" | "columns"> = {
  inspect: doubtFixedRate,
  family,
  columns(mayHave) {
    // A file with no `right` can hold only caps and floors, which show a par rate if they have a calendar.
    const isShown = mayHave("right")
      ? mayHave("strike") || mayHave("coupon")
      : mayHave("strike") && ["convention", "calendar", "holidays"].some(mayHave);
    return isShown ? ["parRate", "annuity"] : [];
  },
};

export const CAP: Kind<CapTrade> = {
  required: { start: TIME, maturity: TIME, strike: STRIKE, frequency: FREQUENCY },
  optional: { ...SWAP_RULES, fixing: FIXING },
  ...FIXED_RATE,
  deal: capDeal,
  // In an export, this column may hold an index or its last rate.
  tidyRow(row) {
    const { fixing } = row;
    if (fixing === undefined || FIXING[1](fixing)) return [];
    row.fixing = undefined;
    return [warning("left-out", `the fixing ${show(fixing)} is not ${FIXING[0]}, so the rate is fixed in advance`)];
  },
};

export const SWAPTION: Kind<SwaptionTrade> = {
  required: { right: SIDE, expiry: TIME, maturity: TIME, strike: STRIKE, frequency: FREQUENCY },
  optional: { ...SWAP_RULES, exercise: oneOf("european", "bermudan"), tenor: TENOR },
  ...FIXED_RATE,
  inspect(trade, doubts) {
    if ("tenor" in trade && trade.tenor !== undefined && trade.maturity !== undefined)
      throw badTrade("tenor", "give it or maturity, not both");
    doubtFixedRate(trade, doubts);
  },
  withMaturity,
  deal: swaptionDeal,
};

export const SWAP: Kind<SwapTrade> = {
  required: { right: SIDE, start: TIME, maturity: TIME, strike: STRIKE, frequency: FREQUENCY },
  optional: { ...SWAP_RULES, margin: NUMBER },
  ...FIXED_RATE,
  inspect(trade, doubts) {
    doubtRate(doubts, "margin", trade.margin);
    doubtFixedRate(trade, doubts);
  },
  deal: swapDeal,
  tidyRow(row) {
    if (row.strike !== undefined || row.coupon === undefined) return doubtSpread(row);
    [row.strike, row.coupon] = [row.coupon, undefined];
    return [note("reading", "a swap's coupon is read as its fixed rate"), ...doubtSpread(row)];
  },
};

export const FLOATER: Kind<FloaterTrade> = {
  required: { start: TIME, maturity: TIME, frequency: FREQUENCY },
  optional: { ...SWAP_RULES, margin: NUMBER, marketPrice: PRICE, issuer: ISSUER },
  inspect(trade, doubts) {
    doubtRate(doubts, "margin", trade.margin);
    doubtPrice(doubts, "marketPrice", trade.marketPrice);
    doubtTerms(trade, doubts);
  },
  family,
  deal: floaterDeal,
  quotes: ["marketPrice"],
  quote: quoteOfFloater,
  columns: (mayHave) => (mayHave("type") && mayHave("start") ? PRICE_COLUMNS : []),
  tidyRow(row) {
    if (row.coupon === undefined) return doubtSpread(row);
    if (row.margin === undefined)
      throw badTrade("margin", "a floater needs its margin and start; the coupon is only its present rate");
    row.coupon = undefined;
    return [note("left-out", "a floater's coupon is not used; it pays its index and its margin")];
  },
};
