import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import {
  accruedInterestOf,
  bondFigures,
  isQuoted,
  MATURES_FIRST,
  quoteFigures,
  yieldFigures,
} from "../bond-figures.js";
import type { Deal, Figures, Pricer, Quote } from "../kind.js";
import { sure } from "../parts.js";
import { badTrade } from "../rules.js";
import type { TradeDates } from "../trade-dates.js";
import { holdingContract } from "./contract.js";
import { bondOf } from "./holding.js";
import type { AnyBondTrade } from "./trade.js";

/** The contract is what today's holder has. The figures are for a buyer, who may get less of it. */
export function bondDeal(trade: AnyBondTrade, dates: TradeDates): Deal {
  const bond = bondOf(trade, dates);
  const { bought, held } = bond;
  const contract = holdingContract(held);

  function figures(pricer: Pricer, value: number, doubts: Diagnostic[]): Figures {
    if (!bought) {
      doubts.push(MATURES_FIRST);
      return {};
    }
    const { spread = 0, notional = 1 } = trade;
    const { time } = bond.settlement;
    const { face } = bought.coupons[0];
    const owed = bought === held ? contract : holdingContract(bought);
    const worth = bought === held ? value : pricer.value(owed, spread);
    const discount = time === 0 ? 1 : pricer.worth([{ time, amount: Math.exp(-spread * time) }]);
    const prices = bondFigures(bond, bought, worth / discount / face);
    if (!isQuoted(trade))
      return { first: prices, last: yieldFigures(bond, bought, prices.dirtyPrice, prices.yield, notional) };

    const quote = quoteFigures(trade, bond, bought, doubts);
    const dirtyPrice = quote.marketPrice + prices.accruedInterest;
    const purchase = { time, dirtyPrice: face * dirtyPrice };
    const zSpread = pricer.impliedSpread(sure(owed.payments), purchase);
    const hasRights = bought.exercises.length > 0;
    const oas = hasRights ? pricer.impliedSpread(owed, purchase) : zSpread;
    if (Number.isNaN(oas)) {
      const hint = hasRights
        ? " (a bond that can be called or put at once cannot pass that price; is a notice missing?)"
        : "";
      doubts.push(
        warning("disagreement", `no spread gives the market price${hint}, so any risk is measured without one`),
      );
    }
    return {
      first: Object.assign(prices, quote, { zSpread, oas, marketValue: notional * purchase.dirtyPrice }),
      last: yieldFigures(bond, bought, dirtyPrice, quote.marketYield, notional),
    };
  }
  return { contract, figures };
}

export function quoteOfBond(trade: AnyBondTrade, dates: TradeDates, doubts: Diagnostic[]): Quote | undefined {
  const bond = dates.isMatured() ? undefined : bondOf(trade, dates);
  if (!bond?.bought) return undefined;
  if (!isQuoted(trade)) throw badTrade("marketPrice", "expected it or marketYield, got neither");
  const { marketPrice, ...yields } = quoteFigures(trade, bond, bond.bought, doubts);
  const accruedInterest = accruedInterestOf(bond, bond.bought);
  const { marketDirtyPrice = marketPrice + accruedInterest } = trade;
  const risk = yieldFigures(bond, bond.bought, marketDirtyPrice, yields.marketYield, trade.notional);
  return { settlement: bond.settlement, marketPrice, accruedInterest, marketDirtyPrice, ...yields, ...risk };
}
