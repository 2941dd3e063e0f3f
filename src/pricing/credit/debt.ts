// A bond, zero or floater whose issuer may default: Σ cᵢ·P(Tᵢ)·Q(Tᵢ) + R·∫ face·P·(−dQ).

import { EcirError } from "../../diagnostics/errors.js";
import type { Issuer } from "../../model/credit.js";
import { total } from "../../numerics/sums.js";
import { type Contract, hasOptions, type Payment } from "../../trades/contract.js";
import type { Pricer } from "../../trades/kind.js";
import { sure } from "../../trades/parts.js";
import { atSpread } from "../../trades/spread.js";
import { impliedSpread } from "../implied-spread.js";
import { type Market, presentValue } from "../market.js";
import { priceContract } from "../price-contract.js";
import { defaultsBetween } from "./default-nodes.js";
import type { Exposed } from "./exposed.js";
import type { SpreadMove } from "./spread-risk.js";
import { chanceOf, knotsOf, moved, type Survival, survivalOf } from "./survival.js";

/** What a default pays, from the end of the claim before this one until `to`. */
export interface Claim {
  readonly to: number;
  readonly amount: number;
}

/** A contract that the ordinary pricers can value, and the market to value it on. */
export interface Priceable {
  readonly market: Market;
  readonly contract: Contract;
}

/** The recovery on the principal that is still to be paid. A zero's one payment has no kind. */
function claimsOf({ payments }: Contract, recovery: number): Claim[] {
  const principals = payments.filter(({ kind = "principal" }) => kind === "principal");
  let face = total(principals.map(({ amount }) => amount));
  return principals.map(({ time, amount }) => {
    const claim = { to: time, amount: recovery * face };
    face -= amount;
    return claim;
  });
}

function recoveries(market: Market, claims: readonly Claim[], survival: Survival): Payment[] {
  const knots = knotsOf(market.factors, claims.at(-1)?.to ?? 0);
  return claims.flatMap(({ to, amount }, n) =>
    defaultsBetween(survival, claims[n - 1]?.to ?? 0, to, knots).map(({ time, weight }) => ({
      time,
      amount: amount * weight,
    })),
  );
}

/** A bond with calls or puts. `move` is an intensity to add to the issuer's, for cs01. */
function withRights(
  _market: Market,
  _issuer: Issuer,
  _contract: Contract,
  _claims: readonly Claim[],
  _move?: Survival,
): Priceable {
  throw new EcirError("unsupported", "a bond with calls or puts cannot be valued with an issuer", { field: "issuer" });
}

/** The contract as its holder expects it, given that the issuer may default. */
export function expectedDebt(market: Market, issuer: Issuer, contract: Contract, move?: Survival): Priceable {
  const claims = claimsOf(contract, issuer.recovery);
  if (hasOptions(contract)) return withRights(market, issuer, contract, claims, move);
  const own = survivalOf(issuer.intensity);
  const survival = move ? moved(own, move) : own;
  const paid = contract.payments.map((one) => ({ ...one, amount: one.amount * chanceOf(survival, one.time) }));
  return { market, contract: sure([...paid, ...recoveries(market, claims, survival)]) };
}

const valueAt = ({ market, contract }: Priceable, spread: number): number =>
  priceContract(market, atSpread(contract, spread)).value;

/** A purchase is paid for even if the issuer defaults before it settles, so `worth` stays free of risk. */
export function riskyPricer(market: Market, issuer: Issuer): Pricer {
  return {
    worth: (payments) => presentValue(market, payments).value,
    value: (contract, spread) => valueAt(expectedDebt(market, issuer, contract), spread),
    impliedSpread(contract, purchase) {
      const expected = expectedDebt(market, issuer, contract);
      return impliedSpread(expected.market, expected.contract, purchase);
    },
  };
}

export function exposedDebt(market: Market, issuer: Issuer, contract: Contract, moves: readonly SpreadMove[]): Exposed {
  const survival = survivalOf(issuer.intensity);
  const claims = claimsOf(contract, issuer.recovery);
  return {
    valueAfter: (move, spread) => valueAt(expectedDebt(market, issuer, contract, move), spread),
    isRough: hasOptions(contract),
    moves: () => moves,
    onDefault: claims[0]?.amount ?? 0,
    flows: () => ({
      promised: contract.payments.map((payment) => ({ ...payment, chance: chanceOf(survival, payment.time) })),
      onDefault: { recovery: recoveries(market, claims, survival) },
    }),
  };
}
