// A risky bond with calls or puts, as an ordinary contract on a market whose short rate is r + λ. The grid then runs in
// rates and intensity together, so that an issuer calls when its credit improves.

import { EcirError } from "../../diagnostics/errors.js";
import { partition } from "../../model/partition.js";
import { lastAtMost, sortedUnique, strictlyBetween } from "../../numerics/sorted.js";
import type { Contract, Payment } from "../../trades/contract.js";
import { terminationsOf } from "../../trades/terminations.js";
import { discountTo, type Market } from "../market.js";
import { paidOnDefault } from "./callable-recovery.js";

/** What a default pays, from the end of the claim before this one until `to`. */
export interface Claim {
  readonly to: number;
  readonly amount: number;
}

/** The grid has no more axes. */
const MAX_FACTORS = 3;
/** In years. With such panels, and with κ or λ times a panel at most this, the recovery is good to about 1e-7. */
const WIDEST_PANEL = 0.5;
/** In years. It bounds the work for an absurd κ or λ. */
const NARROWEST_PANEL = 1 / 64;

/** The market on which a payment needs the issuer's survival. It keeps the tolerance of `rates`. */
export function jointMarket(rates: Market, intensity: Market): Market {
  const factors = [...rates.factors, ...intensity.factors];
  if (factors.length <= MAX_FACTORS) return { ...rates, factors, discounts: new Map(), parts: { rates, intensity } };
  const limit = `a callable or puttable bond with an issuer is valued with up to ${MAX_FACTORS} factors in all`;
  const counts = `the rates have ${rates.factors.length} and the issuer's intensity has ${intensity.factors.length}`;
  throw new EcirError("unsupported", `${limit}, but ${counts}`, { field: "factors" });
}

function widestPanel(market: Market, maturity: number): number {
  const kappas = market.factors.map(({ dynamics }) => dynamics.kappa);
  const fastest = partition(kappas, 0, maturity).reduce((most, { peaks }) => Math.max(most, ...peaks), 1);
  const soon = Math.min(maturity, WIDEST_PANEL);
  const rate = -Math.log(discountTo(market, soon).price) / soon;
  return Math.max(NARROWEST_PANEL, WIDEST_PANEL / Math.max(fastest, 4 * rate));
}

/**
 * The bond with its recovery, for a {@link jointMarket}. A bond that is called or put with
 * notice is still at risk, and still has its recovery, until the price is paid.
 */
export function withRecovery(market: Market, contract: Contract, claims: readonly Claim[]): Contract {
  const rights = terminationsOf(contract);
  const ends = claims.map(({ to }) => to);
  const maturity = ends.at(-1) ?? 0;
  const widest = maturity > 0 ? widestPanel(market, maturity) : WIDEST_PANEL;
  const starts = [0, ...ends.slice(0, -1)];
  const recovery = (start: number, end: number, cuts: readonly number[]): Payment[] => {
    const last = Math.min(maturity, end);
    if (!(last > start)) return [];
    const edges = [start, ...strictlyBetween(cuts, start, last), last];
    return edges.slice(1).flatMap((to, n) => {
      const { amount } = claims[lastAtMost(starts, edges[n])];
      return paidOnDefault(market, edges[n], to, amount, widest);
    });
  };
  const cuts = sortedUnique([...ends, ...rights.map(({ expiry }) => expiry)]);
  return {
    payments: [...contract.payments, ...recovery(0, maturity, cuts)],
    europeans: [],
    early: [],
    terminations: rights.map((right) => {
      const paid = right.payments.reduce((last, { time }) => Math.max(last, time), right.expiry);
      return { ...right, payments: [...right.payments, ...recovery(right.expiry, paid, ends)] };
    }),
  };
}
