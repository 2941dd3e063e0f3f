// What an option on a credit default swap is expected to pay, which gives its risk. The exercise boundary is optimal,
// so its own move adds nothing to a first derivative.

import type { Issuer } from "../../model/credit.js";
import { total } from "../../numerics/sums.js";
import type { Contract } from "../../trades/contract.js";
import type { Deal } from "../../trades/kind.js";
import { sure } from "../../trades/parts.js";
import { addEuropeanRisk } from "../european/european-risk.js";
import { discountTo, type Market, marketOf, presentValue } from "../market.js";
import { Sensitivities } from "../sensitivities.js";
import { changeAfter, type Exposed } from "./exposed.js";
import { ForwardSwap } from "./option.js";
import type { SpreadMove } from "./spread-risk.js";

export function expectedOption(
  market: Market,
  { trade, forward: { expiry, contract } }: NonNullable<Deal["cdsOption"]>,
  { issuer, moves }: { readonly issuer: Issuer; readonly moves: readonly SpreadMove[] },
): { contract: Contract; exposed: Exposed } {
  const { strike, notional = 1 } = trade;
  const swap = new ForwardSwap(market, issuer, expiry, contract);
  const priced = swap.option(strike, trade.right === "payer");
  const sum = new Sensitivities(marketOf(issuer.intensity), [0]);
  addEuropeanRisk(sum, priced.right, priced.pair.inverted);
  const { exposures, gradients = [] } = sum.finish();

  // By time: the chance of exercise and of survival until then, negative for a receiver, who sells the protection.
  const chances = new Map<number, number>();
  for (const { time, amount } of [...priced.right.payments, { time: expiry, amount: -priced.right.strike }])
    chances.set(time, amount === 0 ? 0 : -(exposures.get(time) ?? 0) / amount);
  const amounts = new Map<number, number>();
  for (const { time, survival, amount } of swap.payments(strike))
    amounts.set(time, (amounts.get(time) ?? 0) + amount * (chances.get(survival) ?? 0));
  const payments = [...amounts].map(([time, amount]) => ({ time, amount }));
  // They come from another integral than the value, and may differ from it by the error of either.
  const rest = (priced.value - presentValue(market, payments).value) / discountTo(market, expiry).price;

  return {
    contract: sure(priced.value === 0 ? [] : [...payments, { time: expiry, amount: rest }]),
    exposed: {
      error: priced.error,
      valueAfter: (move) => changeAfter(exposures, move),
      moves: () => moves,
      onDefault: 0,
      flows: () => ({ promised: [], onDefault: {} }),
      figures: () => ({
        parSpread: swap.parSpread,
        blackVolatility: swap.blackVolatility(strike, priced),
        creditVega: notional * total(gradients.map(({ sigma }) => sigma[0])),
      }),
    },
  };
}
