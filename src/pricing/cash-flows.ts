import { type Day, isoDate } from "../dates/day.js";
import { nearestDay } from "../dates/moment.js";
import { checkOptions } from "../diagnostics/checks.js";
import type { Diagnosed } from "../diagnostics/diagnostic.js";
import { diagnosed } from "../diagnostics/diagnostic.js";
import type { Model } from "../model/model.js";
import { hasOptions, type Payment } from "../trades/contract.js";
import type { TradeInput } from "../trades/trade.js";
import { type Market, presentValue } from "./market.js";
import { prepareTrade } from "./prepare.js";
import { type ValueOptions, valuePrepared } from "./value.js";

export type CashFlowOptions = Pick<ValueOptions, "date" | "fixings">;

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
}

export interface CashFlows extends Diagnosed {
  /** By time, with any option last. Their present values add up to `value`. */
  readonly rows: readonly CashFlow[];
  readonly value: number;
}

/** The payments of one kind at one time. A floating period is a sum that grows, less the sum itself. */
function netted(payments: readonly Payment[]): Payment[][] {
  const groups = new Map<string, Payment[]>();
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
export function cashFlows(model: Model, trade: TradeInput, options: CashFlowOptions = {}): CashFlows {
  checkOptions(options, ["date", "fixings"]);
  const prepared = prepareTrade(model, trade, options);
  const { market, origin, deal, doubts } = prepared;
  const { contract } = deal;
  const { value } = valuePrepared(prepared, trade);
  const { notional = 1, spread = 0 } = trade;
  const rows = netted(contract.payments)
    .map((group) => lineOf(market, group, notional, spread, origin))
    .filter(({ amount }) => amount !== 0);
  if (hasOptions(contract))
    rows.push({ kind: "option", presentValue: rows.reduce((rest, row) => rest - row.presentValue, value) });
  return { rows, value, ...diagnosed(doubts) };
}
