import { spotDay } from "../../dates/leg.js";
import { INSTANT, type Moment, momentOn } from "../../dates/moment.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { Quote } from "../kind.js";
import { badTrade } from "../rules.js";
import type { TradeDates } from "../trade-dates.js";
import { calendarFieldOf, periodsOf } from "./periods.js";
import type { FloaterTrade } from "./trade.js";

export function settlementOf(trade: FloaterTrade, { origin, terms }: TradeDates): Moment {
  const isDated = origin !== undefined && calendarFieldOf(trade) !== undefined;
  return isDated ? momentOn(spotDay(origin, terms), origin) : { time: 0 };
}

/** A floater's coupons are not known, so its price gives a margin and no yield. */
export function quoteOfFloater(trade: FloaterTrade, dates: TradeDates, doubts: Diagnostic[]): Quote | undefined {
  const { marketPrice, margin = 0 } = trade;
  const settlement = settlementOf(trade, dates);
  const periods = periodsOf(trade, dates.origin, dates.terms).filter(({ end }) => end.time > settlement.time + INSTANT);
  if (periods.length === 0) return undefined;
  if (marketPrice === undefined) throw badTrade("marketPrice", "expected a price, got nothing");
  const isAccruing = periods[0].start.time < settlement.time;
  const accruedInterest = isAccruing ? Number.NaN : 0;
  const life = periods.reduce((sum, { length }) => sum + length, isAccruing ? -periods[0].accrual(settlement) : 0);
  const unknown = `a floater's yield and duration need a model${isAccruing ? ", and its accrued interest past fixings" : ""}`;
  doubts.push(warning("undetermined", `${unknown}; its price alone gives its simpleMargin`));
  return {
    settlement,
    marketPrice,
    accruedInterest,
    marketDirtyPrice: marketPrice + accruedInterest,
    marketYield: Number.NaN,
    yieldToWorst: Number.NaN,
    modifiedDuration: Number.NaN,
    yieldDv01: Number.NaN,
    simpleMargin: marketPrice > 0 ? (margin + (1 - marketPrice) / life) / marketPrice : Number.NaN,
  };
}
