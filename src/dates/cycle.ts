// The regular dates on which periods begin and end.

import { addMonths, type Day, dayInMonth, partsOf } from "./day.js";
import { INSTANT, type Moment, momentOn } from "./moment.js";

const MONTH_END = 31;
/** In days, on average. Model time has years of 365, which would miscount the months of a long trade. */
const CALENDAR_YEAR = 365.25;

export interface CycleTerms {
  /** Periods a year. With a dated maturity, a period must be whole months. */
  readonly frequency: number;
  /** The date of time 0. */
  readonly origin: Day;
}

/** Moves a date to a business day. */
export type Adjust = (day: Day) => Day;

export interface Cycle {
  /** The day of the month, or the last of a month that is shorter. Undefined for times in years. */
  readonly roll?: number;
  /** The date that lies `count` whole periods before the anchor; after it, if negative. */
  before(count: number): Moment;
  holds(moment: Moment): boolean;
}

/** The days of the month that a date could stand for, likeliest first. */
function rollsOf(day: Day | undefined): number[] {
  if (day === undefined) return [];
  const [, , dayOfMonth] = partsOf(day);
  return partsOf(day + 1)[2] === 1 ? [MONTH_END, dayOfMonth] : [dayOfMonth];
}

function cycleOf(before: Cycle["before"], periodsPerYear: number, roll?: number): Cycle {
  const holds = ({ time }: Moment): boolean =>
    Math.abs(before(Math.round((before(0).time - time) * periodsPerYear)).time - time) <= INSTANT;
  return { roll, before, holds };
}

/** The cycle on day `roll` of the month, through this month. `adjust` moves each of its dates. */
function datedCycle(
  year: number,
  month: number,
  roll: number,
  { frequency, origin }: CycleTerms,
  adjust?: Adjust,
): Cycle {
  const before = (count: number): Moment => {
    const day = dayInMonth(year, month - Math.round(12 / frequency) * count, roll);
    return momentOn(adjust ? adjust(day) : day, origin);
  };
  return cycleOf(before, (frequency * 365) / CALENDAR_YEAR, roll);
}

/**
 * The cycle through `anchor`. From the end of a month it keeps to month ends, unless only another day of the month
 * meets the `others`, of which the first matters most.
 */
export function cycleThrough(anchor: Moment, terms: CycleTerms, others: readonly Moment[]): Cycle {
  const { frequency } = terms;
  if (anchor.day === undefined) return cycleOf((n) => ({ time: anchor.time - n / frequency }), frequency);
  const [year, month] = partsOf(anchor.day);
  if (others.length === 0) return datedCycle(year, month, rollsOf(anchor.day)[0], terms);
  let cycles = [anchor, ...others]
    .flatMap(({ day }) => rollsOf(day))
    .map((roll) => datedCycle(year, month, roll, terms));
  for (const moment of [anchor, ...others]) {
    const meeting = cycles.filter((cycle) => cycle.holds(moment));
    if (meeting.length > 0) cycles = meeting;
  }
  return cycles[0];
}

/** The cycle of adjusted dates that ends at the maturity. It rolls on the start's day where the two dates show that. */
export function cycleBetween(start: Day, maturity: Day, terms: CycleTerms, adjust: Adjust): Cycle {
  const rollingWith = (day: Day, monthsLater: number): Cycle => {
    const [year, month] = partsOf(day);
    return datedCycle(year, month + monthsLater, rollsOf(day)[0], terms, adjust);
  };
  const months = (12 * (maturity - start)) / CALENDAR_YEAR;
  // From 28 November to 28 February the roll is on the 28th. A start on a closed day also shows the roll.
  const unadjustedEnd = addMonths(start, Math.round(months));
  const isStartsRoll = unadjustedEnd === maturity || (adjust(start) !== start && adjust(unadjustedEnd) === maturity);
  const back = isStartsRoll ? rollingWith(start, Math.round(months)) : rollingWith(maturity, 0);
  if (back.holds(momentOn(adjust(start), terms.origin))) return back;
  // Counting back leaves a short period. If counting on from the start leaves none, the maturity was given adjusted.
  const step = 12 / terms.frequency;
  const forward = rollingWith(start, step * Math.round(months / step));
  return forward.before(0).day === adjust(maturity) ? forward : back;
}
