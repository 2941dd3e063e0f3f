import { checkOptions } from "../checks.js";
import { show } from "../errors.js";
import { type Valuation, type ValueOptions, valueTrade } from "../instruments/value.js";
import { checkDate, partsOf } from "../model/calendar.js";
import { dynamicsOf, type Model } from "../model/model.js";
import type { Progress } from "../simulation/simulate.js";
import { READ_OPTIONS, type ReadOptions, type Source } from "./source.js";
import { entryError, readTradeEntries } from "./trades.js";

export interface TradeFileOptions extends ReadOptions, ValueOptions, Progress {}

export interface TradeRow extends Omit<Valuation, "warnings"> {
  /** The trade's id, or its number from 1 if it has none. */
  readonly id: string;
}

export interface TradeValues {
  /** In the file's order. */
  readonly rows: readonly TradeRow[];
  /** The first twenty, each with its trade, and a count of the rest. */
  readonly warnings: readonly string[];
}

const MAX_WARNINGS = 20;
/** In milliseconds: how long to work before other events, such as Ctrl-C, get a turn. */
const TURN = 100;

/**
 * Values a file of trades: a JSON list, or a CSV or xlsx table with the fields as columns.
 *
 * @throws `EcirError` naming the id and line of the first bad trade.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 * import { valueTradeFile } from "ecir/io";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const { rows } = await valueTradeFile(model, "id,type,start,maturity,strike,frequency\nA,cap,6M,3Y,3.5%,2");
 * console.log(rows);
 * ```
 */
export async function valueTradeFile(
  model: Model,
  source: Source,
  options: TradeFileOptions = {},
): Promise<TradeValues> {
  dynamicsOf(model);
  checkOptions(options, [...READ_OPTIONS, "date", "risk", "onProgress"]);
  const { date = model.date, risk, onProgress } = options;
  const entries = await readTradeEntries(
    source,
    options,
    date === undefined ? 2000 : partsOf(checkDate("date", date))[0],
  );
  const warnings =
    model.date === undefined || model.date === date
      ? []
      : [`the model is of ${model.date}, but is used as if it were of ${date}`];
  const rows: TradeRow[] = [];
  let [doubts, pauseAt] = [0, performance.now() + TURN];
  for (const entry of entries) {
    try {
      const { warnings: own, ...figures } = valueTrade(model, entry.trade, { date, risk });
      rows.push({ id: entry.id, ...figures });
      for (const warning of own)
        if (doubts++ < MAX_WARNINGS) warnings.push(`trade ${show(entry.id)}, ${entry.place(undefined)}: ${warning}`);
    } catch (error) {
      throw entryError(error, entry);
    }
    if (performance.now() < pauseAt) continue;
    onProgress?.(rows.length / entries.length);
    await new Promise((resolve) => setTimeout(resolve));
    pauseAt = performance.now() + TURN;
  }
  if (doubts > MAX_WARNINGS) warnings.push(`there are ${doubts - MAX_WARNINGS} more warnings`);
  return { rows, warnings };
}
