import type { Compounding, QuoteType } from "../../calibration/curve/quotes.js";
import type { DateOrder } from "../table/dates.js";
import type { Row } from "../table/row.js";
import type { OtherKind } from "./kinds.js";
import { CENTRAL_BANKS } from "./publishers/central-banks.js";
import { ECB } from "./publishers/ecb.js";
import { EIOPA } from "./publishers/eiopa.js";

export const UNITS = ["percent", "decimal", "bp"] as const;
export type RateUnit = "percent" | "decimal" | "bp";

export const PLACES: Record<RateUnit, number> = { decimal: 0, percent: 2, bp: 4 };
export const UNIT_NAMES: Record<RateUnit, string> = {
  decimal: "as decimals",
  percent: "in percent",
  bp: "in basis points",
};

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

/** What a publisher's files do not say for themselves. */
export interface Publisher extends Conventions {
  readonly name: string;
  /** All must match the top of the table, whose cells are joined by "|" and rows by line ends. */
  readonly signs: readonly RegExp[];
  /** The first that is present is the default. */
  readonly series?: readonly SeriesRule[];
  readonly dateOrder?: DateOrder;
  /** Finds the date of a table that has no column for it. */
  readonly date?: RegExp;
  /** Finds the rows that are neither quotes nor their header. */
  readonly otherRows?: (rows: readonly Row[]) => Row[];
  /** Its signs are labels that people keep when they convert the rates, so the unit must suit the numbers too. */
  readonly isOftenConverted?: boolean;
  /** Why these quotes are no yield curve. */
  readonly refusal?: string;
}

const PAR = { quoteType: "par", compounding: "semiannual" } as const;
const ZERO = { quoteType: "zero", compounding: "continuous" } as const;
const REAL_PAR = { ...PAR, kind: "real rates" } as const;

export const PUBLISHERS: readonly Publisher[] = [
  {
    name: "US Treasury bill rates",
    signs: [/weeks bank discount/i],
    unit: "percent",
    dateOrder: "month-first",
    refusal:
      'the file holds Treasury bill rates, which are not a yield curve; download "Daily Treasury Par Yield Curve Rates"',
  },
  {
    name: "US Treasury",
    signs: ["date", "3 mo", "6 mo", "1 yr", "2 yr", "3 yr", "5 yr", "7 yr", "10 yr"].map(
      (label) => new RegExp(`\\|${label}\\|`, "i"),
    ),
    ...PAR,
    unit: "percent",
    isOftenConverted: true,
    dateOrder: "month-first",
  },
  {
    // Only the capitals and the start at five years tell the real curve's download from the nominal one's.
    name: "US Treasury",
    signs: [/^\|(Date|DATE)\|5 YR\|7 YR\|10 YR\|(20 YR\|)?(30 YR\|)?$/m],
    unit: "percent",
    isOftenConverted: true,
    dateOrder: "month-first",
    series: [{ label: /^(\d+) YR$/, name: "real", tenor: "$1Y", ...REAL_PAR }],
  },
  {
    // The field names of its XML feed.
    name: "US Treasury",
    signs: [/[|:][BT]C_10YEAR\|/i],
    unit: "percent",
    isOftenConverted: true,
    dateOrder: "month-first",
    series: [
      { label: /\bBC_(\d+)(M|Y)(?:ONTH|EAR)$/i, name: "nominal", tenor: "$1$2", ...PAR },
      { label: /\bBC_1_5MONTH$/i, name: "nominal", tenor: "1.5M", ...PAR },
      { label: /\bTC_(\d+)YEAR$/i, name: "real", tenor: "$1Y", ...REAL_PAR },
    ],
  },
  {
    name: "Federal Reserve Board",
    signs: [/\|SVENP?Y\d\d\|/i],
    unit: "percent",
    dateOrder: "month-first",
    series: [
      { label: /^SVENY(\d\d)$/i, name: "SVENY", tenor: "$1Y", ...ZERO },
      { label: /^SVENPY(\d\d)$/i, name: "SVENPY", tenor: "$1Y", ...PAR },
    ],
  },
  ECB,
  EIOPA,
  {
    name: "Japan's Ministry of Finance",
    signs: [/国債金利情報|^\|interest rate.*unit : %[\s\S]*\|40Y\|/i],
    ...PAR,
    unit: "percent",
  },
  ...CENTRAL_BANKS,
  {
    name: "FRED",
    signs: [
      /\|([DW]?GS\d+(MO?)?|[DW]TB\d\w*|TB\d\w+|[DW]?FII\d+|DFF|FEDFUNDS)\||\|observation_date\|(SOFR|EFFR|IR\w+|ECB\w+|IUDSOIA)\|/i,
    ],
    unit: "percent",
    series: [
      { label: /^[DW]?GS(\d+)$/i, name: "Treasury", tenor: "$1Y", ...PAR },
      { label: /^[DW]?GS(\d+)MO?$/i, name: "Treasury", tenor: "$1M", ...PAR },
      { label: /^[DW]?FII(\d+)$/i, name: "TIPS", tenor: "$1Y", ...REAL_PAR },
    ],
  },
  {
    name: "ecir",
    signs: [/\|maturity\|(quote\|discount|price)\|zeroRate\|forwardRate\||\|path\|time\|shortRate\|/],
    unit: "decimal",
    series: [
      { label: /^zeroRate$/, name: "zeroRate", ...ZERO },
      { label: /^(discount|price)$/, name: "$1", quoteType: "discount" },
      { label: /^shortRate$/, name: "shortRate" },
    ],
  },
];
