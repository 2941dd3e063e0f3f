// A reader of trades, joined to a book.

import { BOOK_OPTIONS, type BookOptions } from "../../book/settings.js";
import { type BookRunner, type TradeRow, type TradeValueStream, valueBook } from "../../book/values.js";
import { checkOptions } from "../../diagnostics/checks.js";
import { type Diagnosed, type Diagnostic, diagnosed } from "../../diagnostics/diagnostic.js";
import { factorsOf, type Model } from "../../model/model.js";
import type { ProgressOptions } from "../../simulation/simulate.js";
import { chunksOf, collect, type FileContent, limited, RECORD_OPTIONS, type RecordOptions } from "../source.js";
import { openTrades, yearOf } from "./read.js";

export type { BookRunner, TradeRow, TradeValueStream };

export interface TradeFileOptions extends RecordOptions, BookOptions, ProgressOptions {}

export interface TradeValues extends Diagnosed {
  /** In the file's order. */
  readonly rows: readonly TradeRow[];
  /** The first twenty, each with its trade, and a count of the rest; and every trade left out. `onWarning` is told the same. */
  readonly warnings: readonly string[];
}

export async function streamTradeValues(
  model: Model,
  source: FileContent,
  options: TradeFileOptions,
  runner?: BookRunner,
): Promise<TradeValueStream> {
  const { date = model.date } = options;
  const year = yearOf(date);
  return valueBook(model, () => openTrades(source, options, year), options, runner);
}

/**
 * The rows of `valueTradeFile` in batches, so that memory does not grow with a text file. Warnings go to `onWarning`.
 *
 * @throws `EcirError` naming the id and line of each bad trade; no rows come after the first.
 * @example
 * ```ts
 * import { createModel } from "ecir";
 * import { valueTradeBatches } from "ecir/io";
 *
 * const model = createModel({ r0: 0.03, kappa: 0.3, theta: 0.04, sigma: 0.1 });
 * const batches = valueTradeBatches(model, "id,type,maturity\nA,zero,5Y", { onWarning: console.warn });
 * for await (const rows of batches) console.log(rows);
 * ```
 */
export async function* valueTradeBatches(
  model: Model,
  source: FileContent,
  options: Omit<TradeFileOptions, "onProgress"> = {},
): AsyncGenerator<TradeRow[]> {
  factorsOf(model);
  checkOptions(options, [...RECORD_OPTIONS, ...BOOK_OPTIONS]);
  yield* (await streamTradeValues(model, source, options)).batches;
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
  checkOptions(options, [...RECORD_OPTIONS, ...BOOK_OPTIONS, "onProgress"]);
  const chunks = await collect(limited(chunksOf(source)));
  const warnings: string[] = [];
  const diagnostics: Diagnostic[] = [];
  let [chunksRead, share] = [0, 0];
  async function* counted(): AsyncGenerator<Uint8Array> {
    while (chunksRead < chunks.length) yield chunks[chunksRead++];
  }
  const { batches } = await streamTradeValues(model, counted(), {
    ...options,
    onWarning: (warning) => warnings.push(warning),
    onDiagnostic(one) {
      diagnostics.push(one);
      options.onDiagnostic?.(one);
    },
    onProgress(shareValued) {
      share = Math.max(share, (shareValued * chunksRead) / chunks.length);
      options.onProgress?.(share);
    },
  });
  const rows = (await collect(batches)).flat();
  for (const warning of warnings) options.onWarning?.(warning);
  return { rows, ...diagnosed(diagnostics), warnings };
}
