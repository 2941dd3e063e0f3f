import { type BondPrice, type BondPriceOptions, bondPrice, underflowDoubts } from "../bond/price.js";
import { stateDoubts } from "../bond/state.js";
import { tell } from "../diagnostics/diagnostic.js";
import type { Model } from "../model/model.js";
import type { Listeners } from "./entry.js";

export interface BondRow extends BondPrice {
  /** The row's id, or its number from 1 if it has none. */
  readonly id: string;
}

/** Naming the fields is far quicker than spreading them, which only the loadings of several factors need. */
function withId(id: string, bond: BondPrice): BondRow {
  if ("B1" in bond) return { id, ...bond };
  const { maturity, price, zeroRate, forwardRate, A, B, errorEstimate } = bond;
  return { id, maturity, price, zeroRate, forwardRate, A, B, errorEstimate };
}

/** Prices a list of zero-coupon bonds one by one, and gives each kind of warning once. */
export function zeroBondPricer(
  model: Model,
  options: Listeners & Pick<BondPriceOptions, "at" | "rate" | "state" | "method">,
): (bond: Omit<BondPriceOptions, "method">, id: string) => BondRow {
  const { method } = options;
  let isFirst = true;
  let hasUnderflowed = false;
  return ({ maturity, at, rate, state, face }, id) => {
    const bond = bondPrice(model, { maturity, at, rate, state, face, method });
    if (isFirst && (options.rate ?? options.state) !== undefined) tell(options, ...stateDoubts(model, options));
    isFirst = false;
    if (!hasUnderflowed)
      for (const doubt of underflowDoubts(bond)) {
        tell(options, doubt);
        hasUnderflowed = true;
      }
    return withId(id, bond);
  };
}
