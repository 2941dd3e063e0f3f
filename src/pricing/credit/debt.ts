// A bond, zero or floater whose issuer may default: Σ cᵢ·P(Tᵢ)·Q(Tᵢ) + R·∫ face·P·(−dQ).

import type { Issuer } from "../../model/credit.js";
import { perOwner } from "../../numerics/cache.js";
import { total } from "../../numerics/sums.js";
import { type Contract, hasOptions, type Payment } from "../../trades/contract.js";
import type { Pricer } from "../../trades/kind.js";
import { sure } from "../../trades/parts.js";
import { atSpread } from "../../trades/spread.js";
import { impliedSpread } from "../implied-spread.js";
import { type Market, marketOf, presentValue } from "../market.js";
import { priceContract } from "../price-contract.js";
import { type Claim, jointMarket, withRecovery } from "./callable.js";
import { survivalExposures } from "./callable-risk.js";
import { defaultsBetween } from "./default-nodes.js";
import { changeAfter, type Exposed } from "./exposed.js";
import type { SpreadMove } from "./spread-risk.js";
import { chanceOf, knotsOf, moved, type Survival, survivalOf } from "./survival.js";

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

/** A bond with calls or puts. It is kept, so that its value, its spread and its risk share one grid. */
const withRights = perOwner((contract: Contract) =>
  perOwner((rates: Market) =>
    perOwner(({ intensity, recovery }: Issuer): Priceable => {
      const market = jointMarket(rates, marketOf(intensity));
      return { market, contract: withRecovery(market, contract, claimsOf(contract, recovery)) };
    }),
  ),
);

/** The contract as its holder expects it, given that the issuer may default. `move` is for one without calls or puts. */
export function expectedDebt(market: Market, issuer: Issuer, contract: Contract, move?: Survival): Priceable {
  if (hasOptions(contract)) return withRights(contract)(market)(issuer);
  const claims = claimsOf(contract, issuer.recovery);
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
  const exposuresBySpread = new Map<number, Map<number, number>>();
  return {
    valueAfter(move, spread) {
      const expected = expectedDebt(market, issuer, contract, move);
      if (!hasOptions(contract)) return valueAt(expected, spread);
      const exposures = exposuresBySpread.get(spread) ?? survivalExposures(expected.market, expected.contract, spread);
      exposuresBySpread.set(spread, exposures);
      return changeAfter(exposures, move);
    },
    moves: () => moves,
    onDefault: claims[0]?.amount ?? 0,
    flows: () => ({
      promised: contract.payments.map((payment) => ({ ...payment, chance: chanceOf(survival, payment.time) })),
      onDefault: { recovery: recoveries(market, claims, survival) },
    }),
  };
}
