import { note, warning } from "../../diagnostics/diagnostic.js";
import { percentDoubt } from "../../diagnostics/doubts.js";
import { show } from "../../diagnostics/errors.js";
import type { Kind } from "../kind.js";
import { NOTHING } from "../parts.js";
import { badTrade, doubtRate, ISSUER, oneOf, type Rule, TIME, TRADE_RULES } from "../rules.js";
import { cdsContract } from "./contract.js";
import type { CdsTrade } from "./trade.js";

const within = (expected: string, low: number, high: number): Rule => [
  expected,
  (value) => typeof value === "number" && value >= low && value < high,
];
/** The widest quotes, days before a default, are a few times 100%. A larger number is in basis points. */
export const SPREAD = within("a decimal from 0 to below 20, such as 0.01 for 100 bp", 0, 20);

export const UNDATED = note(
  "assumed",
  "time 0 has no date, so a credit default swap's tenor is read as plain quarters",
);

export const CDS: Kind<CdsTrade> = {
  required: { right: oneOf("buyer", "seller"), maturity: TIME, coupon: SPREAD },
  optional: {
    id: TRADE_RULES.id,
    notional: TRADE_RULES.notional,
    counterparty: ISSUER,
    issuer: ISSUER,
    recovery: within("a share from 0 to below 1, such as 0.4 for 40%", 0, 1),
    quotedSpread: SPREAD,
    marketUpfront: within("a share of the notional below 1, such as 0.025 for 2.5 points", -10, 1),
  },
  inspect({ coupon, quotedSpread, marketUpfront }, doubts) {
    if (quotedSpread !== undefined && marketUpfront !== undefined)
      throw badTrade("marketUpfront", "give it or quotedSpread, not both");
    doubtRate(doubts, "coupon", coupon);
    doubts.push(...percentDoubt("quotedSpread", quotedSpread ?? 0));
  },
  paysUnadjusted: true,
  isCredit: true,
  deal(trade, { origin }) {
    const dates = cdsContract(trade.maturity, origin);
    if (dates.periods.length === 0) {
      const ended = warning("date", `its protection to ${show(trade.maturity)} has ended, and it is worth 0`);
      return { contract: NOTHING, doubts: [ended] };
    }
    const isUndated = typeof trade.maturity === "string" && origin === undefined;
    return { contract: NOTHING, cds: { trade, dates }, doubts: isUndated ? [UNDATED] : [] };
  },
};
