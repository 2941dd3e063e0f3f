// Finds the quotes of a table, whether its tenors or its issuers run across, or neither.

import { tenorLabel } from "../../../dates/tenor.js";
import { tell, warning } from "../../../diagnostics/diagnostic.js";
import { show } from "../../../diagnostics/errors.js";
import { option, phrase } from "../../../diagnostics/phrase.js";
import { badFile, type ReadOptions } from "../../source.js";
import { looksNumeric } from "../../table/numbers.js";
import type { Row } from "../../table/row.js";
import { isTenor } from "../tenors.js";
import { type Column, type Field, fieldNamed } from "./columns.js";
import { badCell, type CreditTable, isFilled, type Place } from "./table.js";

/** Of several quotes for one swap, the first of these is read. */
const QUOTE_FIELDS = ["parSpread", "quotedSpread", "upfront", "spread", "bid"] as const;
const precedence = ({ field }: Column): number => (QUOTE_FIELDS as readonly unknown[]).indexOf(field);
const isQuote = (column: Column): boolean => precedence(column) >= 0;

/** A header with one of these words names a quantity, and no issuer. */
const OTHER_QUANTITY =
  /(?<![a-z])(yields?|rates?|prices?|vol|volatility|discount|df|zero|hazard|intensity|survival|probability|pd|lgd|weight|notional|value)(?![a-z])/i;
/** By far the most traded tenor, and the one that a lone spread means. */
const USUAL_TENOR = "5Y";

/** The columns with their layout settled, or nothing if they are no header of quotes. */
export function arrangeQuotes(given: Column[], below: readonly Row[]): Column[] | undefined {
  let columns = given;
  const has = (...fields: Field[]): boolean => columns.some(({ field }) => field && fields.includes(field));
  const cellsOf = (column: Column): Row["cells"] =>
    below.filter((row) => isFilled({ row, column })).map(({ cells }) => cells[column.index]);
  const holdsNumbers = (column: Column): boolean => cellsOf(column).some(looksNumeric);
  // An issuer's history may start long after the first rows.
  const mayHoldNumbers = (column: Column): boolean => holdsNumbers(column) || cellsOf(column).length === 0;
  const change = (test: (column: Column) => boolean, to: (column: Column) => Partial<Column>): void => {
    columns = columns.map((column) => (test(column) ? { ...column, ...to(column) } : column));
  };
  if (columns.length < 2) return undefined;

  // The first column is known by what it holds, if not by its header.
  const [first] = columns;
  const isFirst = ({ index }: Column): boolean => index === first.index;
  if (!first.field && first.years === undefined && cellsOf(first).length > 0) {
    const isRowPerIssuer = columns.some(
      (column) => isQuote(column) && (column.years || !has("tenor", "maturity", "date")),
    );
    if (cellsOf(first).some(isTenor) && !has("tenor")) change(isFirst, () => ({ field: "tenor" }));
    else if (!holdsNumbers(first) && !has("issuer") && isRowPerIssuer) change(isFirst, () => ({ field: "issuer" }));
  }
  if (!columns.some(isQuote) && !has("tenor", "maturity") && has("issuer", "date"))
    change(
      ({ field, header }) => !field && /^\d\d?(\.\d+)?$/.test(header),
      ({ header }) => ({ field: "spread", years: Number(header) }),
    );
  if (!columns.some(isQuote) && !has("issuer")) {
    // Among issuers, T is a ticker.
    if (has("date", "tenor"))
      change(
        ({ rest }) => rest === "T",
        () => ({ field: undefined }),
      );
    if (has("tenor", "maturity", "date"))
      change(
        (column) =>
          !column.field && /\p{L}/u.test(column.rest) && !OTHER_QUANTITY.test(column.rest) && mayHoldNumbers(column),
        () => ({ field: "spread", isIssuer: true }),
      );
  }
  // A row of data may hold a tenor too, but has numbers beside it.
  const isData = columns.some(({ header, years }) => years === undefined && looksNumeric(header));
  return !isData && columns.some((column) => isQuote(column) && holdsNumbers(column)) ? columns : undefined;
}

/** One swap's quote, as cells. */
export interface Entry {
  readonly kind: "parSpread" | "quotedSpread" | "upfront" | "spread";
  readonly quote: Place;
  /** Where the quote is a bid. */
  readonly ask?: Place;
  readonly issuer: string;
  readonly maturity: number | string;
  readonly coupon?: Place;
  readonly recovery?: Place;
}

/** The columns that quote one swap of each row, best first. */
function swapsOf(columns: readonly Column[]): Column[][] {
  const swaps = new Map<string, Column[]>();
  for (const column of columns.filter(isQuote)) {
    const key = `${column.years} ${column.isIssuer ? column.rest : ""}`;
    const others = swaps.get(key) ?? [];
    const twin = others.find(({ field, rank }) => field === column.field && rank === column.rank);
    if (twin)
      throw badFile(
        phrase`columns ${twin.index + 1} and ${column.index + 1} both hold ${show(column.header)}; ignore one with ${option("map")}`,
      );
    swaps.set(key, [...others, column]);
  }
  const isMapped = ({ rank }: Column): number => Number(rank < 0);
  return [...swaps.values()].map((own) =>
    own.sort((a, b) => isMapped(b) - isMapped(a) || precedence(a) - precedence(b) || a.rank - b.rank),
  );
}

function kindOf(table: CreditTable, { row, column }: Place): Entry["kind"] {
  if (column.field !== "spread" && column.field !== "bid") return column.field as Entry["kind"];
  const stated = table.find(row, "quoteType");
  if (!stated) return "spread";
  const word = table.text(row, "quoteType");
  const kind = fieldNamed(word) ?? fieldNamed(`${word} spread`);
  if (kind === "parSpread" || kind === "quotedSpread" || kind === "upfront" || kind === "spread") return kind;
  throw badCell(stated, `expected par spread, quoted spread or upfront, got ${show(word)}`);
}

/** The filled quotes of these rows. */
export function entriesOf(table: CreditTable, rows: readonly Row[], options: ReadOptions): Entry[] {
  const swaps = swapsOf(table.columns);
  const term = table.column("tenor") ?? table.column("maturity");
  // Where issuers run across, their recoveries are a row among the tenors.
  const recoveries = term && rows.find(({ cells }) => fieldNamed(cells[term.index] ?? "") === "recovery");
  if (!term && swaps.some(([{ years }]) => years === undefined))
    tell(
      options,
      warning("assumed", `the file gives no tenor, so its quotes are taken as those of ${USUAL_TENOR} swaps`),
    );

  const maturityOf = ({ row, column }: Place): number | string => {
    if (column.years !== undefined) return tenorLabel(column.years);
    if (!term) return USUAL_TENOR;
    // A maturity date says more than the tenor beside it.
    const times = [table.find(row, "tenor"), table.find(row, "maturity")].flatMap((at) => (at ? [table.time(at)] : []));
    if (times.length === 0) throw badCell({ row, column: term }, "the quote has no tenor");
    return times.find((time) => /^\d{4}-/.test(String(time))) ?? times[0];
  };
  return swaps
    .flatMap((columns) => {
      const { years } = columns[0];
      const ofTenor = new Map(
        table.columns.filter((one) => years && one.years === years).map((one) => [one.field, one]),
      );
      const beside = (row: Row, field: Field): Place | undefined => {
        const column = ofTenor.get(field);
        return column && isFilled({ row, column }) ? { row, column } : table.find(row, field);
      };
      return rows.flatMap((row): Entry[] => {
        const column = row === recoveries ? undefined : columns.find((one) => isFilled({ row, column: one }));
        if (!column) return [];
        const quote = { row, column };
        const ask = column.field === "bid" ? beside(row, "ask") : undefined;
        if (column.field === "bid" && !ask) throw badCell(quote, "the bid has no ask beside it");
        const issuer = column.isIssuer ? column.rest : table.text(row, "issuer");
        if (issuer === "" && table.column("issuer")) throw badCell(quote, "the quote has no issuer");
        const below = recoveries && { row: recoveries, column: { ...column, places: 0 } };
        const recovery = below && isFilled(below) ? below : beside(row, "recovery");
        const [kind, coupon] = [kindOf(table, quote), beside(row, "coupon")];
        return [{ kind, quote, ask, issuer, maturity: maturityOf(quote), coupon, recovery }];
      });
    })
    .sort((a, b) => a.quote.row.line - b.quote.row.line);
}
