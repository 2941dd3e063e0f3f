import { note } from "../../diagnostics/diagnostic.js";
import { percentDoubt } from "../../diagnostics/doubts.js";
import type { Kind } from "../kind.js";
import { NOTHING } from "../parts.js";
import { badTrade, ISSUER, oneOf, TIME, TRADE_RULES } from "../rules.js";
import { TENOR } from "../swaps/kinds.js";
import { deliveredMaturity, forwardContract } from "./forward-contract.js";
import { SPREAD, UNDATED } from "./kinds.js";
import type { CdsOptionTrade } from "./trade.js";

const IN_YEARS = note(
  "assumed",
  "a cds-option's tenor in years, such as 5, makes plain quarters from the expiry; write 5Y for the standard swap",
);

export const CDS_OPTION: Kind<CdsOptionTrade> = {
  required: { right: oneOf("payer", "receiver"), expiry: TIME, maturity: TIME, strike: SPREAD, issuer: ISSUER },
  optional: { id: TRADE_RULES.id, notional: TRADE_RULES.notional, tenor: TENOR, counterparty: ISSUER },
  inspect({ strike, tenor, maturity }, doubts) {
    if (tenor !== undefined && maturity !== undefined) throw badTrade("tenor", "give it or maturity, not both");
    doubts.push(...percentDoubt("strike", strike));
  },
  withMaturity: (trade, origin) => ({ ...trade, maturity: deliveredMaturity(trade, origin) }),
  paysUnadjusted: true,
  isCredit: true,
  deal(trade, { origin }) {
    const forward = forwardContract(trade.expiry, deliveredMaturity(trade, origin), origin);
    const isUndated = typeof (trade.tenor ?? trade.maturity) === "string" && origin === undefined;
    const doubts = isUndated ? [UNDATED] : [];
    if (typeof trade.tenor === "number" && origin !== undefined) doubts.push(IN_YEARS);
    return { contract: NOTHING, cdsOption: { trade, forward }, doubts };
  },
};
