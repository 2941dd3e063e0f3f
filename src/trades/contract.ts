// What is owed: every trade as payments, European options on payments, and rights of early exercise.

import type { Day } from "../dates/day.js";

export interface Payment {
  readonly time: number;
  readonly amount: number;
  /** For a floating payment: the amount grows at the short rate between these times, which end by `time`. */
  readonly growth?: readonly [from: number, to: number];
  /** On a market of rates and an intensity: the time to which the issuer must survive, if that is not `time`. */
  readonly survival?: number;
  /** For the listing of cash flows. */
  readonly day?: Day;
  readonly kind?: "coupon" | "principal" | "fixed" | "floating";
}

/**
 * The right to buy (a call) or sell (a put) some payments at `expiry`, for `strike` paid then. No payment is made, or
 * starts to grow, before the expiry. As rates rise, their worth must cross the strike once at most, and from above.
 */
export interface Right {
  readonly expiry: number;
  readonly payments: readonly Payment[];
  readonly strike: number;
  readonly isCall: boolean;
  /** Whether the other side holds it, as an issuer does a call. */
  readonly isShort?: boolean;
}

/** A European right, and the rate that Black's or Bachelier's model would take as its underlying. */
export interface European extends Right {
  /** For an option on a rate: what 1 of that rate pays, and the rate at which it is struck. */
  readonly rate?: { readonly annuity: readonly Payment[]; readonly strike: number };
  /** For a caplet or floorlet: its worth at the expiry is fixed as one sum, which is paid with the last of the payments. */
  readonly isPaidInCash?: boolean;
}

/**
 * A caplet (a call) or floorlet in arrears. The amount grows at the short rate, and at `time` a call pays its excess
 * over the strike, and a put its shortfall. Both numbers are above 0.
 */
export interface GrowthOption extends Required<Pick<Payment, "time" | "amount" | "growth">> {
  readonly strike: number;
  readonly isCall: boolean;
  /** As for a {@link European}, with the start of the rate's period, which may be past. */
  readonly rate: NonNullable<European["rate"]> & { readonly start: number };
}

/** The right to end the contract: its `payments` after `expiry` lapse, and the holder gets these in their place. */
export interface Termination {
  readonly expiry: number;
  readonly payments: readonly Payment[];
  readonly isShort: boolean;
}

/** What a buyer pays for a contract, and when. */
export interface Purchase {
  readonly time: number;
  readonly dirtyPrice: number;
}

export interface Contract {
  readonly payments: readonly Payment[];
  readonly europeans: readonly European[];
  readonly growthOptions?: readonly GrowthOption[];
  /** By expiry, on at most 600 dates. Using one ends them all. */
  readonly early: readonly Right[];
  /** In place of `early`, for rights that hold on every day: each lists only the few payments that it brings. */
  readonly terminations?: readonly Termination[];
}

export function hasOptions({ europeans, growthOptions = [], early, terminations = [] }: Contract): boolean {
  return europeans.length + growthOptions.length + early.length + terminations.length > 0;
}
