import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { accruedOn } from "./bonds/coupons.js";
import type { Bond, Holding } from "./bonds/holding.js";
import type { AnyBondTrade } from "./bonds/trade.js";
import {
  flowsOf,
  flowsToCalls,
  modifiedDuration,
  priceAtWorst,
  priceAtYield,
  worstOf,
  yieldAtPrice,
} from "./bonds/yield.js";
import { badTrade } from "./rules.js";

/** For settlement, which is at time 0 unless the bond has a lag, and per unit of the face then outstanding. */
export interface BondFigures {
  readonly dirtyPrice: number;
  readonly accruedInterest: number;
  readonly cleanPrice: number;
  /** To maturity, compounded as often as coupons are paid, by the bond's day count. */
  readonly yield: number;
}

/** What follows from a bond's quote without a model. */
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

/** On a bond's own yield: the market's if it has a quote, or else the model's. */
export interface YieldFigures {
  /** −(dP/dy)/P of the dirty price, in years. With calls, it is to the date of the yield to worst. */
  readonly modifiedDuration: number;
  /** What the notional held gains if that yield falls by a basis point. */
  readonly yieldDv01: number;
  /** To the first call after settlement, if there is one. */
  readonly yieldToCall?: number;
}

export const BASIS_POINT = 1e-4;
export const YIELD_COLUMNS = ["modifiedDuration", "yieldDv01", "yieldToCall"] as const;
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

/** The ways to quote a bond. It may have one. */
export const BOND_QUOTES = ["marketPrice", "marketYield", "marketDirtyPrice", "yieldToWorst"] as const;

export const isQuoted = (trade: AnyBondTrade): boolean => BOND_QUOTES.some((field) => trade[field] !== undefined);

function quotedDirtyPrice(trade: AnyBondTrade, bond: Bond, bought: Holding, accrued: number): number {
  if (trade.marketPrice !== undefined) return trade.marketPrice + accrued;
  if (trade.marketDirtyPrice !== undefined) return trade.marketDirtyPrice;
  const field = trade.marketYield === undefined ? "yieldToWorst" : "marketYield";
  const rate = trade[field] ?? 0;
  const price =
    field === "marketYield" ? priceAtYield(bond, flowsOf(bond, bought), rate) : priceAtWorst(bond, bought, rate);
  if (!(price > 0 && Number.isFinite(price))) throw badTrade(field, `no price has a yield of ${show(rate)}`);
  return price;
}

export function quoteFigures(trade: AnyBondTrade, bond: Bond, bought: Holding, doubts: Diagnostic[]): QuoteFigures {
  const flows = flowsOf(bond, bought);
  const accrued = accruedInterestOf(bond, bought);
  const dirtyPrice = quotedDirtyPrice(trade, bond, bought, accrued);
  const { marketPrice = dirtyPrice - accrued, marketYield = yieldAtPrice(bond, flows, dirtyPrice) } = trade;
  if (Number.isNaN(marketYield))
    doubts.push(warning("unlikely-input", `no yield gives a marketPrice of ${show(marketPrice)}`));
  const { yieldToWorst = worstOf(bond, bought, dirtyPrice, { rate: marketYield, flows }).rate } = trade;
  return { marketPrice, marketYield, yieldToWorst };
}

/** `rate` is the yield to maturity at `dirtyPrice`. */
export function yieldFigures(
  bond: Bond,
  bought: Holding,
  dirtyPrice: number,
  rate: number,
  notional = 1,
): YieldFigures {
  const worst = worstOf(bond, bought, dirtyPrice, { rate, flows: flowsOf(bond, bought) });
  const duration = modifiedDuration(bond, worst.flows, worst.rate);
  const toCall = bought.exercises.length > 0 && flowsToCalls(bond, bought).next().value;
  return {
    modifiedDuration: duration,
    yieldDv01: notional * bought.coupons[0].face * dirtyPrice * duration * BASIS_POINT,
    ...(toCall && { yieldToCall: yieldAtPrice(bond, toCall, dirtyPrice, -Infinity) }),
  };
}
