import { percentDoubt } from "../../diagnostics/doubts.js";
import type { Kind } from "../kind.js";
import { NOTHING } from "../parts.js";
import { ISSUER, oneOf, TIME, TRADE_RULES } from "../rules.js";
import { forwardContract } from "./forward-contract.js";
import { SPREAD, UNDATED } from "./kinds.js";
import type { CdsOptionTrade } from "./trade.js";

export const CDS_OPTION: Kind<CdsOptionTrade> = {
  required: { right: oneOf("payer", "receiver"), expiry: TIME, maturity: TIME, strike: SPREAD, issuer: ISSUER },
  optional: { id: TRADE_RULES.id, notional: TRADE_RULES.notional },
  inspect: ({ strike }, doubts) => void doubts.push(...percentDoubt("strike", strike)),
  paysUnadjusted: true,
  isCredit: true,
  deal(trade, { origin }) {
    const forward = forwardContract(trade.expiry, trade.maturity, origin);
    const isUndated = typeof trade.maturity === "string" && origin === undefined;
    return { contract: NOTHING, cdsOption: { trade, forward }, doubts: isUndated ? [UNDATED] : [] };
  },
};
