import { UnusedHolidays, withDefaults } from "../../book/defaults.js";
import { checkDate, partsOf } from "../../dates/day.js";
import { EcirError, show } from "../../diagnostics/errors.js";
import { isQuoted } from "../../trades/bond-figures.js";
import { type BondQuote, type BondQuoteOptions, bondQuote } from "../../trades/bond-quote.js";
import { checkTrade } from "../../trades/check-trade.js";
import { badFile, doubt, type FileContent, type ReadOptions } from "../source.js";
import { BadTrades } from "./bad-trades.js";
import { entryError } from "./entry.js";
import { openTrades } from "./read.js";
import { defaultsOf } from "./settings.js";
import type { TradeFileOptions } from "./values.js";

type QuoteRow = { readonly id: string } & Omit<BondQuote, "warnings">;

const MAX_WARNINGS = 20;

/** A row for each bond that has a market price or yield. Other trades are left out, with a warning. */
export async function quoteBondFile(
  source: FileContent,
  options: ReadOptions & BondQuoteOptions & Pick<TradeFileOptions, "convention" | "holidays" | "keepGoing">,
  onBadTrade?: (error: EcirError) => void,
): Promise<QuoteRow[]> {
  const { date } = options;
  const year = date === undefined ? 2000 : partsOf(checkDate("date", date))[0];
  const defaults = defaultsOf(options);
  const rows: QuoteRow[] = [];
  const bad = new BadTrades(options, onBadTrade);
  const unusedHolidays = new UnusedHolidays(defaults);
  let [done, doubts, others, firstOther] = [0, 0, 0, ""];
  for await (const entries of (await openTrades(source, options, year)).batches) {
    for (const entry of entries) {
      const [id, trade] = [entry.id, withDefaults(entry.trade, defaults)];
      done++;
      try {
        if (entry.fault) throw entry.fault;
        if (trade?.type !== "bond" || !isQuoted(trade)) {
          checkTrade(trade);
          if (others++ === 0) firstOther = id;
          continue;
        }
        const { warnings, ...figures } = bondQuote(trade, { date });
        unusedHolidays.add(id, entry.trade);
        rows.push({ id, ...figures });
        for (const warning of [...entry.doubts, ...warnings])
          if (doubts++ < MAX_WARNINGS) doubt(options, `trade ${show(id)}, ${entry.place(undefined)}: ${warning}`);
      } catch (error) {
        if (!(error instanceof EcirError)) throw error;
        const fault = entry.fault ?? (entryError(error, entry) as EcirError);
        // A missing date is the fault of no row.
        if (error.options.some(({ name }) => name === "date")) throw fault;
        bad.add(fault, done);
      }
    }
  }
  bad.finish(done);
  if (rows.length === 0) throw badFile("no bond has a marketPrice or a marketYield");
  if (doubts > MAX_WARNINGS) doubt(options, `there are ${doubts - MAX_WARNINGS} more warnings`);
  for (const warning of unusedHolidays.warnings()) doubt(options, warning);
  if (others > 0)
    doubt(options, `only bonds with a market price or yield are listed; ${others} left out, first ${show(firstOther)}`);
  return rows;
}
