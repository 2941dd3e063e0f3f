import type { BondConvention, SwapConvention } from "../../dates/convention.js";
import { checkOptions } from "../../diagnostics/checks.js";
import { factorsOf, type Model } from "../../model/model.js";
import type { Valuation, ValueOptions } from "../../pricing/value.js";
import type { ProgressOptions } from "../../simulation/simulate.js";
import { chunksOf, collect, type FileContent, limited, type ReadOptions } from "../source.js";
import { BOOK_OPTIONS } from "./settings.js";
import { streamTradeValues } from "./stream.js";

export interface TradeFileOptions extends ReadOptions, ValueOptions, ProgressOptions {
  /** For the trades that have none: one for bonds, one for swaps, or one of each. */
  readonly convention?: BondConvention | SwapConvention | readonly (BondConvention | SwapConvention)[];
  /** Closed days, as YYYY-MM-DD, that are added to the calendar of every trade that has dates or follows business days. */
  readonly holidays?: readonly string[];
  /** Adds a last row, with the id `total`: sums, and the duration and convexity of the whole. */
  readonly total?: boolean;
  /** Leaves out each bad trade with a warning. A total's id then starts with `partial total`. */
  readonly keepGoing?: boolean;
}

export interface TradeRow extends Omit<Valuation, "warnings"> {
  /** The trade's id, or its number from 1 if it has none. */
  readonly id: string;
}

export interface TradeValues {
  /** In the file's order. */
  readonly rows: readonly TradeRow[];
  /** The first twenty, each with its trade, and a count of the rest; and every trade left out. `onWarning` is told the same. */
  readonly warnings: readonly string[];
}

/**
 * Values a file of trades: a JSON list, or a CSV or xlsx table with the fields as columns.
 *
 * @throws `EcirError` naming the id and line of each bad trade.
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
  factorsOf(model);
  checkOptions(options, [...BOOK_OPTIONS, "onProgress"]);
  const chunks = await collect(limited(chunksOf(source)));
  const warnings: string[] = [];
  let [chunksRead, share] = [0, 0];
  async function* counted(): AsyncGenerator<Uint8Array> {
    while (chunksRead < chunks.length) yield chunks[chunksRead++];
  }
  const { batches } = await streamTradeValues(model, counted(), {
    ...options,
    onWarning: (warning) => warnings.push(warning),
    onProgress(shareValued) {
      share = Math.max(share, (shareValued * chunksRead) / chunks.length);
      options.onProgress?.(share);
    },
  });
  const rows = (await collect(batches)).flat();
  for (const warning of warnings) options.onWarning?.(warning);
  return { rows, warnings };
}
