// What swaps, options on rates and floating notes show beside their value.

import type { Day } from "../dates/day.js";
import { show } from "../diagnostics/errors.js";
import type { Payment } from "../trades/contract.js";
import { NONE } from "../trades/parts.js";
import { paymentsAtSpread } from "../trades/spread.js";
import { type NoteSale, type RateContract, rateContract } from "../trades/swaps/contract.js";
import type { Fixings } from "../trades/swaps/fixings.js";
import type { FloaterTrade, RateTrade } from "../trades/swaps/trade.js";
import { impliedSpread } from "./implied-spread.js";
import { type Market, presentValue } from "./market.js";

export interface SwapFigures {
  /** The fixed rate at which the swap, or the one under an option, is worth 0. It is the strike that `ATM` takes. */
  readonly parRate: number;
  /** What a fixed rate of 1 is worth at time 0, per unit of notional. */
  readonly annuity: number;
}

/** Per unit of face, for settlement. */
interface NoteFigures {
  readonly dirtyPrice: number;
  readonly accruedInterest: number;
  readonly cleanPrice: number;
  readonly marketPrice: number;
  readonly zSpread: number;
  /** Times the notional. */
  readonly marketValue: number;
}

export interface RateValuation {
  readonly contract: RateContract;
  readonly figures: Partial<SwapFigures & NoteFigures>;
  readonly warnings: readonly string[];
}

const worthAt =
  (market: Market, spread = 0) =>
  (payments: readonly Payment[]): number =>
    presentValue(market, spread === 0 ? payments : paymentsAtSpread(payments, spread)).value;

function noteFigures(market: Market, trade: FloaterTrade, sale: NoteSale): Partial<NoteFigures> {
  const { spread, marketPrice, notional = 1 } = trade;
  const { time, payments } = sale;
  const worth = worthAt(market, spread);
  const discount = worth([{ time, amount: 1 }]);
  const [dirtyPrice, accruedInterest] = [worth(payments) / discount, worth(sale.accrued) / discount];
  const prices = { dirtyPrice, accruedInterest, cleanPrice: dirtyPrice - accruedInterest };
  if (marketPrice === undefined) return prices;
  const bought = { payments, europeans: NONE, early: NONE };
  const purchase = { time, dirtyPrice: marketPrice + accruedInterest };
  const zSpread = impliedSpread(market, bought, purchase);
  return { ...prices, marketPrice, zSpread, marketValue: notional * purchase.dirtyPrice };
}

/** `origin` is the date of time 0. */
export function rateValuation(
  market: Market,
  trade: RateTrade,
  origin: Day | undefined,
  fixings: Fixings | undefined,
): RateValuation {
  const worth = worthAt(market, trade.spread);
  const contract = rateContract(trade, origin, { fixings, worth: worthAt(market) });
  const { legs, sale, warnings = NONE } = contract;
  if (trade.type === "floater") {
    const figures = sale ? noteFigures(market, trade, sale) : {};
    const isUnmet = trade.marketPrice !== undefined && !Number.isFinite(figures.zSpread);
    const unmet = isUnmet ? [`no spread gives the marketPrice ${show(trade.marketPrice)}`] : NONE;
    return { contract, figures, warnings: [...warnings, ...unmet] };
  }
  if (!legs) return { contract, figures: {}, warnings };
  const annuity = worth(legs.annuity);
  return { contract, figures: { parRate: worth(legs.floating) / annuity, annuity }, warnings };
}
