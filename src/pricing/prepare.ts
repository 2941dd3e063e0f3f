import { checkDate, type Day } from "../dates/day.js";
import { type Diagnostic, diagnosticsOf, placed, warning } from "../diagnostics/diagnostic.js";
import { show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { type Credit, checkCredit, issuerOf } from "../model/credit.js";
import { guessedOptionDoubts } from "../model/defaults.js";
import type { Model } from "../model/model.js";
import { checkTrade } from "../trades/check-trade.js";
import { type Contract, hasOptions } from "../trades/contract.js";
import { dealOf } from "../trades/contract-of.js";
import type { Deal, Pricer } from "../trades/kind.js";
import { NOTHING } from "../trades/parts.js";
import { badTrade } from "../trades/rules.js";
import { atSpread } from "../trades/spread.js";
import { checkFixings, type Fixings } from "../trades/swaps/fixings.js";
import type { TradeInput } from "../trades/trade.js";
import { expectedDebt, exposedDebt, riskyPricer } from "./credit/debt.js";
import { creditDateDoubt, type Exposed, guessedIssuerDoubts, INDEPENDENT } from "./credit/exposed.js";
import { expectedOption } from "./credit/option-risk.js";
import { issuerMoves } from "./credit/spread-risk.js";
import { expectedSwap } from "./credit/swap.js";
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
  readonly pricer: Pricer;
  /** The deal's own, or for a trade that depends on a default, what it is expected to pay. */
  readonly contract: Contract;
  readonly exposed?: Exposed;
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
    value: (contract, spread) => priceContract(market, atSpread(contract, spread)).value,
    impliedSpread: (contract, purchase) => impliedSpread(market, contract, purchase),
  };
}

/** What changes for a trade that depends on a default. */
function underCredit(
  { market, origin, deal, doubts }: Prepared,
  name: string | undefined,
  credit: Credit | undefined,
): (Pick<Prepared, "contract"> & Partial<Prepared>) | undefined {
  // What has matured needs no issuer, and a credit file may well have dropped it.
  const isAlive = deal.cds !== undefined || deal.cdsOption !== undefined || deal.contract !== NOTHING;
  const issuer = credit && name !== undefined && isAlive ? issuerOf(credit, name) : undefined;
  const named = credit && issuer && { issuer, moves: issuerMoves(market, credit, issuer, origin) };
  if (issuer)
    doubts.push(INDEPENDENT, ...diagnosticsOf(issuer.intensity).map((one) => placed(one, `issuer ${show(name)}`)));
  if (deal.cds) return expectedSwap(market, deal.cds, origin, named, doubts);
  if (deal.cdsOption && !named)
    throw badTrade("issuer", phrase`a cds-option needs its issuer's model, from ${option("credit")}`);
  if (!named) return undefined;
  if (deal.cdsOption || hasOptions(deal.contract)) doubts.push(...guessedIssuerDoubts(String(name), named.issuer));
  if (deal.cdsOption) return expectedOption(market, deal.cdsOption, named);
  return {
    ...expectedDebt(market, named.issuer, deal.contract),
    pricer: riskyPricer(market, named.issuer),
    exposed: exposedDebt(market, named.issuer, deal.contract, named.moves),
  };
}

export function prepareTrade(
  model: Model,
  trade: TradeInput,
  options: {
    readonly date?: string;
    readonly fixings?: Fixings;
    readonly tolerance?: number;
    readonly credit?: Credit;
  } = {},
): Prepared {
  const { date = model.date, fixings, tolerance, credit } = options;
  const market =
    tolerance === undefined ? marketOf(model) : { ...marketOf(model), tolerance: checkedTolerance(tolerance) };
  checkFixings(fixings);
  if (credit !== undefined) checkCredit(credit);
  const doubts = checkTrade(trade);
  const origin = date === undefined ? undefined : checkDate("date", date);
  const pricer = pricerOf(market);
  const deal = dealOf(trade, origin, { fixings, worth: pricer.worth });
  doubts.push(...dateDoubt(model, date), ...creditDateDoubt(credit, date), ...(deal.doubts ?? []));
  if (hasOptions(deal.contract)) doubts.push(...guessedOptionDoubts(model));
  const { contract } = deal;
  const { spread = 0 } = trade;
  const plain = { market, origin, deal, pricer, contract, discounted: atSpread(contract, spread), doubts };
  const risky = underCredit(plain, "issuer" in trade ? trade.issuer : undefined, credit);
  return risky ? { ...plain, ...risky, discounted: atSpread(risky.contract, spread) } : plain;
}
