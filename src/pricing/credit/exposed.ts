// What the pricers need of any trade that depends on a default.

import { type Diagnostic, note, placed, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { command, phrase } from "../../diagnostics/phrase.js";
import type { Credit, Issuer } from "../../model/credit.js";
import { stillDefault } from "../../model/defaults.js";
import type { Payment } from "../../trades/contract.js";
import type { CdsFigures, CdsOptionFigures } from "../../trades/credit/trade.js";
import type { SpreadMove } from "./spread-risk.js";
import type { Survival } from "./survival.js";

/** Per unit of notional. */
export interface Exposed {
  /** The value at a spread, with the intensity of `move` added to the issuer's. Only its slope in the move is used. */
  valueAfter(move: Survival, spread: number): number;
  moves(): readonly SpreadMove[];
  /** What the holder gets on a default now. */
  readonly onDefault: number;
  /** For a listing: each promised payment with the chance that it is made, and what a default is expected to pay. */
  flows(): {
    readonly promised: readonly (Payment & { readonly chance: number })[];
    readonly onDefault: Partial<Record<DefaultPayment, readonly Payment[]>>;
  };
  figures?(): Partial<CdsFigures & CdsOptionFigures>;
  /** Of the value, beyond the error of discounting what it is expected to pay. */
  readonly error?: number;
}

export type DefaultPayment = "recovery" | "protection" | "accrued";

export const INDEPENDENT = note("approximation", "credit and rates are taken as independent, and recovery as fixed");

export function creditDateDoubt(credit: Credit | undefined, date: string | undefined): Diagnostic[] {
  return credit?.date === undefined || date === undefined || credit.date === date
    ? []
    : [warning("date", `the credit file is of ${credit.date}, but is used as if it were of ${date}`)];
}

/** The change in a value, to first order in the move, from the worth of what needs survival to each time. */
export function changeAfter(exposures: ReadonlyMap<number, number>, move: Survival): number {
  let change = 0;
  for (const [time, worth] of exposures) change -= worth * move.hazard(time);
  return change;
}

/** For the value of an option, a callable or a puttable. */
export function guessedIssuerDoubts(issuer: string, { intensity }: Issuer): Diagnostic[] {
  const named = stillDefault(intensity).map((name) => `${name} = ${show(intensity[name])}`);
  if (named.length === 0) return [];
  const cause = `the intensity's ${named.join(" and ")} ${named.length > 1 ? "are defaults" : "is a default"}`;
  const cure = phrase`${command("credit")} takes them as given, from a history of spreads, or from option volatilities`;
  const doubt = warning("assumed", phrase`${cause}, so the values of options, calls and puts rest on a guess; ${cure}`);
  return [placed(doubt, `issuer ${show(issuer)}`)];
}
