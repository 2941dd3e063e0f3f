import type { Adjustment, AnyCalendarName } from "./convention.js";
import { type Day, partsOf } from "./day.js";
import { HOLIDAYS, SATURDAY, SUNDAY, weekdayOf } from "./holidays.js";

/** Holidays are worked out for a block of 2^10 days at a time, and kept. */
const BLOCK_BITS = 10;
const blocks: Partial<Record<AnyCalendarName, Map<number, ReadonlySet<Day>>>> = {};

function holidaysAround(name: AnyCalendarName, day: Day): ReadonlySet<Day> {
  blocks[name] ??= new Map();
  const block = day >> BLOCK_BITS;
  let holidays = blocks[name].get(block);
  if (!holidays) {
    const [year] = partsOf(block << BLOCK_BITS);
    holidays = new Set([year, year + 1, year + 2, year + 3].flatMap(HOLIDAYS[name]));
    blocks[name].set(block, holidays);
  }
  return holidays;
}

/** Which days are business days. Saturdays and Sundays never are. */
export class Calendar {
  /** `holidays` are closed besides the market's own. */
  constructor(
    readonly name: AnyCalendarName,
    private readonly holidays: ReadonlySet<Day> = new Set(),
  ) {}

  isOpen(day: Day): boolean {
    const weekday = weekdayOf(day);
    if (weekday === SATURDAY || weekday === SUNDAY) return false;
    return !this.holidays.has(day) && !holidaysAround(this.name, day).has(day);
  }

  adjust(day: Day, rule: Adjustment): Day {
    if (rule === "unadjusted" || this.isOpen(day)) return day;
    const next = this.advance(day, 1);
    const isBack = rule === "preceding" || (rule === "modified-following" && partsOf(next)[1] !== partsOf(day)[1]);
    return isBack ? this.advance(day, -1) : next;
  }

  /** So many business days later, or earlier if negative. 0 is the day itself, or the next that is open. */
  advance(from: Day, count: number): Day {
    if (count === 0) return this.adjust(from, "following");
    let day = from;
    for (let left = Math.abs(count); left > 0; ) {
      day += Math.sign(count);
      if (this.isOpen(day)) left--;
    }
    return day;
  }
}
