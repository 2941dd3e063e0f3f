import { parseIsoDate } from "../../dates/day.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { show } from "../../diagnostics/errors.js";
import type { TradeTime } from "../terms.js";
import { calendarFieldOf, firstTimeOf } from "./periods.js";
import type { RateTrade } from "./trade.js";

const isDate = (time: TradeTime): boolean => !Number.isNaN(parseIsoDate(time));

/** Where a trade may be read otherwise than its market would. */
export function doubtTerms(trade: RateTrade, doubts: Diagnostic[]): void {
  const [field, first] = firstTimeOf(trade);
  const { convention, maturity, type } = trade;
  if (convention === undefined && trade.dayCount === undefined && (isDate(first) || isDate(maturity))) {
    doubts.push(
      warning(
        "assumed",
        "no dayCount or convention is given, so ACT/ACT ICMA is used; dollar and euro rates are ACT/360",
      ),
    );
  }
  if (convention !== undefined && (type === "cap" || type === "floor") && trade.fixing === undefined) {
    doubts.push(
      warning(
        "approximation",
        `each period's rate is taken as fixed in advance; a ${type} on a rate compounded in arrears has another value, usually higher; set its fixing to arrears or advance`,
      ),
    );
  }
  const isFromNow = maturity !== undefined && !isDate(maturity);
  if (isDate(first) && isFromNow && (type === "swap" || type === "floater" || calendarFieldOf(trade))) {
    doubts.push(
      warning("date", `the maturity ${show(maturity)} counts from now, not from the ${field}; a date leaves no doubt`),
    );
  }
}
