import { PAR, type Publisher, ZERO } from "./publisher.js";

const REAL_PAR = { ...PAR, kind: "real rates" } as const;

export const TREASURY_AND_FED: readonly Publisher[] = [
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
    codes: { "inflation rates": /\bbkeven\w/, "real rates": /\btipsp?y\d+\b/ },
    forwardSeries: /^SVEN1?F(\d\d)?$/i,
    signs: [/\|SVENP?Y\d\d\|/i],
    unit: "percent",
    dateOrder: "month-first",
    series: [
      { label: /^SVENY(\d\d)$/i, name: "SVENY", tenor: "$1Y", ...ZERO },
      { label: /^SVENPY(\d\d)$/i, name: "SVENPY", tenor: "$1Y", ...PAR },
    ],
  },
];

export const FRED: Publisher = {
  name: "FRED",
  codes: { "inflation rates": /\bt\d+yie\b/, "real rates": /\b[dw]?fii\d+\b/ },
  signs: [
    /\|([DW]?GS\d+(MO?)?|[DW]TB\d\w*|TB\d\w+|[DW]?FII\d+|DFF|FEDFUNDS)\||\|observation_date\|(SOFR|EFFR|IR\w+|ECB\w+|IUDSOIA)\|/i,
  ],
  unit: "percent",
  series: [
    { label: /^[DW]?GS(\d+)$/i, name: "Treasury", tenor: "$1Y", ...PAR },
    { label: /^[DW]?GS(\d+)MO?$/i, name: "Treasury", tenor: "$1M", ...PAR },
    { label: /^[DW]?FII(\d+)$/i, name: "TIPS", tenor: "$1Y", ...REAL_PAR },
  ],
};
