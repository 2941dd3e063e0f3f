import type { CreditVolatility } from "../../../calibration/credit/types.js";
import { parseIsoDate } from "../../../dates/day.js";
import { checkOptions } from "../../../diagnostics/checks.js";
import { note, tell } from "../../../diagnostics/diagnostic.js";
import { badFile, type FileContent, RECORD_OPTIONS, type RecordOptions } from "../../source.js";
import type { Row } from "../../table/row.js";
import type { Column, Field } from "./columns.js";
import { openCreditTable } from "./open.js";
import { badCell, type CreditTable, type Place } from "./table.js";

const EXPECTED = "the columns expiry, tenor or maturity, and volatility; issuer and strike may be added";

function arrange(columns: Column[]): Column[] | undefined {
  const has = (name: Field): boolean => columns.some(({ field }) => field === name);
  return has("expiry") && has("volatility") && (has("tenor") || has("maturity")) ? columns : undefined;
}

/** As an option's tenor in a trade, a bare number stays years. A date among the tenors is a maturity. */
function termOf(table: CreditTable, row: Row): Pick<CreditVolatility, "maturity" | "tenor"> | undefined {
  const [maturity, tenor] = [table.find(row, "maturity"), table.find(row, "tenor")];
  if (maturity) return { maturity: table.time(maturity) };
  if (!tenor) return undefined;
  const time = table.time({ row, column: { ...tenor.column, field: "maturity" } });
  return Number.isNaN(parseIsoDate(time)) ? { tenor: time } : { maturity: time };
}

/** Reads Black volatilities of options on credit default swaps, one in each row. */
export async function readCreditVolatilities(
  source: FileContent,
  options: RecordOptions = {},
): Promise<CreditVolatility[]> {
  checkOptions(options, RECORD_OPTIONS);
  const table = await openCreditTable(source, options, arrange, EXPECTED);
  if (new Set(table.rows.map((row) => table.text(row, "date"))).size > 1)
    throw badFile("the volatilities are of several dates; keep those of one");
  const places = table.rows.flatMap((row) => table.find(row, "volatility") ?? []);
  if (places.length === 0) throw badFile("the file has no volatilities");
  const strikeAt = ({ row }: Place): Place | undefined =>
    /^atmf?$/i.test(table.text(row, "strike")) ? undefined : table.find(row, "strike");
  const strikePlaces = places.map(strikeAt);
  const strikes = table.decimals(
    strikePlaces.flatMap((place) => place ?? []),
    "creditSpread",
    "the strikes",
  );
  const volatilities = table.decimals(places, "lognormalVolatility", "the volatilities");

  const quotes = [...volatilities].map(([place, volatility], n): CreditVolatility => {
    const [issuer, start, strike] = [table.text(place.row, "issuer"), table.find(place.row, "expiry"), strikePlaces[n]];
    const expiry = start && table.time(start);
    const term = termOf(table, place.row);
    if (expiry === undefined || term === undefined)
      throw badCell(place, "it needs an expiry, and a tenor or a maturity");
    return { ...(issuer && { issuer }), expiry, ...term, ...(strike && { strike: strikes.get(strike) }), volatility };
  });
  const tenors = table.column("maturity") ? "" : ", with each tenor counted from its expiry";
  tell(
    options,
    note("reading", `${quotes.length} Black ${quotes.length > 1 ? "volatilities" : "volatility"}${tenors}`),
  );
  table.finish(table.rows);
  return quotes;
}
