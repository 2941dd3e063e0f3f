import type { Contract, Right } from "./contract.js";
import { priceEarlyExercise } from "./early-exercise.js";
import { priceEuropean } from "./european.js";
import { type Market, type Priced, presentValue } from "./market.js";

export interface PricedContract extends Priced {
  /** Of the European options, each on its side that is out of the money. */
  readonly timeValue: number;
  /** The value on a nearby market, by the same method. */
  reprice(market: Market): number;
}

function priceWithoutGrid(
  market: Market,
  contract: Contract,
  rights: readonly Right[],
): Omit<PricedContract, "reprice"> {
  let { value, error } = presentValue(market, contract.payments);
  let timeValue = 0;
  for (const right of rights) {
    const pair = priceEuropean(market, right);
    value += (right.isShort ? -1 : 1) * (right.isCall ? pair.call : pair.put);
    error += pair.error;
    timeValue += Math.min(pair.call, pair.put);
  }
  return { value, error, timeValue };
}

export function priceContract(market: Market, contract: Contract): PricedContract {
  const { europeans, early } = contract;
  const rights = early.length === 1 ? early : europeans;
  const exact = priceWithoutGrid(market, contract, rights);
  const repriceExact = (bumped: Market): number => priceWithoutGrid(bumped, contract, rights).value;
  if (early.length <= 1) return { ...exact, reprice: repriceExact };

  const onGrid = priceEarlyExercise(market, early);
  // Rights on one side alone cannot be worth less than nothing to that side.
  const [least, most] = [
    early.some((right) => right.isShort) ? -Infinity : 0,
    early.every((right) => right.isShort) ? 0 : Infinity,
  ];
  return {
    value: exact.value + Math.min(most, Math.max(least, onGrid.value)),
    error: exact.error + onGrid.error,
    timeValue: Number.NaN,
    reprice: (bumped) => repriceExact(bumped) + onGrid.reprice(bumped),
  };
}
