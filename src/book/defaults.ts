// The conventions and holidays that are given for a whole file.

import { BOND_CONVENTIONS, CURRENCIES, SWAP_CONVENTIONS } from "../dates/convention.js";
import { show } from "../diagnostics/errors.js";
import { calendarFieldOf, firstTimeOf } from "../trades/swaps/periods.js";
import { isRateTrade } from "../trades/swaps/trade.js";
import type { Trade } from "../trades/trade.js";

/** For the trades that have none of their own. */
export interface TradeDefaults {
  readonly conventions: readonly string[];
  readonly holidays?: readonly string[];
}

const FAMILIES = new Map<unknown, readonly string[]>([
  ["bond", BOND_CONVENTIONS],
  ...["swap", "swaption", "cap", "floor", "floater"].map((type) => [type, SWAP_CONVENTIONS] as const),
]);

const isDate = (time: unknown): boolean => /^\d{4}-/.test(String(time));

/** Whether a calendar can move any of its dates. A tenor leads to a date only in a rate trade on business days. */
function takesHolidays(trade: Trade): boolean {
  if (!isRateTrade(trade)) return isDate(trade.maturity);
  return isDate(trade.maturity) || isDate(firstTimeOf(trade)[1]) || calendarFieldOf(trade) !== undefined;
}

/** A default convention goes to the trades of its family. Holidays are added to those of each trade that takes them. */
export function withDefaults(trade: Trade, { conventions, holidays }: TradeDefaults): Trade {
  const family = FAMILIES.get(trade?.type);
  if (!family || (conventions.length === 0 && !holidays)) return trade;
  const own = trade as { convention?: string; holidays?: unknown };
  const convention = own.convention ?? conventions.find((name) => family.includes(name));
  const withConvention = { ...trade, convention } as Trade;
  if (!holidays || !takesHolidays(withConvention)) return withConvention;
  const all = Array.isArray(own.holidays) ? [...own.holidays, ...holidays] : (own.holidays ?? holidays);
  return { ...withConvention, holidays: all } as Trade;
}

/** The trades of a file that the holidays given for it cannot reach. */
export class UnusedHolidays {
  private count = 0;
  private first = "";

  constructor(private readonly defaults: TradeDefaults) {}

  add(id: string, trade: Trade): void {
    const { conventions, holidays } = this.defaults;
    if (!holidays?.length) return;
    if (FAMILIES.has(trade.type) && takesHolidays(withDefaults(trade, { conventions }))) return;
    if (this.count++ === 0) this.first = id;
  }

  warnings(): string[] {
    if (this.count === 0) return [];
    const trades = `${this.count === 1 ? "trade" : `${this.count} trades, first`} ${show(this.first)}`;
    const reach =
      "bonds whose maturity is a date, and swaps, swaptions, caps, floors and floaters with a date or a convention";
    return [`the holidays are not used for ${trades}; they apply to ${reach}`];
  }
}

/** That of a checked trade's convention, if it has one. */
export function currencyOf(trade: Trade, { conventions }: TradeDefaults): string | undefined {
  const { convention } = withDefaults(trade, { conventions }) as { convention?: keyof typeof CURRENCIES };
  return convention && CURRENCIES[convention];
}
