import { type Day, isoDate } from "../../dates/day.js";
import { nearestDay, parseMoment } from "../../dates/moment.js";
import { parseTenor } from "../../dates/tenor.js";
import { percentDoubt } from "../../diagnostics/doubts.js";
import type { Kind } from "../kind.js";
import { NOTHING } from "../parts.js";
import { badTrade, ISSUER, oneOf, TIME, TRADE_RULES } from "../rules.js";
import { TENOR } from "../swaps/kinds.js";
import type { TradeTime } from "../terms.js";
import { cdsContract } from "./contract.js";
import { forwardContract } from "./forward-contract.js";
import { SPREAD, UNDATED } from "./kinds.js";
import type { CdsOptionTrade } from "./trade.js";

/** A tenor counts from the expiry, as a swaption's does. */
function maturityOf({ maturity, expiry, tenor = 0 }: CdsOptionTrade, origin: Day | undefined): TradeTime {
  if (maturity !== undefined) return maturity;
  const start = parseMoment(expiry, origin);
  // The expiry's own check says what is wrong with it.
  if (!(start.time >= 0)) return tenor;
  const day = origin === undefined ? undefined : cdsContract(tenor, nearestDay(start, origin)).maturity.day;
  if (day !== undefined && typeof tenor === "string") return isoDate(day);
  return start.time + (typeof tenor === "string" ? parseTenor(tenor) : tenor);
}

export const CDS_OPTION: Kind<CdsOptionTrade> = {
  required: { right: oneOf("payer", "receiver"), expiry: TIME, maturity: TIME, strike: SPREAD, issuer: ISSUER },
  optional: { id: TRADE_RULES.id, notional: TRADE_RULES.notional, tenor: TENOR },
  inspect({ strike, tenor, maturity }, doubts) {
    if (tenor !== undefined && maturity !== undefined) throw badTrade("tenor", "give it or maturity, not both");
    doubts.push(...percentDoubt("strike", strike));
  },
  withMaturity: (trade, origin) => ({ ...trade, maturity: maturityOf(trade, origin) }),
  paysUnadjusted: true,
  isCredit: true,
  deal(trade, { origin }) {
    const forward = forwardContract(trade.expiry, maturityOf(trade, origin), origin);
    const isUndated = typeof (trade.tenor ?? trade.maturity) === "string" && origin === undefined;
    return { contract: NOTHING, cdsOption: { trade, forward }, doubts: isUndated ? [UNDATED] : [] };
  },
};
