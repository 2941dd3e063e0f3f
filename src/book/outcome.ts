// One trade of a book, valued. What goes in and out is plain data, so that any thread can do it.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { EcirError, type ErrorData, errorData } from "../diagnostics/errors.js";
import type { Model } from "../model/model.js";
import { cashFlows } from "../pricing/cash-flows.js";
import { prepareTrade } from "../pricing/prepare.js";
import { type ValueOptions, valuePrepared } from "../pricing/value.js";
import type { Trade } from "../trades/trade.js";
import { type TradeDefaults, withDefaults } from "./defaults.js";

export interface BookSettings extends TradeDefaults {
  /** Already checked. */
  readonly options: ValueOptions;
  readonly listsCashFlows: boolean;
}

export type Outcome =
  { readonly rows: readonly object[]; readonly diagnostics?: readonly Diagnostic[] } | { readonly fault: ErrorData };

/** Values a batch. `report` is told how many are done. */
export type Valuer = (trades: readonly Trade[], report: (done: number) => void) => Promise<Outcome[]>;

/** A trade's fault is an outcome too. */
export function attempt<Result>(work: () => Result): Result | { readonly fault: ErrorData } {
  try {
    return work();
  } catch (error) {
    if (error instanceof EcirError) return { fault: errorData(error) };
    throw error;
  }
}

export function outcomeOf(model: Model, given: Trade, settings: BookSettings): Outcome {
  const trade = withDefaults(given, settings);
  return attempt(() => {
    if (settings.listsCashFlows) return cashFlows(model, trade, settings.options);
    const prepared = prepareTrade(model, trade, settings.options);
    return { rows: [valuePrepared(prepared, trade, settings.options)], diagnostics: prepared.doubts };
  });
}

/** In milliseconds: how long to work before other events, such as Ctrl-C, get a turn. */
const TURN = 100;

export function valuerOnThisThread(model: Model, settings: BookSettings): Valuer {
  let pauseAt = performance.now() + TURN;
  return async (trades, report) => {
    const outcomes: Outcome[] = [];
    for (const trade of trades) {
      outcomes.push(outcomeOf(model, trade, settings));
      if (performance.now() < pauseAt) continue;
      report(outcomes.length);
      await new Promise((resolve) => setTimeout(resolve));
      pauseAt = performance.now() + TURN;
    }
    return outcomes;
  };
}
