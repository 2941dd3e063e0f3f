// Where a swap's leg starts and ends, on a market's business days.

import type { Calendar } from "./calendar.js";
import type { Adjustment } from "./convention.js";
import { addMonths, type Day, partsOf } from "./day.js";

export interface LegTerms {
  readonly calendar: Calendar;
  readonly adjustment: Adjustment;
  readonly settlementDays: number;
}

/** How far from whole a count of months may be. Years to two decimals, such as 0.08, are up to 0.04 months out. */
const ROUNDED_MONTH = 0.05;
const distanceToWhole = (count: number): number => Math.abs(count - Math.round(count));

/** Where a swap that is traded on `day` starts. */
export function spotDay(day: Day, { calendar, settlementDays }: LegTerms): Day {
  return calendar.advance(calendar.adjust(day, "following"), settlementDays);
}

/**
 * A tenor after a day, not yet adjusted: in months if it is whole months, or else in days. Months from the last
 * business day of a month lead to the end of a month.
 */
export function addTenor(from: Day, years: number, { calendar, adjustment }: LegTerms): Day {
  const [months, days] = [12 * years, 365 * years];
  // Days win only where they are whole to rounding and the months are not, as for 30D.
  const isDays = distanceToWhole(days) < 1e-6 && distanceToWhole(months) > 1e-6;
  if (isDays || distanceToWhole(months) > ROUNDED_MONTH || Math.round(months) === 0) return from + Math.round(days);
  let monthEnd = from;
  while (partsOf(monthEnd + 1)[2] !== 1) monthEnd++;
  return addMonths(calendar.adjust(monthEnd, adjustment) === from ? monthEnd : from, Math.round(months));
}

/** The end of a swap of this tenor, which lasts one business day at least. */
export function endAfter(start: Day, years: number, terms: LegTerms): Day {
  const end = addTenor(start, years, terms);
  return terms.calendar.adjust(end, terms.adjustment) > start ? end : terms.calendar.advance(start, 1);
}
