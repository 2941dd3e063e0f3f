import type { Adjustment, AnyCalendarName } from "./convention.js";
import { type Day, partsOf } from "./day.js";
import { HOLIDAYS, SATURDAY, SUNDAY, weekdayOf } from "./holidays.js";

/** Open days are worked out for a block of 2^10 days at a time, and kept. */
const BLOCK_BITS = 10;
const blocks: Partial<Record<AnyCalendarName, Map<number, Uint8Array>>> = {};
const NO_HOLIDAYS: ReadonlySet<Day> = new Set();

/** 1 for each day of a block on which the market is open. */
function openDays(name: AnyCalendarName, block: number): Uint8Array {
  const first = block << BLOCK_BITS;
  const [year] = partsOf(first);
  const holidays = new Set([year, year + 1, year + 2, year + 3].flatMap(HOLIDAYS[name]));
  const isOpen = (day: Day): boolean => weekdayOf(day) !== SATURDAY && weekdayOf(day) !== SUNDAY && !holidays.has(day);
  return new Uint8Array(1 << BLOCK_BITS).map((_, n) => Number(isOpen(first + n)));
}

/** Which days are business days. Saturdays and Sundays never are. */
export class Calendar {
  private readonly blocks: Map<number, Uint8Array>;

  /** `holidays` are closed besides the market's own. */
  constructor(
    readonly name: AnyCalendarName,
    private readonly holidays: ReadonlySet<Day> = NO_HOLIDAYS,
  ) {
    this.blocks = blocks[name] ??= new Map();
  }

  isOpen(day: Day): boolean {
    const block = day >> BLOCK_BITS;
    let open = this.blocks.get(block);
    if (!open) {
      open = openDays(this.name, block);
      this.blocks.set(block, open);
    }
    return open[day & (open.length - 1)] === 1 && (this.holidays.size === 0 || !this.holidays.has(day));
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
