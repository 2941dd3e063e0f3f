import { type Day, isoDate } from "../dates/day.js";
import { nearestDay } from "../dates/moment.js";
import { checkOptions } from "../diagnostics/checks.js";
import type { Diagnosed } from "../diagnostics/diagnostic.js";
import { diagnosed } from "../diagnostics/diagnostic.js";
import type { Model } from "../model/model.js";
import { hasOptions, type Payment } from "../trades/contract.js";
import { paymentsAtSpread } from "../trades/spread.js";
import type { CreditTrade, TradeInput } from "../trades/trade.js";
import { type Market, marketOf, presentValue } from "./market.js";
import { prepareTrade } from "./prepare.js";
import { type ValueOptions, valuePrepared } from "./value.js";

export type CashFlowOptions = Pick<ValueOptions, "date" | "fixings" | "credit">;

/** One line of a listing. An `option` has only its `presentValue`. */
export interface CashFlow {
  /** As YYYY-MM-DD, if time 0 has a date. For a trade in years it is the nearest day. */
  readonly date?: string;
  /** In years from time 0. */
  readonly time?: number;
  readonly kind: "coupon" | "principal" | "fixed" | "floating" | "payment" | "option";
  /** Times the notional, and negative if it is paid. A floating amount is at its forward rate. */
  readonly amount?: number;
  /** At the trade's spread. */
  readonly discountFactor?: number;
  readonly presentValue: number;
  /** The chance that the issuer lives to pay the amount, which `presentValue` allows for. */
  readonly survival?: number;
  /** Set on a `payment` that a default brings. It may come at any time, and so has only its `presentValue`. */
  readonly onDefault?: "recovery" | "protection" | "accrued";
}

export interface CashFlows extends Diagnosed {
  /** By time, with any option last. Their present values add up to `value`. */
  readonly rows: readonly CashFlow[];
  readonly value: number;
}

/** The payments of one kind at one time. A floating period is a sum that grows, less the sum itself. */
function netted<One extends Payment>(payments: readonly One[]): One[][] {
  const groups = new Map<string, One[]>();
  for (const payment of payments.toSorted((a, b) => a.time - b.time)) {
    const key = `${payment.time} ${payment.kind}`;
    groups.set(key, [...(groups.get(key) ?? []), payment]);
  }
  return [...groups.values()];
}

function lineOf(market: Market, group: readonly Payment[], notional: number, spread: number, origin?: Day): CashFlow {
  const [{ time, kind = "payment" }] = group;
  const bond = (maturity: number): number => presentValue(market, [{ time: maturity, amount: 1 }]).value;
  const forward = ({ amount, growth }: Payment): number =>
    growth ? (amount * bond(growth[0])) / bond(growth[1]) : amount;
  const amount = notional * group.reduce((sum, payment) => sum + forward(payment), 0);
  const discountFactor = bond(time) * Math.exp(-spread * time);
  const date = origin === undefined ? undefined : { date: isoDate(nearestDay(group[0], origin)) };
  return { ...date, time, kind, amount, discountFactor, presentValue: amount * discountFactor };
}

/**
 * A trade's cash flows, to reconcile its value against. They are listed as if no option were used, and what its options
 * are worth is a line of its own.
 *
 * @throws {@link EcirError} `invalid-trade`, naming the field.
 * @example
 * ```ts
 * import { cashFlows, createModel } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1, date: "2025-09-26" });
 * console.table(cashFlows(model, { type: "bond", maturity: "2027-06-15", coupon: 0.04, frequency: 2 }).rows);
 * ```
 */
export function cashFlows(model: Model, given: TradeInput | CreditTrade, options: CashFlowOptions = {}): CashFlows {
  checkOptions(options, ["date", "fixings", "credit"]);
  const trade = given as TradeInput;
  const prepared = prepareTrade(model, trade, options);
  const { origin, deal, exposed, doubts } = prepared;
  const market = marketOf(model);
  const { contract } = deal;
  const { value } = valuePrepared({ ...prepared, exposed: undefined }, trade);
  const { notional = 1, spread = 0 } = trade;
  const { promised = contract.payments, onDefault = {} } = exposed?.flows() ?? {};
  const rows = netted<Payment & { chance?: number }>(promised)
    .map((group): CashFlow => {
      const [line, { chance }] = [lineOf(market, group, notional, spread, origin), group[0]];
      return chance === undefined ? line : { ...line, presentValue: chance * line.presentValue, survival: chance };
    })
    .filter(({ amount }) => amount !== 0);
  for (const name of ["recovery", "protection", "accrued"] as const) {
    const worth = presentValue(market, paymentsAtSpread(onDefault[name] ?? [], spread)).value;
    if (worth !== 0) rows.push({ kind: "payment", presentValue: notional * worth, onDefault: name });
  }
  if (hasOptions(contract) || deal.cdsOption)
    rows.push({ kind: "option", presentValue: rows.reduce((rest, row) => rest - row.presentValue, value) });
  return { rows, value, ...diagnosed(doubts) };
}
