// Chooses among a file's sheets, and among the tables of a sheet.

import { note, tell, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import { option, phrase } from "../../diagnostics/phrase.js";
import { badFile, chunksOf, type FileContent, limited, type ReadOptions } from "../source.js";
import { doubtHeader } from "../table/record-header.js";
import { faultHint, filledCells, lacksResult, type Row, type Sheet } from "../table/row.js";
import { allRows, openSheets } from "../table/table.js";
import { isCurveKind, otherKindOf } from "./kinds.js";
import { statedConventions } from "./labels.js";
import { findLayout, type MarketTable, PLAIN_LAYOUT, titleOf } from "./layout.js";
import type { OtherKind } from "./publishers/publisher.js";
import { mayHoldRates, splitTables } from "./stacked.js";
import { mentions, wordsOf } from "./vocabulary.js";

/** Whether a table has the shape that the caller reads: a curve's, or a history's. */
type Suits = (table: MarketTable) => boolean;

/** In one sheet. A report has a few, and each costs a search for its layout. */
const MAX_TABLES = 1000;

/** The table of lowest rank is read. The ranks step by 2, since a table of only the short end adds 1. */
const RANKS = { nominal: 0, otherCurve: 2, noCurve: 4, unsuited: 6 };

const rankOfKind = (kind: OtherKind | undefined): number =>
  kind === undefined ? RANKS.nominal : isCurveKind(kind) ? RANKS.otherCurve : RANKS.noCurve;

const mentionsTrades = mentions("coupon, isin, cusip, notional, amount, cash flow, cash flows, cashflow, cashflows");
const mentionsRates = mentions("*rate*, *yield*, *ytm*");
const mentionsShortEnd = mentions("short end");

/** Bonds and cash flows have maturities too. */
function listsTrades(table: MarketTable): boolean {
  const labels = wordsOf(table.header.join(" "));
  if (!mentionsTrades(labels) || mentionsRates(labels)) return false;
  return !table.publisher && !statedConventions(`${labels}\n${titleOf(table)}`).quoteType;
}

/** `names` are the texts that tell the table from its rivals. */
function rankOf(table: MarketTable, suits: Suits, names: readonly string[]): number {
  if (!suits(table) || listsTrades(table)) return RANKS.unsuited;
  const ofColumns = table.valueColumns
    .map((column) => rankOfKind(otherKindOf(String(table.header[column] ?? ""))))
    .reduce((best, rank) => Math.min(best, rank));
  const isShort = names.some(mentionsShortEnd);
  return Math.max(ofColumns, ...names.map((name) => rankOfKind(otherKindOf(name)))) + Number(isShort);
}

/** The nearest title. It may be that of the table above, so a header such as "zero rate" overrules its "forward". */
function ownTitle({ titles, header }: MarketTable): string {
  const title = titles.at(-1)?.cells.join(" ") ?? "";
  const isOverruled = rankOfKind(otherKindOf(title)) === RANKS.noCurve && statedConventions(header.join(" ")).quoteType;
  return isOverruled ? "" : title;
}

const startOf = ({ headerRow, rows }: MarketTable): number => (headerRow ?? rows[0]).line;

/** The tables of a sheet that suit best, and how many it has in all. */
function bestOfSheet(sheet: Sheet, rows: readonly Row[], suits: Suits): [best: MarketTable[], count: number] {
  const parts = splitTables(rows);
  if (parts.length > MAX_TABLES) throw badFile(`the file holds over ${MAX_TABLES} tables; keep the one that you want`);
  // The faults of a table of something else must not keep the rates from being read.
  const likely = parts.length > 1 ? parts.filter(mayHoldRates) : [];
  const tables = (likely.length > 0 ? likely : parts).flatMap((part) => findLayout(sheet, part) ?? []);
  const filled = tables.filter(({ valueColumns }) => valueColumns.length > 0);
  if (filled.length < 2) return [filled.length > 0 ? filled : tables.slice(0, 1), parts.length];
  const ranks = filled.map((table) => rankOf(table, suits, [ownTitle(table)]));
  const least = Math.min(...ranks);
  const best = filled.filter((_, i) => ranks[i] === least);
  // Among tables that will all be refused, the first gives the reason.
  return [least < RANKS.noCurve ? best : best.slice(0, 1), parts.length];
}

/** The one table among equals, with a note if the sheet has others. */
function onlyTable(tables: readonly MarketTable[], count: number, options: ReadOptions): MarketTable {
  const [table] = tables;
  const where = table.sheet.name === undefined ? "the file" : `the sheet ${show(table.sheet.name)}`;
  if (tables.length > 1) {
    const lines = tables.slice(0, 5).map(startOf).join(", ") + (tables.length > 5 ? " and on" : "");
    throw badFile(
      `${where} holds ${tables.length} tables of rates, one below another, at lines ${lines}; keep the one that you want`,
    );
  }
  if (count > 1)
    tell(
      options,
      note(
        "reading",
        `${where} holds ${count} tables; read the one on lines ${startOf(table)} to ${table.rows[table.rows.length - 1].line}`,
      ),
    );
  return table;
}

/** The first sheet with a table of nominal rates that suits, or else the one that comes nearest. */
export async function openMarketTable(source: FileContent, options: ReadOptions, suits: Suits): Promise<MarketTable> {
  const sheets = await openSheets(limited(chunksOf(source)), options);
  let first: Row | undefined;
  let hint = "";
  let uncalculated: Sheet | undefined;
  let chosen: { tables: MarketTable[]; count: number; rank: number } | undefined;
  for (const sheet of sheets) {
    const rows = await allRows(sheet);
    const [tables, count] = bestOfSheet(sheet, rows, suits);
    const table = tables.at(0);
    first ??= rows[0];
    if (!table?.valueColumns.length) {
      // The next sheet must not quietly stand in for one whose quotes are all spoilt.
      const fault = faultHint(table?.rows ?? []);
      if (fault && sheets.length > 1)
        tell(options, warning("left-out", `skipped the sheet ${show(sheet.name)}, which has no numbers${fault}`));
      if (!hint && sheet.asksRecalculation && lacksResult(rows)) uncalculated = sheet;
      hint ||= faultHint(rows);
      continue;
    }
    const names = [sheet.name ?? "", count > 1 ? ownTitle(table) : (table.titles[0]?.cells.join(" ") ?? "")];
    const rank = sheets.length > 1 ? rankOf(table, suits, names) : RANKS.nominal;
    if (!chosen || rank < chosen.rank) chosen = { tables, count, rank };
    if (rank === RANKS.nominal) break;
  }
  if (chosen) {
    const table = onlyTable(chosen.tables, chosen.count, options);
    if (table.headerRow) doubtHeader(table.headerRow, options);
    if (sheets.length > 1)
      tell(
        options,
        note("reading", phrase`read the sheet ${show(table.sheet.name)}; ${option("sheet")} picks another`),
      );
    return table;
  }
  if (!first) throw badFile("the file is empty");
  if (uncalculated) throw badFile(`the sheet ${show(uncalculated.name)} was never calculated${hint}`);
  const got = filledCells(first).slice(0, 6).map(show).join(", ");
  throw badFile(
    `found no rates: expected maturities or dates with numbers beside them; the first row has ${got}${hint}; ${PLAIN_LAYOUT}`,
  );
}
