import type { Diagnosed } from "../../diagnostics/diagnostic.js";
import type { Credit } from "../../model/credit.js";
import type { ModelSpec } from "../../model/spec.js";

/** A quote of a credit default swap, in decimals. Give one of `parSpread`, `quotedSpread` and `upfront`. */
export interface CreditQuote {
  /** Quotes without one belong to the issuer named `issuer`. */
  readonly issuer?: string;
  /** A tenor or a date makes the standard contract. Years make plain quarters from time 0. */
  readonly maturity: number | string;
  /** The coupon at which the swap is worth 0. */
  readonly parSpread?: number;
  /** The spread that stands for an upfront at one flat intensity. It needs `coupon`. */
  readonly quotedSpread?: number;
  /** Clean, per unit, and paid by the buyer of protection. It needs `coupon`. */
  readonly upfront?: number;
  readonly coupon?: number;
  /** The same for all of an issuer's quotes. */
  readonly recovery?: number;
}

export interface MarketCredit {
  /** The trade date, as YYYY-MM-DD. */
  readonly date?: string;
  readonly quotes: readonly CreditQuote[];
}

/** The Black volatility of an option on a credit default swap. */
export interface CreditVolatility {
  /** Without one, the quote holds for every issuer that has none of its own. */
  readonly issuer?: string;
  readonly expiry: number | string;
  /** Of the swap, as for one that is traded today. */
  readonly maturity?: number | string;
  /** In place of `maturity`: the swap's length, as for one that is traded at the expiry. */
  readonly tenor?: number | string;
  /** The forward spread by default. */
  readonly strike?: number;
  readonly volatility: number;
}

export interface CreditFitOptions {
  /** The intensity's mean reversion, which quotes do not determine. */
  readonly kappa?: number;
  /** The intensity's volatility, as in σ·√x·dW. */
  readonly sigma?: number;
  /** A model of the spread, as `estimateModel` makes from its history. It gives κ, and σ once divided by √(1 − recovery). */
  readonly base?: Partial<ModelSpec>;
  /** For issuers whose quotes have none; 0.4 by default. */
  readonly recovery?: number;
  /** They give σ, and with two expiries or maturities κ too, unless those are given. */
  readonly volatilities?: readonly CreditVolatility[];
  /** The trade date; by default that of the quotes, or else that of the model. */
  readonly date?: string;
  /** Leaves out an issuer that cannot be fitted, with a warning. */
  readonly keepGoing?: boolean;
  /** Told the share of the issuers that is done. */
  readonly onProgress?: (share: number) => void;
}

export interface CreditRow {
  readonly issuer: string;
  /** The maturity as it was quoted. */
  readonly tenor: string;
  /** In years. */
  readonly maturity: number;
  /** The spread or the upfront. */
  readonly quote: number;
  /** The model's, in the same form. */
  readonly fitted: number;
  /** Fitted less quote, in basis points. */
  readonly missBp: number;
  /** The chance of no default before the maturity. */
  readonly survival: number;
  /** The forward intensity, from the maturity before to this one. */
  readonly intensity: number;
}

export interface CreditFit extends Diagnosed {
  readonly credit: Credit;
  readonly rows: readonly CreditRow[];
}
