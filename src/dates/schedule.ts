// The periods of every bond and swap.

import { type Adjust, type Cycle, type CycleTerms, cycleBetween, cycleThrough } from "./cycle.js";
import { BY_DATES, type DayCount } from "./day-count.js";
import { INSTANT, type Moment, momentOn, nearestDay } from "./moment.js";

export interface Period {
  readonly start: Moment;
  readonly end: Moment;
  /** The year fraction of the whole period. */
  readonly length: number;
  /** The year fraction by the day count, from `start` to a moment in the period. */
  accrual(this: Period, to: Moment): number;
}

/** What sets a bond's periods apart from the plainest. */
export interface CouponTerms {
  /** The end of the period that begins at the start. It lies on the cycle. */
  readonly firstCoupon?: Moment;
  /** The start of the last period. The cycle then runs through it, and not through the maturity. */
  readonly lastCoupon?: Moment;
  /** Whether a regular period is 1/frequency under a 30/360 count, whatever February does. */
  readonly isLevel?: boolean;
  /** Periods that end after this time are listed; 0 by default. */
  readonly since?: number;
}

export interface ScheduleTerms extends CouponTerms, CycleTerms {
  /** Without it, the first period is the whole one that holds time 0. */
  readonly start?: Moment;
  readonly maturity: Moment;
  readonly dayCount: DayCount;
  /**
   * The rule of adjusted periods, for a swap that follows business days. Interest accrues over whole days between the
   * dates that this gives, and the start may set the roll. Without it no date moves, and the maturity sets the roll.
   */
  readonly adjust?: Adjust;
}

export function cycleOf(terms: ScheduleTerms): Cycle {
  const { start, firstCoupon, lastCoupon, maturity, origin, adjust } = terms;
  if (adjust && start) return cycleBetween(nearestDay(start, origin), nearestDay(maturity, origin), terms, adjust);
  const others = [firstCoupon, lastCoupon && maturity].filter((moment) => moment !== undefined);
  return cycleThrough(lastCoupon ?? maturity, terms, others);
}

/** ICMA Rule 251: each part of an odd period is measured against the regular period in which it falls. */
function regularPeriodsBetween(from: number, to: number, edges: readonly number[]): number {
  let count = 0;
  for (let n = 1; n < edges.length && (n === 1 || edges[n - 1] < to); n++) {
    const part = (n < edges.length - 1 ? Math.min(to, edges[n]) : to) - (n > 1 ? edges[n - 1] : from);
    count += part / (edges[n] - edges[n - 1]);
  }
  return count;
}

const isSame = (a: Moment, b: Moment): boolean => Math.abs(a.time - b.time) <= INSTANT;

/** Makes the periods of one schedule. `edges` are the dates of the cycle that span a period, if it is not a regular one. */
function periodMaker(terms: ScheduleTerms, cycle: Cycle): (start: Moment, end: Moment, edges?: Moment[]) => Period {
  const { frequency, dayCount, origin, adjust, isLevel } = terms;
  const isDated = terms.maturity.day !== undefined;
  // Adjusted periods are measured in days, and the others in years, which need not be whole days.
  const clock = (moment: Moment): number => (adjust ? nearestDay(moment, origin) : moment.time);
  const daysPerTick = adjust ? 1 : 365;
  function fraction(start: Moment, end: Moment, to: Moment, edges?: readonly Moment[]): number {
    const ticks = clock(to) - clock(start);
    if (dayCount === "ACT/ACT ICMA") {
      if (edges) return regularPeriodsBetween(clock(start), clock(to), edges.map(clock)) / frequency;
      return ticks / (clock(end) - clock(start)) / frequency;
    }
    if (dayCount === "ACT/360") return (ticks * daysPerTick) / 360;
    if (dayCount === "ACT/365F" || !isDated) return ticks / (365 / daysPerTick);
    const isWhole = edges ? edges.length === 2 && isSame(start, edges[0]) && isSame(to, edges[1]) : isSame(to, end);
    if (isWhole && isLevel && dayCount !== "ACT/ACT ISDA") return 1 / frequency;
    // The end of February stands for the 30th, but not where unadjusted periods roll on the 28th or 29th.
    const isOwnDay = !adjust && dayCount === "30/360 US" && (cycle.roll === 28 || cycle.roll === 29);
    return BY_DATES[isOwnDay ? "30/360" : dayCount](nearestDay(start, origin), nearestDay(to, origin));
  }
  // The regular periods share one function, since a closure for each would be half of a schedule's memory.
  function regularAccrual(this: Period, to: Moment): number {
    return fraction(this.start, this.end, to);
  }
  const oddAccrual = (edges: readonly Moment[]) =>
    function (this: Period, to: Moment): number {
      return fraction(this.start, this.end, to, edges);
    };
  return (start, end, edges) => ({
    start,
    end,
    length: fraction(start, end, end, edges),
    accrual: edges ? oddAccrual(edges) : regularAccrual,
  });
}

/** The periods that end after `since`, counted back from the maturity, so that a short one comes first. */
export function schedule(terms: ScheduleTerms): Period[] {
  const { firstCoupon, lastCoupon, maturity, origin, adjust, since = 0 } = terms;
  const start = adjust && terms.start ? momentOn(adjust(nearestDay(terms.start, origin)), origin) : terms.start;
  const cycle = cycleOf(terms);
  const periodOf = periodMaker(terms, cycle);
  const earliest = Math.max(start?.time ?? since, since);
  const periods: Period[] = [];
  if (lastCoupon) {
    const edges = [lastCoupon];
    while (edges[edges.length - 1].time < maturity.time - INSTANT) edges.push(cycle.before(-edges.length));
    periods.push(periodOf(lastCoupon, maturity, edges));
  }
  for (let count = 1, end = cycle.before(0); periods.length === 0 || end.time > earliest + INSTANT; count++) {
    const regular = cycle.before(count);
    if (start && (regular.time <= start.time + INSTANT || (firstCoupon && isSame(end, firstCoupon)))) {
      const edges = [regular, end];
      while (edges[0].time > start.time + INSTANT) edges.unshift(cycle.before(count + edges.length - 1));
      periods.push(periodOf(start, end, edges));
      break;
    }
    const startsNow = Math.abs(regular.time) <= INSTANT;
    periods.push(startsNow ? periodOf({ ...regular, time: 0 }, end, [regular, end]) : periodOf(regular, end));
    end = regular;
  }
  return periods.reverse();
}
