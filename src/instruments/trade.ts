/** Years from time 0, or a date as YYYY-MM-DD if the model has a date or one is given. */
export type Time = number | string;

export const DAY_COUNTS = ["ACT/ACT ICMA", "ACT/365F", "ACT/360", "30/360"] as const;
export type DayCount = "ACT/ACT ICMA" | "ACT/365F" | "ACT/360" | "30/360";

export interface TradeTerms {
  readonly id?: string;
  /** 1 by default; negative for a short position. */
  readonly notional?: number;
  readonly maturity: Time;
}

/** Periods count back from the maturity, so a short one comes first. */
export interface Periods {
  /** Payments a year. */
  readonly frequency: number;
  /** `ACT/ACT ICMA` by default, under which a whole period is 1/frequency. */
  readonly dayCount?: DayCount;
}

export interface ZeroTrade extends TradeTerms {
  readonly type: "zero";
}

/** Call and put prices are clean, per unit of face. Each right holds on its first date and every later coupon date. */
export interface BondTrade extends TradeTerms, Periods {
  readonly type: "bond";
  readonly coupon: number;
  /** When interest starts to accrue. Without it, the next coupon is a whole one. */
  readonly start?: Time;
  readonly firstCall?: Time;
  readonly callPrice?: number;
  readonly firstPut?: Time;
  readonly putPrice?: number;
}

/** The right to trade the payments after `expiry` for `strike`, in cash per unit of face. */
export interface BondOptionTrade extends TradeTerms, Partial<Periods> {
  readonly type: "bond-option";
  readonly right: "call" | "put";
  readonly expiry: Time;
  readonly strike: number;
  readonly coupon?: number;
}

/** Each period's simple rate is fixed at its start and paid at its end. */
export interface CapTrade extends TradeTerms, Periods {
  readonly type: "cap" | "floor";
  readonly start: Time;
  readonly strike: number;
}

/** The right to enter a swap from then to `maturity`: at `expiry`, or if Bermudan at any later period start too. */
export interface SwaptionTrade extends TradeTerms, Periods {
  readonly type: "swaption";
  readonly right: "payer" | "receiver";
  readonly expiry: Time;
  readonly strike: number;
  /** `european` by default. */
  readonly exercise?: "european" | "bermudan";
}

export type Trade = ZeroTrade | BondTrade | BondOptionTrade | CapTrade | SwaptionTrade;
