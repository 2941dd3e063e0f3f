import type { Contract, Right } from "../trades/contract.js";
import { atSpread, paymentsAtSpread } from "../trades/spread.js";
import { type PricedGrowthOption, priceGrowthOption } from "./arrears/arrears.js";
import { priceByFormula } from "./european/constant-option.js";
import { type PricedEuropean, priceEuropean } from "./european/european.js";
import { type EarlyExercise, rightsOf } from "./grid/early-exercise.js";
import { type Market, type Priced, presentValue } from "./market.js";

export interface PricedOptions extends Priced {
  /** The value of each option on its side that is out of the money, summed. */
  readonly timeValue: number;
  readonly pairs: readonly PricedEuropean[];
}

export interface PricedContract extends PricedOptions {
  /** One for each of the contract's `growthOptions`. */
  readonly growthPairs: readonly PricedGrowthOption[];
  /** Set where a grid was needed, with what the rights after time 0 are worth on it at the spread. */
  readonly early?: { readonly rights: EarlyExercise; readonly held: number; readonly spread: number };
}

export function priceEuropeans(market: Market, rights: readonly Right[], tolerance?: number): PricedOptions {
  let value = 0;
  let error = 0;
  let timeValue = 0;
  const pairs: PricedEuropean[] = [];
  for (const right of rights) {
    const pair = priceByFormula(market, right) ?? priceEuropean(market, right, tolerance);
    value += (right.isShort ? -1 : 1) * (right.isCall ? pair.call : pair.put);
    error += pair.error;
    timeValue += Math.min(pair.call, pair.put);
    pairs.push(pair);
  }
  return { value, error, timeValue, pairs };
}

export function needsGrid({ early, terminations }: Contract): boolean {
  return early.length > 1 || (terminations?.length ?? 0) > 0;
}

/** One early right alone is European. */
export function europeansOf(contract: Contract): readonly Right[] {
  return contract.early.length === 1 ? [...contract.europeans, ...contract.early] : contract.europeans;
}

/** Rights on one side alone cannot be worth less than nothing to that side. */
function bounded(value: number, { early }: Contract): number {
  if (early.length === 0) return value;
  const least = early.some((right) => right.isShort) ? -Infinity : 0;
  const most = early.every((right) => right.isShort) ? 0 : Infinity;
  return Math.min(most, Math.max(least, value));
}

/** `impliedSpread` is one that was found for this contract. The grid reuses the work of that search. */
export function priceContract(market: Market, given: Contract, impliedSpread = 0): PricedContract {
  const contract = atSpread(given, impliedSpread);
  let { value, error, timeValue, pairs } = priceEuropeans(market, europeansOf(contract));
  const growthPairs: PricedGrowthOption[] = [];
  for (const option of contract.growthOptions ?? []) {
    const pair = priceGrowthOption(market, option);
    value += option.isCall ? pair.call : pair.put;
    error += pair.error;
    timeValue += Math.min(pair.call, pair.put);
    growthPairs.push(pair);
  }
  const rights = needsGrid(contract) ? rightsOf(market, given) : undefined;
  const sure = presentValue(market, rights ? paymentsAtSpread(rights.schedule.sure, impliedSpread) : contract.payments);
  if (!rights) return { value: sure.value + value, error: sure.error + error, timeValue, pairs, growthPairs };
  const early = impliedSpread === 0 ? rights.price(0) : rights.priceAtRoot(impliedSpread);
  return {
    value: sure.value + value + bounded(early.value, contract),
    error: sure.error + error + early.error,
    timeValue,
    pairs,
    growthPairs,
    early: { rights, held: early.held, spread: impliedSpread },
  };
}
