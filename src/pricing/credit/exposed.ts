// What the pricers need of any trade that depends on a default.

import { type Diagnostic, note, warning } from "../../diagnostics/diagnostic.js";
import type { Credit } from "../../model/credit.js";
import type { Payment } from "../../trades/contract.js";
import type { CdsFigures } from "../../trades/credit/trade.js";
import type { SpreadMove } from "./spread-risk.js";
import type { Survival } from "./survival.js";

/** Per unit of notional. */
export interface Exposed {
  /** The value at a spread, with the intensity of `move` added to the issuer's. */
  valueAfter(move: Survival, spread: number): number;
  /** Whether those values come from a grid, and so are too rough for a tiny move. */
  readonly isRough?: boolean;
  moves(): readonly SpreadMove[];
  /** What the holder gets on a default now. */
  readonly onDefault: number;
  /** For a listing: each promised payment with the chance that it is made, and what a default is expected to pay. */
  flows(): {
    readonly promised: readonly (Payment & { readonly chance: number })[];
    readonly onDefault: Partial<Record<DefaultPayment, readonly Payment[]>>;
  };
  figures?(): CdsFigures;
}

export type DefaultPayment = "recovery" | "protection" | "accrued";

export const INDEPENDENT = note("approximation", "credit and rates are taken as independent, and recovery as fixed");

export function creditDateDoubt(credit: Credit | undefined, date: string | undefined): Diagnostic[] {
  return credit?.date === undefined || date === undefined || credit.date === date
    ? []
    : [warning("date", `the credit file is of ${credit.date}, but is used as if it were of ${date}`)];
}
