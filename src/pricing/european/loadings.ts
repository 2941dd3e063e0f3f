import { BoundedCache, perOwner } from "../../numerics/cache.js";
import type { Payment } from "../../trades/contract.js";
import { type Loading, loadingOf, type Market } from "../market.js";

/** More than a grid of quotes has. */
const KEPT_EXPIRIES = 64;
/** For each expiry: monthly payments for over 40 years. */
const KEPT_BONDS = 512;

/** By expiry, and then by maturity. */
const keptBonds = perOwner((_: Market) => new BoundedCache<number, Map<number, Loading>>(KEPT_EXPIRIES, () => 1));

/** `loadingOf` each payment. Options of one expiry pay on much the same dates, so each bond is solved once. */
export function loadingsAt(market: Market, expiry: number, payments: readonly Payment[]): Loading[] {
  if (payments.length === 1) return [loadingOf(market, expiry, payments[0])];
  const bonds = keptBonds(market).get(expiry, () => new Map());
  return payments.map((payment) => {
    const { time, amount, growth } = payment;
    if (growth) return loadingOf(market, expiry, payment);
    let bond = bonds.get(time);
    if (!bond) {
      bond = loadingOf(market, expiry, { time, amount: 1 });
      if (bonds.size < KEPT_BONDS) bonds.set(time, bond);
    }
    return { weight: amount * bond.weight, B: bond.B, error: bond.error };
  });
}
