// The record of a publisher. Records import nothing from the general reader, which asks them for their quirks.

import type { Compounding, QuoteType } from "../../../calibration/curve/quotes.js";
import type { DateOrder } from "../../table/dates.js";
import type { Cell, Row } from "../../table/row.js";
import type { RateUnit } from "../../table/unit.js";

/** Rates that stand beside a nominal curve in a download, and are no part of it. */
export type OtherKind =
  | "forward rates"
  | "inflation rates"
  | "real rates"
  | "spreads"
  | "averages"
  | "changes"
  | "volatilities"
  | "index levels";

export interface Conventions {
  readonly quoteType?: QuoteType;
  readonly compounding?: Compounding;
  readonly unit?: RateUnit;
}

/** The columns, or in a long table the keys, that make up a series. */
export interface SeriesRule extends Conventions {
  readonly label: RegExp;
  /** Each may hold $1 and $2 from the label. Left empty or out, it is found as in any table. */
  readonly name: string;
  readonly tenor?: string;
  /** Left out for nominal rates. */
  readonly kind?: OtherKind;
  /** As in `MarketCurve`. */
  readonly shortCoupons?: boolean;
}

/** What the general reader knows about a cell. */
export type CellTests = Record<"isMaturity" | "isValue" | "namesMaturity", (cell: Cell) => boolean>;

/** What a publisher's files do not say for themselves. */
export interface Publisher extends Conventions {
  readonly name: string;
  /** All must match the top of the table, whose cells are joined by "|" and rows by line ends. */
  readonly signs: readonly RegExp[];
  /** The first that is present is the default. */
  readonly series?: readonly SeriesRule[];
  readonly dateOrder?: DateOrder;
  /** Finds the date of a table that has no column for it. */
  readonly date?: (titles: string) => string | undefined;
  /** Finds the rows that are neither quotes nor their header. */
  readonly otherRows?: (rows: readonly Row[], tests: CellTests) => Row[];
  /** People convert its rates to decimals and keep its headers, so the unit must suit the numbers too. */
  readonly isOftenConverted?: boolean;
  /** Why these quotes are no yield curve. */
  readonly refusal?: string;
  /** The file to read in its zip archive. */
  readonly mainFile?: RegExp;
  // The rest hold in any table, since people copy columns out of a download and leave its signs behind.
  /** Its codes for each kind of rate, as `wordsOf` spells them. */
  readonly codes?: Partial<Record<OtherKind | "par", RegExp>>;
  /** Its names for the series of forward rates, as written. */
  readonly forwardSeries?: RegExp;
  /** What it writes after a count of years, in lower case. */
  readonly yearSuffix?: string;
}

export const PAR = { quoteType: "par", compounding: "semiannual" } as const;
export const ZERO = { quoteType: "zero", compounding: "continuous" } as const;
