import { SWAP_CONVENTIONS } from "../../dates/convention.js";
import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import { PRICE_COLUMNS } from "../bond-figures.js";
import type { Family, Kind } from "../kind.js";
import {
  CALENDAR_RULES,
  doubtPrice,
  doubtRate,
  FREQUENCY,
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
import { calendarFieldOf, firstTimeOf } from "./periods.js";
import type { CapTrade, FloaterTrade, RateTrade, SwapTrade, SwaptionTrade } from "./trade.js";

const STRIKE: Rule = ["a finite number or ATM", (value) => value === "ATM" || Number.isFinite(value)];
const SIDE = oneOf("payer", "receiver");
const SWAP_RULES = { ...TRADE_RULES, ...PERIOD_RULES, convention: oneOf(...SWAP_CONVENTIONS), ...CALENDAR_RULES };

function doubtFixedRate(trade: Exclude<RateTrade, FloaterTrade>, doubts: Diagnostic[]): void {
  if (trade.strike !== "ATM") doubtRate(doubts, "strike", trade.strike);
  doubtTerms(trade, doubts);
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
  optional: SWAP_RULES,
  ...FIXED_RATE,
  deal: capDeal,
};

export const SWAPTION: Kind<SwaptionTrade> = {
  required: { right: SIDE, expiry: TIME, maturity: TIME, strike: STRIKE, frequency: FREQUENCY },
  optional: { ...SWAP_RULES, exercise: oneOf("european", "bermudan") },
  ...FIXED_RATE,
  deal: swaptionDeal,
};

export const SWAP: Kind<SwapTrade> = {
  required: { right: SIDE, start: TIME, maturity: TIME, strike: STRIKE, frequency: FREQUENCY },
  optional: SWAP_RULES,
  ...FIXED_RATE,
  deal: swapDeal,
  tidyRow(row) {
    if (row.strike !== undefined || row.coupon === undefined) return [];
    [row.strike, row.coupon] = [row.coupon, undefined];
    return [note("reading", "a swap's coupon is read as its fixed rate")];
  },
};

export const FLOATER: Kind<FloaterTrade> = {
  required: { start: TIME, maturity: TIME, frequency: FREQUENCY },
  optional: { ...SWAP_RULES, margin: NUMBER, marketPrice: PRICE },
  inspect(trade, doubts) {
    doubtRate(doubts, "margin", trade.margin);
    doubtPrice(doubts, "marketPrice", trade.marketPrice);
    doubtTerms(trade, doubts);
  },
  family,
  deal: floaterDeal,
  columns: (mayHave) => (mayHave("type") && mayHave("start") ? PRICE_COLUMNS : []),
  tidyRow: ({ spread, margin }) =>
    spread && margin === undefined
      ? [warning("reading", "spread is added to the discount rate; what a floater pays over its index is its margin")]
      : [],
};
