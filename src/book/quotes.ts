import { type Diagnosed, tell, warning } from "../diagnostics/diagnostic.js";
import { EcirError, show } from "../diagnostics/errors.js";
import { option, phrase } from "../diagnostics/phrase.js";
import { type BondQuote, bondQuote, isQuotedBond } from "../trades/bond-quote.js";
import { checkTrade } from "../trades/check-trade.js";
import { withDefaults } from "./defaults.js";
import type { Listeners, TradeEntry, TradeFile } from "./entry.js";
import { Ledger, type LedgerHooks } from "./ledger.js";
import { attempt, type Outcome } from "./outcome.js";
import { type Differences, Reconciliation } from "./reconcile.js";
import { type BookOptions, defaultsOf } from "./settings.js";

export type QuoteOptions = Listeners &
  Pick<BookOptions, "date" | "convention" | "holidays" | "keepGoing" | "differences">;
export type QuoteRow = { readonly id: string } & Omit<BondQuote, keyof Diagnosed> & Differences;

const needsDate = ({ options }: EcirError): boolean => options.some(({ name }) => name === "date");

/** A row for each bond that has a market price or yield. Other trades are left out, with a warning. */
export async function quoteBook(
  open: () => Promise<TradeFile>,
  options: QuoteOptions,
  onBadTrade?: LedgerHooks["onBadTrade"],
): Promise<QuoteRow[]> {
  const defaults = defaultsOf(options);
  const ledger = new Ledger(options, defaults, { onBadTrade, isFatal: needsDate });
  let [others, firstOther] = [0, ""];
  function quote(entry: TradeEntry): Outcome | undefined {
    const trade = withDefaults(entry.trade, defaults);
    if (isQuotedBond(trade)) {
      const { warnings, diagnostics, ...figures } = bondQuote(trade, { date: options.date });
      return { rows: [figures], diagnostics };
    }
    checkTrade(trade);
    if (others++ === 0) firstOther = entry.id;
    return undefined;
  }
  const file = await open();
  const reconciliation = new Reconciliation(file, defaults, options);
  const batches: QuoteRow[][] = [];
  for await (const entries of file.batches)
    batches.push(
      ledger.rowsOf(entries, (entry) =>
        reconciliation.check(
          entry,
          attempt(() => quote(entry)),
        ),
      ),
    );
  const rows = batches.flat();
  ledger.bad.finish(ledger.count);
  if (rows.length === 0)
    throw new EcirError(
      "invalid-file",
      phrase`no bond has a marketPrice or a marketYield; if a column holds one, name it with ${option("map")}`,
    );
  ledger.close(...reconciliation.findings());
  const leftOut = `only bonds with a market price or yield are listed; ${others} left out, first ${show(firstOther)}`;
  if (others > 0) tell(options, warning("left-out", leftOut));
  return rows;
}
