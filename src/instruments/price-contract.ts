import type { Contract, Right } from "./contract.js";
import { priceEarlyExercise } from "./early-exercise.js";
import { priceEuropean } from "./european.js";
import { type Market, type Priced, presentValue } from "./market.js";

export interface PricedContract extends Priced {
  /** Of the European options, each on its side that is out of the money. */
  readonly timeValue: number;
  /** The value of the rights alone on a nearby market, by the same method. */
  repriceRights(market: Market): number;
}

export function priceEuropeans(market: Market, rights: readonly Right[]): PricedContract {
  let [value, error, timeValue] = [0, 0, 0];
  for (const right of rights) {
    const pair = priceEuropean(market, right);
    value += (right.isShort ? -1 : 1) * (right.isCall ? pair.call : pair.put);
    error += pair.error;
    timeValue += Math.min(pair.call, pair.put);
  }
  return { value, error, timeValue, repriceRights: (bumped) => priceEuropeans(bumped, rights).value };
}

function priceRights(market: Market, { europeans, early }: Contract): PricedContract {
  if (early.length <= 1) return priceEuropeans(market, [...europeans, ...early]);
  const { value, error, reprice } = priceEarlyExercise(market, early);
  // Rights on one side alone cannot be worth less than nothing to that side.
  const least = early.some((right) => right.isShort) ? -Infinity : 0;
  const most = early.every((right) => right.isShort) ? 0 : Infinity;
  return { value: Math.min(most, Math.max(least, value)), error, timeValue: Number.NaN, repriceRights: reprice };
}

export function priceContract(market: Market, contract: Contract): PricedContract {
  const sure = presentValue(market, contract.payments);
  const rights = priceRights(market, contract);
  return { ...rights, value: sure.value + rights.value, error: sure.error + rights.error };
}
