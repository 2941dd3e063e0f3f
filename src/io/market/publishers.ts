import { CENTRAL_BANKS } from "./publishers/central-banks.js";
import { ECB } from "./publishers/ecb.js";
import { EIOPA } from "./publishers/eiopa.js";
import { type OtherKind, PAR, type Publisher, ZERO } from "./publishers/publisher.js";
import { FRED, TREASURY_AND_FED } from "./publishers/united-states.js";

/** The first whose signs all match is the publisher of a table. */
export const PUBLISHERS: readonly Publisher[] = [
  ...TREASURY_AND_FED,
  ECB,
  EIOPA,
  {
    name: "Japan's Ministry of Finance",
    signs: [/国債金利情報|^\|interest rate.*unit : %[\s\S]*\|40Y\|/i],
    ...PAR,
    unit: "percent",
  },
  ...CENTRAL_BANKS,
  FRED,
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

/** Whether the words hold any publisher's code for this kind of rate. */
export const hasCode = (words: string, kind: OtherKind | "par"): boolean =>
  PUBLISHERS.some(({ codes }) => codes?.[kind]?.test(words));
