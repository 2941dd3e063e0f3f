import { BOND_CONVENTIONS, type BondConvention, SWAP_CONVENTIONS, type SwapConvention } from "../dates/convention.js";
import { checkDate } from "../dates/day.js";
import { badArgument, checkChoice } from "../diagnostics/checks.js";
import type { Model } from "../model/model.js";
import { VALUE_OPTIONS, type ValueOptions, valueTrade } from "../pricing/value.js";
import type { TradeDefaults } from "./defaults.js";
import type { BookSettings } from "./outcome.js";

export interface BookOptions extends ValueOptions {
  /** For the trades that have none: one for bonds, one for swaps, or one of each. */
  readonly convention?: BondConvention | SwapConvention | readonly (BondConvention | SwapConvention)[];
  /** Closed days, as YYYY-MM-DD, that are added to the calendar of every trade that has dates or follows business days. */
  readonly holidays?: readonly string[];
  /** Adds a last row, with the id `total`: sums, and the duration and convexity of the whole. */
  readonly total?: boolean;
  /** Leaves out each bad trade with a warning. A total's id then starts with `partial total`. */
  readonly keepGoing?: boolean;
  /** Adds a column for each figure that a table of bonds has of its own, such as its yield: ours less the file's. */
  readonly differences?: boolean;
}

export const BOOK_OPTIONS = [...VALUE_OPTIONS, "convention", "holidays", "total", "keepGoing", "differences"];

export function defaultsOf({ convention = [], holidays }: Pick<BookOptions, "convention" | "holidays">): TradeDefaults {
  const conventions: string[] = [convention].flat();
  for (const name of conventions) checkChoice("convention", name, [...BOND_CONVENTIONS, ...SWAP_CONVENTIONS]);
  for (const family of [BOND_CONVENTIONS, SWAP_CONVENTIONS]) {
    if (family.filter((name) => conventions.includes(name)).length > 1)
      throw badArgument("convention", "at most one for bonds and one for swaps", conventions.join());
  }
  if (holidays !== undefined && !Array.isArray(holidays)) throw badArgument("holidays", "a list of dates", holidays);
  for (const holiday of holidays ?? []) checkDate("holidays", holiday);
  return { conventions, holidays };
}

/** Checks the options once, so that a bad one is not blamed on every trade. */
export function settingsOf(model: Model, given: BookOptions, listsCashFlows = false): BookSettings {
  for (const name of ["total", "keepGoing", "differences"] as const)
    if (typeof (given[name] ?? false) !== "boolean") throw badArgument(name, "true or false", given[name]);
  const names = VALUE_OPTIONS.filter((name) => given[name] !== undefined);
  const options: ValueOptions = Object.fromEntries(names.map((name) => [name, given[name]]));
  valueTrade(model, { type: "zero", maturity: 0 }, options);
  return { ...defaultsOf(given), options, listsCashFlows };
}
