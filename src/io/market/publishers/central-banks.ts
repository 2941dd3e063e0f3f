// Central banks whose layouts the general reader finds, but whose files leave out the quote type, the unit or the tenor.

import { isErrorValue } from "../../table/row.js";
import { PAR, type Publisher } from "./publisher.js";

export const CENTRAL_BANKS: readonly Publisher[] = [
  {
    name: "Bank of England",
    signs: [/\|UK [\w ]*(spot|forward) curve/i, /^\|years:\|/im],
    compounding: "continuous",
    unit: "percent",
    // Under the maturities is a working row, which has an error value for its date and may hold old rates.
    otherRows: (rows) =>
      rows.filter((row, i) => isErrorValue(row.cells[0]) && /^years:$/i.test(String(rows[i - 1]?.cells[0]))),
  },
  {
    // The database's codes: daily or averaged; short, medium or long; nominal; zero coupon or par yield.
    name: "Bank of England",
    signs: [/\bIU[DMQA]A?[SML]N(ZC|PY)\b/],
    codes: { "inflation rates": /\biu[dmqa]a?[sml]i(zc|if)\b/, "real rates": /\biu[dmqa]a?[sml]r(zc|py)\b/ },
    unit: "percent",
    series: Object.entries({ S: "5Y", M: "10Y", L: "20Y" }).flatMap(([letter, tenor]) => [
      { label: new RegExp(`\\b(IU[DMQA]A?)${letter}NZC$`), name: "$1 zero", tenor, quoteType: "zero" as const },
      { label: new RegExp(`\\b(IU[DMQA]A?)${letter}NPY$`), name: "$1 par", tenor, quoteType: "par" as const },
    ]),
  },
  {
    name: "Bank of Canada",
    signs: [/\|ZC\d{3,4}YR\|/i],
    unit: "decimal",
    series: [{ label: /^ZC(\d\d?)(\d\d)YR$/i, name: "zero", tenor: "$1.$2Y", quoteType: "zero" }],
  },
  {
    name: "Bank of Canada",
    signs: [/\|BD\.CDN\.\d+YR\.DQ\.YLD\|/i],
    unit: "percent",
    series: [{ label: /^BD\.CDN\.(\d+)YR\.DQ\.YLD$/i, name: "benchmark bonds", tenor: "$1Y", ...PAR }],
  },
  {
    name: "Federal Reserve H.15",
    signs: [/\|RIFLGFC[MY]\d\d_N\./i],
    unit: "percent",
    dateOrder: "month-first",
    series: [{ label: /^RIFLGFC([MY])(\d\d)_N\.\w+$/i, name: "Treasury", tenor: "$2$1", ...PAR }],
  },
  {
    name: "Reserve Bank of Australia",
    signs: [/\|FCMYGBAG\d+D?\|/i],
    unit: "percent",
    dateOrder: "day-first",
    series: [{ label: /^FCMYGBAG(\d+)D?$/i, name: "Australian Government", tenor: "$1Y", ...PAR }],
  },
  {
    // After INM come the frequency, G1 for government bonds, and the years.
    name: "Reserve Bank of New Zealand",
    signs: [/\|INM\.[DWMQA]G1\d\d\./i],
    dateOrder: "day-first",
    series: [
      { label: /^INM\.[DWMQA]G1(\d\d)\.[\w.]+$/i, name: "government bonds", tenor: "$1Y", unit: "percent", ...PAR },
    ],
  },
  {
    name: "Deutsche Bundesbank",
    signs: [/\|BB(K01|SIS)[.|]/i, /Zinsstruktur|term structure/i],
    unit: "percent",
    series: [
      { label: /^(Zinsstruktur|Term structure).*\d ?(Jahr|year)/i, name: "", quoteType: "zero", compounding: "annual" },
      { label: /abgeleitete Renditen|^Yields,? derived from/i, name: "", quoteType: "par", compounding: "annual" },
    ],
  },
  {
    name: "Sveriges Riksbank",
    signs: [/\|SEGVB\d+YC\|/i],
    unit: "percent",
    series: [
      { label: /^SEGVB(\d+)YC$/i, name: "government bonds", tenor: "$1Y", quoteType: "par", compounding: "annual" },
    ],
  },
  {
    name: "Swiss National Bank",
    signs: [/\|CubeId\|(rendobli[dm]|rendeidueb[dm])\|/i],
    quoteType: "zero",
    unit: "percent",
    // Its key for ten years is 10J0, beside 9J and 15J.
    yearSuffix: "j0",
  },
];
