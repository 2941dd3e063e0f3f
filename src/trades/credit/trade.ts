import type { TradeTerms, TradeTime } from "../terms.js";

/** A credit default swap. A maturity that is a date or a tenor makes ISDA's standard contract; one in years, plain quarters. */
export interface CdsTrade extends Omit<TradeTerms, "spread"> {
  readonly type: "cds";
  /** Of protection. */
  readonly right: "buyer" | "seller";
  readonly coupon: number;
  /** A name in the option `credit`. Without one, the swap is valued at the flat intensity of its quote. */
  readonly issuer?: string;
  /** The issuer's by default, or else 0.4. */
  readonly recovery?: number;
  /** The coupon at which one flat intensity gives an upfront of 0. */
  readonly quotedSpread?: number;
  /** In place of `quotedSpread`. Clean, per unit of notional, and paid by the buyer. */
  readonly marketUpfront?: number;
}

/** The right to enter a credit default swap at the expiry, with the strike as its coupon. It lapses on an earlier default. */
export interface CdsOptionTrade extends Omit<TradeTerms, "spread" | "maturity"> {
  readonly type: "cds-option";
  /** A payer may buy protection, and a receiver may sell it. */
  readonly right: "payer" | "receiver";
  readonly expiry: TradeTime;
  /** Of the swap, as for one that is traded today. */
  readonly maturity?: TradeTime;
  /** In place of `maturity`: the swap's length, as for one that is traded at the expiry. */
  readonly tenor?: number | string;
  readonly strike: number;
  /** A name in the option `credit`. */
  readonly issuer: string;
}

/** An option also has `parSpread`, which is the forward one of its swap. */
export interface CdsOptionFigures {
  /** Of the forward spread. NaN if the time value is lost in rounding. */
  readonly blackVolatility: number;
  /** The derivative in the σ of the issuer's intensity, times the notional. `vega` is that in the σ of the rates. */
  readonly creditVega: number;
}

/** Upfronts are clean, per unit of notional, and paid by the buyer at settlement. */
export interface CdsFigures {
  /** The coupon at which `upfront` would be 0. */
  readonly parSpread: number;
  /** The model's. */
  readonly upfront: number;
  /** These two are the trade's quote in both forms. With no quote, they are the model's upfront in both. */
  readonly marketUpfront: number;
  readonly quotedSpread: number;
  /** Per unit of notional. The seller pays it back at settlement. */
  readonly accruedPremium: number;
  /** What the holder pays at settlement: `marketUpfront` less `accruedPremium`, times the notional, for a buyer. */
  readonly cashAmount: number;
}

/** Of a trade that depends on a default, times its notional. */
export interface CreditRisk {
  /** The derivative in a rise of all the issuer's par spreads, times one basis point. */
  readonly cs01: number;
  /** What the holder gains if the issuer defaults now. */
  readonly jumpToDefault: number;
}

/**
 * With `risk`: `cs01At5Y` and so on, for the par spread of each of the issuer's swaps. They add up to `cs01`. Only the
 * usual tenors are declared, since an index signature would stop a user's own interface from being a `Valuation`.
 */
export type CreditRiskParts = {
  readonly [Tenor in
    | "3M"
    | "6M"
    | "9M"
    | `${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 12 | 15 | 20 | 25 | 30}Y` as `cs01At${Tenor}`]?: number;
};

export const CDS_COLUMNS = ["parSpread", "upfront", "marketUpfront", "quotedSpread", "accruedPremium", "cashAmount"];
export const CREDIT_RISK_COLUMNS = ["cs01", "jumpToDefault"];
export const CDS_OPTION_COLUMNS = ["blackVolatility", "creditVega"];
