// The conventions and holidays that are given for a whole file.

import { CURRENCIES } from "../dates/convention.js";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import type { Family } from "../trades/kind.js";
import { tradeKind } from "../trades/kinds.js";
import type { Trade } from "../trades/trade.js";

/** For the trades that have none of their own. */
export interface TradeDefaults {
  readonly conventions: readonly string[];
  readonly holidays?: readonly string[];
}

/** The trade's family, if it is one that takes the defaults. */
function familyOf(trade: Trade): Family<Trade> | undefined {
  const family = tradeKind(trade?.type)?.family;
  return family?.takesConvention?.(trade) === false ? undefined : family;
}

function conventionOf(
  trade: Trade,
  family: Family<Trade> | undefined,
  conventions: readonly string[],
): string | undefined {
  return (
    (trade as { convention?: string }).convention ?? conventions.find((name) => family?.conventions.includes(name))
  );
}

/** A default convention goes to the trades of its family. Holidays are added to those of each trade that takes them. */
export function withDefaults(trade: Trade, { conventions, holidays }: TradeDefaults): Trade {
  const family = conventions.length > 0 || holidays ? familyOf(trade) : undefined;
  if (!family) return trade;
  const own = trade as { holidays?: unknown };
  const convention = conventionOf(trade, family, conventions);
  // A field that is added after a spread gives each copy a shape of its own, which slows all that reads it.
  const withConvention = Object.assign({ convention, ...trade }, { convention }) as Trade;
  if (!holidays || !family.takesHolidays(withConvention)) return withConvention;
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
    if (tradeKind(trade.type)?.family?.takesHolidays(withDefaults(trade, { conventions }))) return;
    if (this.count++ === 0) this.first = id;
  }

  doubts(): Diagnostic[] {
    if (this.count === 0) return [];
    const trades = `${this.count === 1 ? "trade" : `${this.count} trades, first`} ${show(this.first)}`;
    const reach =
      "bonds whose maturity is a date, and swaps, swaptions, caps, floors and floaters with a date or a convention";
    return [warning("left-out", `the holidays are not used for ${trades}; they apply to ${reach}`)];
  }
}

/** That of a checked trade's convention, if it has one. */
export function currencyOf(trade: Trade, { conventions }: TradeDefaults): string | undefined {
  const convention = conventionOf(trade, familyOf(trade), conventions) as keyof typeof CURRENCIES | undefined;
  return convention && CURRENCIES[convention];
}
