import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { accruedOn } from "./bonds/coupons.js";
import type { Bond, Holding } from "./bonds/holding.js";
import type { AnyBondTrade } from "./bonds/trade.js";
import { flowsOf, priceAtYield, yieldAtPrice, yieldToWorst } from "./bonds/yield.js";
import { badTrade } from "./rules.js";

/** For settlement, which is at time 0 unless the bond has a lag, and per unit of the face then outstanding. */
export interface BondFigures {
  readonly dirtyPrice: number;
  readonly accruedInterest: number;
  readonly cleanPrice: number;
  /** To maturity, compounded as often as coupons are paid, by the bond's day count. */
  readonly yield: number;
}

/** What follows from a bond's `marketPrice` or `marketYield` without a model. */
export interface QuoteFigures {
  /** Clean, for settlement, per unit of the face then outstanding. */
  readonly marketPrice: number;
  /** To maturity. */
  readonly marketYield: number;
  /** The lowest of the yields to the maturity and to each call. */
  readonly yieldToWorst: number;
}

/** The spreads are over the model's rates, continuously compounded in model time: each gives the market price. */
export interface SpreadFigures {
  /** With calls and puts left out. */
  readonly zSpread: number;
  readonly oas: number;
  /** What a buyer pays at settlement: the market price and accrued interest, times the notional still outstanding. */
  readonly marketValue: number;
}

export const PRICE_COLUMNS = ["dirtyPrice", "accruedInterest", "cleanPrice", "yield"] as const;
export const QUOTE_COLUMNS = ["marketPrice", "marketYield", "yieldToWorst", "zSpread", "oas", "marketValue"] as const;

export const MATURES_FIRST = warning("date", "it matures by the settlement date, so it has no price or yield");

export function accruedInterestOf({ settlement }: Bond, { coupons: [next], rate }: Holding): number {
  return next.end.time > settlement.time ? accruedOn(next, rate, settlement) / next.face : 0;
}

export function bondFigures(bond: Bond, bought: Holding, dirtyPrice: number): BondFigures {
  const accruedInterest = accruedInterestOf(bond, bought);
  return {
    dirtyPrice,
    accruedInterest,
    cleanPrice: dirtyPrice - accruedInterest,
    yield: yieldAtPrice(bond, flowsOf(bond, bought), dirtyPrice),
  };
}

export const isQuoted = (trade: AnyBondTrade): boolean => (trade.marketPrice ?? trade.marketYield) !== undefined;

export function quoteFigures(trade: AnyBondTrade, bond: Bond, bought: Holding, doubts: Diagnostic[]): QuoteFigures {
  const flows = flowsOf(bond, bought);
  const accrued = accruedInterestOf(bond, bought);
  const dirtyPrice =
    trade.marketPrice === undefined ? priceAtYield(bond, flows, trade.marketYield ?? 0) : trade.marketPrice + accrued;
  if (trade.marketYield !== undefined && !(dirtyPrice > 0 && Number.isFinite(dirtyPrice)))
    throw badTrade("marketYield", `no price has a yield of ${show(trade.marketYield)}`);
  const marketYield = trade.marketYield ?? yieldAtPrice(bond, flows, dirtyPrice);
  if (Number.isNaN(marketYield))
    doubts.push(warning("unlikely-input", `no yield gives a marketPrice of ${show(trade.marketPrice)}`));
  return {
    marketPrice: trade.marketPrice ?? dirtyPrice - accrued,
    marketYield,
    yieldToWorst: yieldToWorst(bond, bought, dirtyPrice, marketYield),
  };
}
