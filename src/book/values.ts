import { tell, warning } from "../diagnostics/diagnostic.js";
import { guessedOptionDoubts } from "../model/defaults.js";
import type { Model } from "../model/model.js";
import { creditDateDoubt, guessedIssuerDoubts, INDEPENDENT } from "../pricing/credit/exposed.js";
import { ASSUMED_RECOVERY, UNUSED_ISSUER } from "../pricing/credit/swap.js";
import { dateDoubt } from "../pricing/prepare.js";
import type { Valuation } from "../pricing/value.js";
import type { ProgressOptions } from "../simulation/simulate.js";
import { YIELD_COLUMNS } from "../trades/bond-figures.js";
import { UNDATED } from "../trades/credit/kinds.js";
import { CDS_COLUMNS, CDS_OPTION_COLUMNS, CREDIT_RISK_COLUMNS } from "../trades/credit/trade.js";
import { extraColumns } from "../trades/kinds.js";
import { cashFlowColumns, DEFAULT_COLUMNS } from "./cash-flow-columns.js";
import { Currencies } from "./currencies.js";
import type { Listeners, TradeFile } from "./entry.js";
import { FirstReleaseRows } from "./first-release.js";
import { Ledger, type LedgerHooks } from "./ledger.js";
import { type BookSettings, outcomeOf, type Valuer, valuerOnThisThread } from "./outcome.js";
import { type Differences, Reconciliation } from "./reconcile.js";
import { type BookOptions, settingsOf } from "./settings.js";
import { QUOTE_FIELDS } from "./stated.js";
import { Total } from "./total.js";

export interface TradeRow extends Omit<Valuation, "warnings" | "diagnostics">, Differences {
  /** The trade's id, or its number from 1 if it has none. */
  readonly id: string;
}

export interface TradeValueStream {
  /** The columns that only some kinds of trade have, and that this file's trades may need. */
  readonly optionalColumns: readonly string[];
  /** Every column that any trade can have under these options, or nothing if that is not known. */
  possibleColumns(): readonly string[] | undefined;
  /** In the file's order. Can be read once. */
  readonly batches: AsyncIterable<TradeRow[]>;
}

/** What the command adds to the library's way of valuing a book. */
export interface BookRunner extends Pick<LedgerHooks, "onBadTrade"> {
  /** In place of values, each trade has the rows of `cashFlows`. */
  readonly listsCashFlows?: boolean;
  valuerFor?(settings: BookSettings): Valuer;
}

function optionalColumnsOf(mayHave: TradeFile["mayHave"], { options, conventions, holidays }: BookSettings): string[] {
  const hasDefaults = conventions.length > 0 || holidays !== undefined;
  const mayHaveOptions = ["strike", "firstCall", "firstPut"].some(mayHave);
  return [
    ...extraColumns((field) => mayHave(field) || (hasDefaults && field === "calendar")),
    ...(options.risk && mayHaveOptions ? ["normalVolatility"] : []),
    ...(["coupon", ...QUOTE_FIELDS].some(mayHave) ? YIELD_COLUMNS : []).filter(
      (column) => column !== "yieldToCall" || ["firstCall", "calls"].some(mayHave),
    ),
    ...(options.credit
      ? [
          ...(mayHave("right") ? CDS_COLUMNS : []),
          ...(mayHave("expiry") ? CDS_OPTION_COLUMNS : []),
          ...CREDIT_RISK_COLUMNS,
        ]
      : []),
  ];
}

/** Those of the plainest trade, which include the risk that was asked for, and those that only some trades have. */
function possibleColumnsOf(model: Model, settings: BookSettings): string[] | undefined {
  const plainest = outcomeOf(model, { type: "zero", maturity: 1 }, settings);
  // The columns of cs01 by tenor depend on the issuers.
  if ("fault" in plainest || (settings.options.credit && settings.options.risk)) return undefined;
  const columns = [...Object.keys(plainest.rows[0]), ...optionalColumnsOf(() => true, settings)];
  return [...new Set(["id", ...columns, ...CDS_COLUMNS, ...CDS_OPTION_COLUMNS, ...CREDIT_RISK_COLUMNS])];
}

/**
 * Values a book in batches, so that memory does not grow with it. `open` is called once the options are checked. A
 * warning is given before its row. `onProgress` gets the share that is valued of the trades read so far.
 */
export async function valueBook(
  model: Model,
  open: () => Promise<TradeFile>,
  options: BookOptions & Listeners & ProgressOptions,
  { listsCashFlows, valuerFor, onBadTrade }: BookRunner = {},
): Promise<TradeValueStream> {
  const { date = model.date, keepGoing, onProgress } = options;
  const settings = settingsOf(model, options, listsCashFlows);
  const said = [...dateDoubt(model, date), ...creditDateDoubt(options.credit, date)];
  tell(options, ...said);
  const file = await open();
  if (options.credit && !file.mayHave("issuer"))
    tell(
      options,
      warning("left-out", "the trades have no issuer column, so the credit file is not used for today's values"),
    );
  const valuer = valuerFor?.(settings) ?? valuerOnThisThread(model, settings);
  const differences = options.differences && !listsCashFlows;
  const reconciliation = new Reconciliation(file, settings, { date, differences });

  async function* batches(): AsyncGenerator<TradeRow[]> {
    const once = [...guessedOptionDoubts(model), INDEPENDENT, ASSUMED_RECOVERY, UNUSED_ISSUER, UNDATED];
    const firstOnly = Object.entries(options.credit?.issuers ?? {}).flatMap((one) => guessedIssuerDoubts(...one));
    const ledger = new Ledger(options, settings, { onBadTrade, said, once, firstOnly });
    const currencies = new Currencies(settings);
    const total = options.total ? new Total() : undefined;
    const firstRelease = new FirstReleaseRows(valuer, options);
    for await (const entries of file.batches) {
      const trades = entries.map(({ trade }) => trade);
      const before = ledger.count;
      const outcomes = await valuer(trades, (count) => onProgress?.((before + count) / (before + entries.length)));
      await firstRelease.mend(entries, outcomes);
      const rows = ledger.rowsOf<TradeRow>(entries, (entry, n) => {
        currencies.add(entry, outcomes[n]);
        return reconciliation.check(entry, outcomes[n]);
      });
      if (total) for (const row of rows) total.add(row);
      if (keepGoing || ledger.bad.count === 0) yield rows;
    }
    ledger.close(...firstRelease.doubts());
    tell(options, ...reconciliation.findings(), ...currencies.doubts(Boolean(total)));
    ledger.bad.finish(ledger.count, total ? ", so the total is partial" : "");
    if (total) yield [total.row(ledger.bad.count, ledger.count) as TradeRow];
  }
  return {
    optionalColumns: listsCashFlows
      ? options.credit
        ? DEFAULT_COLUMNS
        : []
      : [...optionalColumnsOf(file.mayHave, settings), ...reconciliation.columns],
    possibleColumns: () =>
      listsCashFlows
        ? [...cashFlowColumns(date), ...DEFAULT_COLUMNS]
        : possibleColumnsOf(model, settings)?.concat(reconciliation.columns),
    batches: batches(),
  };
}
