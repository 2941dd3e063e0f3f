import type { Contract, Right } from "../trades/contract.js";
import { atSpread } from "../trades/spread.js";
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
  /** The part of the contract that needs no grid, at the spread. */
  readonly exact: Contract;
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

/** `impliedSpread` is one that was found for this contract. The grid reuses the work of that search. */
export function priceContract(market: Market, given: Contract, impliedSpread = 0): PricedContract {
  const rights = needsGrid(given) ? rightsOf(market, given) : undefined;
  const contract = atSpread(rights?.rest ?? given, impliedSpread);
  let { value, error, timeValue, pairs } = priceEuropeans(market, europeansOf(contract));
  const growthPairs: PricedGrowthOption[] = [];
  for (const option of contract.growthOptions ?? []) {
    const pair = priceGrowthOption(market, option);
    value += option.isCall ? pair.call : pair.put;
    error += pair.error;
    timeValue += Math.min(pair.call, pair.put);
    growthPairs.push(pair);
  }
  const sure = presentValue(market, contract.payments);
  if (!rights)
    return { value: sure.value + value, error: sure.error + error, timeValue, pairs, growthPairs, exact: contract };
  const early = impliedSpread === 0 ? rights.price(0) : rights.priceAtRoot(impliedSpread);
  return {
    value: sure.value + value + early.value,
    error: sure.error + error + early.error,
    timeValue,
    pairs,
    growthPairs,
    exact: contract,
    early: { rights, held: early.held, spread: impliedSpread },
  };
}
