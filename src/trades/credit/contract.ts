// The dates of a credit default swap: ISDA's standard contract, or plain quarters.

import { type Day, dayInMonth, isoDate, partsOf, yearsBetween } from "../../dates/day.js";
import { INSTANT, type Moment, momentOn } from "../../dates/moment.js";
import { parseTenor, tenorLabel } from "../../dates/tenor.js";
import { show } from "../../diagnostics/errors.js";
import { badTrade } from "../rules.js";
import type { TradeTime } from "../terms.js";
import { Timeline } from "../timeline.js";

/** Times are in years from time 0. */
export interface CdsPeriod {
  /** A default between these times falls in the period, and its coupon needs survival to `to`. */
  readonly from: number;
  readonly to: number;
  readonly paid: Moment;
  /** What a coupon of 1 a year pays. */
  readonly accrual: number;
  /** On a default at t, it pays `accrualRate` × (t − `accruesFrom`). */
  readonly accruesFrom: number;
}

export interface CdsContract {
  /** Protection ends then. */
  readonly maturity: Moment;
  /** They join up, and end at the maturity. A swap that has matured has none. */
  readonly periods: readonly CdsPeriod[];
  readonly accrualRate: number;
  /** What a coupon of 1 a year has accrued, which the seller pays back with the upfront. */
  readonly accrued: number;
  /** When the upfront is paid. */
  readonly settlement: number;
}

const ROLL_DAY = 20;
const SETTLEMENT_DAYS = 3;
/** In years. No swap trades beyond 30. */
const MAX_MATURITY = 100;

/** Day 2 was a Saturday. */
const isWeekend = (day: Day): boolean => (((day - 2) % 7) + 7) % 7 < 2;
const following = (day: Day): Day => (isWeekend(day) ? following(day + 1) : day);

/** A tenor counts from the 20 June or 20 December in the half-year of the trade, which starts on 20 March or September. */
function standardMaturity(tenor: string, today: Day): Day {
  const months = Math.round(12 * parseTenor(tenor));
  if (months % 3 !== 0 || Math.abs(months / 12 - parseTenor(tenor)) > INSTANT)
    throw badTrade("maturity", `a standard swap's tenor is a whole number of quarters, got ${show(tenor)}`);
  const [year] = partsOf(today);
  const month = today < dayInMonth(year, 3, ROLL_DAY) ? 0 : today < dayInMonth(year, 9, ROLL_DAY) ? 6 : 12;
  return dayInMonth(year, month + months, ROLL_DAY);
}

/** The last coupon date by the day after the trade, and those after it that come before the maturity. */
function periodStarts(today: Day, maturity: Day): Day[] {
  const starts: Day[] = [];
  const [year] = partsOf(today);
  for (let month = -3; ; month += 3) {
    const day = following(dayInMonth(year, month, ROLL_DAY));
    if (day >= maturity) return starts;
    if (day <= today + 1) starts.length = 0;
    starts.push(day);
  }
}

/** A day's default is counted at its end, so a period's risk starts and ends a day before its interest does. */
function standardContract(today: Day, maturity: Day): CdsContract {
  const timeOf = (day: Day): number => yearsBetween(today, day);
  const starts = maturity > today ? periodStarts(today, maturity) : [];
  const periods = starts.map((start, n): CdsPeriod => {
    const end = starts[n + 1] ?? maturity + 1;
    return {
      from: Math.max(0, timeOf(start - 1)),
      to: timeOf(end - 1),
      paid: momentOn(starts[n + 1] ?? following(maturity), today),
      accrual: (end - start) / 360,
      // ISDA's model adds half a day.
      accruesFrom: timeOf(start - 1.5),
    };
  });
  let settled = today;
  for (let n = 0; n < SETTLEMENT_DAYS; n++) settled = following(settled + 1);
  const accrued = starts.length > 0 ? (today + 1 - starts[0]) / 360 : 0;
  return { maturity: momentOn(maturity, today), periods, accrualRate: 365 / 360, accrued, settlement: timeOf(settled) };
}

/** Quarters from `start`, with any short one last, and no day count or lag. */
export function plainContract(maturity: number, start = 0): CdsContract {
  const count = Math.max(0, Math.ceil(4 * (maturity - start - INSTANT)));
  const periods = Array.from({ length: count }, (_, n): CdsPeriod => {
    const [from, to] = [start + n / 4, n === count - 1 ? maturity : start + (n + 1) / 4];
    return { from, to, paid: { time: to }, accrual: to - from, accruesFrom: from };
  });
  return { maturity: { time: maturity }, periods, accrualRate: 1, accrued: 0, settlement: 0 };
}

/** The standard contract for a date, and for a tenor if time 0 has a date, `origin`. Otherwise plain quarters. */
export function cdsContract(maturity: TradeTime, origin: Day | undefined): CdsContract {
  const { time, day } = new Timeline(maturity, origin).maturity;
  if (time > MAX_MATURITY)
    throw badTrade("maturity", `expected a time within ${MAX_MATURITY} years, got ${show(maturity)}`);
  if (typeof maturity === "number" || origin === undefined) return plainContract(time);
  return standardContract(origin, day ?? standardMaturity(maturity, origin));
}

/** For the name of a column: the tenor that gives the swap, or else its maturity's digits. */
export function swapLabel({ maturity: { time, day } }: CdsContract, origin: Day | undefined): string {
  if (day === undefined || origin === undefined) return tenorLabel(time).replace(".", "_");
  const months = 3 * Math.round(4 * yearsBetween(standardMaturity("0M", origin), day));
  if (months < 0 || standardMaturity(`${months}M`, origin) !== day) return isoDate(day).replaceAll("-", "");
  return months > 0 && months % 12 === 0 ? `${months / 12}Y` : `${months}M`;
}
