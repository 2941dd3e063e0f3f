import type { LedgerHooks } from "../../book/ledger.js";
import { type QuoteOptions, type QuoteRow, quoteBook } from "../../book/quotes.js";
import type { FileContent, RecordOptions } from "../source.js";
import { openTrades, yearOf } from "./read.js";

export async function quoteBondFile(
  source: FileContent,
  options: RecordOptions & QuoteOptions,
  onBadTrade?: LedgerHooks["onBadTrade"],
): Promise<QuoteRow[]> {
  const year = yearOf(options.date);
  return quoteBook(() => openTrades(source, options, year), options, onBadTrade);
}
