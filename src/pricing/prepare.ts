import { checkDate, type Day } from "../dates/day.js";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { guessedOptionDoubts } from "../model/defaults.js";
import type { Model } from "../model/model.js";
import { checkTrade } from "../trades/check-trade.js";
import { type Contract, hasOptions } from "../trades/contract.js";
import { dealOf } from "../trades/contract-of.js";
import type { Deal, Pricer } from "../trades/kind.js";
import { atSpread } from "../trades/spread.js";
import { checkFixings, type Fixings } from "../trades/swaps/fixings.js";
import type { TradeInput } from "../trades/trade.js";
import { checkedTolerance } from "./grid/resolution.js";
import { impliedSpread } from "./implied-spread.js";
import { type Market, marketOf, presentValue } from "./market.js";
import { priceContract } from "./price-contract.js";

/** A checked trade, ready to be priced. */
export interface Prepared {
  readonly market: Market;
  /** The date of time 0. */
  readonly origin: Day | undefined;
  readonly deal: Deal;
  /** The contract at the trade's spread. */
  readonly discounted: Contract;
  readonly doubts: Diagnostic[];
}

export function dateDoubt(model: Model, date: string | undefined): Diagnostic[] {
  return model.date === undefined || model.date === date
    ? []
    : [warning("date", `the model is of ${model.date}, but is used as if it were of ${date}`)];
}

export function pricerOf(market: Market): Pricer {
  return {
    worth: (payments) => presentValue(market, payments).value,
    value: (contract) => priceContract(market, contract).value,
    impliedSpread: (contract, purchase) => impliedSpread(market, contract, purchase),
  };
}

export function prepareTrade(
  model: Model,
  trade: TradeInput,
  options: { readonly date?: string; readonly fixings?: Fixings; readonly tolerance?: number } = {},
): Prepared {
  const { date = model.date, fixings, tolerance } = options;
  const market =
    tolerance === undefined ? marketOf(model) : { ...marketOf(model), tolerance: checkedTolerance(tolerance) };
  checkFixings(fixings);
  const doubts = checkTrade(trade);
  const origin = date === undefined ? undefined : checkDate("date", date);
  const deal = dealOf(trade, origin, { fixings, worth: pricerOf(market).worth });
  doubts.push(...dateDoubt(model, date), ...(deal.doubts ?? []));
  if (hasOptions(deal.contract)) doubts.push(...guessedOptionDoubts(model));
  return { market, origin, deal, discounted: atSpread(deal.contract, trade.spread ?? 0), doubts };
}
