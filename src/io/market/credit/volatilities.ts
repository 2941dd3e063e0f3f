import type { CreditVolatility } from "../../../calibration/credit/types.js";
import { addMonths, isoDate, parseIsoDate } from "../../../dates/day.js";
import { parseTenor } from "../../../dates/tenor.js";
import { checkOptions } from "../../../diagnostics/checks.js";
import { note, tell } from "../../../diagnostics/diagnostic.js";
import { badFile, type FileContent, RECORD_OPTIONS, type RecordOptions } from "../../source.js";
import type { Row } from "../../table/row.js";
import type { Column, Field } from "./columns.js";
import { badCell, type CreditTable, openCreditTable, type Place } from "./table.js";

const EXPECTED = "the columns expiry, tenor or maturity, and volatility; issuer and strike may be added";

function arrange(columns: Column[]): Column[] | undefined {
  const has = (name: Field): boolean => columns.some(({ field }) => field === name);
  return has("expiry") && has("volatility") && (has("tenor") || has("maturity")) ? columns : undefined;
}

const yearsOf = (time: number | string): number => (typeof time === "number" ? time : parseTenor(time));

/** A tenor runs from the expiry, as a swaption's does. */
function maturityOf(table: CreditTable, row: Row, expiry: number | string): number | string | undefined {
  const maturity = table.find(row, "maturity");
  if (maturity) return table.time(maturity);
  const tenor = table.find(row, "tenor");
  if (!tenor) return undefined;
  const [years, day] = [yearsOf(table.time(tenor)), parseIsoDate(expiry)];
  if (Number.isNaN(years)) return table.time(tenor);
  return Number.isNaN(day) ? yearsOf(expiry) + years : isoDate(addMonths(day, Math.round(12 * years)));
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
    const maturity = expiry === undefined ? undefined : maturityOf(table, place.row, expiry);
    if (expiry === undefined || maturity === undefined)
      throw badCell(place, "it needs an expiry, and a tenor or a maturity");
    return { ...(issuer && { issuer }), expiry, maturity, ...(strike && { strike: strikes.get(strike) }), volatility };
  });
  const tenors = table.column("maturity") ? "" : ", with each tenor counted from its expiry";
  tell(
    options,
    note("reading", `${quotes.length} Black ${quotes.length > 1 ? "volatilities" : "volatility"}${tenors}`),
  );
  table.finish(table.rows);
  return quotes;
}
