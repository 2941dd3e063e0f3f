import { type Contract, hasOptions, type Payment, type Purchase } from "../trades/contract.js";
import { flatRate } from "../trades/flat-rate.js";
import { discountTo, type Market, presentValue } from "./market.js";

/** The implied spread of a contract with no options: the yield of its present values. NaN if it needs a search. */
export function plainSpread(market: Market, contract: Contract, { time, dirtyPrice }: Purchase): number {
  if (hasOptions(contract)) return Number.NaN;
  const worthOf = (payment: Payment): number =>
    payment.growth ? presentValue(market, [payment]).value : payment.amount * discountTo(market, payment.time).price;
  const [times, amounts]: number[][] = [[], []];
  for (const payment of contract.payments) {
    times.push(payment.time - time);
    amounts.push(worthOf(payment));
  }
  return flatRate({ times, amounts }, dirtyPrice * discountTo(market, time).price);
}
