// One payment. With a quote it is a bill, or else a bond with no coupon.

import { BOND_CONVENTIONS } from "../../dates/convention.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { option, phrase, wordsIn } from "../../diagnostics/phrase.js";
import { BASIS_POINT, BOND_QUOTES, MATURES_FIRST } from "../bond-figures.js";
import type { Deal, Figures, Kind, Pricer, Quote } from "../kind.js";
import { sure } from "../parts.js";
import {
  badTrade,
  CALENDAR_RULES,
  doubtPrice,
  doubtRate,
  ISSUER,
  NUMBER,
  oneOf,
  QUOTED_PRICE,
  startsWithYear,
  TIME,
  TRADE_RULES,
} from "../rules.js";
import type { ZeroTrade } from "../trade.js";
import type { TradeDates } from "../trade-dates.js";
import { type Bill, billOf } from "./bill.js";
import { bondDates } from "./dates.js";
import { quoteOfBond } from "./deal.js";
import type { BondTrade } from "./trade.js";

const QUOTES = [...BOND_QUOTES, "discountRate"] as const;
const QUOTE_RULES = {
  marketPrice: QUOTED_PRICE,
  marketYield: NUMBER,
  marketDirtyPrice: QUOTED_PRICE,
  yieldToWorst: NUMBER,
  discountRate: NUMBER,
  calendar: CALENDAR_RULES.calendar,
  settlementDays: CALENDAR_RULES.settlementDays,
};

const quoteFieldOf = (trade: ZeroTrade) => QUOTES.find((field) => trade[field] !== undefined);
const isQuoted = (trade: ZeroTrade): boolean => quoteFieldOf(trade) !== undefined;

function quoteOfBill(trade: ZeroTrade, bill: Bill): Omit<Quote, "settlement"> {
  const { discountRate, notional = 1 } = trade;
  const givenYield = trade.marketYield ?? trade.yieldToWorst;
  const price =
    trade.marketPrice ??
    trade.marketDirtyPrice ??
    (discountRate === undefined ? bill.priceAtYield(givenYield ?? 0) : bill.priceAtDiscount(discountRate));
  if (!(price > 0))
    throw badTrade(quoteFieldOf(trade) ?? "marketYield", `no price has a rate of ${show(discountRate ?? givenYield)}`);
  const rate = givenYield ?? bill.yieldAtPrice(price);
  const modifiedDuration = bill.modifiedDuration(rate);
  return {
    marketPrice: price,
    accruedInterest: 0,
    marketDirtyPrice: price,
    marketYield: rate,
    yieldToWorst: rate,
    modifiedDuration,
    yieldDv01: notional * price * modifiedDuration * BASIS_POINT,
  };
}

function quoteOfZero(trade: ZeroTrade, dates: TradeDates, doubts: Diagnostic[]): Quote | undefined {
  const { timeline, terms } = dates;
  const { convention } = trade;
  const strip: BondTrade = { ...trade, type: "bond", coupon: 0, frequency: terms.frequency };
  const { settlement } = bondDates(strip, timeline, terms);
  if (timeline.maturity.time <= settlement.time) return undefined;
  const [from, to] = [settlement.day, timeline.maturity.day];
  const bill = convention && from !== undefined && to !== undefined && billOf(convention, from, to);
  if (bill && isQuoted(trade)) return { settlement, ...quoteOfBill(trade, bill) };
  if (trade.discountRate !== undefined) {
    const needs = phrase`a maturity that is a date within a year, and a convention or ${option("convention")}`;
    throw badTrade("discountRate", phrase`it is for a bill, which needs ${needs}`);
  }
  return quoteOfBond(strip, dates, doubts);
}

function zeroDeal(trade: ZeroTrade, dates: TradeDates): Deal {
  const contract = sure([{ time: dates.timeline.maturity.time, amount: 1 }]);
  if (!isQuoted(trade)) return { contract };

  function quoted(pricer: Pricer, doubts: Diagnostic[]): Figures {
    const quote = quoteOfZero(trade, dates, doubts);
    if (!quote) {
      doubts.push(MATURES_FIRST);
      return {};
    }
    const { settlement, marketPrice, marketYield, modifiedDuration, yieldDv01 } = quote;
    const zSpread = pricer.impliedSpread(contract, { time: settlement.time, dirtyPrice: marketPrice });
    return { last: { modifiedDuration, yieldDv01, marketPrice, marketYield, zSpread } };
  }
  // The value does not depend on the quote, so a quote that cannot be used does not stop it.
  function figures(pricer: Pricer, _: number, doubts: Diagnostic[]): Figures {
    try {
      return quoted(pricer, doubts);
    } catch (error) {
      if (!(error instanceof EcirError)) throw error;
      doubts.push(warning("left-out", phrase`${wordsIn(error)}; the quote is not used`));
      return {};
    }
  }
  return { contract, figures };
}

export const ZERO: Kind<ZeroTrade> = {
  required: { maturity: TIME },
  optional: {
    ...TRADE_RULES,
    ...QUOTE_RULES,
    convention: oneOf(...BOND_CONVENTIONS),
    holidays: CALENDAR_RULES.holidays,
    issuer: ISSUER,
  },
  inspect(trade, doubts) {
    const field = quoteFieldOf(trade);
    if (field) (QUOTE_RULES[field] === QUOTED_PRICE ? doubtPrice : doubtRate)(doubts, field, trade[field]);
    else if (trade.convention ?? trade.calendar ?? trade.settlementDays ?? trade.holidays)
      doubts.push(warning("left-out", "a zero's convention, calendar and lag are not used, since it has no quote"));
  },
  family: {
    conventions: BOND_CONVENTIONS,
    lagsFromAdjustedEnd: false,
    takesConvention: isQuoted,
    takesHolidays: (trade) => isQuoted(trade) && startsWithYear(trade.maturity),
  },
  paysUnadjusted: true,
  deal: zeroDeal,
  quotes: QUOTES,
  quote: quoteOfZero,
  tidyRow(row) {
    row.frequency ||= undefined;
    row.coupon ||= undefined;
    // An export fills these for every row, as with a price of 0 for none.
    return Object.entries(QUOTE_RULES).flatMap(([field, [expected, accepts]]) => {
      if (row[field] === undefined || accepts(row[field])) return [];
      row[field] = undefined;
      return [warning("left-out", `${field} is not used, since it is not ${expected}`)];
    });
  },
};
