import { checkOptions } from "../diagnostics/checks.js";
import { type Diagnosed, diagnosed } from "../diagnostics/diagnostic.js";
import { EcirError } from "../diagnostics/errors.js";
import type { Model } from "../model/model.js";
import type { TradeInput } from "../trades/trade.js";
import { checkedTenors } from "./key-rates.js";
import { prepareTrade } from "./prepare.js";
import { needsGrid, priceContract } from "./price-contract.js";
import { addExactRisk } from "./risk.js";
import { Sensitivities } from "./sensitivities.js";
import type { ValueOptions } from "./value.js";

export interface GradientOptions extends Pick<ValueOptions, "date" | "fixings"> {
  /** The times in years at which one bucket ends and the next starts; at most 2,000. Without them there is one bucket. */
  readonly times?: readonly number[];
}

/** The derivatives of the value in a move of one coefficient by the same amount throughout a bucket. */
export interface GradientRow {
  /** Counted from 1. */
  readonly factor: number;
  readonly from: number;
  /** Infinity for the last bucket. */
  readonly to: number;
  /** With the drift held. */
  readonly kappa: number;
  readonly drift: number;
  /** In |σ|, with the drift held. */
  readonly sigma: number;
}

export interface TradeGradient extends Diagnosed {
  readonly value: number;
  readonly rows: readonly GradientRow[];
}

/** More than monthly buckets for a century. */
const MAX_BUCKETS = 2000;

/**
 * The exact derivatives of a trade's value in κ(t), the drift a(t) and σ(t), by buckets of time. All of them together
 * cost a few valuations. A fitted shift keeps the curve, and otherwise the curve moves. For a model written with θ, the
 * derivative in θ is κ times `drift`, and that in κ with θ held is `kappa` plus θ times `drift`.
 *
 * @throws {@link EcirError} `unsupported` for a trade with several exercise dates.
 * @example
 * ```ts
 * import { createModel, tradeGradient } from "ecir";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: "0.1*exp(-0.02*t)" });
 * const trade = { type: "swaption", right: "payer", expiry: 2, maturity: 7, strike: 0.035, frequency: 1 } as const;
 * console.table(tradeGradient(model, trade, { times: [1, 2, 5] }).rows);
 * ```
 */
export function tradeGradient(model: Model, trade: TradeInput, options: GradientOptions = {}): TradeGradient {
  checkOptions(options, ["times", "date", "fixings"]);
  const { times = [] } = options;
  const starts = [0, ...(Array.isArray(times) && times.length === 0 ? [] : checkedTenors("times", times, MAX_BUCKETS))];
  const { market, discounted, doubts } = prepareTrade(model, trade, options);
  if (needsGrid(discounted)) {
    const advice = "valueTrade gives its vega by time";
    throw new EcirError("unsupported", `a trade with several exercise dates has no exact gradient; ${advice}`);
  }
  const priced = priceContract(market, discounted);
  const sum = new Sensitivities(market, starts);
  addExactRisk(sum, priced);
  const { notional = 1 } = trade;
  const rows = (sum.finish().gradients ?? []).flatMap(({ kappa, drift, sigma }, j) =>
    starts.map((from, n) => ({
      factor: j + 1,
      from,
      to: starts[n + 1] ?? Infinity,
      kappa: notional * kappa[n],
      drift: notional * drift[n],
      sigma: notional * sigma[n],
    })),
  );
  return { value: notional * priced.value, rows, ...diagnosed(doubts) };
}
