// What each column of a table of credit quotes holds.

import { show } from "../../../diagnostics/errors.js";
import type { ColumnMap } from "../../source.js";
import { badMap, fieldsGiven } from "../../table/column-map.js";
import { splitHeader } from "../../table/record-header.js";
import { type Cell, labelKey, type Row } from "../../table/row.js";
import { findTenor } from "../tenors.js";

/** Each field's labels. Of two columns for one field, the one with the earlier label is read. */
const LABELS = {
  issuer:
    "issuer ticker referenceentity refentity entity obligor name issuername entityname shortname company companyname " +
    "counterparty sovereign country symbol redcode",
  tenor: "tenor tenors term",
  maturity: "maturity maturities maturitydate enddate years time t",
  date: "date dates tradedate quotedate asof asofdate valuationdate businessdate pricedate",
  parSpread: "parspread parspreads parspreadmid parcdsspread par",
  quotedSpread: "quotedspread quotedspreads conventionalspread convspread convspreadmid flatspread quotespread",
  upfront: "upfront upfronts marketupfront pointsupfront upfrontpoints upfrontmid upfrontfee puf",
  /** A spread that is not said to be par or quoted. */
  spread:
    "spread spreads cdsspread cdsspreads creditspread marketspread midspread spreadmid mid cds quote premium pxlast last close",
  bid: "bid bidspread spreadbid",
  ask: "ask offer askspread spreadask",
  quoteType: "quotetype quotekind quoteconvention",
  coupon: "coupon runningcoupon fixedcoupon standardcoupon couponrate runningspread running cpn swspread",
  recovery: "recovery recoveryrate assumedrecovery cdsassumedrecovery recoveryassumption recov rr",
  tier: "tier seniority",
  currency: "currency ccy",
  clause: "clause docclause restructuring restructuringclause",
  expiry: "expiry expirydate expiration optionexpiry",
  strike: "strike strikespread",
  volatility: "volatility blackvolatility impliedvolatility lognormalvolatility vol blackvol impliedvol",
} as const;

export type Field = keyof typeof LABELS;

const MEANINGS = new Map(
  Object.entries(LABELS).flatMap(([field, labels]) =>
    labels.split(" ").map((label, rank) => [label, { field: field as Field, rank }] as const),
  ),
);

/** Any label may follow "CDS", as in Bloomberg's CDS_FLAT_SPREAD. */
const meaningOf = (key: string) => MEANINGS.get(key) ?? MEANINGS.get(key.replace(/^cds/, ""));

export const fieldNamed = (label: Cell): Field | undefined =>
  (meaningOf(labelKey(label)) ?? meaningOf(splitHeader(label).key))?.field;

export interface Column {
  readonly index: number;
  readonly header: string;
  readonly field?: Field;
  /** The place of its label among the field's; -1 if the map gave the field. */
  readonly rank: number;
  /** Decimal places to move, from "%" or "bp" in the header. */
  readonly places: number;
  readonly toYears?: (count: number) => number;
  /** The tenor in its header, in years. */
  readonly years?: number;
  /** Its header without the tenor and the unit. It names the issuer where issuers run across. */
  readonly rest: string;
  readonly isIssuer?: boolean;
}

const UNIT_AT_END = /[ _,]*(\((in )?(%|bps?|basis points|percent)\)|%|(?<![a-z])bps?)$/i;

function describe(header: string, index: number): Column {
  const { key, places, toYears } = splitHeader(header);
  const bare = header.replace(UNIT_AT_END, "");
  const tenor = findTenor(bare);
  if (tenor && tenor.years > 0) {
    const meaning = meaningOf(labelKey(tenor.rest) || "spread");
    return { index, header, rank: 0, ...meaning, places, ...tenor };
  }
  return {
    index,
    header,
    rank: 0,
    ...(meaningOf(labelKey(header)) ?? meaningOf(key)),
    places,
    toYears,
    rest: bare,
  };
}

/** The columns that have a header, less those that the map ignores. */
export function columnsOf(header: Row, map: ColumnMap): Column[] {
  const given = fieldsGiven(header, map);
  return header.cells.flatMap((cell, index) => {
    const [own, word] = [describe(String(cell).slice(0, 200), index), given.get(index)];
    if (word === undefined) return cell === "" && index > 0 ? [] : [own];
    if (word === "") return [];
    const { field, places, toYears, years } = describe(word, index);
    if (!field) throw badMap(`${show(word)} is no field; the fields are ${Object.keys(LABELS).join(", ")}`);
    return [
      {
        ...own,
        field,
        rank: -1,
        places: places || own.places,
        toYears: toYears ?? own.toYears,
        years: years ?? own.years,
      },
    ];
  });
}
