import { cashFlowColumns } from "../../book/cash-flow-columns.js";
import { currencyOf, UnusedHolidays } from "../../book/defaults.js";
import { type BookSettings, outcomeOf, type Valuer, valuerOnThisThread } from "../../book/outcome.js";
import { Total } from "../../book/total.js";
import { checkDate, partsOf } from "../../dates/day.js";
import { checkOptions } from "../../diagnostics/checks.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { factorsOf, type Model } from "../../model/model.js";
import { dateWarning } from "../../pricing/prepare.js";
import { doubt, type FileContent } from "../source.js";
import { BadTrades } from "./bad-trades.js";
import { entryError, type TradeFile } from "./entry.js";
import { FirstReleaseRows } from "./first-release.js";
import { openTrades } from "./read.js";
import { BOOK_OPTIONS, settingsOf } from "./settings.js";
import type { TradeFileOptions, TradeRow } from "./values.js";

export interface TradeValueStream {
  /** The columns that only some kinds of trade have, and that this file's trades may need. */
  readonly optionalColumns: readonly string[];
  /** Every column that any trade can have under these options, or nothing if that is not known. */
  possibleColumns(): readonly string[] | undefined;
  /** In the file's order. Can be read once. */
  readonly batches: AsyncIterable<TradeRow[]>;
}

/** What the command adds to the library's way of valuing a book. */
export interface BookRunner {
  /** In place of values, each trade has the rows of `cashFlows`. */
  readonly listsCashFlows?: boolean;
  valuerFor?(settings: BookSettings): Valuer;
  /** Told of each bad trade but the last, which the error at the end gives with their count. */
  onBadTrade?(error: EcirError): void;
}

const MAX_WARNINGS = 20;

function optionalColumnsOf(
  { mayHave }: Pick<TradeFile, "mayHave">,
  { options: { risk }, conventions, holidays }: BookSettings,
): string[] {
  const mayHaveOptions = (["strike", "firstCall", "firstPut"] as const).some(mayHave);
  const isQuoted = mayHave("marketPrice") || mayHave("marketYield");
  const hasCalendar =
    conventions.length > 0 || holidays || (["convention", "calendar", "holidays"] as const).some(mayHave);
  const mayHaveSwaps = mayHave("right") ? mayHave("strike") || mayHave("coupon") : mayHave("strike") && hasCalendar;
  const mayHaveFloaters = mayHave("type") && mayHave("start");
  return [
    ...(mayHave("coupon") || mayHaveFloaters ? ["dirtyPrice", "accruedInterest", "cleanPrice", "yield"] : []),
    ...(isQuoted ? ["marketPrice", "marketYield", "yieldToWorst", "zSpread", "oas", "marketValue"] : []),
    ...(mayHaveSwaps ? ["parRate", "annuity"] : []),
    ...(risk && mayHaveOptions ? ["normalVolatility"] : []),
  ];
}

/** Those of the plainest trade, which include the risk that was asked for, and those that only some trades have. */
function possibleColumnsOf(model: Model, settings: BookSettings): string[] | undefined {
  const plainest = outcomeOf(model, { type: "zero", maturity: 1 }, settings);
  if ("fault" in plainest) return undefined;
  return ["id", ...Object.keys(plainest.rows[0]), ...optionalColumnsOf({ mayHave: () => true }, settings)];
}

/**
 * Values a file of trades in batches, so that memory does not grow with a text file. A warning is given before its
 * row. `onProgress` gets the share that is valued of the trades read so far.
 */
export async function streamTradeValues(
  model: Model,
  source: FileContent,
  options: TradeFileOptions,
  { listsCashFlows, valuerFor, onBadTrade }: BookRunner = {},
): Promise<TradeValueStream> {
  const { date = model.date, keepGoing, onProgress } = options;
  const year = date === undefined ? 2000 : partsOf(checkDate("date", date))[0];
  const settings = settingsOf(model, options, listsCashFlows);
  const shared = dateWarning(model, date);
  for (const warning of shared) doubt(options, warning);
  const file = await openTrades(source, options, year);
  const valuer = valuerFor?.(settings) ?? valuerOnThisThread(model, settings);

  async function* batches(): AsyncGenerator<TradeRow[]> {
    let [done, doubts] = [0, 0];
    const bad = new BadTrades(options, onBadTrade);
    const currencies = new Set<string>();
    const total = options.total ? new Total() : undefined;
    const unusedHolidays = new UnusedHolidays(settings);
    const firstRelease = new FirstReleaseRows(valuer, options);
    for await (const entries of file.batches) {
      const trades = entries.map(({ trade }) => trade);
      const outcomes = await valuer(trades, (count) => onProgress?.((done + count) / (done + entries.length)));
      await firstRelease.mend(entries, outcomes);
      const rows: TradeRow[] = [];
      for (const [n, entry] of entries.entries()) {
        const outcome = entry.fault ? { fault: entry.fault } : outcomes[n];
        done++;
        if ("fault" in outcome) {
          const { fault } = outcome;
          bad.add(
            entry.fault ?? (entryError(new EcirError(fault.code, fault.message, fault), entry) as EcirError),
            done,
          );
          continue;
        }
        unusedHolidays.add(entry.id, entry.trade);
        const currency = currencyOf(entry.trade, settings);
        if (currency) currencies.add(currency);
        for (const warning of [...entry.doubts, ...outcome.warnings]) {
          if (!shared.includes(warning) && doubts++ < MAX_WARNINGS)
            doubt(options, `trade ${show(entry.id)}, ${entry.place(undefined)}: ${warning}`);
        }
        for (const figures of outcome.rows) {
          total?.add(figures);
          rows.push({ id: entry.id, ...figures } as TradeRow);
        }
      }
      if (keepGoing || bad.count === 0) yield rows;
    }
    if (doubts > MAX_WARNINGS) doubt(options, `there are ${doubts - MAX_WARNINGS} more warnings`);
    for (const warning of [...firstRelease.warnings(), ...unusedHolidays.warnings()]) doubt(options, warning);
    if (currencies.size > 1) {
      const market = settings.options.fixings ? "one curve and one series of fixings" : "one curve";
      doubt(options, `the trades are in ${[...currencies].join(" and ")}, but all are valued with ${market}`);
    }
    bad.finish(done, total ? ", so the total is partial" : "");
    if (total) yield [total.row(bad.count, done) as TradeRow];
  }
  return {
    optionalColumns: listsCashFlows ? [] : optionalColumnsOf(file, settings),
    possibleColumns: () => (listsCashFlows ? cashFlowColumns(date) : possibleColumnsOf(model, settings)),
    batches: batches(),
  };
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
  checkOptions(options, BOOK_OPTIONS);
  yield* (await streamTradeValues(model, source, options)).batches;
}
