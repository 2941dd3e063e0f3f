import type { TradeDefaults } from "../../book/defaults.js";
import type { BookSettings } from "../../book/outcome.js";
import { BOND_CONVENTIONS, SWAP_CONVENTIONS } from "../../dates/convention.js";
import { checkDate } from "../../dates/day.js";
import { badArgument, checkChoice } from "../../diagnostics/checks.js";
import type { Model } from "../../model/model.js";
import { type ValueOptions, valueTrade } from "../../pricing/value.js";
import { READ_OPTIONS } from "../source.js";
import type { TradeFileOptions } from "./values.js";

const VALUE_OPTIONS = ["date", "risk", "keyRates", "vegaBuckets", "fixings"] as const;
export const BOOK_OPTIONS = [...READ_OPTIONS, ...VALUE_OPTIONS, "convention", "holidays", "total", "keepGoing"];

export function defaultsOf({
  convention = [],
  holidays,
}: Pick<TradeFileOptions, "convention" | "holidays">): TradeDefaults {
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
export function settingsOf(model: Model, given: TradeFileOptions, listsCashFlows = false): BookSettings {
  for (const name of ["total", "keepGoing"] as const)
    if (typeof (given[name] ?? false) !== "boolean") throw badArgument(name, "true or false", given[name]);
  const names = VALUE_OPTIONS.filter((name) => given[name] !== undefined);
  const options: ValueOptions = Object.fromEntries(names.map((name) => [name, given[name]]));
  valueTrade(model, { type: "zero", maturity: 0 }, options);
  return { ...defaultsOf(given), options, listsCashFlows };
}
