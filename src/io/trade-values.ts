import { checkOptions } from "../checks.js";
import { show } from "../errors.js";
import { dateWarning, type Valuation, type ValueOptions, valueTrade } from "../instruments/value.js";
import { checkDate, partsOf } from "../model/calendar.js";
import { dynamicsOf, type Model } from "../model/model.js";
import type { ProgressOptions } from "../simulation/simulate.js";
import { type FileContent, READ_OPTIONS, type ReadOptions } from "./source.js";
import { entryError, readTradeEntries } from "./trades.js";

export interface TradeFileOptions extends ReadOptions, ValueOptions, ProgressOptions {}

export interface TradeRow extends Omit<Valuation, "warnings"> {
  /** The trade's id, or its number from 1 if it has none. */
  readonly id: string;
}

export interface TradeValues {
  /** In the file's order. */
  readonly rows: readonly TradeRow[];
  /** The first twenty, each with its trade, and a count of the rest. `onWarning` is told the same. */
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
  source: FileContent,
  options: TradeFileOptions = {},
): Promise<TradeValues> {
  dynamicsOf(model);
  checkOptions(options, [...READ_OPTIONS, "date", "risk", "onProgress"]);
  const { date = model.date, risk, onProgress } = options;
  const shared = dateWarning(model, date);
  const warnings = [...shared];
  const reading = { ...options, onWarning: (warning: string) => warnings.push(warning) };
  const entries = await readTradeEntries(
    source,
    reading,
    date === undefined ? 2000 : partsOf(checkDate("date", date))[0],
  );
  const rows: TradeRow[] = [];
  let [doubts, pauseAt] = [0, performance.now() + TURN];
  for (const entry of entries) {
    try {
      const { warnings: own, ...figures } = valueTrade(model, entry.trade, { date, risk });
      rows.push({ id: entry.id, ...figures });
      for (const warning of own.filter((one) => !shared.includes(one)))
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
  for (const warning of warnings) options.onWarning?.(warning);
  return { rows, warnings };
}
