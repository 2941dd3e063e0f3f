// A trade's times become its periods, and the moments at which each may be entered.

import { type Day, isoDate } from "../../dates/day.js";
import { addTenor, endAfter, spotDay } from "../../dates/leg.js";
import { INSTANT, type Moment, momentOn, nearestDay, parseMoment } from "../../dates/moment.js";
import { type Period, schedule } from "../../dates/schedule.js";
import { parseTenor } from "../../dates/tenor.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { type ResolvedTerms, resolveTerms } from "../conventions.js";
import { EXPIRED } from "../parts.js";
import { badTrade } from "../rules.js";
import type { TradeTime } from "../terms.js";
import { Timeline } from "../timeline.js";
import type { RateTrade, SwaptionTrade, TenorSwaptionTrade } from "./trade.js";

export interface RatePeriod extends Period {
  readonly paid: Moment;
  /** When an option on the swap from this period on is exercised. */
  readonly expiry: number;
}

/** Far beyond any swap. At monthly periods it stays within the 5,000 that any trade may have. */
export const MAX_YEARS = 400;
const CALENDAR_FIELDS = ["convention", "calendar", "holidays", "adjustment", "settlementDays", "paymentLag"] as const;

/** The first field that puts the trade on business days, if it has one. */
export const calendarFieldOf = (trade: RateTrade): string | undefined =>
  CALENDAR_FIELDS.find((field) => trade[field] !== undefined);

export const firstTimeOf = (trade: RateTrade): [field: string, given: TradeTime] =>
  trade.type === "swaption" ? ["expiry", trade.expiry] : ["start", trade.start];

const isEuropean = (trade: RateTrade): boolean => trade.type === "swaption" && trade.exercise !== "bermudan";

function plainPeriods(trade: RateTrade, origin: Day | undefined): RatePeriod[] {
  const timeline = new Timeline(trade.maturity, origin);
  const first = timeline.earlier(...firstTimeOf(trade), isEuropean(trade) ? EXPIRED : undefined);
  return timeline
    .periods({ frequency: trade.frequency ?? 1, dayCount: trade.dayCount }, first)
    .map(({ start, end, length, accrual }) => ({ start, end, length, accrual, paid: end, expiry: start.time }));
}

function momentOf(field: string, given: TradeTime, origin: Day): Moment {
  const moment = parseMoment(given, origin);
  if (Math.abs(moment.time) <= MAX_YEARS) return moment;
  const expected = `years, a tenor such as 6M or a date as YYYY-MM-DD, within ${MAX_YEARS} years`;
  throw badTrade(field, `expected ${expected}, got ${show(given)}`);
}

/** Tenors count from the spot date, but an expiry from today; the swap after it then lasts their difference. */
function businessPeriods(trade: RateTrade, origin: Day, terms: ResolvedTerms): RatePeriod[] {
  const { calendar, adjustment, frequency, dayCount, settlementDays, paymentLag } = terms;
  if (!Number.isInteger(12 / frequency))
    throw badTrade("frequency", `with dates, expected 1, 2, 3, 4, 6 or 12, got ${show(frequency)}`);
  const [field, given] = firstTimeOf(trade);
  const [first, last] = [momentOf(field, given, origin), momentOf("maturity", trade.maturity, origin)];
  const isSwaption = trade.type === "swaption";
  const spot = spotDay(origin, terms);
  const firstDay = first.day ?? addTenor(isSwaption ? origin : spot, first.time, terms);
  const expiry = calendar.adjust(firstDay, first.time === 0 ? "following" : adjustment);
  const start = isSwaption ? calendar.advance(expiry, settlementDays) : firstDay;
  const [base, tenor] = isSwaption && first.day === undefined ? [start, last.time - first.time] : [spot, last.time];
  const maturity = last.day ?? (tenor > 0 ? endAfter(base, tenor, terms) : addTenor(base, tenor, terms));
  if (calendar.adjust(start, adjustment) >= calendar.adjust(maturity, adjustment)) {
    const expected = `a time that leaves a period before the maturity, ${show(trade.maturity)}`;
    throw badTrade(field, `expected ${expected}, got ${show(given)}`);
  }
  if (isEuropean(trade) && expiry < origin) throw badTrade(field, `${show(given)} is in the past, ${EXPIRED}`);

  const expiryOf = ({ day = start, time }: Moment, n: number): number => {
    if (!isSwaption) return time;
    const notice = settlementDays === 0 ? day : calendar.advance(day, -settlementDays);
    return Math.min(time, momentOn(n === 0 ? expiry : Math.max(expiry, notice), origin).time);
  };
  const paidAfter = (end: Moment): Moment =>
    paymentLag === 0 ? end : momentOn(calendar.advance(nearestDay(end, origin), paymentLag), origin);
  const ends = { start: momentOn(start, origin), maturity: momentOn(maturity, origin) };
  const adjust = (day: Day): Day => calendar.adjust(day, adjustment);
  // A period that has ended may still be unpaid, so past ones are listed too.
  const periods = schedule({ ...ends, frequency, dayCount, origin, adjust, since: -Infinity });
  return periods.map((one, n) => ({ ...one, paid: paidAfter(one.end), expiry: expiryOf(one.start, n) }));
}

/** A `tenor` counts from the start of the swap, which on business days is the spot date of the expiry. */
export function withMaturity(trade: SwaptionTrade, origin: Day | undefined): SwaptionTrade {
  const { tenor } = trade as Partial<TenorSwaptionTrade>;
  if (tenor === undefined) return trade;
  const years = typeof tenor === "string" ? parseTenor(tenor) : tenor;
  const { time, day } = parseMoment(trade.expiry, origin);
  // A bad expiry is reported with the periods, under its own name.
  if (Number.isNaN(time)) return { ...trade, maturity: years };
  if (day === undefined) return { ...trade, maturity: time + years };
  const terms = resolveTerms(trade);
  const { calendar, adjustment, settlementDays } = terms;
  const start = calendarFieldOf(trade) ? calendar.advance(calendar.adjust(day, adjustment), settlementDays) : day;
  return { ...trade, maturity: isoDate(endAfter(start, years, terms)) };
}

/** The periods that are still to be paid. */
export function periodsOf(trade: RateTrade, origin: Day | undefined, terms = resolveTerms(trade)): RatePeriod[] {
  const field = calendarFieldOf(trade);
  if (field === undefined) return plainPeriods(trade, origin).filter(({ paid }) => paid.time > 0);
  if (origin === undefined)
    throw badTrade(
      field,
      phrase`business days need a date, but the model has none; add one, or give ${option("date")}`,
    );
  return businessPeriods(trade, origin, terms).filter(({ paid }) => paid.time > INSTANT);
}
